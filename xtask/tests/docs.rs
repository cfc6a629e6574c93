//! The manual's commands, pictures and links are current, and the check notices when they are not.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

/// Whether `cargo xtask docs` succeeds, and what it says. `cargo test --workspace` has built the tools.
fn docs(root: &Path, flags: &[&str]) -> (bool, String) {
    let xtask = Path::new(env!("CARGO_BIN_EXE_xtask"));
    let mut command = Command::new(xtask);
    command.arg("docs").args(flags).arg("--root").arg(root);
    let output = command.arg("--bin").arg(xtask.parent().unwrap()).output().unwrap();
    (output.status.success(), String::from_utf8(output.stderr).unwrap())
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn manual(readme: &str) -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("docs/pictures")).unwrap();
    symlink(workspace().join("instances"), root.path().join("instances")).unwrap();
    fs::write(root.path().join("README.md"), readme).unwrap();
    root
}

#[test]
fn the_manual_is_current() {
    let (succeeded, errors) = docs(workspace(), &["--check"]);
    assert!(succeeded, "{errors}");
}

#[test]
fn a_stale_transcript_and_picture_are_noticed_and_mended() {
    let command = "$ coarseness solve \\\n    instances/coarseness/blobs-18.csv -o blobs.svg\n";
    let root = manual(&format!("```console\n{command}outdated\n```\n\nThe end.\n"));
    let (succeeded, errors) = docs(root.path(), &["--check"]);
    assert!(!succeeded && errors.contains("README.md") && errors.contains("blobs.svg"), "{errors}");

    assert!(docs(root.path(), &[]).0 && docs(root.path(), &["--check"]).0);
    let page = fs::read_to_string(root.path().join("README.md")).unwrap();
    assert!(page.contains(command) && page.contains("optimal") && !page.contains("outdated"));
    assert!(page.ends_with("blobs.svg\n```\n\nThe end.\n"), "{page}");
}

#[test]
fn each_fault_of_a_page_is_named() {
    for (readme, fault) in [
        ("```console\n$ coarseness solve absent.csv\n```\n", "absent.csv` fails"),
        ("```sh\nmake world\n```\n", "no test runs `make world`"),
        ("[a](absent.md)", "the link to absent.md"),
        ("# One\n\n[a](#one) [b](#two)", "the link to #two"),
        ("<img src=\"absent.svg\" alt=\"a\">", "the link to absent.svg"),
    ] {
        let (succeeded, errors) = docs(manual(readme).path(), &["--check"]);
        assert!(!succeeded && errors.contains(fault) && !errors.contains("#one"), "{errors}");
    }
}
