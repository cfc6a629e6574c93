//! From bytes to text.
//!
//! Unicode shows itself. Other text is taken for Windows-1252 if it looks Western European in that
//! code page, with a warning, and is refused otherwise.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use itertools::Itertools;

use super::InputError;
use crate::wording::quoted;

/// The encoding of a browser's name, or of a code page's number as Python or a shapefile has it.
pub fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let label =
        label.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_ascii_lowercase();
    let number = ["cp", "ansi ", "oem "].iter().find_map(|prefix| label.strip_prefix(prefix));
    let usual = match number.unwrap_or(&label) {
        "65001" | "utf-8-sig" => "utf-8".to_owned(),
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        "latin-1" => "latin1".to_owned(),
        page if page == "874" || page.starts_with("125") => format!("windows-{page}"),
        part if part.starts_with("8859") => {
            format!("iso-8859-{}", part[4..].trim_start_matches('-'))
        }
        _ => label.clone(),
    };
    Encoding::for_label_no_replacement(usual.as_bytes())
}

/// The text of the file `name`, with lines ending in `\n`, and a warning if its encoding is a guess.
pub fn decode(
    name: &str,
    bytes: &[u8],
    label: Option<&str>,
) -> Result<(String, Option<InputError>), InputError> {
    let fault = |cause: String| InputError::new(name, cause);
    let named = label.map(|label| {
        encoding_named(label)
            .ok_or_else(|| fault(format!("there is no encoding {}", quoted(label))))
    });
    let (known, mark) = Encoding::for_bom(bytes).unzip();
    let known = known.or(named.transpose()?).or_else(|| unmarked_utf16(bytes));
    let bytes = &bytes[mark.unwrap_or(0)..];
    // Windows-1252 text is valid UTF-8 only by accident, so a file with both is damaged.
    let is_legacy = known.is_none()
        && str::from_utf8(bytes).is_err()
        && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii());
    let encoding = known.unwrap_or(if is_legacy { WINDOWS_1252 } else { UTF_8 });

    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    // Old DOS programs end a file with Ctrl-Z, and files that were joined keep their marks.
    let text = text.trim_end_matches(['\x1a', '\0']);
    let text = if text.contains(['\r', '\u{feff}']) {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace('\u{feff}', "")
    } else {
        text.to_owned()
    };
    let line_of = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.find('\0') {
        return Err(fault("this is not text: it holds a zero byte".into()).on_line(line_of(at)));
    }
    let refusal = |at: usize, tried: &str| {
        let cause = format!(
            "{} is not {tried} text; save the file as UTF-8, or name its encoding with --encoding",
            quoted(word_at(&text, at))
        );
        Err(fault(cause).on_line(line_of(at)))
    };
    if is_malformed {
        return refusal(text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0), encoding.name());
    }
    if is_legacy && let Some(at) = foreign_place(&text) {
        return refusal(at, "UTF-8 or Western European");
    }
    let guess = is_legacy.then(|| text.find(|letter: char| !letter.is_ascii())).flatten();
    let warning = guess.map(|at| {
        let word = quoted(word_at(&text, at));
        fault(format!("read {word} as Windows-1252; name another encoding with --encoding"))
            .on_line(line_of(at))
    });
    Ok((text, warning))
}

/// Digits and separators leave every other byte of UTF-16 zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(1000);
    let zeros = |side: usize| pairs().filter(|pair| pair[side] == 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, side)| 3 * zeros(side) > pairs().count() && 8 * zeros(1 - side) < zeros(side))
        .map(|(encoding, _)| encoding)
}

/// Where the text has what another code page looks like in Windows-1252: four accented letters in
/// a row, a symbol within a word, or an unassigned byte.
fn foreign_place(text: &str) -> Option<usize> {
    let letters = text.char_indices().chain([(text.len(), ' '); 3]);
    letters.tuple_windows().find_map(|((at, a), (_, b), (_, c), (_, d))| {
        let is_symbol = !b.is_ascii() && !b.is_alphabetic() && !"‘’´·–—…°×\u{a0}\u{ad}".contains(b);
        let is_foreign = [a, b, c, d].iter().all(|letter| !letter.is_ascii())
            || a.is_alphabetic() && is_symbol && c.is_alphabetic()
            || a.is_control() && !a.is_ascii();
        is_foreign.then_some(at)
    })
}

fn word_at(text: &str, at: usize) -> &str {
    let is_break = |letter: char| " \t\n,;\"".contains(letter);
    let start = text[..at].rfind(is_break).map_or(0, |before| before + 1);
    text[start..].split(is_break).next().unwrap_or_default()
}
