//! The files' bytes, and the tables read from them.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::bundled::bundled;
use super::checksum::crc32;
use super::stray_bytes;
use crate::cache::{Cache, hash};
use crate::settings::examples::BUNDLED;
use crate::settings::{DataFile, FileRole};
use crate::table::{self, ReadError, ReadOptions, Table};

pub type ReadOutcome = Result<Rc<Table>, ReadError>;

/// Every file that has been handed over, by content.
#[derive(Default)]
pub struct FileStore {
    contents: BTreeMap<String, Vec<u8>>,
    tables: Cache,
    /// The files of the last two different requests. Their tables stay, so that backing out of a bad file reads
    /// nothing again.
    recent: [Vec<DataFile>; 2],
}

impl FileStore {
    /// Returns the name by which settings refer to these bytes. The same bytes always get the same name.
    pub fn add(&mut self, bytes: Vec<u8>) -> String {
        let content = format!("{:016x}", hash(&bytes));
        self.contents.insert(content.clone(), bytes);
        content
    }

    /// Takes an example's file that is not built into this program.
    #[cfg(feature = "worker")]
    pub fn add_example(&mut self, name: &str, bytes: Vec<u8>) {
        self.contents.insert(format!("{BUNDLED}{name}"), bytes);
    }

    /// The bytes stored under this key, or those of a bundled example.
    pub fn bytes(&self, content: &str) -> Option<&[u8]> {
        content.strip_prefix(BUNDLED).and_then(bundled).or(self.contents.get(content).map(Vec::as_slice))
    }

    /// Frees these contents, and the tables read from them.
    pub fn release(&mut self, released: &[String]) {
        self.contents.retain(|content, _| !released.contains(content));
        for files in &mut self.recent {
            files.retain(|file| file.content.as_ref().is_none_or(|content| !released.contains(content)));
        }
        self.tables.keep_only(self.recent.iter().flatten());
    }

    /// Each file's table. None for a file whose bytes are not here.
    pub fn read(
        &mut self,
        files: &[DataFile],
        progress: &mut dyn FnMut(&str, f64),
    ) -> Vec<Option<ReadOutcome>> {
        // Neither its role nor its pairs change how a file is read.
        let as_read =
            |file: &DataFile| DataFile { role: FileRole::default(), pairs: BTreeMap::new(), ..file.clone() };
        let files = Vec::from_iter(files.iter().map(as_read));
        if files != self.recent[1] {
            self.recent = [std::mem::take(&mut self.recent[1]), files];
            self.tables.keep_only(self.recent.iter().flatten());
        }
        let read = |file: &DataFile| {
            let bytes = self.bytes(file.content.as_ref()?)?;
            let reading = self.tables.entry::<Table, _>(file, ()).or_make(|| {
                let (label, options) = (format!("Reading {}", file.name), options_for(file, bytes));
                let mended = options.get("strays").map(|_| stray_bytes::mended(bytes));
                let bytes = mended.as_deref().unwrap_or(bytes);
                table::read(&file.name, bytes, &options, &mut |share| progress(&label, share)).map(Rc::new)
            });
            Some(ReadOutcome::clone(&reading))
        };
        self.recent[1].iter().map(read).collect()
    }
}

/// The user's options, over the recorded guesses if those were made for these `bytes`.
pub fn options_for(file: &DataFile, bytes: &[u8]) -> ReadOptions {
    match file.recorded.as_ref().filter(|recorded| recorded.crc32 == crc32(bytes)) {
        Some(recorded) => recorded.guesses.overlaid(&file.options),
        None => file.options.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn releasing_a_file_frees_its_bytes_and_its_table_and_no_others() {
        let mut store = FileStore::default();
        let contents = ["x\n1\n2\n", "x\n3\n4\n"].map(|text| store.add(text.into()));
        let files =
            contents.clone().map(|content| DataFile { content: Some(content), ..DataFile::default() });
        let readings = store.read(&files, &mut |_, _| {});
        let tables =
            Vec::from_iter(readings.into_iter().flatten().flatten().map(|table| Rc::downgrade(&table)));
        store.release(&contents[..1]);
        assert_eq!(contents.map(|content| store.bytes(&content).is_some()), [false, true]);
        assert_eq!(Vec::from_iter(tables.iter().map(|table| table.strong_count())), [0, 1]);
    }
}
