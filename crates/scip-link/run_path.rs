//! The build script of every crate that has a binary.
//!
//! Link arguments do not pass from a dependency to a binary, so each crate adds the library's
//! folder to its own run path. A `lib` folder beside the binary's folder comes first, so that a
//! copy of both works anywhere.

use std::env;

fn main() {
    let folder = env::var("DEP_SCIP_LIBDIR").expect("this crate depends on scip-sys directly");
    let macos = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "macos");
    let origin = if macos { "@loader_path" } else { "$ORIGIN" };
    println!("cargo::rustc-link-arg=-Wl,-rpath,{origin}/../lib");
    println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
    println!("cargo::rerun-if-changed=../scip-link/run_path.rs");
}
