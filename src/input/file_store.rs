//! The files' bytes, and the tables read from them.

use std::rc::Rc;

use super::bundled::bundled;
use super::remembered::hash;
use crate::settings::DataFile;
use crate::settings::examples::BUNDLED;
use crate::sorting::SortedMap;
use crate::table::{self, ReadError, ReadOptions, Table};

/// Tables kept beyond those in use, so that backing out of a bad file reads nothing again.
const SPARE_TABLES: usize = 2;

/// A file's table, or why it has none.
pub type ReadOutcome = Result<Rc<Table>, ReadError>;

/// Every file that has been handed over, by content.
#[derive(Default)]
pub struct FileStore {
    contents: SortedMap<String, Vec<u8>>,
    /// The most recently used come last.
    tables: Vec<((String, String, ReadOptions), ReadOutcome)>,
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
        self.tables.retain(|((content, ..), _)| !released.contains(content));
    }

    /// Each file's table. None for a file whose bytes are not here.
    pub fn read(
        &mut self,
        files: &[DataFile],
        progress: &mut dyn FnMut(&str, f64),
    ) -> Vec<Option<ReadOutcome>> {
        let mut read = |file: &DataFile| {
            let key = (file.content.clone()?, file.name.clone(), file.options.clone());
            let reading = match self.tables.iter().position(|(known, _)| *known == key) {
                Some(at) => self.tables.remove(at).1,
                None => {
                    let label = format!("Reading {}", file.name);
                    table::read(&file.name, self.bytes(&key.0)?, &file.options, &mut |share| {
                        progress(&label, share)
                    })
                    .map(Rc::new)
                }
            };
            self.tables.push((key, reading.clone()));
            Some(reading)
        };
        let readings = files.iter().map(&mut read).collect();
        self.tables.drain(..self.tables.len().saturating_sub(files.len() + SPARE_TABLES));
        readings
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
