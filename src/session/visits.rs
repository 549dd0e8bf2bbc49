//! The places that Back and Forward return to.
//!
//! An example's or a simulation's address holds its settings. With the user's own data the address stays bare,
//! since the browser stores its history; those visits are remembered here, until the page closes.

use super::link;
use super::stored_files::has_own_data;
use crate::settings::Settings;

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
    settings: Settings,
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

    /// Makes the current entry stand for `settings`.
    pub fn rewrite(&mut self, settings: &Settings) -> Address {
        let current = self.current;
        let earlier = self.remove(|visit| visit.mark == current);
        self.remember(earlier.and_then(|visit| visit.follows), settings)
    }

    /// Adds an entry after the current one. As in the browser, those that Forward led to are gone.
    pub fn push(&mut self, settings: &Settings) -> Address {
        let previous = self.current;
        let mut last = previous;
        while let Some(ahead) = self.remove(|visit| visit.follows == Some(last)) {
            last = ahead.mark;
        }
        self.current = self.new_mark();
        self.remember(Some(previous), settings)
    }

    /// Follows the browser to the entry with this mark, if it has one. Returns what is remembered of it.
    pub fn move_to(&mut self, mark: Option<f64>) -> Option<Settings> {
        self.current = mark.unwrap_or_else(|| self.new_mark());
        let visit = self.known.iter().find(|visit| visit.mark == self.current)?;
        Some(visit.settings.clone())
    }

    /// The settings that Back and Forward can return to.
    pub fn settings(&self) -> impl Iterator<Item = &Settings> {
        self.known.iter().map(|visit| &visit.settings)
    }

    /// Drops the visits that are `lost`. Back then finds only their bare addresses, as after a reload.
    pub fn forget(&mut self, lost: impl Fn(&Settings) -> bool) {
        self.known.retain(|visit| !lost(&visit.settings));
    }

    fn remove(&mut self, is_wanted: impl Fn(&Visit) -> bool) -> Option<Visit> {
        let index = self.known.iter().position(is_wanted)?;
        Some(self.known.swap_remove(index))
    }

    fn remember(&mut self, follows: Option<f64>, settings: &Settings) -> Address {
        self.known.push(Visit { mark: self.current, follows, settings: settings.clone() });
        let is_bare = has_own_data(settings) || *settings == Settings::default();
        let fragment = if is_bare { String::new() } else { format!("#{}", link::encode(settings)) };
        Address { mark: self.current, fragment }
    }
}
