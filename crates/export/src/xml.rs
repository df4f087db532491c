//! A tree of elements, written by quick-xml so that text stays text.

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesStart, BytesText, Event};

use crate::names::one_line;

pub(crate) struct Element {
    tag: BytesStart<'static>,
    children: Vec<Element>,
    text: Option<String>,
}

pub(crate) fn element(name: &'static str, attributes: &[(&str, &str)]) -> Element {
    let empty = Element { tag: BytesStart::new(name), children: Vec::new(), text: None };
    attributes.iter().fold(empty, |element, (key, value)| element.set(key, value))
}

impl Element {
    pub fn set(mut self, key: &str, value: &str) -> Self {
        self.tag.push_attribute((key, one_line(value).as_str()));
        self
    }

    pub fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn text(self, text: &str) -> Self {
        Self { text: Some(one_line(text)), ..self }
    }

    /// For a list that its schema forbids to be empty.
    pub fn unless_empty(self) -> Option<Self> {
        (!self.children.is_empty()).then_some(self)
    }

    pub fn document(&self) -> Vec<u8> {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 1);
        (writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None))))
            .and_then(|()| self.write(&mut writer))
            .expect("writing to memory does not fail");
        [writer.into_inner(), vec![b'\n']].concat()
    }

    fn write(&self, writer: &mut Writer<Vec<u8>>) -> std::io::Result<()> {
        if self.children.is_empty() && self.text.is_none() {
            return writer.write_event(Event::Empty(self.tag.borrow()));
        }
        writer.write_event(Event::Start(self.tag.borrow()))?;
        self.text
            .iter()
            .try_for_each(|text| writer.write_event(Event::Text(BytesText::new(text))))?;
        self.children.iter().try_for_each(|child| child.write(writer))?;
        writer.write_event(Event::End(self.tag.to_end()))
    }
}
