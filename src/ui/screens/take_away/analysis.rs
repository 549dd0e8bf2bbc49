//! The dialog for exporting the whole analysis.

use leptos::prelude::*;

use super::fields::{checkbox, decimal_mark};
use crate::export::{SHELLS, references};
use crate::session::Session;
use crate::session::link;
use crate::settings::Slot;
use crate::ui::browser::is_single_file;
use crate::ui::downloads;
use crate::ui::state::{Dialog, app, shareable_link};
use crate::ui::widgets::basics::{button, choice};
use crate::ui::widgets::files::file_button;
use crate::worker::Export;

/// A text that is fetched ahead, since a browser allows copying only straight after a click.
/// It follows the results, as a bootstrap can finish while the dialog is open.
fn current_text(kind: Export) -> RwSignal<String> {
    let text = RwSignal::new(String::new());
    let fetch = move || downloads::text(kind, move |fetched| _ = text.try_set(fetched));
    fetch();
    Effect::watch(|| app().report.track(), move |_, _, _| fetch(), false);
    text
}

fn copy_button(label: &'static str, text: RwSignal<String>, prepare: fn(String) -> String) -> AnyView {
    let copy = move |_| downloads::copy(&prepare(text.get_untracked()), None);
    view! { <button type="button" disabled=move || text.with(String::is_empty) on:click=copy>{label}</button> }.into_any()
}

fn report() -> AnyView {
    // Not remembered, so that individuals' values never leave by oversight.
    let with_individuals = RwSignal::new(false);
    let save = move || {
        downloads::analysis(Export::WrittenReport { with_individuals: with_individuals.get_untracked() })
    };
    let contents = move || match with_individuals.get() {
        true => {
            "It also shows single subjects: dots in plots, residuals, predictions at their rows, and warnings that quote cells. Share it as you would the data."
        }
        false => {
            "It shows no single subject: no dots in plots, no residuals, no predictions at their rows, and no curve or quantile that rests on a few. Small counts stay."
        }
    };
    view! {
        <li>
            {button("", "Report", save)}
            <div class="about">
                <p>"One HTML file: the summary, Table 1, odds ratios and methods, then the other results and the settings."</p>
                {checkbox("Include individuals' values", false, move |on| with_individuals.set(on))}
                <p aria-live="polite">{contents}</p>
            </div>
        </li>
    }
    .into_any()
}

fn methods() -> AnyView {
    let paragraph = current_text(Export::Methods);
    let list = |paragraph: String| references(&paragraph).map(|source| source.text() + "\n").collect();
    view! {
        <li>
            {copy_button("Copy methods", paragraph, |text| text)}
            <div class="about">
                <p>"A paragraph on the design, missing data, odds ratios, differences and CIs, as computed so far."</p>
                <details>
                    <summary>"Read it"</summary>
                    <p class="methods">{paragraph}</p>
                    {copy_button("Copy its references", paragraph, list)}
                </details>
            </div>
        </li>
    }
    .into_any()
}

fn rows() -> AnyView {
    let save = || downloads::analysis(Export::Rows(app().decimal_mark.get_untracked()));
    view! {
        <li>
            {button("", "Rows as CSV", save)}
            <div class="about"><p>"Each subject's values, weights under the model (masses), fitted values and residuals."</p>{decimal_mark()}</div>
        </li>
    }
    .into_any()
}

fn command() -> AnyView {
    let command = current_text(Export::Command);
    view! {
        <li>
            {copy_button("Copy the command", command, |text| text)}
            <div class="about">
                <p>{format!("Repeats this analysis in a terminal. It is quoted for {SHELLS}.")}</p>
                <pre tabindex="0">{command}</pre>
            </div>
        </li>
    }
    .into_any()
}

fn save_with_data() -> AnyView {
    let confirmation = || {
        app().has_unconfirmed_save.get().then(|| {
            view! {
                <p>"Tiltlab cannot see whether the browser wrote the file, so it still asks before you leave."</p>
                {button("", "I have the file", || app().change(Session::confirm_saved))}
            }
        })
    };
    view! {
        <li>
            {button("", "Save with data", || downloads::analysis(Export::Saved { with_data: true }))}
            <div class="about">
                <p>"One file that reopens this analysis. It holds your files whole, with unused columns and hidden sheets, so share it only as you would them."</p>
                <div aria-live="polite">{confirmation}</div>
            </div>
        </li>
    }
    .into_any()
}

/// The dialog that exports the whole analysis.
pub fn analysis() -> AnyView {
    let export = |label, kind, about| choice(button("", label, move || downloads::analysis(kind)), about);
    let link = || match shareable_link(&app().read(|session| session.settings_to_share())) {
        address if address.len() > link::MAX_CHARACTERS => app().notice.set(link::TOO_LONG.into()),
        address => downloads::copy(&address, None),
    };
    let about_link = if is_single_file() {
        "It holds the settings, with column and group names, and none of your rows or folders. To use it, add the part from # on to the address of any Tiltlab."
    } else {
        "It holds the settings, with column and group names, and none of your rows, nor those typed for predictions."
    };
    let single_file =
        view! { <a class="button" href="tiltlab.html" download>"Tiltlab as one file"</a> }.into_any();
    view! {
        <p class="notes">"For one figure or table, use the arrow in the corner of its card."</p>
        <h3>"For a paper"</h3>
        <ul class="choices">{report()}{methods()}</ul>
        <h3>"Check or repeat"</h3>
        <ul class="choices">
            {rows()}
            {export("R script", Export::RScript, "Repeats the fit, the differences and the curves in R, from the rows above.")}
            {export("Download JSON", Export::Json, "Every number, as the command gives it, with each subject's fitted values.")}
            {command()}
        </ul>
        <h3>"Keep or share"</h3>
        <ul class="choices">
            {save_with_data()}
            {export("Save without data", Export::Saved { with_data: false }, "The settings alone, to use with the same or other files. Rows typed for predictions are left out.")}
            {choice(file_button("button", "Open a saved analysis".into(), Slot::Saved), "You can also drop one on the page.")}
            {choice(button("", "Live hand-out", || app().dialog.set(Some(Dialog::HandOut))), "One HTML file with the program and only the columns in use, for a class or as a paper's supplement.")}
            {choice(button("", "Copy a link", link), about_link)}
            {(!is_single_file()).then(|| choice(single_file, "The whole program. It runs from a double click, with no network."))}
        </ul>
    }
    .into_any()
}
