//! `cargo xtask bench`: runs suites on the real binaries and their peers, and makes tables of the records.

mod agreement;
mod measure;
mod plan;
mod programs;
mod record;
mod report;
mod slurm;
mod suite;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};

use self::plan::{Planner, Run};
use self::record::{Ending, Record, Store};
pub use self::slurm::{Task, run_task};
use self::suite::{Suite, Tier};
use crate::tools::{Tools, workspace};

#[derive(clap::Args)]
pub struct Arguments {
    /// The suite of this name, or else those whose names start so; all of them if none is given
    #[arg(value_name = "SUITE")]
    names: Vec<String>,
    /// Use the smallest sizes
    #[arg(long, conflicts_with = "full")]
    quick: bool,
    /// Use the papers' sizes and time limits
    #[arg(long)]
    full: bool,
    /// The folder of the public instances; see suites/data.tsv
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Run only this method; may be repeated
    #[arg(long, value_name = "NAME")]
    method: Vec<String>,
    /// Repeat runs that already have a current record
    #[arg(long)]
    again: bool,
    /// Send the runs to Slurm, and wait for them; the workspace must be on a shared file system
    #[arg(long)]
    slurm: bool,
    /// A further option of sbatch, as in --sbatch=--exclusive; may be repeated
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Run nothing, and make the tables and plots from the records
    #[arg(long, conflicts_with_all = ["slurm", "again", "check"])]
    report: bool,
    /// Change nothing, and fail if a table or plot does not match the records
    #[arg(long, conflicts_with_all = ["slurm", "again"])]
    check: bool,
    /// The folder of the results [default: results, or target/bench/quick or full]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The folder of the suite files [default: suites]
    #[arg(long, value_name = "DIR")]
    suites: Option<PathBuf>,
    /// Take the six tools from this folder instead of building them
    #[arg(long, value_name = "DIR")]
    bin: Option<PathBuf>,
    /// The folder for generated instances and Slurm's files [default: target/bench]
    #[arg(long, value_name = "DIR")]
    scratch: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let folder = |given: &Option<PathBuf>, usual: &str| {
        std::path::absolute(given.clone().unwrap_or_else(|| workspace().join(usual)))
    };
    let (tier, out) = match (arguments.quick, arguments.full) {
        (true, _) => (Tier::Quick, "target/bench/quick"),
        (_, true) => (Tier::Full, "target/bench/full"),
        _ => (Tier::Default, "results"),
    };
    let (suite_folder, out) = (folder(&arguments.suites, "suites")?, folder(&arguments.out, out)?);
    let all = Suite::load_all(&suite_folder)?;
    let chosen = suite::choose(&all, &arguments.names)?;
    let (store, mut lost) = (Store::new(&out), 0);

    if !arguments.report && !arguments.check {
        let scratch = folder(&arguments.scratch, "target/bench")?;
        if arguments.slurm {
            slurm::collect(&scratch, &store)?;
        }
        let tools = Tools::find(arguments.bin.as_deref(), "release")?;
        let data = arguments.data.as_deref();
        let planner = Planner {
            tier,
            tools: &tools,
            data,
            suites: &suite_folder,
            scratch: &scratch,
            methods: &arguments.method,
        };
        let mut runs = Vec::new();
        for suite in &chosen {
            let records = store.tidy(suite)?;
            let is_done = |run: &Run| records.iter().any(|record| record.setting == run.setting);
            runs.extend(
                planner.runs(suite)?.into_iter().filter(|run| arguments.again || !is_done(run)),
            );
        }
        runs.iter().filter_map(|run| run.setting.peer()).try_for_each(programs::install_peer)?;
        if arguments.slurm {
            slurm::send(&runs, &arguments.sbatch, &scratch, &store)?;
            lost = slurm::collect(&scratch, &store)?;
        } else {
            run_here(&runs, &store)?;
        }
    }
    report::write(&all, &store, &out, arguments.check)?;
    judge(&chosen, &store)?;
    ensure!(lost == 0, "{lost} tasks left no record; the same command sends them again");
    Ok(())
}

fn run_here(runs: &[Run], store: &Store) -> Result<()> {
    let bar = progress(runs.len());
    for run in runs {
        bar.set_message(run.setting.to_string());
        let record = measure::measure(run)?;
        bar.suspend(|| println!("{}: {record}", record.setting));
        store.keep(record)?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    Ok(())
}

fn progress(runs: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    ProgressBar::new(runs as u64).with_style(style.expect("the template is valid"))
}

/// Fails if an answer is invalid, or two contradict each other.
fn judge(suites: &[&Suite], store: &Store) -> Result<()> {
    let mut faults = Vec::new();
    for suite in suites {
        let records = store.load(&suite.name)?;
        let invalid = records.iter().filter(|record| record.ending == Ending::Rejected);
        faults.extend(invalid.map(|record: &Record| format!("{}: {record}", record.setting)));
        faults.extend(agreement::contradictions(suite, &records));
    }
    ensure!(faults.is_empty(), "WRONG ANSWERS:\n{}", faults.join("\n"));
    Ok(())
}
