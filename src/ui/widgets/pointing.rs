//! What the user is pointing at or dragging, which every plot on show answers to.

use std::cell::Cell;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::report::RowDetails;
use crate::settings::Field;
use crate::ui::state::app;
use crate::worker::{Answer, Request};

/// It outlives every view, and so belongs to none.
#[derive(Default)]
pub struct Pointing {
    /// The slider under the pointer, or with the focus.
    pub slider: ArcRwSignal<Option<Field>>,
    pub is_dragging: ArcRwSignal<bool>,
    /// The row under the pointer, once the engine has described it.
    pub row: ArcRwSignal<Option<RowDetails>>,
    wanted_row: Cell<Option<u32>>,
    is_asking: Cell<bool>,
}

/// What is being pointed at, which all charts share.
pub fn pointing() -> &'static Pointing {
    thread_local! {
        static POINTING: &'static Pointing = Box::leak(Box::default());
    }
    POINTING.with(|pointing| *pointing)
}

impl Pointing {
    /// One question is in flight at a time, and the latest row wins.
    pub fn point_at_row(&'static self, row: Option<u32>) {
        if self.wanted_row.replace(row) == row {
            return;
        }
        if row.is_none() {
            self.row.set(None);
        } else if !self.is_asking.replace(true) {
            spawn_local(async {
                self.ask_until_current().await;
                self.is_asking.set(false);
            });
        }
    }

    async fn ask_until_current(&self) {
        while let Some(row) = self.wanted_row.get() {
            let Some(settings) = app().read(|session| session.settled().cloned()) else {
                return self.wanted_row.set(None);
            };
            let report = app().report.get_untracked();
            let charts = report.cards.iter().flat_map(|card| &card.charts);
            let wanted = charts.filter_map(|chart| chart.coordinates).flatten().collect();
            let answer = app().ask(&Request::Row(settings.into(), row, wanted), None).await;
            let Some((Answer::Row(details), _)) = answer else { return };
            if self.wanted_row.get() == Some(row) {
                return self.row.set(details);
            }
        }
    }
}
