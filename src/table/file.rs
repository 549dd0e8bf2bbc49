//! Hands a file to the reader of its format.

use super::any_format;
use super::findings::{Findings, ReadError};
use super::format::{self, Format};
use super::limits;
use super::options::ReadOptions;
use super::tabulate::Table;
use super::text::{self, encoding};

/// Reads a table, telling the format from the content. `progress` rises from 0 to 1.
pub fn read(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    // Trying one sheet after another must not move the bar backwards.
    let mut reached = 0.0_f64;
    let mut advance = |share: f64| {
        reached = reached.max(share.min(1.0));
        progress(reached);
    };
    let table = read_unnamed(bytes, options, &mut advance).map_err(|error| error.within(name))?;
    progress(1.0);
    Ok(table)
}

fn read_unnamed(
    bytes: &[u8],
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    options.check()?;
    limits::BYTES.check(bytes.len())?;
    match plain_text(bytes, options) {
        Some(plain) => {
            let mut findings = Findings::default();
            encoding::offer("UTF-8", &mut findings);
            text::read(plain, options, findings, progress)
        }
        None => any_format::read(bytes, options, progress),
    }
}

/// The text of a file that is valid UTF-8 and is to be read as such. It needs none of the large readers.
pub fn plain_text<'a>(bytes: &'a [u8], options: &ReadOptions) -> Option<&'a str> {
    let is_text = matches!(format::recognise(bytes), Ok(Format::Text));
    if !is_text
        || options.get("encoding").is_some_and(|chosen| chosen != "UTF-8")
        || encoding::may_be_utf16(bytes)
    {
        return None;
    }
    let text = str::from_utf8(bytes).ok()?;
    Some(text.strip_prefix('\u{feff}').unwrap_or(text))
}
