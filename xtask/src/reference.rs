//! `cargo xtask reference`: the release binaries on a table of known values.
//!
//! A row *holds* if `verify` accepts the answer, the answer is no worse than the row's value, and
//! the bound does not cut that value off. An `optimum` must not be beaten either.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use crate::tools::{Tools, maximizes};

#[derive(clap::Args)]
pub struct Arguments {
    /// A tab-separated file with a header and the columns tool, file, options, kind and value
    table: PathBuf,
    /// Take only the rows that hold this text; may be repeated
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Further flags of `solve`
    #[arg(last = true)]
    flags: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let table = fs::read_to_string(&arguments.table)
        .with_context(|| arguments.table.display().to_string())?;
    let folder = arguments.table.parent().unwrap_or(Path::new("."));
    let (tools, scratch) = (Tools::find(None, "release")?, tempfile::tempdir()?);
    let (mut times, mut proved, mut failed) = (Vec::new(), 0, 0);
    for line in
        table.lines().skip(1).filter(|line| arguments.only.iter().all(|text| line.contains(text)))
    {
        let [tool, file, options, kind, value, ..] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            bail!("a row needs five columns: {line}");
        };
        let (input, output) =
            (folder.join(file), scratch.path().join(format!("{}.json", times.len())));
        let start = Instant::now();
        let mut solve = tools.command(tool)?;
        solve.arg("solve").arg(&input).args(options.split_whitespace()).args(&arguments.flags);
        let solved = solve.arg("-o").arg(&output).output()?;
        let seconds = start.elapsed().as_secs_f64();
        times.push(seconds);

        let answer: Value =
            fs::read(&output).map_or(Ok(Value::Null), |json| serde_json::from_slice(&json))?;
        let is_valid =
            tools.command(tool)?.arg("verify").args([&input, &output]).output()?.status.success();
        let holds = match (value, answer["status"].as_str()) {
            ("infeasible" | "", Some("infeasible")) => true,
            ("", _) => is_valid,
            _ => {
                is_valid
                    && value.parse().is_ok_and(|value| agrees(tool, options, kind, value, &answer))
            }
        };
        proved += usize::from(answer["status"] == "optimal" || answer["status"] == "infeasible");
        failed += usize::from(!holds);
        let result = match answer["status"].as_str() {
            Some(status) => format!("{status} {} bound {}", answer["objective"], answer["bound"]),
            None => String::from_utf8_lossy(&solved.stderr)
                .lines()
                .next()
                .unwrap_or("no answer")
                .to_owned(),
        };
        let verdict = if holds { "holds" } else { "FAILS" };
        println!("{verdict} {seconds:7.2} s  {file} {options}: {result}, reference {value}");
    }
    ensure!(!times.is_empty(), "no row matches");
    let mean = (times.iter().map(|time| time.ln()).sum::<f64>() / times.len() as f64).exp();
    let most = times.iter().copied().fold(0.0, f64::max);
    println!("{proved} of {} proved; geometric mean {mean:.3} s, longest {most:.2} s", times.len());
    ensure!(failed == 0, "{failed} rows do not hold");
    Ok(())
}

fn agrees(tool: &str, options: &str, kind: &str, value: f64, answer: &Value) -> bool {
    let slack = if tool == "symbol-maps" { 1e-5 * value } else { 0.0 };
    let sign = if maximizes(tool, options) { 1.0 } else { -1.0 };
    let gain =
        |field: &str| answer[field].as_f64().map_or(f64::NAN, |found| sign * (found - value));
    gain("objective") >= -slack
        && gain("bound") >= -slack
        && (kind != "optimum" || gain("objective") <= slack)
}
