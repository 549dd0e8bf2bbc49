//! Putting files into the settings. A file that takes another's place takes over every choice about it.

use super::choices::Settings;
use super::data::{CONTROLS, Data, DataFile, FileRole};
use super::slot::Slot;

/// Whether a known file's place suits a new file.
type PlaceTest<'a> = dyn Fn(&DataFile, &DataFile) -> bool + 'a;

impl Settings {
    /// With each of `files` in the place that awaits it, or else in that of its namesake, or else in place of the
    /// other files of its role.
    pub fn with_files(&self, slot: Slot, files: &[DataFile]) -> Self {
        let is_example = self.data.simulation.is_some() || self.data.files.iter().any(DataFile::is_bundled);
        let is_study = slot != Slot::Role(FileRole::NewRows);
        // An example's controls must never be compared with the user's cases by accident.
        let mut next = if is_example && is_study { Self::default() } else { self.clone() };
        let replaces = slot != Slot::AnotherGroup;
        let mut free = Vec::from_iter(0..next.data.files.len());
        let mut unplaced = Vec::from_iter(files);
        let suits: [&PlaceTest; 3] = [
            &|known, file| known.content.is_none() && known.name == file.name,
            &|known, _| known.content.is_none(),
            &|known, file| replaces && known.name == file.name,
        ];
        for suits in suits {
            unplaced.retain(|file| {
                let known = &next.data.files;
                let found =
                    free.iter().position(|&at| known[at].role == file.role && suits(&known[at], file));
                found.map(|found| next.replace_file(free.remove(found), file)).is_none()
            });
        }
        let mut added = Vec::new();
        let mut removed = Vec::new();
        for &file in &unplaced {
            let has_role = |at: &usize| replaces && next.data.files[*at].role == file.role;
            let rivals = Vec::from_iter(free.iter().copied().filter(has_role));
            let is_alone = unplaced.iter().filter(|other| other.role == file.role).count() == 1;
            match rivals[..] {
                [only] if is_alone => {
                    next.replace_file(only, file);
                    continue;
                }
                [only] => added.push(next.data.files[only].succeeded_by(file)),
                _ => added.push(file.clone()),
            }
            removed.extend(rivals);
        }
        let kept = next.data.files.iter().enumerate().filter(|(at, _)| !removed.contains(at));
        next.data.files = kept.map(|(_, file)| file.clone()).chain(added).collect();
        next.data.files.sort_by_key(|file| file.role);
        next
    }

    /// Puts `file` in the place of the `at`-th.
    pub fn replace_file(&mut self, at: usize, file: &DataFile) {
        let old = self.data.files[at].clone();
        self.data.files[at] = old.succeeded_by(file);
        if old.name == file.name || old.role == FileRole::NewRows || self.data.has_groups_within_files() {
            return;
        }
        if self.data.files.iter().filter(|other| other.role == old.role).count() > 1 {
            self.rename_group(old.stem(), file.stem());
        }
        // That the old file was in the right place says nothing of one with another name.
        self.data.reference.take_if(|key| key == CONTROLS && old.content.is_some());
    }

    /// The same files, and no other choice.
    pub fn files_only(&self) -> Self {
        Self::of_files(self.data.files.clone())
    }

    /// These files, with nothing chosen.
    pub fn of_files(mut files: Vec<DataFile>) -> Self {
        files.sort_by_key(|file| file.role);
        Self { data: Data { files, ..Data::default() }, ..Self::default() }
    }

    /// For settings that were saved without data: the same, with no example standing in for their files.
    pub fn awaiting_files(&self) -> Self {
        let mut settings = self.clone();
        if std::mem::take(&mut settings.data.example_stands_in) {
            settings.data.files.iter_mut().for_each(|file| file.content = None);
        }
        settings
    }

    /// These settings for the files that are `loaded`, if they await just such files. An example's must have their names.
    pub fn for_loaded_files(&self, loaded: &Data) -> Option<Self> {
        let mut next = self.awaiting_files();
        let mut free = Vec::from_iter(loaded.study_files());
        let places = Vec::from_iter(
            (0..next.data.files.len()).filter(|&at| next.data.files[at].role != FileRole::NewRows),
        );
        if places.is_empty() || places.len() != free.len() {
            return None;
        }
        let mut others = Vec::new();
        for &at in &places {
            let wanted = &next.data.files[at];
            let found = free.iter().position(|file| file.name == wanted.name);
            match found.filter(|_| wanted.content.is_none()).map(|found| free.remove(found)) {
                Some(file) => next.data.files[at].content = Some(file.content.clone()?),
                None => others.push(at),
            }
        }
        for at in others {
            let wanted = &mut next.data.files[at];
            let found = free.iter().position(|file| file.role == wanted.role || places.len() == 1)?;
            let file = free.remove(found);
            if wanted.content.is_some() || file.content.is_none() || file.is_bundled() {
                return None;
            }
            // What the user has said about this very file holds wherever the saved settings are silent.
            wanted.options = file.options.overlaid(&wanted.options);
            wanted.pairs = file.pairs.clone().into_iter().chain(wanted.pairs.clone()).collect();
            next.replace_file(at, file);
        }
        Some(next)
    }
}

impl DataFile {
    fn succeeded_by(&self, file: &Self) -> Self {
        Self { name: file.name.clone(), content: file.content.clone(), ..self.clone() }
    }
}
