//! Walking through XML. Text is kept as it stands in the file, and decoded only when it is first needed.

use std::borrow::Cow;

use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::reader::Reader;

use crate::formats::limits::MAX_NESTING;
use crate::formats::{InputError, Source, Span};

const ESCAPES: &str = "in XML, `<` is written `&lt;` and `&` is written `&amp;`";

/// The content of an element, with its escapes, comments and CDATA marks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Text<'a> {
    pub raw: &'a str,
    pub start: usize,
}

fn character(reference: &BytesRef) -> Option<char> {
    resolve_xml_entity(reference).map_or_else(|| reference.resolve_char_ref().ok()?, |text| text.chars().next())
}

impl<'a> Text<'a> {
    pub fn span(self) -> Span {
        self.start..self.start + self.raw.len()
    }

    /// Visits each stretch of the decoded text, with its offset in the raw one. Child elements have no part in it.
    fn walk(self, mut visit: impl FnMut(usize, &str)) {
        let (mut reader, mut depth) = (Reader::from_str(self.raw), 0);
        loop {
            let at = reader.buffer_position() as usize;
            match reader.read_event() {
                Ok(Event::Start(_)) => depth += 1,
                Ok(Event::End(_)) => depth -= 1,
                Ok(Event::Text(text)) if depth == 0 => visit(at, &text),
                Ok(Event::CData(text)) if depth == 0 => visit(at + "<![CDATA[".len(), &text),
                Ok(Event::GeneralRef(reference)) if depth == 0 => {
                    character(&reference).into_iter().for_each(|c| visit(at, c.encode_utf8(&mut [0; 4])));
                }
                Ok(Event::Eof) | Err(_) => return,
                Ok(_) => {}
            }
        }
    }

    pub fn decoded(self) -> Cow<'a, str> {
        if !self.raw.contains(['&', '<']) {
            return self.raw.into();
        }
        let mut decoded = String::with_capacity(self.raw.len());
        self.walk(|_, stretch| decoded.push_str(stretch));
        decoded.into()
    }

    /// Where a span of the decoded text is in the file.
    pub fn locate(self, span: Span) -> Span {
        let in_file = |offset: usize| {
            let (mut passed, mut found) = (0, self.raw.len());
            self.walk(|at, stretch| {
                if (passed..passed + stretch.len()).contains(&offset) {
                    found = at + offset - passed;
                }
                passed += stretch.len();
            });
            self.start + (0..=found).rev().find(|&at| self.raw.is_char_boundary(at)).unwrap_or(0)
        };
        in_file(span.start)..in_file(span.end)
    }
}

/// A start tag.
pub struct Element<'a> {
    pub name: &'a str,
    pub span: Span,
    attributes: Attributes<'a>,
}

pub struct Cursor<'a> {
    pub source: &'a Source,
    reader: Reader<&'a [u8]>,
    /// Where the reader's text starts in the file.
    offset: usize,
    /// Whether the last start tag closed itself.
    in_empty: bool,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source) -> Cursor<'a> {
        let text = source.text.trim_start_matches('\u{feff}');
        Cursor {
            source,
            reader: Reader::from_str(text),
            offset: source.text.len() - text.len(),
            in_empty: false,
            depth: 0,
        }
    }

    fn position(&self) -> usize {
        self.offset + self.reader.buffer_position() as usize
    }

    fn malformed(&self, at: usize, cause: impl std::fmt::Display) -> InputError {
        let start = (0..=at.min(self.source.text.len())).rev().find(|&at| self.source.text.is_char_boundary(at));
        let start = start.unwrap_or(0);
        let length = self.source.text[start..].chars().next().map_or(0, char::len_utf8);
        self.source.error(start..start + length, format!("malformed XML: {cause}"))
    }

    /// The next start tag inside the current element, or else where that element's content ends.
    fn next_tag(&mut self, text_allowed: bool) -> Result<Result<Element<'a>, usize>, InputError> {
        if std::mem::take(&mut self.in_empty) {
            return Ok(Err(self.position()));
        }
        loop {
            let start = self.position();
            let event = self.reader.read_event();
            let failed_at = self.offset + self.reader.error_position() as usize;
            let event = event.map_err(|cause| self.malformed(failed_at, cause).help(ESCAPES))?;
            let span = start..self.position();
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    self.in_empty = matches!(event, Event::Empty(_));
                    self.depth += usize::from(!self.in_empty);
                    if self.depth > MAX_NESTING {
                        let message = format!("elements are nested deeper than the limit of {MAX_NESTING}");
                        return Err(self.source.error(span, message));
                    }
                    let (inside, length) = (&self.source.text[start + 1..][..tag.len()], tag.name().0.len());
                    let name = inside[..length].rsplit(':').next().unwrap_or_default();
                    return Ok(Ok(Element { name, span, attributes: Attributes::new(inside, length) }));
                }
                Event::End(_) => {
                    self.depth -= 1;
                    return Ok(Err(start));
                }
                Event::Eof if self.depth == 0 => return Ok(Err(start)),
                Event::Eof => {
                    return Err(self.malformed(start, "the file ends inside an element").help("is it cut off?"));
                }
                Event::DocType(definition) if definition.contains("<!ENTITY") => {
                    let error = self.source.error(span, "the file defines XML entities, and the limit on them is zero");
                    return Err(error.help("write their text in place"));
                }
                Event::GeneralRef(reference) if text_allowed && character(reference).is_none() => {
                    return Err(self
                        .source
                        .error(span, format!("unknown XML entity `&{};`", &**reference))
                        .help(ESCAPES));
                }
                Event::Text(text) if text.trim().is_empty() => {}
                Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if !text_allowed => {
                    let span = crate::formats::predicate::trimmed(&self.source.text, span);
                    return Err(self.source.error(span, "expected an XML element, found text"));
                }
                _ => {}
            }
        }
    }

    /// The next child of the current element. It must be read to its end before the next is asked for.
    pub fn child(&mut self) -> Result<Option<Element<'a>>, InputError> {
        Ok(self.next_tag(false)?.ok())
    }

    /// Reads the current element to its end, passing over any children.
    pub fn content(&mut self) -> Result<Text<'a>, InputError> {
        let start = self.position();
        loop {
            match self.next_tag(true)? {
                Ok(_) => self.content()?,
                Err(end) => return Ok(Text { raw: &self.source.text[start..end], start }),
            };
        }
    }

    /// Reads the current element to its end. It must have no children.
    pub fn text(&mut self) -> Result<Text<'a>, InputError> {
        let start = self.position();
        match self.next_tag(true)? {
            Ok(child) => Err(self.malformed(child.span.start, "a tag starts inside a formula").help(ESCAPES)),
            Err(end) => Ok(Text { raw: &self.source.text[start..end], start }),
        }
    }

    /// The values of some attributes, trimmed. The first `required` of them must be there; others default to empty.
    pub fn attributes<const N: usize>(
        &self,
        element: &Element<'a>,
        keys: [&str; N],
        required: usize,
    ) -> Result<[Cow<'a, str>; N], InputError> {
        let mut values = [const { None }; N];
        let malformed = |cause: &dyn std::fmt::Display| self.malformed(element.span.start, cause);
        for attribute in element.attributes.clone().with_checks(false) {
            let attribute = attribute.map_err(|cause| malformed(&cause))?;
            let Some(index) = keys.iter().position(|key| *key == attribute.key.0) else { continue };
            let value = match attribute.value {
                Cow::Borrowed(raw) => unescape(raw.trim()),
                Cow::Owned(raw) => unescape(raw.trim()).map(|value| value.into_owned().into()),
            };
            if values[index].replace(value.map_err(|cause| malformed(&cause).help(ESCAPES))?).is_some() {
                return Err(malformed(&format!("the attribute `{}` is repeated", keys[index])));
            }
        }
        let values = values.map(Option::unwrap_or_default);
        match values[..required].iter().position(|value| value.is_empty()) {
            Some(index) => {
                let message = format!("`<{}>` lacks the attribute `{}`", element.name, keys[index]);
                Err(self.source.error(element.span.clone(), message))
            }
            None => Ok(values),
        }
    }
}
