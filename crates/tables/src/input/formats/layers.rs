//! The choice among the tables of one file.

use itertools::Itertools;

use crate::input::names::key;
use crate::input::{InputError, Source};
use crate::wording::{MAX_LISTED, quoted};

/// The position among `names` of the layer that the flag names, if it is given.
pub fn named(source: &Source, names: &[impl AsRef<str>]) -> Result<Option<usize>, InputError> {
    let Some(wanted) = source.layer() else { return Ok(None) };
    let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
    let exact = names.iter().position(|name| name.as_ref() == wanted);
    let alike = || names.iter().position(|name| key(name.as_ref()) == key(wanted));
    let found = exact.or_else(alike).or_else(numbered).ok_or_else(|| {
        source.error(format!("there is no layer {}; the file has {}", quoted(wanted), list(names)))
    })?;
    Ok(Some(found))
}

/// The layer that the flag names, or else the only one.
pub fn choose(source: &Source, names: &[impl AsRef<str>]) -> Result<usize, InputError> {
    match (named(source, names)?, names.len()) {
        (Some(found), _) => Ok(found),
        (None, 1) => Ok(0),
        (None, 0) => Err(source.error("the file holds no table")),
        (None, _) => Err(source.error(format!(
            "the file has the layers {}; choose one with {}",
            list(names),
            source.layer_flag()
        ))),
    }
}

fn list(names: &[impl AsRef<str>]) -> String {
    let listed = names.iter().take(MAX_LISTED).map(|name| quoted(name.as_ref())).join(", ");
    match names.len() {
        0 => "none".to_owned(),
        count if count > MAX_LISTED => format!("{listed} and {} more", count - MAX_LISTED),
        _ => listed,
    }
}
