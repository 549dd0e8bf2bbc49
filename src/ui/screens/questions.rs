//! The open questions about the data. They stay in view while the columns below them scroll.

use leptos::prelude::*;

use crate::settings::{Message, Question};
use crate::text::counted;
use crate::ui::state::app;
use crate::ui::widgets::basics::{action_buttons, message};
use crate::ui::widgets::report_part::part;

/// Empty when there are none.
pub fn questions() -> AnyView {
    let (open, list) = (part(|report| report.questions.clone()), NodeRef::<leptos::html::Section>::new());
    // An answer's button goes with its question, and would leave the focus nowhere.
    Effect::new(move |_| {
        open.track();
        let has_lost_focus = document().active_element().is_none_or(|focused| focused.tag_name() == "BODY");
        list.get().filter(|_| has_lost_focus).map(|list| list.focus());
    });
    let all = move || {
        let open = Some(open.get()).filter(|open| !open.is_empty())?;
        let title = if open.len() == 1 { "One question".into() } else { counted(open.len(), "question") };
        Some(view! {
            <section class="questions" aria-label="Questions" tabindex="-1" node_ref=list>
                <h2><span role="status">{title}" before the results"</span></h2>
                {open.iter().map(question).collect_view()}
            </section>
        })
    };
    all.into_any()
}

fn question(question: &Question) -> AnyView {
    let evidence = |evidence: &Message| message("", evidence);
    view! {
        <div class="question" role="group" aria-label=question.text.clone()>
            {question.evidence.iter().map(evidence).collect_view()}
            <h3>{question.text.clone()}</h3>
            <div class="actions">{action_buttons(&question.answers, "", |edit| app().edit(edit))}</div>
        </div>
    }
    .into_any()
}
