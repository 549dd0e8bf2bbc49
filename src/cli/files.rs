//! Reading the files that the arguments name.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::results::engine::Engine;
use crate::settings::{FileRole, Settings};
use crate::table::{MAX_BYTES, ReadOptions};

/// A file's bytes, read no further than just past the limit on size.
pub fn load(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    // One byte past the limit is enough for the reader to refuse the file.
    let read =
        std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| unreadable(path, &error))
}

/// The error for a file that the system would not give.
pub fn unreadable(path: &Path, error: &std::io::Error) -> String {
    format!("{} could not be read: {error}.", path.display())
}

/// The options that `--sheet` and `--read KEY=VALUE` ask for.
pub fn read_options(sheet: Option<&str>, overrides: &[String]) -> Result<ReadOptions, String> {
    let mut options = ReadOptions::default();
    options.set("sheet", sheet.unwrap_or(""));
    for text in overrides {
        let (key, value) = text.split_once('=').ok_or(format!("--read: “{text}” is not KEY=VALUE."))?;
        options.add(key, value);
    }
    Ok(options)
}

/// Gives a saved analysis the data that it was saved without: the `given` files, or those beside it.
pub fn supply_data(
    engine: &mut Engine,
    settings: &mut Settings,
    saved: &Path,
    given: &[PathBuf],
) -> Result<(), String> {
    let absent: Vec<_> = settings
        .data
        .files
        .iter_mut()
        .filter(|file| file.content.is_none() && file.role != FileRole::NewRows)
        .collect();
    if !given.is_empty() && given.len() != absent.len() {
        return Err(format!(
            "{} lacks the data of {} files, and {} were given.",
            saved.display(),
            absent.len(),
            given.len()
        ));
    }
    for (index, file) in absent.into_iter().enumerate() {
        // Only the name's last part counts, so that a saved file cannot point elsewhere on the disk.
        let beside = || saved.with_file_name(Path::new(&file.name).file_name().unwrap_or_default());
        file.content = Some(engine.input.files.add(load(&given.get(index).cloned().unwrap_or_else(beside))?));
    }
    Ok(())
}
