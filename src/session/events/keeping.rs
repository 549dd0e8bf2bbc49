//! Saving, discarding, and what the tab keeps over a reload.

use crate::session::alert::Alert;
use crate::session::link;
use crate::session::state::Session;
use crate::session::works::WorkId;
use crate::settings::Settings;

const RESUMED: &str =
    "Your choices were kept over the reload. Your files were not, since their rows are never stored.";
const UNREADABLE: &str =
    "The choices from before the reload could not be read. They may come from a newer Tiltlab.";

impl Session {
    /// Notes that the browser was given `settings` and their data to save.
    pub fn hand_over(&mut self, settings: Settings) {
        self.works.open.handed_over = self.works.open.is_unsaved(&settings).then_some(settings);
    }

    /// The user has seen the file that was handed over.
    pub fn confirm_saved(&mut self) {
        let work = &mut self.works.open;
        work.dispensable = work.handed_over.take().or(work.dispensable.take());
    }

    /// The user gives up work that was set aside.
    pub fn discard(&mut self, work: WorkId) {
        self.works.discard(work);
    }

    /// The user gives up the open work, for the opening screen.
    pub fn discard_open(&mut self) {
        let work = self.works.open.id;
        self.go(Settings::default());
        self.discard(work);
    }

    /// What the tab should keep: a line for the open work, blank if its address holds it, and one for each that is set
    /// aside. No line holds a row.
    pub fn to_keep(&self) -> String {
        let open = if self.is_private() { link::encode_for_reload(&self.settings) } else { String::new() };
        self.works
            .unsaved()
            .fold(open, |kept, (_, settings)| kept + "\n" + &link::encode_for_reload(settings))
    }

    /// Starts the page at its address, with what the tab `kept`. Only a reloaded entry has a `mark`.
    pub fn start(&mut self, mark: Option<f64>, fragment: &str, kept: &str) {
        if !fragment.is_empty() {
            self.open_address(mark, fragment);
        }
        for (place, line) in kept.lines().enumerate().filter(|(_, line)| !line.is_empty()) {
            match link::decode(line) {
                Ok(settings) if place == 0 && mark.is_some() && fragment.is_empty() => {
                    self.visits.move_to(mark);
                    self.begin_work(settings);
                    self.alert = Some(Alert::remark(RESUMED.into()));
                }
                Ok(settings) => self.works.set_aside(settings),
                Err(_) => self.complain(UNREADABLE),
            }
        }
    }
}
