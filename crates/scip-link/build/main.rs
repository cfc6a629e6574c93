//! Links SCIP 10: the one under `SCIPOPTDIR` if there is one, else the one in a pinned wheel.

mod bindings;
mod wheel;

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    match link() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn link() -> Result<(), String> {
    println!("cargo::rerun-if-env-changed=SCIPOPTDIR");
    let out = PathBuf::from(cargo_variable("OUT_DIR"));
    let library = match named_library() {
        Some(library) => library,
        None => wheel::install(&out)?,
    };
    bindings::fetch(&out)?;

    let folder = library.parent().expect("the library was found in a folder").display();
    let name = library.file_name().expect("the library is a file").to_string_lossy();
    println!("cargo::rerun-if-changed={}", library.display());
    println!("cargo::rustc-link-search=native={}", alias(&library, &out)?.display());
    println!("cargo::rustc-link-lib=dylib:+verbatim={name}");
    println!("cargo::metadata=libdir={folder}");
    Ok(())
}

/// A link in `out` to the library's folder. `cargo run` and `cargo test` let a program find libraries
/// there, but nowhere outside the build folder.
fn alias(library: &Path, out: &Path) -> Result<PathBuf, String> {
    let alias = out.join("lib");
    let _ = fs::remove_file(&alias);
    std::os::unix::fs::symlink(library.with_file_name(""), &alias)
        .map_err(|error| format!("cannot create {}: {error}", alias.display()))?;
    Ok(alias)
}

/// The SCIP 10 library under `SCIPOPTDIR`. The bindings fit no other major version.
fn named_library() -> Option<PathBuf> {
    let root = PathBuf::from(env::var_os("SCIPOPTDIR").filter(|root| !root.is_empty())?);
    let found = ["lib", "lib64", "."].iter().find_map(|folder| library_in(&root.join(folder)));
    if found.is_none() {
        println!(
            "cargo::warning=SCIPOPTDIR={} holds no shared SCIP 10 library; using the wheel's",
            root.display()
        );
    }
    found
}

/// Matches `libscip.so.10.0`, `libscip-<hash>.so.10.0` and `libscip.10.0.dylib`.
fn library_in(folder: &Path) -> Option<PathBuf> {
    let is_scip_10 = |name: &str| {
        (name.starts_with("libscip.") || name.starts_with("libscip-"))
            && (name.contains(".so.10.") || name.starts_with("libscip.10."))
    };
    let entries = fs::read_dir(fs::canonicalize(folder).ok()?).ok()?.flatten();
    entries.filter(|entry| is_scip_10(&entry.file_name().to_string_lossy())).map(|e| e.path()).min()
}

fn cargo_variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name} for build scripts"))
}

/// Runs a command, and returns what it complained of if it fails.
fn run(command: &mut Command) -> Result<(), String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| format!("cannot run {program}: {error}"))?;
    if output.status.success() {
        return Ok(());
    }
    Err(format!("{program} failed:\n{}", String::from_utf8_lossy(&output.stderr).trim_end()))
}
