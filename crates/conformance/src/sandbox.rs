//! Runs a tool in a folder of its own.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{fmt, fs};

use serde_json::Value;
use tempfile::TempDir;

/// The path of a file under `instances/`.
pub fn instance(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../instances").join(name)
}

/// The path of a folder of this crate's own files.
pub(crate) fn files(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("files").join(folder)
}

/// A binary and an empty working folder.
pub struct Sandbox {
    binary: PathBuf,
    folder: TempDir,
}

/// How a command ended.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or −1 if a signal killed it.
    pub status: i32,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Sandbox {
    /// A sandbox for the binary at this path.
    pub fn new(binary: &str) -> Self {
        Self { binary: binary.into(), folder: TempDir::new().unwrap() }
    }

    /// A sandbox that holds the files as users bring them.
    pub fn with_everyday_files(binary: &str) -> Self {
        let sandbox = Self::new(binary);
        sandbox.copy_folder("everyday");
        sandbox
    }

    pub(crate) fn copy_folder(&self, folder: &str) {
        for entry in fs::read_dir(files(folder)).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), self.folder.path().join(entry.file_name())).unwrap();
        }
    }

    /// Solves with these arguments, of which the first is the input, and has `verify` accept the solution.
    /// Standard output is the solution file.
    #[track_caller]
    pub fn solve(&self, arguments: &str) -> Run {
        let run = self.run(&format!("solve {arguments} --threads 1 -o -")).ends_with(0);
        let input = arguments.split(' ').next().unwrap();
        assert_eq!(self.pipe(&format!("verify {input} -"), &run.stdout).ends_with(0).stderr, "");
        run
    }

    /// The path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file into the folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// Copies a file from `instances/` into the folder, as `name`.
    pub fn copy(&self, from: &str, name: &str) -> &Self {
        self.write(name, fs::read(instance(from)).unwrap())
    }

    /// Reads a file of the folder.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Reads a JSON file of the folder.
    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs the binary with arguments separated by spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    /// Like [`Self::run`], with `input` on standard input.
    pub fn pipe(&self, arguments: &str, input: &str) -> Run {
        let mut child = self.spawn(arguments);
        // A command that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        Run::of(child)
    }

    /// Runs one command on each of `inputs` as the file `name`, and lists what they say.
    pub fn transcript(&self, arguments: &str, name: &str, inputs: &[&str]) -> String {
        let entry = |input: &&str| format!("{input:?}\n{}", self.write(name, input).run(arguments));
        inputs.iter().map(entry).collect::<Vec<_>>().join("\n")
    }

    /// The help texts of the tool and of its commands.
    pub fn help(&self) -> String {
        ["", "solve", "verify", "render", "generate"]
            .map(|command| self.run(&format!("{command} --help")).to_string())
            .join("\n")
    }

    /// Runs a shell script, in which `$TOOL` is the binary.
    pub fn shell(&self, script: &str) -> Run {
        Run::of(self.spawn_shell(script))
    }

    pub(crate) fn spawn_shell(&self, script: &str) -> Child {
        self.start(Command::new("sh").args(["-c", script]).env("TOOL", &self.binary))
    }

    pub(crate) fn spawn(&self, arguments: &str) -> Child {
        self.start(Command::new(&self.binary).args(arguments.split_whitespace()))
    }

    fn start(&self, command: &mut Command) -> Child {
        command.current_dir(&self.folder).env("TMPDIR", self.folder.path());
        command.env("COLUMNS", "100").env("NO_COLOR", "1").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }
}

/// Waits for the first line of the log of `-v`, which shows that the search has begun.
pub(crate) fn await_search(child: &mut Child) {
    let mut log = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("best")));
}

/// Sends a signal, such as `INT`.
pub(crate) fn send(child: &Child, signal: &str) {
    let kill = Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", child.id())).status();
    assert!(kill.unwrap().success());
}

impl Run {
    pub(crate) fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or(-1), stdout, stderr }
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn ends_with(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{self}");
        self
    }

    /// Asserts the exit status, and that standard error holds `message`.
    #[track_caller]
    pub fn fails_with(self, status: i32, message: &str) {
        assert!(
            self.status == status && self.stderr.contains(message),
            "expected {status}, {message:?}:\n{self}"
        );
    }

    /// Asserts that the solution file on standard output is optimal with this value.
    #[track_caller]
    pub fn proves(self, value: impl Into<f64>) -> Self {
        let file = self.json();
        assert!(file["status"] == "optimal" && file["objective"] == value.into(), "{self}");
        self
    }

    /// Asserts that standard error holds `warning`.
    #[track_caller]
    pub fn warns(self, warning: &str) -> Self {
        assert!(self.stderr.contains(warning), "expected {warning:?}:\n{self}");
        self
    }

    /// The first flag that a message advises, which starts with `flag`, together with its value.
    #[track_caller]
    pub fn advice(&self, flag: &str) -> String {
        let start =
            self.stderr.find(flag).unwrap_or_else(|| panic!("no advice of {flag}:\n{self}"));
        let mut words = self.stderr[start..].split_whitespace();
        let name = words.next().unwrap();
        let advice = if name.contains('=') {
            name.to_owned()
        } else {
            format!("{name} {}", words.next().unwrap())
        };
        advice.trim_end_matches([',', ';']).to_owned()
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}:\n{self}"))
    }
}

/// Everything that the command said, without its timing and the checksum of its input.
impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_noise = |line: &str| {
            ["time ", "  \"seconds\"", "  \"input_checksum\""]
                .iter()
                .any(|start| line.starts_with(start))
        };
        for line in self.stderr.lines().chain(self.stdout.lines()).filter(|line| !is_noise(line)) {
            writeln!(f, "{}", line.trim_end())?;
        }
        writeln!(f, "[exit {}]", self.status)
    }
}
