//! `cargo xtask pictures`: the files under `docs/pictures/`.

use std::fs;

use anyhow::{Result, ensure};

use crate::tools::{Tools, workspace};

/// Each picture's name, its tool, and what is solved, relative to that tool's instances.
const PICTURES: &[(&str, &str, &str)] = &[
    ("symbol-maps", "symbol-maps", "italy.csv --outline italy-outline.geojson"),
    ("interleaved", "symbol-maps", "pinwheel.csv --drawing physical"),
    ("point-labeling", "point-labeling", "poland.csv --model 8p"),
    ("convex-partition", "convex-partition", "spain.csv"),
    ("quadrangulation", "quadrangulation", "tileable-50-0.csv"),
    ("coarseness", "coarseness", "alaska-quakes.csv"),
    (
        "disk-cover",
        "disk-cover",
        "netherlands.csv --radius 20000 --channels 1,6,11 --outline netherlands-outline.geojson",
    ),
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Change nothing, and fail if a picture is stale
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (tools, scratch) = (Tools::build("dev")?, tempfile::tempdir()?);
    for (name, tool, input) in PICTURES {
        let (fresh, kept) =
            (scratch.path().join("out.svg"), workspace().join(format!("docs/pictures/{name}.svg")));
        let solved = tools
            .command(tool)?
            .current_dir(workspace().join("instances").join(tool))
            .args(["solve", "--threads", "1", "--time-limit", "600"])
            .args(input.split(' '))
            .arg("-o")
            .arg(&fresh)
            .output()?;
        ensure!(
            solved.status.success(),
            "{tool} {input}: {}",
            String::from_utf8_lossy(&solved.stderr)
        );
        if arguments.check {
            let is_current = fs::read(&kept).ok() == Some(fs::read(&fresh)?);
            ensure!(is_current, "{} is stale: run `cargo xtask pictures`", kept.display());
        } else {
            fs::write(&kept, fs::read(&fresh)?)?;
        }
    }
    Ok(())
}
