//! A forgiving walk through XML: local names only, no validation, and no entity or link followed.

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use super::damaged;
use crate::error::{Diagnostic, Result, quoted};
use crate::input::limits::{self, exceeded};

pub(super) enum Step<'a> {
    Open(Attributes<'a>),
    Text(&'a str),
    /// With the text that stood directly inside the element.
    Close(&'a str),
}

pub(super) struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let mut all = self.0.attributes();
        let mut readable = all.with_checks(false).map_while(Result::ok);
        let found =
            readable.find(|attribute| attribute.key.local_name().as_ref() == name.as_bytes())?;
        found
            .normalized_value(XmlVersion::Implicit1_0)
            .ok()
            .map(Into::into)
    }
}

fn local_name(element: &BytesStart) -> String {
    String::from_utf8_lossy(element.local_name().as_ref()).into_owned()
}

pub(super) fn root_name(xml: &str) -> Result<String> {
    let mut reader = Reader::from_str(xml);
    loop {
        match reader.read_event().map_err(|cause| damaged("XML", cause))? {
            Event::Start(element) | Event::Empty(element) => return Ok(local_name(&element)),
            Event::Eof => return Err(damaged("XML", "it has no element").into()),
            _ => {}
        }
    }
}

/// Calls `visit` with the name of the element, the name of its parent, and what happens there.
pub(super) fn walk(xml: &str, mut visit: impl FnMut(&str, &str, Step) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut open: Vec<(String, String)> = Vec::new();
    loop {
        let offset = reader.buffer_position() as usize;
        let here = |fault: Diagnostic| {
            fault.at(format!(
                "line {}",
                1 + xml.bytes().take(offset).filter(|&b| b == b'\n').count()
            ))
        };
        let mut tell = |open: &[(String, String)], step: Step| {
            let name = |back: usize| {
                open.len()
                    .checked_sub(back)
                    .map_or("", |index| open[index].0.as_str())
            };
            visit(name(1), name(2), step)
        };
        let text = match reader
            .read_event()
            .map_err(|cause| here(damaged("XML", cause)))?
        {
            Event::Start(_) if open.len() == limits::NESTING => {
                return Err(exceeded(limits::NESTING, "levels of nesting").into());
            }
            Event::Start(element) => {
                open.push((local_name(&element), String::new()));
                tell(&open, Step::Open(Attributes(&element)))?;
                continue;
            }
            Event::End(_) => {
                tell(&open, Step::Close(open.last().map_or("", |(_, text)| text)))?;
                open.pop();
                continue;
            }
            Event::Text(text) => String::from_utf8_lossy(&text).into_owned(),
            Event::CData(text) => String::from_utf8_lossy(&text).into_owned(),
            Event::GeneralRef(reference) => resolved(&reference).map_err(here)?,
            Event::Eof => {
                let unclosed = |(name, _): (String, String)| {
                    here(damaged("XML", format!("it ends inside <{name}>")))
                };
                return open
                    .pop()
                    .map_or(Ok(()), |element| Err(unclosed(element).into()));
            }
            _ => continue,
        };
        tell(&open, Step::Text(&text))?;
        if let Some((_, gathered)) = open.last_mut() {
            gathered.push_str(&text);
        }
    }
}

fn resolved(reference: &BytesRef) -> Result<String, Diagnostic> {
    let name = String::from_utf8_lossy(reference);
    let character = reference
        .resolve_char_ref()
        .ok()
        .flatten()
        .map(String::from);
    character
        .or_else(|| escape::resolve_xml_entity(&name).map(String::from))
        .ok_or_else(|| {
            Diagnostic::new(format!(
                "the entity {} is not expanded",
                quoted(&format!("&{name};"))
            ))
            .fix("write its text in its place")
        })
}
