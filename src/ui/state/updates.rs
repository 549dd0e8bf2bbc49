//! Serving the session's requests, until the report on show matches the settings.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::app::App;
use super::intake::take_files;
use crate::report::Topic;
use crate::session::{NextRequest, Session};
use crate::ui::browser::{measure, now, pause};

/// Carries out `Instruction::CatchUp`.
pub fn catch_up(app: &'static App) {
    spawn_local(async move {
        let was_awaited = loop {
            let is_awaited = app.read(Session::awaits_report);
            let Some(request) = app.change(Session::next_request) else { break is_awaited };
            serve(app, request).await;
        };
        if was_awaited { app.while_busy(follow_report(app)) } else { follow_report(app).await }
    });
}

async fn follow_report(app: &'static App) {
    // Effects run before the next task, so by then the report has reached every control, and is drawn.
    pause(0).await;
    app.resync.notify();
    update_address(app);
}

async fn serve(app: &'static App, request: NextRequest) {
    match request {
        NextRequest::Files => {
            let began_at = now();
            let (slot, files) =
                app.arrivals.borrow_mut().pop_front().expect("the session counts the batches");
            take_files(app, slot, files).await;
            app.change(|session| session.finish_files(began_at));
        }
        NextRequest::Report(request) => {
            let Some(report) = app.report_for(&request.settings).await else { return };
            let has_curves = report.cards.iter().any(|card| card.topic == Topic::Curves);
            let measures =
                [("redraw", !report.is_unfinished()), ("curves", has_curves && !request.has_curves)];
            let input_at = request.input_at;
            app.change(|session| session.receive_report(*request, report));
            for (name, is_due) in measures {
                if let Some(input_at) = input_at.filter(|_| is_due) {
                    time_drawing(app, name, input_at);
                }
            }
        }
    }
}

/// Records a `performance.measure` from the input until the report that has just been shown has been drawn.
fn time_drawing(app: &'static App, name: &'static str, input_at: f64) {
    spawn_local(async move {
        // One turn of the effects' queue, so that tables count even when no plot changes.
        leptos::task::tick().await;
        let updated = now();
        pause(0).await;
        measure(name, input_at, app.drawn_at.get().max(updated));
    });
}

/// Brings the address up to date with the settings, as soon as the browser allows.
fn update_address(app: &'static App) {
    let wait = app.address_bar.wait();
    if wait <= 0.0 {
        app.change(Session::rewrite_address);
    } else if !app.address_bar.rewrite_due.replace(true) {
        spawn_local(async move {
            pause(wait as i32).await;
            app.address_bar.rewrite_due.set(false);
            app.change(Session::rewrite_address);
        });
    }
}
