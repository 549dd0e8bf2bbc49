//! What files are taken for, by where they were put.

use super::data::{Data, DataFile, FileRole};
use super::naming::role_in_name;

/// Where a file was dropped, which decides what it is taken for.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Role(FileRole),
    AnotherGroup,
    Saved,
    Anywhere,
}

impl Slot {
    /// Gives each file its role. Where that would be a guess, it asks: a swap would turn every β round.
    pub fn assign(self, files: &mut [DataFile], present: &Data) -> Result<(), &'static str> {
        let is_free = |role| {
            !present
                .files
                .iter()
                .any(|file| file.role == role && file.content.is_some() && !file.is_bundled())
        };
        let wants_controls =
            is_free(FileRole::Controls) && (is_free(FileRole::Cases) || !present.has_groups_within_files());
        // A file that is awaited, or a new copy of one in a complete study, has the role that its name had.
        let known_role = |file: &DataFile| {
            let is_open =
                |known: &DataFile| known.content.is_none() || !(wants_controls || known.is_bundled());
            let mut namesakes =
                present.files.iter().filter(|known| known.name == file.name && is_open(known));
            let role = namesakes.next()?.role;
            namesakes.all(|known| known.role == role).then_some(role)
        };
        let goes_by_name = self == Self::Anywhere || (files.len() > 1 && self != Self::AnotherGroup);
        if goes_by_name && files.iter().all(|file| known_role(file).is_some()) {
            files.iter_mut().for_each(|file| file.role = known_role(file).unwrap_or(file.role));
            return Ok(());
        }
        let named_as = |role| {
            Vec::from_iter((0..files.len()).filter(|&index| role_in_name(&files[index]) == Some(role)))
        };
        let named = match (named_as(FileRole::Controls), &named_as(FileRole::Cases)[..]) {
            // Of two files, the one that is not the cases is the controls.
            (none, &[cases]) if none.is_empty() && files.len() == 2 && self == Self::Anywhere => {
                vec![1 - cases]
            }
            (controls, _) => controls,
        };
        let (index, role) = match (self, files.len(), &named[..]) {
            (Self::Role(role), 1, _) => (0, role),
            (Self::Role(FileRole::Controls | FileRole::NewRows), ..) => {
                return Err("That place takes one file.");
            }
            (Self::Anywhere, 1, _) if wants_controls && (named.len() == 1 || !is_free(FileRole::Cases)) => {
                (0, FileRole::Controls)
            }
            (Self::Anywhere, 1, _) if is_free(FileRole::Cases) => (0, FileRole::Cases),
            (Self::Anywhere, 1, _) => {
                return Err("Drop the file on Cases or on Controls, to say which it replaces.");
            }
            (Self::Anywhere | Self::Role(_), _, &[index]) => (index, FileRole::Controls),
            (Self::Anywhere, ..) => {
                return Err(
                    "The files' names do not say which holds the controls. Drop each on Cases or on Controls.",
                );
            }
            _ => (0, FileRole::Cases),
        };
        files[index].role = role;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::FileRole::{Cases, Controls};
    use super::*;
    use crate::settings::examples::EXAMPLES;

    fn file(name: &str) -> DataFile {
        DataFile { name: name.into(), content: Some(name.into()), ..DataFile::default() }
    }

    fn roles(slot: Slot, names: &[&str], present: &Data) -> Option<Vec<FileRole>> {
        let mut files: Vec<DataFile> = names.iter().copied().map(file).collect();
        slot.assign(&mut files, present).ok().map(|()| files.iter().map(|file| file.role).collect())
    }

    #[test]
    fn controls_are_taken_from_a_name_only_when_it_is_plain() {
        let none = Data::default();
        let study = ["case_control_cases.csv", "case_control_controls.csv"];
        assert_eq!(roles(Slot::Anywhere, &study, &none), Some(vec![Cases, Controls]));
        assert_eq!(roles(Slot::Anywhere, &["uncontrolled.csv", "sick.csv"], &none), None);
        assert_eq!(
            roles(Slot::Anywhere, &["volunteers.csv", "cases.csv"], &none),
            Some(vec![Controls, Cases])
        );
        assert_eq!(roles(Slot::Anywhere, &["healthy.csv"], &none), Some(vec![Controls]));
        assert_eq!(roles(Slot::Role(Cases), &["a.csv", "b.csv"], &none), Some(vec![Cases, Cases]));
        assert_eq!(roles(Slot::Role(Cases), &["controls.csv"], &none), Some(vec![Cases]));
    }

    #[test]
    fn awaited_files_get_their_saved_roles() {
        let awaited = |name, role| DataFile { role, content: None, ..file(name) };
        let saved = Data {
            files: vec![awaited("sick.csv", Cases), awaited("healthy.csv", Controls)],
            ..Data::default()
        };
        assert_eq!(roles(Slot::Anywhere, &["healthy.csv", "sick.csv"], &saved), Some(vec![Controls, Cases]));
    }

    #[test]
    fn a_new_copy_of_a_grouped_file_is_not_added_to_the_old_one() {
        let grouped =
            Data { files: vec![file("study.csv")], group_column: Some("status".into()), ..Data::default() };
        assert_eq!(roles(Slot::Anywhere, &["study (2).csv"], &grouped), None);
        assert_eq!(roles(Slot::Anywhere, &["study.csv"], &grouped), Some(vec![Cases]));
    }

    #[test]
    fn own_cases_never_meet_an_examples_controls() {
        assert_eq!(
            EXAMPLES[0].settings().with_files(Slot::Role(Cases), &[file("mine.csv")]).data.files,
            [file("mine.csv")]
        );
    }
}
