#!/usr/bin/env bash
# Tests `cargo xtask bench --slurm` on a one-node Slurm of its own, which listens on loopback only.
# It needs root, and Debian's slurmctld, slurmd, slurm-client and munge. Further arguments go to the bench.
set -euo pipefail
cd "$(dirname "$0")/.."

for program in slurmctld slurmd sbatch munged; do
    if ! command -v "$program" > /dev/null; then
        echo "$program is missing: apt-get install slurmctld slurmd slurm-client munge" >&2
        exit 2
    fi
done

home=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}" 2> /dev/null; wait; rm -rf "$home"' EXIT
mkdir "$home/state" "$home/spool" "$home/suites"

free_port() {
    python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# Slurm's daemons listen on the address of the host's name, so each gets a name of its own: localhost.
start() {
    unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@" &>> "$home/log" &
    daemons+=($!)
}

await() {
    for _ in $(seq 120); do
        "$@" &> /dev/null && return
        sleep 1
    done
    cat "$home/log" >&2
    echo "gave up waiting for: $*" >&2
    exit 1
}

export SLURM_CONF=$home/slurm.conf
cat > "$SLURM_CONF" << END
ClusterName=planopt
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$home/munge
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=all Nodes=localhost Default=YES
END
(umask 077 && head -c 128 /dev/urandom > "$home/key")
start munged --foreground --force --socket "$home/munge" --key-file "$home/key" \
    --pid-file "$home/munge.pid" --seed-file "$home/munge.seed"
await test -S "$home/munge"
start slurmctld -D
start slurmd -D -N localhost
is_idle() { [ "$(sinfo --noheader --format=%T)" = idle ]; }
await is_idle

cat > "$home/suites/small.toml" << END
title = "Small sets"
tool = "convex-partition"
methods = ["auto", "edges"]
threads = 1
seconds = [60, 60, 60]

[[group]]
name = "10 points"
generate = "-n 10"
count = [2, 2, 2]
END
bench() {
    cargo xtask bench --slurm --sbatch=--exclusive --suites "$home/suites" --out "$home/out" \
        --scratch "$home/scratch" "$@"
}
proved() { [ "$(grep -c '"status":"optimal"' "$home/out/records/small.jsonl")" = "$1" ]; }

# The tasks are held, one of them is cancelled, and the others are released.
bench --sbatch=--hold "$@" &
sending=$!
until job=$(squeue --noheader --format=%F) && [ -n "$job" ]; do
    kill -0 "$sending"
    sleep 1
done
scancel "${job}_1"
scontrol release "$job"
if wait "$sending"; then
    echo "the lost task went unnoticed" >&2
    exit 1
fi
proved 3

bench "$@" 2>&1 | tee "$home/second"
grep -q 'sent 1 runs' "$home/second"
proved 4
echo "Slurm ran the suite, and the lost task was sent again."
