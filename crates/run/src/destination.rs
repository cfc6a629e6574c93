//! Where results go: files that appear whole or not at all, and standard output.

use std::fmt::Display;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use tempfile::NamedTempFile;

use crate::{Error, Exporter};

/// Linux follows no more links than this. Past it, opening the file fails.
const MAX_LINKS: usize = 40;

/// A kind of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The solution file.
    Json,
    /// The picture, as vectors.
    Svg,
    /// The picture, as pixels.
    Png,
    /// The table.
    Csv,
    /// The table, with its geometry.
    GeoJson,
    /// The picture, as a page to print.
    Pdf,
    /// The picture, as a web page with zoom, tooltips and a search.
    Html,
    /// The polygons, as a Wavefront mesh.
    Obj,
}

impl Format {
    /// What `solve` writes in every tool. The first is the format of `-o -`.
    pub const ALL: &[Self] =
        &[Self::Json, Self::Svg, Self::Png, Self::Pdf, Self::Html, Self::Csv, Self::GeoJson];

    /// What `solve` writes for one problem.
    pub fn of<T: Exporter>() -> Vec<Self> {
        Self::ALL.iter().copied().chain(T::HAS_POLYGONS.then_some(Self::Obj)).collect()
    }

    /// What `render` writes.
    pub const PICTURES: &[Self] = &[Self::Svg, Self::Png, Self::Pdf, Self::Html];

    /// The extensions in words, such as ".svg or .png".
    pub fn list(formats: &[Self]) -> String {
        let list = formats.iter().map(|format| format!(".{}", format.extension())).join(", ");
        list.rsplit_once(", ").map_or(list.clone(), |(others, last)| format!("{others} or {last}"))
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Html => "html",
            Self::Csv => "csv",
            Self::GeoJson => "geojson",
            Self::Obj => "obj",
        }
    }
}

/// A file or standard output, checked before the work starts so that no result is lost to it.
pub struct Destination {
    /// As it was given.
    pub path: PathBuf,
    /// What is to be written there.
    pub format: Format,
}

impl Destination {
    /// The format is the one of `formats` that the extension names, or for `-` the first.
    ///
    /// # Errors
    /// If it names none, or the file cannot be written or is one of the `inputs`.
    pub fn new(path: &Path, formats: &[Format], inputs: &[&Path]) -> Result<Self, Error> {
        let named = |format: &&Format| {
            path == "-"
                || path.extension().is_some_and(|e| e.eq_ignore_ascii_case(format.extension()))
        };
        let Some(&format) = formats.iter().find(named) else {
            let known = Format::list(formats);
            let path = path.display();
            return Err(Error::Usage(format!("cannot write {path}: the name must end in {known}")));
        };
        Self::with_format(path, format, inputs)
    }

    pub(crate) fn with_format(
        path: &Path,
        format: Format,
        inputs: &[&Path],
    ) -> Result<Self, Error> {
        let destination = Self { path: path.to_owned(), format };
        let refuse = |cause: &dyn Display| {
            Err(Error::Usage(format!("cannot write {}: {cause}", path.display())))
        };
        let target = destination.target();
        if destination.is_standard_output() {
            Ok(destination)
        } else if inputs.iter().any(|input| is_same_file(input, &target)) {
            refuse(&"it is an input of this command")
        } else if target.is_dir() {
            refuse(&"it is a folder")
        } else if is_device(&target) {
            Ok(destination)
        } else if let Err(error) = File::options().append(true).open(&target)
            && error.kind() != io::ErrorKind::NotFound
        {
            // Renaming would replace a file that its owner has protected.
            refuse(&error.kind())
        } else {
            match scratch_beside(&target) {
                Ok(_) => Ok(destination),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    refuse(&"its folder does not exist")
                }
                Err(error) => refuse(&error.kind()),
            }
        }
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Replaces the file's content.
    ///
    /// # Errors
    /// If that fails. The file is then as it was.
    pub fn write(&self, content: &[u8]) -> Result<(), Error> {
        if self.is_standard_output() {
            return print(content);
        }
        let target = self.target();
        let replace = || {
            let mut scratch = scratch_beside(&target)?;
            if let Ok(old) = fs::metadata(&target) {
                scratch.as_file().set_permissions(old.permissions())?;
            }
            scratch.as_file_mut().write_all(content)?;
            // Some file systems tell only now that they are full.
            scratch.as_file().sync_data()?;
            scratch.persist(&target).map(drop).map_err(|error| error.error)
        };
        let written = if is_device(&target) { fs::write(&target, content) } else { replace() };
        written.map_err(|cause| Error::Write { path: self.path.clone(), cause })
    }

    /// The file behind any links, so that a link is written through and not replaced. It need not exist.
    pub(crate) fn target(&self) -> PathBuf {
        if let Ok(existing) = fs::canonicalize(&self.path) {
            return existing;
        }
        let mut path = std::path::absolute(&self.path).unwrap_or_else(|_| self.path.clone());
        // Such as /dev/stdout, whose links end in a pipe that has no path.
        if is_device(&path) {
            return path;
        }
        for _ in 0..MAX_LINKS {
            let Ok(next) = fs::read_link(&path) else { break };
            path = path.with_file_name("").join(next);
        }
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        folder.zip(path.file_name()).map_or(path.clone(), |(folder, name)| folder.join(name))
    }
}

/// Whether `output` is the regular file that `input` names, or that standard input comes from.
fn is_same_file(input: &Path, output: &Path) -> bool {
    let identity = |path: &Path| {
        fs::metadata(path).ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    let input = if input == "-" { Path::new("/dev/stdin") } else { input };
    identity(output).is_some_and(|output| identity(input) == Some(output))
}

/// Pipes and devices are written in place.
fn is_device(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

fn scratch_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    // The umask narrows this, as for any new file.
    tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure.
fn print(text: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Write { path: "standard output".into(), cause })
        }
        _ => Ok(()),
    }
}
