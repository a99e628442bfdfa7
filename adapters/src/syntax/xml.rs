//! XML as a stream of tags. No DTD is read, and the only entities known are those of HTML.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use language::Detail;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{newlines, within_depth};
use crate::fault::{Cut, FormatFault, LimitFault, shortened};
use crate::relay::{self, Relay};
use crate::{Failure, limits};

/// Names come without their namespace.
pub(crate) trait Handler {
    fn start(&mut self, tag: &Tag, line: u64) -> Result<(), Failure>;
    /// One run of text may come in several pieces.
    fn text(&mut self, piece: &str) -> Result<(), Failure>;
    fn end(&mut self, name: &str) -> Result<(), Failure>;

    /// True once the rest of the document is of no interest.
    fn is_done(&self) -> bool {
        false
    }
}

pub(crate) struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub(crate) fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub(crate) fn attributes(&self) -> impl Iterator<Item = Result<(&str, Cow<'_, str>), Failure>> {
        let mut all = self.0.attributes();
        // The check for repeats is quadratic.
        all.with_checks(false);
        all.filter(|found| {
            !found.as_ref().is_ok_and(|found| found.key.into_inner().starts_with("xmlns"))
        })
        .map(|found| {
            let found = found.map_err(|error| malformed(&error))?;
            Ok((found.key.local_name().into_inner(), htmlize::unescape_attribute(found.value)))
        })
    }

    pub(crate) fn attribute(&self, wanted: &str) -> Option<Cow<'_, str>> {
        self.attributes()
            .map_while(Result::ok)
            .find_map(|(name, value)| (name == wanted).then_some(value))
    }
}

#[derive(Clone, Copy)]
enum Token {
    Start { name_length: u32 },
    Text,
    End,
}

pub(crate) fn walk(input: impl BufRead, handler: &mut impl Handler) -> Result<(), Failure> {
    cut_into_tokens(input, |text, token, line| {
        show(handler, text, token, line).map(|()| handler.is_done())
    })
}

/// The same, on two cores, for a handler that wants the whole document.
pub(crate) fn walk_all(
    input: impl BufRead + Send,
    handler: &mut impl Handler,
) -> Result<(), Failure> {
    let cut = |relay: &mut Relay<_>| {
        cut_into_tokens(input, |text, token, line| relay.pass(text, (token, line)).map(|()| false))
    };
    relay::run(cut, |text, (token, line)| {
        show(handler, text, token, line).map_err(|error| error.at(line))
    })
}

#[inline]
fn show(handler: &mut impl Handler, text: &str, token: Token, line: u64) -> Result<(), Failure> {
    match token {
        Token::Start { name_length } => {
            handler.start(&Tag(&BytesStart::from_content(text, name_length as usize)), line)
        }
        Token::Text => handler.text(text),
        Token::End => handler.end(text),
    }
}

/// Until `take` says that it has had enough.
fn cut_into_tokens(
    input: impl BufRead,
    mut take: impl FnMut(&str, Token, u64) -> Result<bool, Failure>,
) -> Result<(), Failure> {
    let mut reader = Reader::from_reader(LineCounter { input, line: 1, budget: 0 });
    let config = reader.config_mut();
    config.expand_empty_elements = true;
    config.allow_dangling_amp = true;
    let mut buffer = Vec::new();
    let mut depth = 0;
    let mut has_root = false;
    loop {
        buffer.clear();
        reader.get_mut().budget = limits::FIELD_BYTES;
        let line = reader.get_ref().line;
        let handled = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => {
                depth += 1;
                has_root = true;
                let name_length = tag.name().into_inner().len() as u32;
                within_depth(depth).and_then(|()| take(&tag, Token::Start { name_length }, line))
            }
            Ok(Event::End(tag)) => {
                depth -= 1;
                take(tag.local_name().into_inner(), Token::End, line)
            }
            Ok(Event::Text(text)) if depth > 0 => take(&text, Token::Text, line),
            // A script that fails half-way prints its error after what it had written.
            Ok(Event::Text(text)) if !text.trim_matches(|c: char| c <= ' ').is_empty() => {
                Err(FormatFault::TextOutsideXml.into())
            }
            Ok(Event::CData(text)) => take(&text, Token::Text, line),
            Ok(Event::GeneralRef(name)) => {
                take(&htmlize::unescape(format!("&{};", &*name)), Token::Text, line)
            }
            // The parser ends a cut document as it does a whole one.
            Ok(Event::Eof) if depth > 0 || !has_root => Err(cut()),
            Ok(Event::Eof) => Ok(true),
            Ok(_) => Ok(false),
            Err(quick_xml::Error::Io(error)) => Err(Failure::from(&*error)),
            Err(quick_xml::Error::Syntax(_)) if reader.get_mut().fill_buf()?.is_empty() => {
                Err(cut())
            }
            Err(error) => Err(malformed(&error)),
        };
        if handled.map_err(|error| error.at(line))? {
            return Ok(());
        }
    }
}

/// The label in `<?xml version="1.0" encoding="…"?>`.
pub(crate) fn declared_encoding(head: &str) -> Option<&str> {
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// The name of the root element, if it is in `head`.
pub(crate) fn root(head: &str) -> Option<String> {
    let mut reader = Reader::from_str(head);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().to_lowercase());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

fn cut() -> Failure {
    Cut::InXml.into()
}

fn malformed(why: &dyn std::fmt::Display) -> Failure {
    FormatFault::BadXml { detail: Detail::text(shortened(&why.to_string(), 200)) }.into()
}

/// Counts lines, and stops the parser from gathering one tag or text without end.
struct LineCounter<R> {
    input: R,
    line: u64,
    budget: usize,
}

impl<R: BufRead> BufRead for LineCounter<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.budget == 0 {
            return Err(Failure::new(LimitFault::ROW_TOO_LARGE).into());
        }
        self.input.fill_buf()
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        if amount > 0
            && let Ok(bytes) = self.input.fill_buf()
        {
            self.line += newlines(&bytes[..amount]);
        }
        self.budget = self.budget.saturating_sub(amount);
        self.input.consume(amount);
    }
}

impl<R: BufRead> Read for LineCounter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.input.read(buffer)
    }
}
