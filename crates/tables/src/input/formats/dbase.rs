//! The dBASE table that holds a shapefile's columns.
//!
//! The `dbase` crate would round whole numbers to `f64`, and decode text without telling of a doubt.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::input::cell::{Cell, Kind};
use crate::input::decoding::{decode, encoding_named};
use crate::input::{InputError, Source};
use crate::wording::quoted;

/// The size of the file's header, and of each field's description after it.
const BLOCK: usize = 32;

/// The code pages that the header's language byte stands for.
const LANGUAGES: [(u8, &str); 12] = [
    (0x03, "windows-1252"),
    (0x13, "shift_jis"),
    (0x26, "ibm866"),
    (0x4d, "gbk"),
    (0x4e, "euc-kr"),
    (0x4f, "big5"),
    (0x65, "ibm866"),
    (0x7c, "windows-874"),
    (0xc8, "windows-1250"),
    (0xc9, "windows-1251"),
    (0xca, "windows-1254"),
    (0xcb, "windows-1253"),
];

pub struct Dbase<'a> {
    fields: Vec<Field<'a>>,
    /// Each starts with a byte that says whether it is deleted.
    records: Vec<&'a [u8]>,
    encoding: &'static Encoding,
}

struct Field<'a> {
    title: &'a [u8],
    /// `C` for text, `N` and `F` for numbers, `L` for truth values and `D` for dates.
    kind: u8,
    bytes: Range<usize>,
}

impl<'a> Dbase<'a> {
    /// `code_page` is the content of the `.cpg` file.
    pub fn open(
        source: &Source,
        bytes: &'a [u8],
        code_page: Option<&[u8]>,
    ) -> Result<Self, InputError> {
        let mut table =
            Self::split(bytes).ok_or_else(|| source.error("its .dbf file is damaged"))?;
        let stated = code_page.map(String::from_utf8_lossy).filter(|text| !text.trim().is_empty());
        let language = LANGUAGES.iter().find(|entry| entry.0 == bytes[29]).map(|entry| entry.1);
        let label = source.reading().encoding.as_deref().or(stated.as_deref());
        table.encoding = match label.or(language).map(|label| (label, encoding_named(label))) {
            Some((_, Some(encoding))) => encoding,
            Some((label, None)) if !table.all_text().is_ascii() => {
                return Err(source.error(format!(
                    "its text is in the encoding {}, which is not known; name another with --encoding",
                    quoted(label.trim())
                )));
            }
            _ => table.guess_encoding(source)?,
        };
        Ok(table)
    }

    fn split(bytes: &'a [u8]) -> Option<Self> {
        let header = bytes.get(..BLOCK)?;
        let count = u32::from_le_bytes(header[4..8].try_into().ok()?) as usize;
        let start = usize::from(u16::from_le_bytes([header[8], header[9]]));
        let width = usize::from(u16::from_le_bytes([header[10], header[11]]));
        let mut fields = Vec::new();
        let mut end = 1;
        for block in
            bytes.get(BLOCK..start)?.chunks_exact(BLOCK).take_while(|block| block[0] != b'\r')
        {
            let title = block[..11].split(|&byte| byte == 0).next()?;
            let length = usize::from(block[16]);
            fields.push(Field { title, kind: block[11], bytes: end..end + length });
            end += length;
        }
        let body = bytes.get(start..)?.get(..count.checked_mul(width)?).filter(|_| end <= width)?;
        Some(Self { fields, records: body.chunks_exact(width).collect(), encoding: UTF_8 })
    }

    /// All text, with a line for each record.
    fn all_text(&self) -> Vec<u8> {
        let mut all = Vec::new();
        for record in &self.records {
            for field in self.fields.iter().filter(|field| field.kind == b'C') {
                all.extend(trimmed(&record[field.bytes.clone()]).iter().filter(|&&byte| byte != 0));
                all.push(b',');
            }
            all.push(b'\n');
        }
        all.extend(self.fields.iter().flat_map(|field| field.title));
        all
    }

    /// By the rules for a text file.
    fn guess_encoding(&self, source: &Source) -> Result<&'static Encoding, InputError> {
        let (_, doubt) = decode(&format!("{}, .dbf file", source.name()), &self.all_text(), None)?;
        Ok(doubt.map(|doubt| source.warn(doubt)).map_or(UTF_8, |()| WINDOWS_1252))
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn titles(&self) -> Vec<String> {
        let title =
            |field: &Field<'_>| self.encoding.decode_without_bom_handling(field.title).0.into();
        self.fields.iter().map(title).collect()
    }

    /// The cells of a record, or `None` if it is deleted or past the end.
    pub fn record(&self, index: usize) -> Result<Option<Vec<Cell<'a>>>, String> {
        let Some(record) = self.records.get(index).filter(|record| record[0] != b'*') else {
            return Ok(None);
        };
        let cell = |field: &Field<'_>| {
            let bytes = trimmed(&record[field.bytes.clone()]);
            Ok(match (field.kind, bytes) {
                (_, []) | (b'N' | b'F', [b'*', ..]) | (b'D', b"00000000") => Cell::default(),
                (b'L', [b'T' | b't' | b'Y' | b'y']) => true.into(),
                (b'L', [b'F' | b'f' | b'N' | b'n']) => false.into(),
                (b'L', _) => Cell::default(),
                (b'I', _) => {
                    let bytes = record[field.bytes.clone()].try_into().ok();
                    bytes.map(|bytes| i64::from(i32::from_le_bytes(bytes))).into()
                }
                (b'N' | b'F', _) => number(self.text(bytes)?),
                (b'D', _) => date(self.text(bytes)?),
                _ => Cell::new(self.text(bytes)?, Kind::Text),
            })
        };
        self.fields.iter().map(cell).collect::<Result<_, String>>().map(Some)
    }

    fn text(&self, bytes: &'a [u8]) -> Result<Cow<'a, str>, String> {
        // A writer may cut a long text within its last letter.
        let is_cut =
            |error: &std::str::Utf8Error| self.encoding == UTF_8 && error.error_len().is_none();
        let end = str::from_utf8(bytes).err().filter(is_cut).map(|error| error.valid_up_to());
        let is_long = bytes.len() >= 250;
        match self
            .encoding
            .decode_without_bom_handling(&bytes[..end.filter(|_| is_long).unwrap_or(bytes.len())])
        {
            (text, false) => Ok(text),
            (text, true) => Err(format!(
                "{} is not {} text; name the encoding with --encoding",
                quoted(&text),
                self.encoding.name()
            )),
        }
    }
}

fn trimmed(bytes: &[u8]) -> &[u8] {
    let end = bytes.iter().rposition(|&byte| byte != 0 && byte != b' ').map_or(0, |last| last + 1);
    bytes[..end].trim_ascii_start()
}

/// Without the zeros that fill the field.
fn number(text: Cow<'_, str>) -> Cell<'_> {
    if !text.parse::<f64>().is_ok_and(f64::is_finite) {
        return Cell::untyped(text);
    }
    match text.split_once('.').filter(|(_, decimals)| !decimals.contains(['e', 'E'])) {
        Some((whole, decimals)) => {
            Cell::new(format!("{whole}.{:0<1}", decimals.trim_end_matches('0')), Kind::Number)
        }
        None => Cell::new(text, Kind::Number),
    }
}

fn date(text: Cow<'_, str>) -> Cell<'_> {
    if text.len() == 8 && text.is_ascii() {
        return format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]).into();
    }
    Cell::new(text, Kind::Text)
}
