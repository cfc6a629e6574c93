//! A flag as Python sees it: its name, its type and its help.

use std::any::TypeId;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Arg, ArgAction};
use itertools::Itertools;

/// The flags whose file is a table, and may be a frame.
const TABLES: [&str; 3] = ["sites", "obstacles", "outline"];

/// The words of Python that a flag could be named. Such a keyword ends in an underscore.
const RESERVED: [&str; 8] = ["class", "from", "global", "import", "in", "lambda", "pass", "with"];

pub struct Keyword {
    pub name: String,
    annotation: String,
    default: &'static str,
    /// Its paragraphs.
    pub help: Vec<String>,
    /// Whether the flag takes no value.
    pub is_switch: bool,
    /// Whether several values are several flags, and not one with commas.
    pub is_repeated: bool,
    pub is_table: bool,
}

impl Keyword {
    pub fn of(flag: &Arg) -> Self {
        let long = flag.get_long().expect("every flag has a long name");
        let is_switch = !flag.get_action().takes_values();
        let is_list = matches!(flag.get_action(), ArgAction::Append);
        let one = value_type(flag, long);
        let annotation = match () {
            () if is_switch => "bool".to_owned(),
            () if long == "columns" => "str | Sequence[str] | Mapping[str, str] | None".to_owned(),
            () if is_list => format!("{one} | Sequence[{one}] | None"),
            () => format!("{one} | None"),
        };
        Self {
            name: long.replace('-', "_") + if RESERVED.contains(&long) { "_" } else { "" },
            annotation,
            default: if is_switch { "False" } else { "None" },
            help: help(flag, is_switch),
            is_switch,
            is_repeated: is_list && flag.get_value_delimiter().is_none(),
            is_table: TABLES.contains(&long),
        }
    }

    pub fn shared([name, annotation, default, help]: [&'static str; 4]) -> Self {
        Self {
            name: name.to_owned(),
            annotation: annotation.to_owned(),
            default,
            help: vec![help.to_owned()],
            is_switch: false,
            is_repeated: false,
            is_table: false,
        }
    }

    /// Its line in the function's signature.
    pub fn declaration(&self) -> String {
        format!("    {}: {} = {},\n", self.name, self.annotation, self.default)
    }
}

/// The type of one value, from what the flag is parsed to.
fn value_type(flag: &Arg, long: &str) -> String {
    let is_any = |types: &[TypeId]| types.iter().any(|&id| flag.get_value_parser().type_id() == id);
    let choices = flag.get_possible_values();
    let whole = [
        TypeId::of::<u8>(),
        TypeId::of::<u16>(),
        TypeId::of::<u32>(),
        TypeId::of::<u64>(),
        TypeId::of::<usize>(),
        TypeId::of::<NonZeroUsize>(),
    ];
    let is_named = |name: &str| flag.get_value_names().is_some_and(|names| names == [name]);
    match () {
        () if TABLES.contains(&long) => "Data",
        () if is_any(&[TypeId::of::<bool>()]) => "bool",
        () if !choices.is_empty() => {
            let shown = choices.iter().filter(|choice| !choice.is_hide_set());
            let names = shown.map(|choice| format!("{:?}", choice.get_name()));
            return format!("Literal[{}]", names.format(", "));
        }
        () if long == "colors" => "int | Literal[\"none\"]",
        // Such a number may have a unit.
        () if is_named("LENGTH") => "str | float",
        () if long == "names" => r#"int | Literal["all", "none"]"#,
        () if is_any(&whole) => "int",
        () if is_any(&[TypeId::of::<f64>()]) => "float",
        () if is_any(&[TypeId::of::<PathBuf>()]) => "FilePath",
        () if is_any(&[TypeId::of::<[f64; 2]>(), TypeId::of::<[f64; 4]>()]) => "Sequence[float]",
        () if is_any(&[TypeId::of::<Vec<String>>()]) => "Sequence[str | int]",
        () if ["TEXT", "COLUMN", "COLUMNS"].into_iter().any(is_named) => "str",
        // A name may be a number, as may a length with its unit.
        () => "str | float",
    }
    .to_owned()
}

fn help(flag: &Arg, is_switch: bool) -> Vec<String> {
    let mut first = flag.get_help().map(ToString::to_string).unwrap_or_default();
    if let ([default], false) = (flag.get_default_values(), is_switch) {
        first += &format!(" [default: {}]", default.display());
    }
    let choices = flag.get_possible_values();
    let shown = choices.iter().filter(|choice| !choice.is_hide_set());
    let explained =
        shown.filter_map(|choice| Some(format!("- {}: {}", choice.get_name(), choice.get_help()?)));
    std::iter::once(first).chain(explained).map(|text| with_keywords(&text)).collect()
}

/// A help text with `--map-size` as `map_size`, and `INPUT` as `data`.
fn with_keywords(text: &str) -> String {
    let word = |word: &str| match word.trim_start_matches('`').strip_prefix("--") {
        Some(rest) => {
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(rest.len());
            format!("`{}`{}", rest[..end].replace('-', "_"), rest[end..].trim_start_matches('`'))
        }
        None => word.replace("INPUT", "`data`"),
    };
    text.split_whitespace().map(word).join(" ")
}
