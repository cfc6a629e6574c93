//! One run: one process, its time and memory, and the checker's word on its answer.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use serde::Deserialize;
use wait4::Wait4;

use super::plan::Run;
use super::programs;
use super::record::{Checked, Ending, FORMAT, Record};

/// A process is killed at this multiple of its limit, plus these seconds.
const OVERTIME: f64 = 1.25;
const GRACE: f64 = 5.0;

/// The fields of a solution file that are recorded.
#[derive(Deserialize)]
struct Answer {
    status: Ending,
    objective: Option<f64>,
    bound: Option<f64>,
    seconds: Option<f64>,
}

/// When a run with this limit is killed.
pub fn patience(limit: f64) -> Duration {
    Duration::from_secs_f64(OVERTIME * limit + GRACE)
}

pub fn measure(run: &Run) -> Result<Record> {
    let scratch = tempfile::tempdir()?;
    let (solution, errors) = (scratch.path().join("solution.json"), scratch.path().join("errors"));
    let proof = scratch.path().join("certificate.json");
    let mut command = command(run, &solution);
    if run.setting.is_certified() {
        command.arg("--certificate").arg(&proof);
    }
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(File::create(&errors)?);
    let (status, seconds, bytes) = watch(command, patience(run.setting.limit))?;

    // The file is streamed, since Linux counts this process's peak size into that of each later child.
    let answer: Option<Answer> = File::open(&solution)
        .ok()
        .and_then(|file| serde_json::from_reader(BufReader::new(file)).ok());
    let complaint = || Some(last_line(&fs::read(&errors).unwrap_or_default(), run));
    let mut certificate = None;
    let (ending, message) = match (status.map(|status| status.code()), &answer) {
        (None, _) => (Ending::Timeout, None),
        (Some(Some(2)), _) => (Ending::Refused, complaint()),
        (Some(Some(code @ (0 | 3 | 4))), Some(answer)) => {
            let mut verify = Command::new(&run.binary);
            verify.arg("verify").args([&run.input, &solution]);
            let bytes = fs::metadata(&proof).ok().map(|file| file.len());
            if bytes.is_some() {
                verify.arg("--certificate").arg(&proof);
            }
            let start = Instant::now();
            let checked = verify.output()?;
            let seconds = short(start.elapsed().as_secs_f64());
            // A certificate of infeasibility is something to accept.
            let expected = if bytes.is_some() && code == 3 { 0 } else { code };
            match checked.status.code() == Some(expected) {
                true => {
                    certificate = bytes.map(|bytes| Checked { bytes, seconds });
                    (answer.status, None)
                }
                false => (Ending::Rejected, Some(last_line(&checked.stderr, run))),
            }
        }
        _ => (
            Ending::Crash,
            status.map(|status| format!("{status}; {}", complaint().unwrap_or_default())),
        ),
    };
    let answer = answer.filter(|answer| answer.status == ending);
    let own_clock = answer.as_ref().filter(|_| run.setting.is_peer());
    let start_up = own_clock.and_then(|answer| Some(short((seconds - answer.seconds?).max(0.0))));
    Ok(Record {
        format: FORMAT,
        setting: run.setting.clone(),
        ending,
        objective: answer.as_ref().and_then(|answer| answer.objective),
        bound: answer.and_then(|answer| answer.bound),
        seconds: short(seconds),
        start_up,
        megabytes: (bytes as f64 / 1e6).round(),
        machine: machine(),
        message,
        certificate,
    })
}

/// To a tenth of a millisecond.
fn short(seconds: f64) -> f64 {
    (seconds * 1e4).round() / 1e4
}

fn command(Run { setting, input, sites, binary }: &Run, solution: &Path) -> Command {
    let [python, script] = programs::peer(setting.peer().unwrap_or_default());
    let mut command = Command::new(if setting.is_peer() { &python } else { binary });
    let method = if setting.is_certified() { "auto" } else { &setting.method };
    match setting.peer() {
        Some(peer) => command.arg(script).args([&setting.tool, peer]).arg(input),
        None => command.arg("solve").arg(input).args(["--quiet", "--method", method]),
    };
    command.args(setting.flags.split_whitespace()).arg("-o").arg(solution);
    if let Some(sites) = sites {
        command.arg("--sites").arg(sites);
    }
    command.args([
        "--time-limit",
        &setting.limit.to_string(),
        "--threads",
        &setting.threads.to_string(),
        "--seed",
        &setting.seed.to_string(),
    ]);
    command
}

/// How a process ended unless it had to be killed, its wall time, and its peak size in bytes.
fn watch(mut command: Command, patience: Duration) -> Result<(Option<ExitStatus>, f64, u64)> {
    let start = Instant::now();
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    while start.elapsed() < patience {
        if let Some(ended) = child.try_wait4()? {
            return Ok((Some(ended.status), start.elapsed().as_secs_f64(), ended.rusage.maxrss));
        }
        // The time is then off by half a percent at most.
        thread::sleep(
            (start.elapsed() / 200).clamp(Duration::from_micros(100), Duration::from_millis(100)),
        );
    }
    child.kill()?;
    Ok((None, start.elapsed().as_secs_f64(), child.wait4()?.rusage.maxrss))
}

/// A record names no path of the machine that made it.
fn last_line(errors: &[u8], run: &Run) -> String {
    let text = String::from_utf8_lossy(errors).replace(&*run.input.to_string_lossy(), "the input");
    let line = text
        .lines()
        .find(|line| line.starts_with("error"))
        .or(text.lines().next_back())
        .unwrap_or_default();
    let word = |word: &str| {
        word.trim_start_matches(['"', '\'', '('])
            .strip_prefix('/')
            .map_or(word, |path| path.rsplit('/').next().unwrap_or(path))
            .to_owned()
    };
    line.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// The processor, its cores and the memory, as Linux tells them.
fn machine() -> String {
    let values = |path: &str, name: &str| -> Vec<String> {
        let text = fs::read_to_string(path).unwrap_or_default();
        text.lines()
            .filter_map(|line| Some(line.strip_prefix(name)?.split_once(':')?.1.trim().to_owned()))
            .collect()
    };
    let (processors, memory) =
        (values("/proc/cpuinfo", "model name"), values("/proc/meminfo", "MemTotal"));
    let kibibytes =
        memory.first().and_then(|text| text.trim_end_matches(" kB").parse::<f64>().ok());
    let processor = processors.first().map_or(std::env::consts::ARCH, String::as_str);
    let cores = values("/proc/cpuinfo", "processor").len();
    format!("{processor}, {cores} cores, {:.0} GiB", kibibytes.unwrap_or(0.0) / f64::from(1 << 20))
}
