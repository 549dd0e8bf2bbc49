//! Which of the user's files are in memory, and which to give up first.

use std::collections::{BTreeMap, HashSet};

use crate::settings::Settings;

/// The most that undo and visits alone may keep alive. The page and the worker each hold a copy.
pub const SPARE_BYTES: usize = 250_000_000;

/// The names by which `settings` refer to the bytes of the user's own files.
pub fn own_contents(settings: &Settings) -> impl Iterator<Item = &str> {
    let own = settings.data.files.iter().filter(|file| !file.is_bundled());
    own.filter_map(|file| file.content.as_deref())
}

/// Whether the settings use a file of the user's, and not only examples.
pub fn has_own_data(settings: &Settings) -> bool {
    own_contents(settings).next().is_some()
}

struct StoredFile {
    bytes: usize,
    /// The latest round in which it was in use.
    last_used: u64,
}

/// The size and age of each file in memory, by the name of its content.
#[derive(Default)]
pub struct StoredFiles {
    files: BTreeMap<String, StoredFile>,
    round: u64,
}

impl StoredFiles {
    /// Records a file that the worker now holds, and its size.
    pub fn add(&mut self, content: String, bytes: usize) {
        self.files.insert(content, StoredFile { bytes, last_used: self.round });
    }

    /// Whether the worker holds none of the user's files.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// Notes that these files are in use now, and so are the last to be given up.
    pub fn touch(&mut self, in_use: &HashSet<&str>) {
        self.round += 1;
        for (content, file) in self.files.iter_mut() {
            if in_use.contains(content.as_str()) {
                file.last_used = self.round;
            }
        }
    }

    /// Forgets every file that is not `needed`, and returns their names.
    pub fn keep_only(&mut self, needed: &HashSet<&str>) -> Vec<String> {
        let unneeded =
            self.files.keys().filter(|content| !needed.contains(content.as_str())).cloned().collect();
        self.files.retain(|content, _| needed.contains(content.as_str()));
        unneeded
    }

    /// The file to give up, if those not `in_use` pass the limit. It is never one that was replaced
    /// last, so that a replacement can be undone whatever its size.
    pub fn oldest_over_limit(&self, in_use: &HashSet<&str>) -> Option<String> {
        let spare: Vec<_> =
            self.files.iter().filter(|(content, _)| !in_use.contains(content.as_str())).collect();
        // In wasm, a sum of `usize` could overflow.
        let bytes: u64 = spare.iter().map(|(_, file)| file.bytes as u64).sum();
        let newest = spare.iter().map(|(_, file)| file.last_used).max()?;
        let &(content, oldest) = spare.iter().min_by_key(|(_, file)| file.last_used)?;
        (bytes > SPARE_BYTES as u64 && oldest.last_used < newest).then(|| content.clone())
    }
}
