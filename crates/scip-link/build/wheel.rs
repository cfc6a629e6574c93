//! Installs SCIP 10.0.2 from the `pyscipopt` 6.3.0 wheel.
//!
//! The library goes to a per-user data folder, so that an installed binary outlives its build
//! folder. It is unpacked beside its destination and renamed, so that an interrupted or a
//! concurrent build never sees half of it.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::time::{Duration, SystemTime};

use crate::{cargo_variable, library_in, run};

/// The SHA-256 of the CPython 3.11 wheel for each architecture. Only its shared libraries are
/// used, so the Python that downloads it may be any version.
const WHEELS: [(&str, &str); 2] = [
    ("x86_64", "6e3931d84f51cb1ca6646eea900012c5455af124774221318fecd731c79c80ca"),
    ("aarch64", "17bd07e48d277bbbc8f8221e399eb1ecfacd81f53c2e3744c4a8e82527735a6f"),
];

const ALTERNATIVE: &str = "install SCIP 10 and set SCIPOPTDIR to the folder that holds its `lib`";

/// The path of the library, which is installed first if it is missing.
pub fn install(out: &Path) -> Result<PathBuf, String> {
    let (os, arch) =
        (cargo_variable("CARGO_CFG_TARGET_OS"), cargo_variable("CARGO_CFG_TARGET_ARCH"));
    let Some((_, hash)) = WHEELS.iter().find(|wheel| os == "linux" && wheel.0 == arch) else {
        return Err(format!("planopt has no ready SCIP for {os} on {arch}: {ALTERNATIVE}."));
    };
    let home = data_folder()?.join("planopt");
    let destination = home.join(format!("scip-10.0.2-{arch}"));
    if let Some(library) = library_in(&destination) {
        return Ok(library);
    }

    let staging = home.join(format!(".staging-{}", process::id()));
    let installed = unpack(out, &staging, &arch, hash).and_then(|libraries| {
        let renamed = fs::rename(libraries, &destination);
        // The rename fails harmlessly when another build has just done the same.
        library_in(&destination).ok_or_else(|| match renamed {
            Ok(()) => "the wheel holds no SCIP 10 library".to_owned(),
            Err(error) => format!("cannot create {}: {error}", destination.display()),
        })
    });
    let _ = fs::remove_dir_all(&staging);
    installed.map_err(|cause| {
        format!(
            "planopt could not install the SCIP library: {cause}\n\n\
             Install Python 3 with pip (on Debian: apt-get install python3-pip) and build again,\n\
             or {ALTERNATIVE}."
        )
    })
}

/// Unpacks the wheel into `staging` and returns the folder of its shared libraries.
fn unpack(out: &Path, staging: &Path, arch: &str, hash: &str) -> Result<PathBuf, String> {
    let requirements = out.join("requirements.txt");
    fs::write(&requirements, format!("pyscipopt==6.3.0 --hash=sha256:{hash}\n"))
        .and_then(|()| fs::create_dir_all(staging))
        .map_err(|error| format!("cannot prepare {}: {error}", staging.display()))?;
    run(Command::new("python3")
        .args(["-m", "pip", "install", "--quiet", "--no-deps", "--no-compile", "--require-hashes"])
        .args(["--only-binary=:all:", "--implementation=cp", "--python-version=3.11"])
        .arg(format!("--platform=manylinux_2_28_{arch}"))
        .arg("--target")
        .arg(staging)
        .arg("--requirement")
        .arg(&requirements))?;

    let libraries = staging.join("pyscipopt.libs");
    // Cargo watches the library, and would build again for a file newer than this script's start.
    if let Some(file) = library_in(&libraries).and_then(|library| File::open(library).ok()) {
        let _ = file.set_modified(SystemTime::now() - Duration::from_secs(24 * 3600));
    }
    Ok(libraries)
}

fn data_folder() -> Result<PathBuf, String> {
    let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    absolute("XDG_DATA_HOME").or_else(|| Some(absolute("HOME")?.join(".local/share"))).ok_or_else(
        || format!("SCIP has no place to go: set HOME or XDG_DATA_HOME, or {ALTERNATIVE}."),
    )
}
