//! Serving the session's requests, until the report on show matches the settings.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::app::App;
use super::intake::take_files;
use crate::session::{NextRequest, Session};
use crate::ui::browser::{measure_redraw, now, pause};

/// Carries out `Instruction::CatchUp`.
pub fn catch_up(app: &'static App) {
    spawn_local(async move {
        let was_awaited = loop {
            let is_awaited = app.read(Session::awaits_report);
            match app.change(Session::next_request) {
                Some(request) => serve(app, request).await,
                None => break is_awaited,
            }
        };
        app.resync.notify();
        update_address(app);
        if was_awaited {
            // Effects run before the next task, so by then the result is drawn.
            app.while_busy(pause(0));
        }
    });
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
            let input_at = request.input_at;
            app.change(|session| session.receive_report(*request, report));
            if let Some(input_at) = input_at {
                time_redraw(app, input_at);
            }
        }
    }
}

fn time_redraw(app: &'static App, input_at: f64) {
    spawn_local(async move {
        // One turn of the effects' queue, so that tables count even when no plot changes.
        leptos::task::tick().await;
        let updated = now();
        pause(0).await;
        measure_redraw(input_at, app.drawn_at.get().max(updated));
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
