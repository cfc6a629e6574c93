//! What all six tools do when a run goes wrong. Each method is one test.

use std::io::Write;
use std::thread;
use std::time::Duration;

use crate::sandbox::{await_search, send};
use crate::{Contract, Run};

impl Contract {
    /// An output that cannot be written costs neither the old file nor the solution.
    pub fn survives_a_full_disk(&self) {
        let sandbox = self.sandbox();
        sandbox.write("out.json", "old");
        let run = sandbox.shell("ulimit -f 0; \"$TOOL\" solve in.csv -o out.json");
        run.fails_with(1, "cannot write out.json");
        assert_eq!(sandbox.read("out.json"), "old");
        assert_eq!(sandbox.shell("ls -A").stdout, "in.csv\nout.json\n");

        let run = sandbox
            .shell("ln -s /dev/full full.json; \"$TOOL\" solve in.csv -o full.json -o out.svg");
        assert!(sandbox.read("out.svg").ends_with("</svg>\n"));
        let spare = run.stderr.split_whitespace().find(|word| word.starts_with('/'));
        sandbox.run(&format!("verify in.csv {}", spare.unwrap())).ends_with(0);
        run.fails_with(1, "cannot write full.json: No space left");
        sandbox
            .shell("\"$TOOL\" generate >/dev/full")
            .fails_with(1, "cannot write standard output");
    }

    /// Readers that have gone away, as `head` does, are no failure.
    pub fn survives_closed_pipes(&self) {
        let sandbox = self.sandbox();
        let mut child = sandbox.spawn("solve - -v -o - -o out.json");
        drop((child.stdout.take(), child.stderr.take()));
        child.stdin.take().unwrap().write_all(sandbox.read("in.csv").as_bytes()).unwrap();
        Run::of(child).ends_with(0);
        sandbox.run("verify in.csv out.json").ends_with(0);
    }

    /// Not through a link, nor as standard input.
    pub fn never_overwrites_its_input(&self) {
        let sandbox = self.sandbox();
        for script in [
            "ln -s in.csv soft.json; \"$TOOL\" solve in.csv -o soft.json",
            "ln in.csv hard.json; \"$TOOL\" solve in.csv -o hard.json",
            "cp in.csv in.json; \"$TOOL\" solve - -o in.json <in.json",
        ] {
            sandbox.shell(script).fails_with(2, "it is an input");
        }
    }

    /// A link stays a link, even if its file is still to be made.
    pub fn writes_through_a_dangling_link(&self) {
        let sandbox = self.sandbox();
        sandbox
            .shell("mkdir a b; ln -s ../b/next.json a/out.json; ln -s real.json b/next.json")
            .ends_with(0);
        sandbox.run("solve in.csv -o a/out.json").ends_with(0);
        assert!(
            sandbox.path("a/out.json").is_symlink() && sandbox.path("b/next.json").is_symlink()
        );
        assert_eq!(sandbox.json("b/real.json")["status"], "optimal");
        sandbox.shell("ln -s gone/out.json lost.json; ln -s loop.json loop.json").ends_with(0);
        sandbox.run("solve in.csv -o lost.json").fails_with(2, "its folder does not exist");
        sandbox.run("solve in.csv -o loop.json").fails_with(2, "cannot write loop.json");
    }

    /// Who asks for a hangup to be ignored gets the whole search.
    pub fn outlives_a_hangup_under_nohup(&self) {
        let sandbox = self.sandbox();
        sandbox.run(&format!("generate {} -o hard.csv", self.hard)).ends_with(0);
        let mut child = sandbox
            .spawn_shell("exec nohup \"$TOOL\" solve hard.csv -o out.json --time-limit 600 -v");
        await_search(&mut child);
        send(&child, "HUP");
        // An interrupted run ends within half of this.
        thread::sleep(Duration::from_secs(1));
        assert!(child.try_wait().unwrap().is_none());
        send(&child, "TERM");
        self.assert_unfinished(&sandbox, &Run::of(child));
    }

    /// The time limit holds while the input has not arrived.
    pub fn stops_waiting_for_its_input(&self) {
        let sandbox = self.sandbox();
        let mut child = sandbox.spawn("solve - --time-limit 0.1 -o out.json");
        let _open = child.stdin.take();
        Run::of(child).fails_with(4, "before the input was read");
        assert_eq!(sandbox.json("out.json")["status"], "unknown");
        let run = sandbox.run("verify in.csv out.json").ends_with(4);
        assert!(run.stdout.starts_with("not checked"), "{run}");
    }

    /// A second Ctrl-C ends a run that would never end, as it writes to a pipe that nobody reads.
    pub fn ends_on_a_second_interrupt(&self) {
        let sandbox = self.sandbox();
        sandbox.shell("mkfifo out.json").ends_with(0);
        let mut child = sandbox.spawn("solve in.csv -v -o out.json");
        await_search(&mut child);
        while child.try_wait().unwrap().is_none() {
            send(&child, "INT");
            thread::sleep(Duration::from_millis(150));
        }
        Run::of(child).ends_with(130);
    }

    /// With too little memory for any model, the run ends with what it has, or says what it lacks.
    pub fn keeps_to_the_memory_limit(&self) {
        let sandbox = self.sandbox();
        sandbox.run(&format!("generate {} -o hard.csv", self.hard)).ends_with(0);
        let run = sandbox.run("solve hard.csv -o out.json --memory-limit 1MB --time-limit 600");
        // On a busy machine, even reading may take long enough to be stopped.
        match run.status {
            2 => run.fails_with(2, "the input alone needs more than the memory limit of 1 MB"),
            _ => self.assert_unfinished(&sandbox, &run),
        }
    }
}
