//! A Markdown page: its blocks of code, its links and its headings.

use std::fs;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

pub struct Page {
    pub path: PathBuf,
    pub text: String,
}

impl Page {
    pub fn read(path: PathBuf) -> Result<Self> {
        let text = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        Ok(Self { path, text })
    }

    fn events(&self) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
        Parser::new_ext(&self.text, Options::ENABLE_TABLES).into_offset_iter()
    }

    /// Where the blocks of one language lie, without their fences.
    pub fn blocks(&self, language: &str) -> impl Iterator<Item = Range<usize>> {
        self.events().filter_map(move |(event, range)| match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) if *name == *language => {
                let block = &self.text[range.clone()];
                Some(range.start + block.find('\n')? + 1..range.start + block.rfind('\n')? + 1)
            }
            _ => None,
        })
    }

    /// The text, with each block of one language rewritten.
    pub fn with_blocks(
        &self,
        language: &str,
        rewrite: impl Fn(&str) -> Result<String>,
    ) -> Result<String> {
        let (mut text, mut done) = (String::new(), 0);
        for block in self.blocks(language) {
            text += &self.text[done..block.start];
            done = block.end;
            text += &rewrite(&self.text[block])?;
        }
        Ok(text + &self.text[done..])
    }

    /// The targets of links and pictures, in Markdown or in HTML.
    pub fn links(&self) -> Vec<String> {
        let targets = |(event, _)| match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                vec![dest_url.to_string()]
            }
            Event::Html(html) | Event::InlineHtml(html) => {
                let pieces: Vec<_> = html.split('"').collect();
                let is_link = |key: &str| key.ends_with("src=") || key.ends_with("href=");
                pieces
                    .windows(2)
                    .filter(|pair| is_link(pair[0]))
                    .map(|pair| pair[1].into())
                    .collect()
            }
            _ => Vec::new(),
        };
        self.events().flat_map(targets).collect()
    }

    /// The names by which a link can point to a heading.
    pub fn anchors(&self) -> impl Iterator<Item = String> {
        let headings =
            self.events().filter(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. })));
        headings.map(|(_, range)| {
            let title = self.text[range].trim_start_matches('#').trim().to_lowercase();
            title.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
        })
    }
}
