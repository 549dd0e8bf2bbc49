//! Reading the files that the arguments name.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::settings::{DataFile, FileRole, Settings};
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

/// Where the data are that an analysis was saved without: the `given` files, or those beside it. Each comes with
/// its place among the settings' files.
pub fn absent_data(
    settings: &Settings,
    saved: &Path,
    given: &[PathBuf],
) -> Result<Vec<(usize, PathBuf)>, String> {
    let files = settings.data.files.iter().enumerate();
    let absent =
        Vec::from_iter(files.filter(|(_, file)| file.content.is_none() && file.role != FileRole::NewRows));
    if !given.is_empty() && given.len() != absent.len() {
        return Err(format!(
            "{} lacks the data of {} files, and {} were given.",
            saved.display(),
            absent.len(),
            given.len()
        ));
    }
    let path = |(turn, (place, file)): (usize, (usize, &DataFile))| {
        // Only the name's last part counts, so that a saved file cannot point elsewhere on the disk.
        let beside = || saved.with_file_name(Path::new(&file.name).file_name().unwrap_or_default());
        (place, given.get(turn).cloned().unwrap_or_else(beside))
    };
    Ok(absent.into_iter().enumerate().map(path).collect())
}
