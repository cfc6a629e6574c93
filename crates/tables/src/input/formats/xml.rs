//! XML, one record at a time, so that no tree of the whole document is built.

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use crate::input::{InputError, Source};

/// Elements nest no deeper than this.
const MAX_DEPTH: usize = 127;

/// An element, with names that have lost their prefixes.
#[derive(Default)]
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub text: String,
    pub children: Vec<Self>,
}

impl Element {
    fn new(tag: &BytesStart<'_>) -> Result<Self, String> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|cause| cause.to_string())?;
            let value =
                quick_xml::escape::unescape(&attribute.value).map_err(|cause| cause.to_string())?;
            attributes.push((attribute.key.local_name().as_ref().to_owned(), value.into_owned()));
        }
        Ok(Self { name: tag.local_name().as_ref().to_owned(), attributes, ..Self::default() })
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|pair| pair.0 == name).map(|pair| pair.1.as_str())
    }

    /// The children of this name.
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text of the first child of this name.
    pub fn text_of(&self, name: &str) -> Option<&str> {
        self.children.iter().find(|child| child.name == name).map(|child| child.text.trim())
    }
}

/// The name of the first element, if the text is XML or HTML.
pub fn root(text: &str) -> Option<String> {
    let text = text.trim_start();
    let starts =
        |mark: &str| text.get(..mark.len()).is_some_and(|own| own.eq_ignore_ascii_case(mark));
    // A table's first title may be in angle brackets too.
    ["<?xml", "<!", "<kml", "<gpx", "<html", "<svg", "<osm"]
        .into_iter()
        .any(starts)
        .then_some(())?;
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                return Some(tag.local_name().as_ref().to_owned());
            }
            Ok(Event::Eof) | Err(_) => return Some(String::new()),
            Ok(_) => {}
        }
    }
}

/// The encoding that the document's first line names, unless that is one which shows itself.
pub fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let line = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(line).ok()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1).filter(|name| !name.to_ascii_lowercase().starts_with("utf"))
}

/// Gives `take` each element with one of the `names`, and the open elements around it. Those hold what
/// has come before, but for the records.
pub fn for_each_record(
    source: &Source,
    names: &[&str],
    mut take: impl FnMut(Element, &[Element]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let text = source.text();
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    loop {
        let before = &text.as_bytes()[..text.len().min(reader.buffer_position() as usize)];
        let fault = |cause: String| {
            let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
            source.error(format!("this is not valid XML: {cause}")).on_line(line)
        };
        let piece = match reader.read_event().map_err(|cause| fault(cause.to_string()))? {
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err(fault("it nests too deeply".into()));
            }
            Event::Start(tag) => {
                open.push(Element::new(&tag).map_err(fault)?);
                continue;
            }
            Event::End(_) => {
                let element = open.pop().unwrap_or_default();
                if names.contains(&&*element.name) {
                    take(element, &open)?;
                } else if let Some(parent) = open.last_mut() {
                    parent.children.push(element);
                }
                continue;
            }
            Event::Text(piece) => piece.xml10_content().into_owned(),
            Event::CData(piece) => piece.xml10_content().into_owned(),
            Event::GeneralRef(name) => match name.resolve_char_ref() {
                Ok(Some(letter)) => letter.to_string(),
                _ => {
                    let name = name.xml10_content();
                    resolve_predefined_entity(&name)
                        .map_or_else(|| format!("&{name};"), str::to_owned)
                }
            },
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => return Err(fault("the file ends too early".into())),
            _ => continue,
        };
        if let Some(element) = open.last_mut().filter(|element| element.children.is_empty()) {
            element.text.push_str(&piece);
        }
    }
}
