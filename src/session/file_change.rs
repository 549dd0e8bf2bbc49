//! What dropped files would do to a study: whether to ask first, what to offer, and what to say.

use super::alert::WayOn;
use super::works::is_own;
use crate::report::Report;
use crate::settings::{Data, DataFile, FileRole, Settings, Slot};
use crate::table::match_key;
use crate::text::{listed, quoted};

/// Some files, and the settings before and after they come in.
#[derive(Clone)]
pub struct FileChange {
    pub before: Settings,
    /// With their roles.
    pub files: Vec<DataFile>,
    pub after: Settings,
}

/// The files' names, as a list in a sentence.
pub fn names<'a>(files: impl IntoIterator<Item = &'a DataFile>) -> String {
    listed(files.into_iter().map(|file| &file.name))
}

fn is_same_file(first: &DataFile, second: &DataFile) -> bool {
    (&first.name, &first.content) == (&second.name, &second.content)
}

impl FileChange {
    /// With `files` put into `before`.
    pub fn new(before: &Settings, slot: Slot, files: Vec<DataFile>) -> Self {
        Self { before: before.clone(), after: before.with_files(slot, &files), files }
    }

    /// The user's loaded files that would go, with their places.
    fn removed(&self) -> Vec<(usize, &DataFile)> {
        let goes = |file: &DataFile| !self.after.data.files.iter().any(|kept| is_same_file(kept, file));
        let own = self.before.data.files.iter().enumerate();
        own.filter(|(_, file)| file.content.is_some() && !file.is_bundled() && goes(file)).collect()
    }

    /// Whether more files would go than come, or several at once for others that cannot be paired with them.
    fn removes_several(&self) -> bool {
        let has_successor = |old: &DataFile| self.files.iter().any(|file| file.name == old.name);
        self.removed().iter().filter(|(_, old)| old.role == FileRole::Cases && !has_successor(old)).count()
            > 1
    }

    /// Whether rows would be added to a file that holds every group.
    fn joins(&self) -> bool {
        let count = |settings: &Settings| settings.data.study_files().count();
        self.after.data.has_groups_within_files() && (1..count(&self.after)).contains(&count(&self.before))
    }

    /// Whether these are the cases and the controls of a study of their own.
    pub fn is_whole_study(&self) -> bool {
        [FileRole::Cases, FileRole::Controls]
            .iter()
            .all(|&role| self.files.iter().any(|file| file.role == role))
    }

    /// Why to ask first, although `report` has no problem. `fitted` is the data of the results on show.
    pub fn doubt(&self, report: &Report, fitted: Option<&Data>) -> Option<String> {
        let new = names(&self.files);
        if self.joins() {
            let old = names(self.before.data.study_files());
            return Some(format!(
                "Every group is already in {old}, and the rows of {new} would be added to them."
            ));
        }
        if self.removes_several() {
            let old = names(self.removed().into_iter().map(|(_, file)| file));
            return Some(format!("With {new} as the cases, {old} would be removed."));
        }
        let keys = |data: &Data| Vec::from_iter(data.in_models().map(|name| match_key(name)));
        let (fitted, kept) = (fitted?, report.resolved.as_deref().map(keys).unwrap_or_default());
        let lost = fitted.in_models().filter(|name| !kept.contains(&match_key(name)));
        match Vec::from_iter(lost.map(quoted)) {
            lost if !lost.is_empty() => {
                Some(format!("With {new}, the analysis would lose {}.", listed(lost)))
            }
            // A question can hide the reason why there are no groups.
            _ if report.groups.is_empty() && !report.fitted => {
                Some(format!("The analysis cannot be carried out as it is with {new}."))
            }
            _ => None,
        }
    }

    /// The ways to replace, add or start afresh. `as_it_is` goes ahead with the change.
    pub fn ways_on(&self, as_it_is: WayOn, is_readable: bool) -> Vec<WayOn> {
        let removed = self.removed();
        let in_place_of = |(at, old): (usize, &DataFile)| {
            let [file] = &self.files[..] else { return None };
            let mut settings = self.before.clone();
            settings.replace_file(at, file);
            (old.role != FileRole::NewRows).then(|| WayOn::new(format!("Replace {}", old.name), settings))
        };
        let labelled = |label: String| WayOn { label, ..as_it_is.clone() };
        let mut ways = Vec::new();
        if !is_readable || self.files.iter().all(|file| file.role == FileRole::NewRows) {
            ways.push(as_it_is);
        } else if self.joins() {
            ways.extend(self.before.data.files.iter().enumerate().filter_map(in_place_of));
            ways.push(labelled("Add its subjects".into()));
        } else if self.removes_several() {
            ways.extend(removed.iter().copied().filter_map(in_place_of));
            ways.push(labelled("Replace them all".into()));
            if self.files.iter().all(|file| file.role == FileRole::Cases) {
                ways.push(WayOn::new(
                    "Add as another group",
                    self.before.with_files(Slot::AnotherGroup, &self.files),
                ));
            }
        } else if removed.is_empty() {
            ways.push(as_it_is);
        } else {
            ways.push(labelled(format!("Replace {}", names(removed.iter().map(|(_, file)| *file)))));
        }
        // A file may be unreadable only because of the options that it took over.
        let could_be_read = is_readable || self.carried_over().is_some();
        if is_own(&self.before)
            && could_be_read
            && self.files.iter().any(|file| file.role != FileRole::NewRows)
        {
            let settings = Settings::of_files(self.files.clone());
            ways.push(WayOn {
                is_afresh: true,
                ..WayOn::new(format!("Start afresh with {}", names(&self.files)), settings)
            });
        }
        ways
    }

    /// Says which files are read by options that were chosen for others.
    pub fn carried_over(&self) -> Option<String> {
        let is_new = |file: &&DataFile| self.files.iter().any(|new| is_same_file(new, file));
        let sentence = |file: &DataFile| {
            let options = listed(file.options.iter().map(|(key, value)| format!("{key} = {value}")));
            (!options.is_empty())
                .then(|| format!("{} is read with your earlier choices: {options}.", file.name))
        };
        let sentences = Vec::from_iter(self.after.data.files.iter().filter(is_new).filter_map(sentence));
        (!sentences.is_empty() && !self.removed().is_empty()).then(|| sentences.join(" "))
    }
}
