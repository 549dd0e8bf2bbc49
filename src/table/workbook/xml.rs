//! Streams the XML parts of a workbook.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::errors::damaged;
use crate::table::findings::ReadError;

/// Gives `visit` each event and its position, until it returns false.
pub fn walk(
    content: impl BufRead,
    mut visit: impl FnMut(Event, u64) -> Result<bool, ReadError>,
) -> Result<(), ReadError> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        if event == Event::Eof || !visit(event, reader.buffer_position())? {
            return Ok(());
        }
    }
}

/// The value of a tag's attribute, unescaped.
pub fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, ReadError> {
    let found = tag.try_get_attribute(name).map_err(damaged)?;
    found.map(|found| escape::unescape(&found.value).map(String::from).map_err(damaged)).transpose()
}
