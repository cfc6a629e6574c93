//! The options as flags, and as a solution file holds them. There `--colors` is a number or a word.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;

use clap::{ArgMatches, Args, Command, FromArgMatches};
use planopt_kernel::exact::{Decimal, json_decimal};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::Value;

use super::{Method, Options};

#[derive(Args, Serialize, Deserialize)]
#[serde(default)]
#[group(id = "Options")]
pub struct Written {
    /// How many colours, or channels, there are; `none` asks for a plain cover, whose disks may all meet
    #[arg(long, value_name = "K", default_value_t = Colors::Count(Options::default().colors))]
    colors: Colors,
    /// Let disks of one colour meet, in as few pairs as can be; ties go to fewer disks, or to cheaper ones
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    least_conflicts: bool,
    /// Leave out the points that no site reaches, and list them
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    partial: bool,
    /// Cover the most points, or the most weight, with at most N new disks; with --cost, with new disks that
    /// cost at most N
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    budget: Option<Funds>,
    /// Cover each point with K disks; with --partial, one that fewer sites reach gets all of those
    #[arg(long, value_name = "K", default_value_t = Options::default().times)]
    #[serde(skip_serializing_if = "is_once")]
    times: NonZeroUsize,
    /// How to solve it
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    #[serde(skip)]
    method: Method,
    /// In Benders decomposition, colour a cover as a whole, and not block by block
    #[arg(long)]
    #[serde(skip)]
    no_blocks: bool,
    /// In Benders decomposition, use only no-good cuts, and no odd wheels
    #[arg(long)]
    #[serde(skip)]
    no_wheels: bool,
    /// In Benders decomposition, do not lift the odd wheels
    #[arg(long)]
    #[serde(skip)]
    no_lifting: bool,
}

fn is_off(switch: &bool) -> bool {
    !switch
}

fn is_once(times: &NonZeroUsize) -> bool {
    times.get() == 1
}

impl Default for Written {
    fn default() -> Self {
        Options::default().into()
    }
}

impl From<Options> for Written {
    fn from(options: Options) -> Self {
        let count = Colors::Count(options.colors);
        Self {
            colors: if options.ignores_colors { Colors::None } else { count },
            least_conflicts: options.least_conflicts,
            partial: options.partial,
            budget: options.budget.map(Funds),
            times: options.times,
            method: options.method,
            no_blocks: options.no_blocks,
            no_wheels: options.no_wheels,
            no_lifting: options.no_lifting,
        }
    }
}

impl From<Written> for Options {
    fn from(written: Written) -> Self {
        Self {
            colors: match written.colors {
                Colors::Count(count) => count,
                Colors::None => Self::default().colors,
            },
            ignores_colors: matches!(written.colors, Colors::None),
            least_conflicts: written.least_conflicts,
            partial: written.partial,
            budget: written.budget.map(|funds| funds.0),
            times: written.times,
            method: written.method,
            no_blocks: written.no_blocks,
            no_wheels: written.no_wheels,
            no_lifting: written.no_lifting,
        }
    }
}

impl FromArgMatches for Options {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Written::from_arg_matches(matches).map(Self::from)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let mut written = Written::from(self.clone());
        written.update_from_arg_matches(matches)?;
        *self = written.into();
        Ok(())
    }
}

impl Args for Options {
    fn group_id() -> Option<clap::Id> {
        Written::group_id()
    }

    fn augment_args(command: Command) -> Command {
        Written::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Written::augment_args_for_update(command)
    }
}

#[derive(Clone, Copy)]
enum Colors {
    Count(NonZeroUsize),
    None,
}

impl FromStr for Colors {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("none") {
            return Ok(Self::None);
        }
        text.parse().map(Self::Count).map_err(|_| "expected a whole number from 1 up, or `none`")
    }
}

impl fmt::Display for Colors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => count.fmt(f),
            Self::None => f.write_str("none"),
        }
    }
}

impl Serialize for Colors {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Count(count) => count.serialize(serializer),
            Self::None => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Colors {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = match Value::deserialize(deserializer)? {
            Value::String(text) => text,
            other => other.to_string(),
        };
        text.parse().map_err(|cause| de::Error::custom(format!("the colours are wrong: {cause}")))
    }
}

/// A solution file keeps all its digits.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Funds(#[serde(with = "json_decimal")] Decimal);

impl FromStr for Funds {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number: Decimal = text.parse().map_err(|error| format!("it {error}"))?;
        if number.mantissa() < 0 { Err("it must not be negative".into()) } else { Ok(Self(number)) }
    }
}
