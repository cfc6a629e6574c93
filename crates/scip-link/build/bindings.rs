//! Takes the ready bindings from the published `scip-sys`, which were made for SCIP 10.0.2.
//!
//! The workspace's `[patch]` hides that crate, so it is vendored for a throw-away manifest.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{cargo_variable, run};

const MANIFEST: &str = r#"
[package]
name = "bindings"
version = "0.0.0"
edition = "2021"

[lib]
path = "lib.rs"

[dependencies]
scip-sys = { version = "=0.1.28", default-features = false }

[workspace]
"#;

/// Writes `bindings.rs` into `out`.
pub fn fetch(out: &Path) -> Result<(), String> {
    let destination = out.join("bindings.rs");
    if destination.exists() {
        return Ok(());
    }
    let (os, arch) =
        (cargo_variable("CARGO_CFG_TARGET_OS"), cargo_variable("CARGO_CFG_TARGET_ARCH"));
    let platform = match (os.as_str(), arch.as_str()) {
        ("linux", "x86_64") => "linux",
        ("linux", "aarch64") => "linux-arm",
        ("macos", "x86_64") => "macos-intel",
        ("macos", "aarch64") => "macos-arm",
        _ => return Err(format!("planopt has no SCIP bindings for {os} on {arch}.")),
    };

    let project = out.join("published");
    fs::create_dir_all(&project)
        .and_then(|()| fs::write(project.join("Cargo.toml"), MANIFEST))
        .and_then(|()| fs::write(project.join("lib.rs"), ""))
        .map_err(|error| format!("cannot write to {}: {error}", project.display()))?;
    run(Command::new(cargo_variable("CARGO"))
        .args(["vendor", "--quiet", "--respect-source-config"])
        .current_dir(&project))
    .map_err(|cause| format!("planopt could not download the crate scip-sys 0.1.28: {cause}"))?;

    let source = project.join(format!("vendor/scip-sys/src/bindings/{platform}.rs"));
    fs::rename(&source, &destination)
        .map_err(|error| format!("cannot take {}: {error}", source.display()))?;
    let _ = fs::remove_dir_all(&project);
    Ok(())
}
