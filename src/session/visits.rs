//! The places that Back and Forward return to.
//!
//! A visit is a work and a tab, and holds no settings, so going back never undoes an edit.

use super::works::WorkId;
use crate::settings::Tab;

/// An entry for the browser's history.
#[derive(Debug, PartialEq)]
pub struct Address {
    /// Stored with the entry, to know it again.
    pub mark: f64,
    /// Empty, or `#` and a link.
    pub fragment: String,
}

struct Visit {
    mark: f64,
    /// The mark of the entry that Back leads to, if this page made this one from it.
    follows: Option<f64>,
    work: WorkId,
    tab: Tab,
}

/// What each entry that this page wrote in the browser's history stands for.
pub struct Visits {
    known: Vec<Visit>,
    current: f64,
    last_made: f64,
}

impl Visits {
    /// Marks count up from `first_mark`. It should be random, since entries outlive a reload.
    pub fn new(first_mark: f64) -> Self {
        Self { known: Vec::new(), current: first_mark, last_made: first_mark }
    }

    fn new_mark(&mut self) -> f64 {
        self.last_made += 1.0;
        self.last_made
    }

    /// Makes the current entry stand for this place, and returns its mark.
    pub fn rewrite(&mut self, work: WorkId, tab: Tab) -> f64 {
        let current = self.current;
        let earlier = self.remove(|visit| visit.mark == current);
        self.remember(earlier.and_then(|visit| visit.follows), work, tab)
    }

    /// Adds an entry after the current one, and returns its mark. As in the browser, those that Forward led to are gone.
    pub fn push(&mut self, work: WorkId, tab: Tab) -> f64 {
        let previous = self.current;
        let mut last = previous;
        while let Some(ahead) = self.remove(|visit| visit.follows == Some(last)) {
            last = ahead.mark;
        }
        self.current = self.new_mark();
        self.remember(Some(previous), work, tab)
    }

    /// Follows the browser to the entry with this mark, if it has one. Returns what is remembered of it.
    pub fn move_to(&mut self, mark: Option<f64>) -> Option<(WorkId, Tab)> {
        self.current = mark.unwrap_or_else(|| self.new_mark());
        let visit = self.known.iter().find(|visit| visit.mark == self.current)?;
        Some((visit.work, visit.tab))
    }

    /// The works that Back and Forward can return to.
    pub fn works(&self) -> impl Iterator<Item = WorkId> {
        self.known.iter().map(|visit| visit.work)
    }

    fn remove(&mut self, is_wanted: impl Fn(&Visit) -> bool) -> Option<Visit> {
        let index = self.known.iter().position(is_wanted)?;
        Some(self.known.swap_remove(index))
    }

    fn remember(&mut self, follows: Option<f64>, work: WorkId, tab: Tab) -> f64 {
        self.known.push(Visit { mark: self.current, follows, work, tab });
        self.current
    }
}
