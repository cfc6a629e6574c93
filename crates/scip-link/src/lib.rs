//! SCIP's C interface: the bindings that the published `scip-sys` ships, linked to the library
//! that the build script finds or installs.

// The included file is generated from C headers.
#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/bindings.rs"));
