//! Seeded runs of whatever a user can do, after each step of which no unsaved work may be out of reach.

use rand::RngExt;

use super::page::{CASES, CONTROLS, TestPage, file, fitted, mismatch, no_fit};
use crate::numeric::probability::{Random, random};
use crate::report::Report;
use crate::session::stored_files::{SPARE_BYTES, has_own_data, own_contents};
use crate::session::{Direction, Instruction, NextRequest, Session};
use crate::settings::examples::EXAMPLES;
use crate::settings::lessons::Lesson;
use crate::settings::{Edit, Field, Scalar, Settings, Slot, Tab};

/// A file's name says what is wrong with it.
fn engine(settings: &Settings) -> Report {
    let has = |fault| settings.data.files.iter().any(|file| file.name.starts_with(fault));
    if has("wrong") && settings.draws != Settings::default().draws {
        mismatch("No such column.")
    } else if has("apart") || settings.data.keep == "none" {
        no_fit("No fit.")
    } else if settings.data.files.is_empty() && settings.data.simulation.is_none() {
        Report::default()
    } else {
        fitted()
    }
}

/// The page, and an account of the user's work that is kept apart from the session's own.
struct User {
    page: TestPage,
    /// States that were made, and since then neither changed, saved nor discarded.
    owed: Vec<Settings>,
    dispensable: Vec<Settings>,
}

impl User {
    fn open(&self) -> Settings {
        self.page.session.settings().clone()
    }

    /// The user has asked for this state to change.
    fn give_up(&mut self, settings: &Settings) {
        self.owed.retain(|owed| !owed.is_same_analysis(settings));
    }

    fn dispense_with(&mut self, settings: Settings) {
        self.give_up(&settings);
        self.dispensable.push(settings);
    }

    fn drop_file(&mut self, random: &mut Random, number: usize) {
        let before = self.open();
        let name = format!("{} {number}", ["good", "good", "wrong", "apart"][random.random_range(0..4)]);
        let slot = [CASES, CONTROLS, Slot::AnotherGroup, Slot::Anywhere][random.random_range(0..4)];
        self.page.place(slot, &name, SPARE_BYTES, engine);
        let ways = Vec::from_iter(self.page.ways_on().into_iter().map(String::from));
        let way = ways.get(random.random_range(0..4));
        way.inspect(|label| self.page.take_way_on(label));
        let is_afresh = way.is_some_and(|label| label.starts_with("Start afresh"));
        if !is_afresh && self.open().draws == before.draws {
            self.give_up(&before);
        }
    }

    fn act(&mut self, random: &mut Random, number: usize) {
        let (before, page) = (self.open(), &mut self.page);
        let set_aside = page.session.set_aside();
        let chosen = set_aside.get(random.random_range(0..3)).map(|work| work.id);
        page.now += 1000.0;
        match random.random_range(0..20) {
            0..4 => self.drop_file(random, number),
            4..7 if before.lesson.is_none() => {
                page.enter(Field::Scalar(Scalar::Draws), &(number + 1).to_string());
                self.give_up(&before);
            }
            7 if page.session.report().fitted => page.enter(Field::Keep, "none"),
            8..12 => {
                let direction = if random.random_bool(0.7) { Direction::Undo } else { Direction::Redo };
                page.step(direction);
                let has_left = !has_own_data(page.session.settings()) && self.owed.contains(&before);
                assert!(!has_left || !self.dispensable.is_empty() || page.session.has_unsaved_work());
                self.give_up(&before);
            }
            12 => page.act(|session| session.go(EXAMPLES[number % 2].settings())),
            13 if before.lesson.is_some() => {
                page.act([Session::leave_lesson, Session::open_lesson_in_full][number % 2])
            }
            13 => page.act(|session| session.go(Lesson::Tilt.step(1).settings())),
            14 => {
                let name = format!("saved {number}");
                let saved = Settings { draws: number + 1, ..Settings::of_files(vec![file(&name)]) };
                page.act(|session| session.store_file(name, SPARE_BYTES));
                page.act(|session| session.open_saved(saved.clone(), Vec::new()));
                self.dispense_with(saved);
            }
            15 => page.act(|session| session.hand_over(before)),
            16 => {
                page.save();
                self.dispense_with(before);
            }
            17 => {
                page.act(|session| session.edit(Edit::Tab(Tab::Fit)));
                let mark = 0.5 + random.random_range(0..=number / 4) as f64;
                page.act(|session| session.open_address(Some(mark), ""));
            }
            18 => _ = chosen.map(|work| page.act(|session| session.return_to(work))),
            _ => {
                let Some(work) = chosen else { return };
                let discarded = page.session.works.left_with(work).unwrap().clone();
                page.act(|session| session.discard(work));
                self.dispense_with(discarded);
            }
        }
    }

    fn catch_up(&mut self) {
        while let Some(NextRequest::Report(request)) = self.page.act(Session::next_request) {
            let report = engine(&request.settings);
            self.page.act(|session| session.receive_report(*request, report));
        }
        self.page.act(Session::rewrite_address);
        let open = self.open();
        if has_own_data(&open) && !self.dispensable.iter().any(|known| known.is_same_analysis(&open)) {
            self.give_up(&open);
            self.owed.push(open);
        }
    }

    fn check(&self, trial: &str) {
        let session = &self.page.session;
        assert!(self.owed.is_empty() || session.has_unsaved_work(), "{trial}: unguarded");
        let offered = session.set_aside().into_iter().filter_map(|work| session.works.left_with(work.id));
        let reachable = Vec::from_iter(offered.chain([session.settings()]));
        let kept = session.to_keep();
        let kept = Vec::from_iter(kept.lines().map(|line| crate::session::link::decode(line).unwrap()));
        for owed in &self.owed {
            assert!(reachable.iter().any(|known| known.is_same_analysis(owed)), "{trial}: lost {owed:?}");
            assert!(
                kept.iter().any(|known| known.is_same_analysis(&owed.without_rows())),
                "{trial}: not kept"
            );
            let frees = |told: &Instruction| matches!(told, Instruction::Release(gone) if own_contents(owed).any(|content| gone.iter().any(|name| name == content)));
            assert!(!self.page.told.iter().any(frees), "{trial}: its files were freed");
        }
    }
}

#[test]
fn unsaved_work_is_reachable_and_guarded_unless_the_user_discards_it() {
    let mut most_owed = 0;
    for seed in 0..150 {
        let random = &mut random(seed, &[]);
        let mut user = User { page: TestPage::new(), owed: Vec::new(), dispensable: Vec::new() };
        for number in 0..40 {
            user.act(random, number);
            user.catch_up();
            user.check(&format!("seed {seed}, step {number}"));
            most_owed = most_owed.max(user.owed.len());
        }
    }
    assert!(most_owed >= 3, "the runs never set much aside");
}
