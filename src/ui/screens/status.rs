//! Alerts, unsaved work and progress.

use leptos::prelude::*;

use crate::session::{Alert, ProgressBar, Session, SetAside};
use crate::ui::state::app;
use crate::ui::widgets::basics::{CLOSE_ICON, action_buttons, button, icon};

/// What was just turned down or went wrong; or else why the settings on show cannot be fitted.
pub fn alert() -> AnyView {
    let problem = Memo::new(|_| app().report.with(|report| report.problem.clone()));
    let view = move || {
        let passing = app().alert.get();
        let dismiss = passing.is_some().then(|| {
            view! { <button type="button" class="icon" title="Dismiss" on:click=|_| app().change(Session::dismiss_alert)>{icon(CLOSE_ICON, "Dismiss".into())}</button> }
        });
        let Alert { message, refused, is_error } = passing.or(problem.get().map(Alert::error))?;
        let kept = refused
            .as_ref()
            .filter(|_| app().report.with_untracked(|report| report.fitted))
            .map(|_| " The earlier analysis is still on show.");
        let ways_on = refused.iter().flat_map(|refused| refused.ways_on.clone()).map(|way| {
            button("", way.label.clone(), move || app().change(|session| session.take_way_on(&way)))
        });
        let ways_on = ways_on.collect_view();
        let apply = move |edit| match &refused {
            Some(refused) => app().change(|session| session.mend_refused(refused, edit)),
            None => app().edit(edit),
        };
        Some(view! {
            <div class="alert" role=if is_error { "alert" } else { "status" }>
                <p>{message.text.clone()}{kept}</p>
                {dismiss}
                <div class="actions">{action_buttons(&message.actions, "", apply)}{ways_on}</div>
            </div>
        })
    };
    view.into_any()
}

/// A line for each unsaved analysis that is not the open one.
pub fn set_aside() -> AnyView {
    let line = |SetAside { id, text }| {
        view! {
            <p>
                <span>{text}</span>
                {button("link", "Return to it", move || app().change(|session| session.return_to(id)))}
                {button("link", "Discard it", move || app().change(|session| session.discard(id)))}
            </p>
        }
    };
    let list = move || {
        let works = app().set_aside.get();
        (!works.is_empty()).then(|| {
            view! { <aside class="set-aside" aria-label="Unsaved work">{works.into_iter().map(line).collect_view()}</aside> }
        })
    };
    list.into_any()
}

pub fn progress() -> AnyView {
    let bar = |source: RwSignal<Option<ProgressBar>>, in_background: bool, cancel: fn()| {
        let (active, label) = (
            Memo::new(move |_| source.with(Option::is_some)),
            Memo::new(move |_| source.get().map(|progress| progress.label)),
        );
        move || {
            active.get().then(|| {
                view! {
                    <div class="progress" class:background=in_background>
                        <span role=(!in_background).then_some("status")>{label}</span>
                        <progress aria-label="Progress" max="1" value=move || source.get().and_then(|progress| progress.share)></progress>
                        {button("", "Cancel", cancel)}
                    </div>
                }
            })
        }
    };
    let cancel_jobs = || app().change(Session::cancel_jobs);
    view! {
        <div class="toasts">
            {bar(app().engine_progress, false, || app().interrupt())}
            {bar(app().job_progress, false, cancel_jobs)}
            {bar(app().background_progress, true, cancel_jobs)}
        </div>
    }
    .into_any()
}
