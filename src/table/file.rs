//! Hands a file to the reader of its format.

#[cfg(not(feature = "worker"))]
use super::any_format as large_readers;
use super::excerpt;
use super::findings::{Findings, ReadError};
use super::format::{self, Format};
use super::limits;
use super::options::ReadOptions;
#[cfg(feature = "worker")]
use super::remote as large_readers;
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
    if let Some(table) = excerpt::read(bytes, options) {
        return table;
    }
    let Some(plain) = plain_text(bytes, options)? else {
        return large_readers::read(bytes, options, progress);
    };
    let mut findings = Findings::default();
    encoding::offer("UTF-8", &mut findings);
    text::read(plain, options, findings, progress)
}

/// Whether `read` would call on the readers of workbooks, statistical files and other encodings.
#[cfg(feature = "worker")]
pub fn needs_large_readers(bytes: &[u8], options: &ReadOptions) -> bool {
    matches!(plain_text(bytes, options), Ok(None))
}

/// The text of a file that is valid UTF-8 and is to be read as such. Fails on a format that is never read.
fn plain_text<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Option<&'a str>, ReadError> {
    let is_text = matches!(format::recognise(bytes)?, Format::Text);
    if !is_text || options.get("encoding").is_some_and(|chosen| chosen != "UTF-8") {
        return Ok(None);
    }
    Ok(str::from_utf8(bytes).ok().map(|text| text.strip_prefix('\u{feff}').unwrap_or(text)))
}
