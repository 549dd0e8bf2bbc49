//! The session as signals, and the one way to change it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::Arc;

use js_sys::Uint8Array;
use leptos::prelude::*;

use super::address_bar::AddressBar;
use super::engine::EngineWorker;
use super::exhibit::Exhibit;
use super::incoming::Incoming;
use super::pool::Pool;
use crate::export::SpreadsheetDialect;
use crate::figure::{FigureLayout, Theme};
use crate::report::{Card, Report};
use crate::session::{Alert, Direction, Instruction, ProgressBar, Session, SetAside};
use crate::settings::{Edit, Field, Settings, Slot};
use crate::ui::browser::{choose_dark, keep_for_tab, now, pause};
use crate::worker::{Answer, Bridge, Failure, Request};

/// What the one dialog holds.
#[derive(Clone, PartialEq)]
pub enum Dialog {
    Examples,
    Lab,
    Export,
    HandOut,
    /// For the lesson's step.
    Embed,
    Paste(String),
    Help(Arc<Card>),
    TakeAway(Arc<Card>),
}

/// The tasks that carry out the session's long instructions. They use an `App`, so they are handed to it.
pub(super) struct TaskRunners {
    pub catch_up: fn(&'static App),
    pub run_job: fn(&'static App),
}

/// The page's state. The first group of signals mirrors the session, and only `change` writes to it.
pub struct App {
    pub settings: RwSignal<Settings>,
    pub report: RwSignal<Arc<Report>>,
    pub alert: RwSignal<Option<Alert>>,
    pub refused_entries: RwSignal<Vec<(Field, String)>>,
    pub set_aside: RwSignal<Vec<SetAside>>,
    pub has_unconfirmed_save: RwSignal<bool>,
    pub can_undo: RwSignal<bool>,
    pub can_redo: RwSignal<bool>,
    pub job_progress: RwSignal<Option<ProgressBar>>,
    pub background_progress: RwSignal<Option<ProgressBar>>,
    awaits_report: RwSignal<bool>,

    /// Fires when controls should show the report's values again, whatever was typed into them.
    pub resync: Trigger,
    pub engine_progress: RwSignal<Option<ProgressBar>>,
    pub notice: RwSignal<String>,
    pub figure_layout: RwSignal<FigureLayout>,
    pub figure_dpi: RwSignal<f64>,
    pub decimal_mark: RwSignal<SpreadsheetDialect>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub theme: RwSignal<Theme>,
    /// While there is one, the page leaves the browser's history and storage alone, since a frame shares those with its host.
    pub exhibit: RwSignal<Option<Exhibit>>,
    /// When a plot was last drawn.
    pub drawn_at: Cell<f64>,
    /// How many pieces of work are under way that the session does not know of.
    working: RwSignal<usize>,

    session: RefCell<Session>,
    drivers: TaskRunners,
    pub(super) arrivals: RefCell<VecDeque<(Slot, Vec<Incoming>)>>,
    pub(super) engine: EngineWorker,
    pub(super) pool: Pool,
    pub(super) address_bar: AddressBar,
}

/// Sets `signal` only if that changes it, so that nothing is drawn again for no reason. Returns whether it did.
fn mirror<T: Clone + PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: &T) -> bool {
    let differs = signal.with_untracked(|shown| shown != value);
    if differs {
        signal.set(value.clone());
    }
    differs
}

impl App {
    /// The page's signals, before any session has filled them.
    pub(super) fn new(drivers: TaskRunners) -> Self {
        Self {
            settings: RwSignal::default(),
            report: RwSignal::default(),
            alert: RwSignal::default(),
            refused_entries: RwSignal::default(),
            set_aside: RwSignal::default(),
            has_unconfirmed_save: RwSignal::default(),
            can_undo: RwSignal::default(),
            can_redo: RwSignal::default(),
            job_progress: RwSignal::default(),
            background_progress: RwSignal::default(),
            awaits_report: RwSignal::default(),
            resync: Trigger::new(),
            engine_progress: RwSignal::default(),
            notice: RwSignal::default(),
            figure_layout: RwSignal::default(),
            figure_dpi: RwSignal::new(600.0),
            decimal_mark: RwSignal::default(),
            dialog: RwSignal::default(),
            theme: RwSignal::new(Theme::PRINT),
            exhibit: RwSignal::default(),
            drawn_at: Cell::default(),
            working: RwSignal::default(),
            session: RefCell::new(Session::new(js_sys::Math::random())),
            drivers,
            arrivals: RefCell::default(),
            engine: EngineWorker::default(),
            pool: Pool::default(),
            address_bar: AddressBar::default(),
        }
    }

    /// Asks the session something. Unlike reading a signal, this subscribes to nothing.
    pub fn read<T>(&self, question: impl FnOnce(&Session) -> T) -> T {
        question(&self.session.borrow())
    }

    /// Lets `event` happen to the session, brings the signals up to date, and does as the session says.
    pub fn change<T>(&'static self, event: impl FnOnce(&mut Session) -> T) -> T {
        let (result, instructions) = self.session.borrow_mut().at(now(), event);
        self.mirror_session();
        self.carry_out(instructions);
        result
    }

    fn mirror_session(&self) {
        let session = self.session.borrow();
        // A browser gives no notice before it discards a tab, so every change is kept at once.
        let has_changed =
            mirror(self.settings, session.settings()) | mirror(self.set_aside, &session.set_aside());
        if has_changed && !self.is_exhibit() {
            keep_for_tab(&session.to_keep());
        }
        mirror(self.refused_entries, &session.refused_entries().to_vec());
        mirror(self.has_unconfirmed_save, &session.has_unconfirmed_save());
        mirror(self.alert, &session.alert().cloned());
        mirror(self.can_undo, &session.can_step(Direction::Undo));
        mirror(self.can_redo, &session.can_step(Direction::Redo));
        mirror(self.job_progress, &session.job_progress());
        mirror(self.background_progress, &session.background_progress());
        mirror(self.awaits_report, &session.awaits_report());
        // A report is too large to compare at every change.
        if !self.report.with_untracked(|shown| Arc::ptr_eq(shown, session.report())) {
            self.report.set(session.report().clone());
        }
    }

    fn carry_out(&'static self, instructions: Vec<Instruction>) {
        for instruction in instructions {
            match instruction {
                Instruction::CatchUp => (self.drivers.catch_up)(self),
                Instruction::RunJob => (self.drivers.run_job)(self),
                Instruction::EndBusyWorkers => self.pool.end_busy_workers(),
                Instruction::Release(contents) => self.engine.release(contents),
                Instruction::PushAddress(_) | Instruction::ReplaceAddress(_) if self.is_exhibit() => {}
                Instruction::PushAddress(address) => self.address_bar.push(&address),
                Instruction::ReplaceAddress(address) => self.address_bar.replace(&address),
                Instruction::CloseDialog => self.dialog.set(None),
                Instruction::ResetControls => self.resync.notify(),
            }
        }
    }

    /// Whether the page shows only a hand-out's stage, or a frame's.
    pub fn is_exhibit(&self) -> bool {
        self.exhibit.with_untracked(Option::is_some)
    }

    /// Whether it shows one card or step, as a guest in another page.
    pub fn is_framed(&self) -> bool {
        self.exhibit.with_untracked(|exhibit| exhibit.as_ref().is_some_and(|exhibit| exhibit.is_framed))
    }

    /// Gives the session an edit that the user made.
    pub fn edit(&'static self, edit: Edit) {
        self.change(|session| session.edit(edit));
    }

    /// Opens other data or another lesson step, as a place that Back returns from.
    pub fn go(&'static self, settings: Settings) {
        self.change(|session| session.go(settings));
    }

    /// Between light and dark. The browser remembers the choice.
    pub fn switch_theme(&self) {
        self.theme.update(|theme| theme.dark = !theme.dark);
        choose_dark(self.theme.get_untracked().dark);
    }

    pub fn complain(&'static self, text: impl Into<String>) {
        self.change(|session| session.complain(text));
    }

    /// Takes in files, after any that came before them.
    pub fn receive(&'static self, slot: Slot, files: Vec<Incoming>) {
        if !files.is_empty() {
            self.arrivals.borrow_mut().push_back((slot, files));
            self.change(Session::expect_files);
        }
    }

    /// Whether the user is waiting for anything.
    pub fn is_busy(&self) -> bool {
        self.working.get() > 0 || self.awaits_report.get() || self.job_progress.with(Option::is_some)
    }

    /// Runs `work`, with the page marked busy until it ends.
    pub fn while_busy(&'static self, work: impl Future<Output = ()> + 'static) {
        self.working.update(|count| *count += 1);
        leptos::task::spawn_local(async move {
            work.await;
            self.working.update(|count| *count -= 1);
        });
    }

    /// The settings on show, once no report or search that they need is outstanding.
    pub async fn settled(&self) -> Settings {
        loop {
            if let Some(settings) = self.read(|session| session.settled().cloned()) {
                return settings;
            }
            pause(20).await;
        }
    }

    /// Starts the worker that makes reports, in place of any earlier one.
    pub(super) fn start_engine(&'static self) {
        let on_progress = |label, share: f64| {
            if self.working.get_untracked() > 0 || self.awaits_report.get_untracked() {
                self.engine_progress.set(Some(ProgressBar { label, share: (share > 0.0).then_some(share) }));
            }
        };
        self.engine.replace(Bridge::start(on_progress, || self.change(Session::engine_crashed)));
    }

    /// Ends a computation that is taking too long.
    pub fn interrupt(&'static self) {
        self.start_engine();
        self.change(Session::fall_back);
    }

    /// Calls the engine. None if the request failed, which the user has then been told.
    pub async fn ask(
        &'static self,
        request: &Request,
        body: Option<&Uint8Array>,
    ) -> Option<(Answer, Option<Uint8Array>)> {
        if !self.engine.is_alive() {
            self.start_engine();
        }
        let result = self.engine.call(request, body)?.await;
        mirror(self.engine_progress, &None);
        if let Err(Failure::Refused(message)) = &result {
            self.complain(message);
        }
        result.ok()
    }

    /// Asks the worker for a report. None if it gave none.
    pub(super) async fn report_for(&'static self, settings: &Settings) -> Option<Report> {
        match self.ask(&Request::Report(settings.clone().into()), None).await? {
            (Answer::Report(report), _) => Some(*report),
            _ => None,
        }
    }
}
