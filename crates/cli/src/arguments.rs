//! The commands and flags of every tool.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use clap::{Args, CommandFactory, Parser, Subcommand};
use planopt_kernel::mip::scip_version;
use planopt_kernel::search::Bytes;
use planopt_kernel::wording::MAX_COUNT;
use planopt_run::{CertificateFlag, Format, LookFlags, Reading};

use crate::Command;

const EXIT_STATUSES: &str = "\
Exit status:
  0  a solution was written, or `verify` accepts it
  1  `verify` rejects the solution, or the tool itself failed
  2  wrong usage or input
  3  proved infeasible
  4  no solution was found in time";

static VERSION: LazyLock<String> =
    LazyLock::new(|| format!("{} (SCIP {})", env!("CARGO_PKG_VERSION"), scip_version()));

#[derive(Parser)]
#[command(version = VERSION.as_str(), max_term_width = 100, after_help = EXIT_STATUSES)]
pub struct Arguments<T: Command> {
    #[command(subcommand)]
    pub action: Action<T>,
}

#[derive(Subcommand)]
#[expect(clippy::large_enum_variant, reason = "a process has one")]
pub enum Action<T: Command> {
    /// Find the best solution, and prove it
    Solve(Solve<T>),
    /// Check a solution file against its input
    Verify(Verify),
    /// Draw a solution file
    Render(Render<T>),
    /// Write a random instance
    Generate(Generate<T>),
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    Man {
        /// Such as ~/.local/share/man/man1
        folder: PathBuf,
    },
}

#[derive(Args)]
pub struct Solve<T: Command> {
    #[arg(help = T::INPUT_HELP)]
    pub input: PathBuf,
    #[arg(short, long, value_name = "FILE", help = output_help::<T>())]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub proof: CertificateFlag,

    /// Wall time for the whole command, or `none`
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = time_limit, allow_negative_numbers = true)]
    pub time_limit: Duration,
    /// Memory for the whole command, such as 500MB or 16GB, or `none` [default: 4GB, or less on a
    /// small machine]
    #[arg(long, value_name = "SIZE")]
    pub memory_limit: Option<Bytes>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Show no progress and no warnings
    #[arg(short, long, conflicts_with = "verbose")]
    pub quiet: bool,
    /// Log the progress line by line
    #[arg(short, long)]
    pub verbose: bool,
    #[command(flatten, next_help_heading = "Problem")]
    pub flags: T::Flags,
    #[command(flatten, next_help_heading = "Input")]
    pub reading: Reading,
    #[command(flatten)]
    pub picture: T::PictureFlags,
    #[command(flatten)]
    pub look: LookFlags,
}

#[derive(Args)]
pub struct Stored {
    /// The file that was solved, or `-` for standard input
    pub input: PathBuf,
    /// The JSON that `solve` wrote, or `-` for standard input
    pub solution: PathBuf,
}

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub stored: Stored,
    /// Check the bound too, by the proof that `solve --certificate` wrote
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

#[derive(Args)]
pub struct Render<T: Command> {
    #[command(flatten)]
    pub stored: Stored,
    /// Write the picture to an .svg, .png, .pdf or .html file; may be repeated
    #[arg(short, long, value_name = "FILE", required = true)]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub picture: T::PictureFlags,
    #[command(flatten)]
    pub look: LookFlags,
}

#[derive(Args)]
pub struct Generate<T: Command> {
    #[command(flatten)]
    pub flags: T::GenerateFlags,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Write the instance to a .csv file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// The whole command line of a tool.
pub fn command<T: Command>() -> clap::Command {
    // A tool without certificates still knows the flag, so that it can say which tools have them.
    let hide = |flag: clap::Arg| match flag.get_id() == "certificate" {
        true => flag.hide(!T::HAS_CERTIFICATES),
        false => flag,
    };
    let command = Arguments::<T>::command().name(T::NAME).about(T::ABOUT);
    command.mut_subcommands(|action| LookFlags::give_way(action.mut_args(hide)))
}

/// Parses a generator's count, from `least` to ten million.
pub fn count(least: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=MAX_COUNT as u64)
}

fn output_help<T: Command>() -> String {
    let formats = Format::list(&Format::of::<T>());
    format!(
        "Write the solution to a {formats} file, or with `-` as JSON to standard output; may be repeated"
    )
}

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    if text == "none" {
        return Ok(Duration::MAX);
    }
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, or `none`"),
    }
}
