//! A stand-in for the page, with a clock that moves only when told to.

use crate::analysis::jobs::{JobKind, JobStatus, Need};
use crate::report::{GroupSummary, Ink, Report};
use crate::session::requests::ReportRequest;
use crate::session::{Direction, Instruction, JobStart, NextRequest, Session};
use crate::settings::{DataFile, Edit, Field, FileRole, Message, Settings, Slot};

pub const CASES: Slot = Slot::Role(FileRole::Cases);
pub const CONTROLS: Slot = Slot::Role(FileRole::Controls);

pub fn fitted() -> Report {
    Report { fitted: true, readable: true, bootstrap: JobKind::BOOTSTRAP.into(), ..Report::default() }
}

/// Every job has the same `key`.
pub fn wanting(key: u64, jobs: &[(JobKind, Need)]) -> Report {
    Report { jobs: jobs.iter().map(|&(kind, need)| JobStatus { kind, key, need }).collect(), ..fitted() }
}

/// A problem before there are groups, such as a chosen column that is absent.
pub fn mismatch(text: &str) -> Report {
    Report { readable: true, problem: Some(Message::new(text)), ..Report::default() }
}

/// A problem with the rows themselves.
pub fn no_fit(text: &str) -> Report {
    let group = GroupSummary { name: "Cases".into(), ink: Ink::Text, rows: 9, losses: Vec::new() };
    Report { groups: vec![group], ..mismatch(text) }
}

/// A file whose content has the same name.
pub fn file(name: &str) -> DataFile {
    DataFile { name: name.into(), content: Some(name.into()), ..DataFile::default() }
}

pub fn file_names(settings: &Settings) -> Vec<&str> {
    settings.data.files.iter().map(|file| file.name.as_str()).collect()
}

pub struct TestPage {
    pub session: Session,
    pub now: f64,
    /// Every instruction so far.
    pub told: Vec<Instruction>,
}

impl TestPage {
    pub fn new() -> Self {
        Self { session: Session::new(0.5), now: 0.0, told: Vec::new() }
    }

    /// With a working analysis on show, and nothing to undo.
    pub fn working() -> Self {
        let mut page = Self::new();
        page.show(fitted());
        page.told.clear();
        page
    }

    pub fn act<T>(&mut self, event: impl FnOnce(&mut Session) -> T) -> T {
        let (result, instructions) = self.session.at(self.now, event);
        self.told.extend(instructions);
        result
    }

    pub fn times_told(&self, instruction: &Instruction) -> usize {
        self.told.iter().filter(|told| *told == instruction).count()
    }

    pub fn enter(&mut self, field: Field, text: &str) {
        self.act(|session| session.edit(Edit::Enter(field, text.into())));
    }

    pub fn step(&mut self, direction: Direction) {
        self.act(|session| session.step_history(direction));
    }

    pub fn alert_text(&self) -> &str {
        self.session.alert().map_or("", |alert| &alert.message.text)
    }

    /// The labels of the alert's ways on.
    pub fn ways_on(&self) -> Vec<&str> {
        let refused = self.session.alert().and_then(|alert| alert.refused.as_ref());
        refused.iter().flat_map(|refused| &refused.ways_on).map(|way| way.label.as_str()).collect()
    }

    pub fn take_way_on(&mut self, label: &str) {
        let at = self.ways_on().iter().position(|known| *known == label).expect("the alert offers it");
        let way = self.session.alert().unwrap().refused.as_ref().unwrap().ways_on[at].clone();
        self.act(|session| session.take_way_on(&way));
    }

    /// Saves with data, and says that the file is there.
    pub fn save(&mut self) {
        self.act(|session| session.hand_over(session.settings().clone()));
        self.act(Session::confirm_saved);
    }

    /// The report that the session asks for next.
    pub fn send(&mut self) -> ReportRequest {
        match self.act(Session::next_request) {
            Some(NextRequest::Report(request)) => *request,
            _ => panic!("no report was asked for"),
        }
    }

    /// Answers the one outstanding request, and ends the catching up.
    pub fn answer(&mut self, report: Report) {
        let request = self.send();
        self.act(|session| session.receive_report(request, report));
        assert!(self.act(Session::next_request).is_none(), "another request followed");
    }

    /// Shows `report` after an input that is no undo step.
    pub fn show(&mut self, report: Report) {
        self.act(|session| session.edit(Edit::Page(0)));
        self.answer(report);
    }

    /// Takes in one file, up to the report that follows. Returns the candidates that the engine was asked about.
    pub fn place(
        &mut self,
        slot: Slot,
        name: &str,
        bytes: usize,
        engine: impl Fn(&Settings) -> Report,
    ) -> Vec<Settings> {
        self.act(Session::expect_files);
        assert!(matches!(self.act(Session::next_request), Some(NextRequest::Files)));
        self.act(|session| session.store_file(name.into(), bytes));
        let mut asked = Vec::new();
        let mut placing = self.act(|session| session.begin_placing(slot, vec![file(name)]));
        while let Some(placement) = placing {
            let report = engine(placement.candidate());
            asked.push(placement.candidate().clone());
            placing = self.act(|session| session.continue_placing(placement, report));
        }
        self.act(|session| session.finish_files(0.0));
        asked
    }

    /// Takes in a file that works, to the end.
    pub fn load(&mut self, slot: Slot, name: &str, bytes: usize) {
        self.place(slot, name, bytes, |_| fitted());
        self.answer(fitted());
        self.act(Session::rewrite_address);
    }

    pub fn job_waits(&mut self) -> bool {
        matches!(self.act(|session| session.job_start()), JobStart::Wait)
    }

    /// Waits a second, and opens the job in hand with ten units on four cores. Returns its kind and lanes.
    pub fn open_job(&mut self) -> (JobKind, usize) {
        self.now += 1000.0;
        let JobStart::Open(_, kind) = self.act(|session| session.job_start()) else { panic!("no job opens") };
        (kind, self.act(|session| session.job_opened(10, (0..10).collect(), 1000, 4)))
    }

    /// Lane 0 spends a second on its next units.
    pub fn work(&mut self) {
        self.act(|session| session.take_units(0)).expect("units are left");
        self.now += 1000.0;
        self.act(|session| session.units_recorded(0, 1000.0));
    }

    /// Ends each job in turn. Returns the kinds of those that were not stopped.
    pub fn remaining_jobs(&mut self) -> Vec<JobKind> {
        let mut kinds = Vec::new();
        while let Some(run) = self.session.jobs.run() {
            if !run.stopped {
                kinds.push(run.ticket.kind);
            }
            self.act(Session::end_job);
        }
        kinds
    }
}

/// Two files and a filter, with their results on show.
pub fn with_study() -> TestPage {
    let mut page = TestPage::new();
    page.load(CASES, "cases", 1);
    page.load(CONTROLS, "controls", 1);
    page.enter(Field::Keep, "age > 40");
    page.answer(fitted());
    page
}
