//! A thin layer over `quick-xml`, through which all text is escaped.

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};

use super::Made;

pub(super) type Attributes<'a> = &'a [(&'a str, &'a str)];

pub(super) struct Xml(Writer<Vec<u8>>);

impl Xml {
    /// For markup that goes inside other markup.
    pub fn fragment() -> Self {
        Self(Writer::new(Vec::new()))
    }

    pub fn document() -> Made<Self> {
        let mut xml = Self::fragment();
        xml.0
            .write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        xml.stream().push(b'\n');
        Ok(xml)
    }

    /// An element and a line break, with `content` inside the element.
    pub fn element(
        &mut self,
        name: &str,
        attributes: Attributes,
        content: impl FnOnce(&mut Self) -> Made<()>,
    ) -> Made<()> {
        self.0.write_event(Event::Start(
            BytesStart::new(name).with_attributes(attributes.iter().copied()),
        ))?;
        content(self)?;
        self.0.write_event(Event::End(BytesEnd::new(name)))?;
        self.stream().push(b'\n');
        Ok(())
    }

    pub fn empty(&mut self, name: &str, attributes: Attributes) -> Made<()> {
        Ok(self.0.write_event(Event::Empty(
            BytesStart::new(name).with_attributes(attributes.iter().copied()),
        ))?)
    }

    pub fn text(&mut self, name: &str, attributes: Attributes, text: &str) -> Made<()> {
        let escaped = BytesText::from_escaped(quick_xml::escape::partial_escape(text));
        self.0
            .create_element(name)
            .with_attributes(attributes.iter().copied())
            .write_text_content(escaped)?;
        Ok(())
    }

    /// Elements that each hold only text.
    pub fn leaves(&mut self, leaves: Attributes) -> Made<()> {
        leaves
            .iter()
            .try_for_each(|(name, text)| self.text(name, &[], text))
    }

    /// For another writer of well-formed XML.
    pub fn stream(&mut self) -> &mut Vec<u8> {
        self.0.get_mut()
    }

    pub fn finish(self) -> Vec<u8> {
        self.0.into_inner()
    }
}
