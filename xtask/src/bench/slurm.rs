//! Runs as the tasks of Slurm job arrays.
//!
//! Each array has a folder with its runs, a copy of this program, and its job's name. A task leaves its
//! record there, and the folder goes once the records have been collected. So a command that was interrupted
//! finds its arrays again, and a task that left no record is simply still to be run.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use super::measure::{measure, patience};
use super::plan::Run;
use super::progress;
use super::record::{Record, Store};
use crate::files::write_at_once;

/// Slurm's usual limit on the size of an array.
const MAX_TASKS: usize = 1000;

/// The minutes that a task gets beyond its run, for the checker.
const SPARE_MINUTES: u64 = 3;

/// The memory of a task, unless `--sbatch` says otherwise.
const MEMORY: &str = "--mem=5G";

const POLL: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub struct Task {
    folder: PathBuf,

    index: usize,
}

pub fn run_task(Task { folder, index }: &Task) -> Result<()> {
    let record = measure(runs_of(folder)?.get(*index).context("there is no such task")?)?;
    write_at_once(&folder.join(format!("{index}.json")), &serde_json::to_vec(&record)?)
}

/// Submits one array for each number of threads and time limit.
pub fn send(runs: &[Run], options: &[String], scratch: &Path, store: &Store) -> Result<()> {
    let kinds =
        runs.iter().into_group_map_by(|run| (run.setting.threads, patience(run.setting.limit)));
    for ((threads, patience), runs) in kinds.iter().sorted_by_key(|kind| kind.0) {
        for runs in runs.chunks(MAX_TASKS) {
            fs::create_dir_all(arrays(scratch))?;
            let folder = tempfile::Builder::new().prefix("array-").tempdir_in(arrays(scratch))?;
            let path = |name: &str| folder.path().join(name);
            fs::write(path("runs.json"), serde_json::to_vec(runs)?)?;
            fs::write(path("store"), store.folder().as_os_str().as_encoded_bytes())?;
            fs::copy(std::env::current_exe()?, path("xtask"))?;
            fs::write(
                path("task.sh"),
                "#!/bin/sh\nexec ./xtask bench-task . \"$SLURM_ARRAY_TASK_ID\"\n",
            )?;
            let mut sbatch = Command::new("sbatch");
            sbatch.current_dir(folder.path()).args([
                "--parsable",
                "--job-name=planopt-bench",
                "--output=%a.log",
            ]);
            sbatch
                .args(options.iter().all(|option| !option.starts_with("--mem")).then_some(MEMORY));
            sbatch
                .arg(format!("--array=0-{}", runs.len() - 1))
                .arg(format!("--cpus-per-task={threads}"));
            sbatch.arg(format!("--time={}", patience.as_secs() / 60 + SPARE_MINUTES));
            let answer = ask(sbatch.args(options).arg("task.sh"))?;
            let job = answer.trim();
            fs::write(path("job"), job)?;
            eprintln!("sent {} runs as job {job}", runs.len());
            let _ = folder.keep();
        }
    }
    Ok(())
}

/// Waits for the arrays that were sent for this store, and keeps their records. Returns how many tasks left none.
pub fn collect(scratch: &Path, store: &Store) -> Result<usize> {
    let entries = fs::read_dir(arrays(scratch)).into_iter().flatten().map_ok(|entry| entry.path());
    let is_ours = |folder: &PathBuf| {
        fs::read(folder.join("store"))
            .is_ok_and(|path| path == store.folder().as_os_str().as_encoded_bytes())
    };
    let folders: Vec<PathBuf> = entries.filter_ok(is_ours).try_collect()?;
    let sizes: Vec<usize> =
        folders.iter().map(|folder| runs_of(folder).map(|runs| runs.len())).try_collect()?;
    let jobs = folders
        .iter()
        .filter_map(|folder| fs::read_to_string(folder.join("job")).ok())
        .collect_vec();
    let bar = progress(sizes.iter().sum());
    while !jobs.is_empty() {
        let waiting = live_tasks(&jobs)?;
        bar.set_position(sizes.iter().sum::<usize>().saturating_sub(waiting) as u64);
        if waiting == 0 {
            break;
        }
        thread::sleep(POLL);
    }
    bar.finish_and_clear();

    let mut lost = 0;
    for folder in folders {
        for (index, run) in runs_of(&folder)?.iter().enumerate() {
            let read =
                |extension: &str| fs::read_to_string(folder.join(format!("{index}.{extension}")));
            if let Ok(line) = read("json") {
                let record = Record::parse(&line)?;
                println!("{}: {record}", run.setting);
                store.keep(record)?;
            } else {
                let log = read("log").unwrap_or_default();
                eprintln!(
                    "{}: no record. {}",
                    run.setting,
                    log.lines().next_back().unwrap_or("The task did not start.")
                );
                lost += 1;
            }
        }
        fs::remove_dir_all(folder)?;
    }
    Ok(lost)
}

/// How many tasks of these jobs wait or run. A job is `NUMBER` or `NUMBER;CLUSTER`, as `sbatch --parsable` names it.
///
/// A live task that is missed loses its folder. By default `squeue` leaves out hidden partitions and other
/// clusters, and its variables in the environment narrow the list further.
fn live_tasks(jobs: &[String]) -> Result<usize> {
    let by_cluster = jobs.iter().map(|job| match job.split_once(';') {
        Some((number, cluster)) => (Some(cluster), number),
        None => (None, job.as_str()),
    });
    let mut count = 0;
    for (cluster, numbers) in by_cluster.into_group_map() {
        let mut squeue = Command::new("squeue");
        squeue.args(["--me", "--all", "--noheader", "--array", "--format=%F"]);
        squeue.arg(cluster.map_or("--federation".into(), |name| format!("--clusters={name}")));
        for (name, _) in std::env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"SQUEUE_") {
                squeue.env_remove(name);
            }
        }
        count += ask(&mut squeue)?.lines().filter(|line| numbers.contains(&line.trim())).count();
    }
    Ok(count)
}

fn arrays(scratch: &Path) -> PathBuf {
    scratch.join("slurm")
}

fn runs_of(folder: &Path) -> Result<Vec<Run>> {
    let path = folder.join("runs.json");
    Ok(serde_json::from_slice(&fs::read(&path).with_context(|| path.display().to_string())?)?)
}

fn ask(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output =
        command.output().with_context(|| format!("cannot run {name}; is Slurm installed?"))?;
    ensure!(
        output.status.success(),
        "{name} failed: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8(output.stdout)?)
}
