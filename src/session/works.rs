//! The analyses that this page has had open, and the one rule for which of them are unsaved.
//!
//! A *work* begins when something is opened, and goes on through its edits and new copies of its files. One that is
//! left unsaved is set aside: it stays whole until the user returns to it or discards it.

use crate::settings::{Data, Settings};
use crate::text::listed;

/// Tells one work from the others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WorkId(u64);

/// What is known of a work, apart from its settings.
#[derive(Default)]
pub struct Work {
    pub id: WorkId,
    /// The state that may be lost, because it is in a file or a link, or because the user has said so.
    pub dispensable: Option<Settings>,
    /// As last given to the browser to save. A page cannot see whether a file was written.
    pub handed_over: Option<Settings>,
    /// For a lesson's step, the work to return to.
    pub before_lesson: Option<WorkId>,
}

/// Unsaved work that is not open.
#[derive(Clone, Debug, PartialEq)]
pub struct SetAside {
    pub id: WorkId,
    /// A sentence that names it.
    pub text: String,
}

/// Whether the settings are about the user's own files, be those loaded, awaited or just removed.
pub fn is_own(settings: &Settings) -> bool {
    let data = &settings.data;
    data.files.iter().any(|file| !file.is_bundled())
        || (data.files.is_empty() && data.simulation.is_none() && *data != Data::default())
}

impl Work {
    /// Whether to lose this work, with these settings, is to lose something.
    pub fn is_unsaved(&self, settings: &Settings) -> bool {
        is_own(settings) && !self.dispensable.as_ref().is_some_and(|known| known.is_same_analysis(settings))
    }
}

/// The open work, whose settings are the session's, and the others as they were left.
#[derive(Default)]
pub struct Works {
    pub open: Work,
    /// That of the request in flight.
    pub requested: WorkId,
    /// That of the report on show.
    pub shown: WorkId,
    left: Vec<(Work, Settings)>,
    last_made: u64,
}

impl Works {
    /// The id for a work that is about to begin.
    pub fn new_id(&mut self) -> WorkId {
        self.last_made += 1;
        WorkId(self.last_made)
    }

    /// Opens another work, and leaves the open one with these settings.
    pub fn switch_to(&mut self, id: WorkId, left_with: Settings) {
        if id != self.open.id {
            let known = self.left.iter().position(|(work, _)| work.id == id);
            let next = known.map_or(Work { id, ..Work::default() }, |at| self.left.remove(at).0);
            self.left.push((std::mem::replace(&mut self.open, next), left_with));
        }
    }

    /// Adds unsaved work from before a reload.
    pub fn set_aside(&mut self, settings: Settings) {
        let id = self.new_id();
        self.left.push((Work { id, ..Work::default() }, settings));
    }

    /// The settings with which a work was left.
    pub fn left_with(&self, id: WorkId) -> Option<&Settings> {
        self.left.iter().find(|(work, _)| work.id == id).map(|(_, settings)| settings)
    }

    /// The settings of every work but the open one.
    pub fn left(&self) -> impl Iterator<Item = &Settings> {
        self.left.iter().map(|(_, settings)| settings)
    }

    /// Those that were left unsaved.
    pub fn unsaved(&self) -> impl Iterator<Item = (WorkId, &Settings)> {
        let unsaved = self.left.iter().filter(|(work, settings)| work.is_unsaved(settings));
        unsaved.map(|(work, settings)| (work.id, settings))
    }

    /// The same, for the user to choose among.
    pub fn listed(&self) -> Vec<SetAside> {
        let entry = |(id, settings): (WorkId, &Settings)| {
            let text = match &settings.data.files[..] {
                [] => "A set-up without files is not saved.".into(),
                files => {
                    format!("Your work on {} is not saved.", listed(files.iter().map(|file| &file.name)))
                }
            };
            SetAside { id, text }
        };
        self.unsaved().map(entry).collect()
    }

    /// Lets a work that was left be lost.
    pub fn discard(&mut self, id: WorkId) {
        if let Some((work, settings)) = self.left.iter_mut().find(|(work, _)| work.id == id) {
            work.dispensable = Some(settings.clone());
        }
    }

    /// Drops the works that are neither `reached` nor needed here.
    pub fn keep_only(&mut self, mut reached: Vec<WorkId>) {
        let works = self.left.iter().map(|(work, _)| work).chain([&self.open]);
        reached.extend(works.filter_map(|work| work.before_lesson).chain([self.requested, self.shown]));
        self.left.retain(|(work, settings)| reached.contains(&work.id) || work.is_unsaved(settings));
    }

    /// Drops the works that are `lost`. Back then finds only their bare addresses.
    pub fn forget(&mut self, lost: impl Fn(&Settings) -> bool) {
        self.left.retain(|(_, settings)| !lost(settings));
    }
}
