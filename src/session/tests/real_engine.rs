//! A stand-in for the page whose reports come from the real engine.

use super::page::TestPage;
use crate::engine::Engine;
use crate::export::saved;
use crate::report::Report;
use crate::session::{NextRequest, Session};
use crate::settings::{DataFile, Edit, Field, Settings, Slot};
use crate::views;

/// A file's name and text.
pub type Dropped = (String, String);

/// Forty rows under `header`. A column `status` holds two groups, and the others hold numbers that vary with `shift`.
pub fn table(name: &str, header: &str, shift: usize) -> Dropped {
    let cell = |row: usize, (place, column): (usize, &str)| match column {
        "status" => ["case", "control"][row % 2].to_owned(),
        _ => format!(
            "{}.5",
            20 + shift + (row * row * (place + 2) + row * (7 + shift) + place) % (37 + 4 * place)
        ),
    };
    let line = |row| Vec::from_iter(header.split(',').enumerate().map(|column| cell(row, column))).join(",");
    (name.into(), (0..40).map(line).fold(header.into(), |text, line| text + "\n" + &line))
}

pub struct RealPage {
    pub page: TestPage,
    engine: Engine,
}

impl RealPage {
    pub fn new() -> Self {
        Self { page: TestPage::new(), engine: Engine::default() }
    }

    /// With results for `cases.csv` and `controls.csv`.
    pub fn with_two_files() -> Self {
        let mut real = Self::new();
        let header = "age,height,weight";
        real.drop(Slot::Anywhere, &[table("cases.csv", header, 1), table("controls.csv", header, 0)]);
        assert!(real.report().fitted);
        real
    }

    pub fn settings(&self) -> &Settings {
        self.page.session.settings()
    }

    pub fn report(&self) -> &Report {
        self.page.session.report()
    }

    fn ask(&mut self, settings: &Settings) -> Report {
        views::report(&mut self.engine, settings, &mut |_, _| {})
    }

    pub fn catch_up(&mut self) {
        while let Some(NextRequest::Report(request)) = self.page.act(Session::next_request) {
            let report = self.ask(&request.settings);
            self.page.act(|session| session.receive_report(*request, report));
        }
    }

    pub fn act(&mut self, event: impl FnOnce(&mut Session)) {
        self.page.act(event);
        self.catch_up();
    }

    pub fn edit(&mut self, edit: Edit) {
        self.act(|session| session.edit(edit));
    }

    pub fn enter(&mut self, field: Field, text: &str) {
        self.edit(Edit::Enter(field, text.into()));
    }

    pub fn take_way_on(&mut self, label: &str) {
        self.page.take_way_on(label);
        self.catch_up();
    }

    pub fn saved(&mut self, with_data: bool) -> Dropped {
        let bytes = saved::save(&mut self.engine, self.page.session.settings(), with_data);
        ("saved.json".into(), String::from_utf8(bytes).unwrap())
    }

    pub fn drop(&mut self, slot: Slot, dropped: &[Dropped]) {
        let (mut files, mut opened) = (Vec::new(), None);
        for (name, text) in dropped {
            if saved::looks_saved(text.as_bytes()) {
                opened = saved::open(&mut self.engine, name, text.as_bytes()).ok();
            } else {
                let content = Some(self.engine.input.files.add(text.clone().into()));
                files.push(DataFile { name: name.clone(), content, ..DataFile::default() });
            }
        }
        let applied = opened.as_ref().and_then(|saved| saved.for_loaded_files(&self.settings().data));
        if let Some(applied) = applied.filter(|_| files.is_empty()) {
            let report = self.ask(&applied);
            return self.act(|session| session.open_on_loaded_files(opened.unwrap(), applied, &report));
        }
        let mut placing = self.page.act(|session| match opened {
            Some(saved) => session.open_saved(saved, files),
            None => session.begin_placing(slot, files),
        });
        while let Some(placement) = placing {
            let report = self.ask(placement.candidate());
            placing = self.page.act(|session| session.continue_placing(placement, report));
        }
        self.catch_up();
    }
}
