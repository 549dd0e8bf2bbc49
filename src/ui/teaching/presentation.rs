//! Presentation mode: one card at a time on the stage, with one set of sliders.

use leptos::prelude::*;

use super::paging::Pages;
use super::stage::{StageCommand, take_commands, take_focus, tools};
use super::switches::confounder_switches;
use crate::report::{Card, CardPlace, Fieldset, Input, Report, Topic};
use crate::settings::{Edit, Field, Tab};
use crate::ui::state::app;
use crate::ui::widgets::basics::button;
use crate::ui::widgets::card::card;
use crate::ui::widgets::control::fieldsets;
use crate::ui::widgets::list::each;
use crate::ui::widgets::report_part::part;

/// The cards that a bandwidth changes at a glance.
const SMOOTHED: [Topic; 7] = [
    Topic::Curves,
    Topic::Density,
    Topic::Contours,
    Topic::Residuals,
    Topic::Surface,
    Topic::Errors,
    Topic::Marker,
];

pub fn is_presenting() -> bool {
    app().theme.get().scale > 1.0
}

fn leave() {
    app().exhibit.set(None);
    app().theme.update(|theme| theme.scale = 1.0);
}

/// A card that was asked for.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Card(CardPlace),
    FirstOn(Tab),
    LastOn(Tab),
}

impl Wanted {
    fn tab(self) -> Tab {
        match self {
            Self::Card(CardPlace { tab, .. }) | Self::FirstOn(tab) | Self::LastOn(tab) => tab,
        }
    }
}

/// Which card of each tab was last on the stage.
#[derive(Clone, Copy)]
struct Running(RwSignal<Vec<Wanted>>);

impl Running {
    /// By default the tab's first plot.
    fn index(self, report: &Report) -> usize {
        let chosen = match self.0.with(|all| all.iter().copied().find(|wanted| wanted.tab() == report.tab)) {
            Some(Wanted::Card(place)) => place.index(report),
            Some(Wanted::FirstOn(_)) => Some(0),
            Some(Wanted::LastOn(_)) => report.cards.len().checked_sub(1),
            None => None,
        };
        chosen.unwrap_or_else(|| report.first_plot())
    }

    fn show(self, wanted: Wanted) {
        self.0.update(|all| {
            all.retain(|other| other.tab() != wanted.tab());
            all.push(wanted);
        });
        if app().report.with_untracked(|report| report.tab) != wanted.tab() {
            app().edit(Edit::Tab(wanted.tab()));
        }
    }

    /// The `index`-th card of the tab that is open.
    fn show_here(self, index: usize) {
        if let Some(place) = app().report.with_untracked(|report| CardPlace::of(report, index)) {
            self.show(Wanted::Card(place));
        }
    }

    /// To the neighbouring card, which may be on the neighbouring tab.
    fn step(self, is_forward: bool) {
        let report = app().report.get_untracked();
        let index = untrack(|| self.index(&report));
        // The set-up's forms are no results, so only the menu leads to them.
        let tabs =
            Vec::from_iter(report.tabs.iter().copied().filter(|&tab| tab != Tab::Data || tab == report.tab));
        let place = tabs.iter().position(|&tab| tab == report.tab).unwrap_or(0);
        match (is_forward, tabs.get(place + 1)) {
            (true, _) if index + 1 < report.cards.len() => self.show_here(index + 1),
            (true, Some(&next)) => self.show(Wanted::FirstOn(next)),
            (false, _) if index > 0 => self.show_here(index - 1),
            (false, _) if place > 0 => self.show(Wanted::LastOn(tabs[place - 1])),
            _ => {}
        }
    }
}

/// The side panels' sets that have something to slide or press, each with its name.
fn slider_sets(report: &Report) -> Vec<(String, Fieldset)> {
    let mut sets = Vec::new();
    for panel in &report.panels {
        for set in &panel.fieldsets {
            let is_live = |input: &Input| matches!(input, Input::Slider(_) | Input::Button(_));
            if let Some(first) = set.controls.iter().find(|control| is_live(&control.input)) {
                let name = if set.legend.is_empty() { &first.label } else { &set.legend };
                sets.push((format!("{}: {name}", panel.title), Fieldset::plain(set.controls.clone())));
            }
        }
    }
    sets
}

fn has_bandwidths(set: &Fieldset) -> bool {
    let is_bandwidth = |input: &Input| matches!(input, Input::Slider(slider) if matches!(slider.field, Field::Bandwidth { .. }));
    set.controls.iter().any(|control| is_bandwidth(&control.input))
}

fn menu(
    label: &'static str,
    names: Memo<Vec<String>>,
    chosen: Memo<usize>,
    choose: Box<dyn Fn(usize) + Send>,
) -> AnyView {
    let option = move |(index, name): (usize, String)| view! { <option prop:selected=move || chosen.get() == index>{name}</option> };
    let on_change =
        move |event| choose(event_target::<web_sys::HtmlSelectElement>(&event).selected_index() as usize);
    view! { <select aria-label=label title=label on:change=on_change>{move || names.get().into_iter().enumerate().map(option).collect_view()}</select> }.into_any()
}

fn tab_menu() -> AnyView {
    let (tabs, current) = (part(|report| report.tabs.clone()), part(|report| report.tab));
    menu(
        "Tab",
        Memo::new(move |_| tabs.get().iter().map(|tab| tab.label().to_owned()).collect()),
        Memo::new(move |_| tabs.get().iter().position(|&tab| tab == current.get()).unwrap_or(0)),
        Box::new(move |index| app().edit(Edit::Tab(tabs.get_untracked()[index]))),
    )
}

/// A menu of the sets, and the chosen one's controls. Until the user chooses, they follow the card.
fn sliders(shown: Memo<Vec<Card>>) -> (AnyView, AnyView) {
    let (sets, picked) = (part(slider_sets), RwSignal::new(None));
    // The menu's first entry is for none.
    let chosen = Memo::new(move |_| {
        let is_smoothed = shown.with(|cards| cards.iter().any(|card| SMOOTHED.contains(&card.topic)));
        let fitting = sets.with(|sets| sets.iter().position(|(_, set)| is_smoothed && has_bandwidths(set)));
        picked.get().or(fitting.map(|index| index + 1)).unwrap_or(0)
    });
    let names = Memo::new(move |_| {
        std::iter::once("No sliders".to_owned()).chain(sets.get().into_iter().map(|(name, _)| name)).collect()
    });
    let controls = Memo::new(move |_| {
        let set = sets.with(|sets| Some(sets.get(chosen.get().checked_sub(1)?)?.1.clone()));
        set.into_iter().collect()
    });
    // A slider called "age" could be a bandwidth or a held value.
    let name = move || {
        names.with(|names: &Vec<String>| names.get(chosen.get()).filter(|_| chosen.get() > 0).cloned())
    };
    let named = view! { <p class="stage-set">{name}</p>{fieldsets(controls)} }.into_any();
    (menu("Sliders", names, chosen, Box::new(move |index| picked.set(Some(index)))), named)
}

/// The screen that shows the results a card at a time. A frame has only its one card.
pub fn presentation(alert: AnyView) -> AnyView {
    let (exhibit, is_framed) = (app().exhibit.get_untracked(), app().is_framed());
    let (running, contents) = (Running(RwSignal::default()), NodeRef::new());
    exhibit.as_ref().and_then(|exhibit| exhibit.card).inspect(|&place| running.show(Wanted::Card(place)));
    let pages = Pages::new(contents);
    let step = move |is_forward| {
        if !pages.turn(is_forward) && !is_framed {
            running.step(is_forward);
        }
    };
    take_commands(Box::new(move |command| match command {
        StageCommand::Forward => step(true),
        StageCommand::Back => step(false),
        StageCommand::Escape if app().is_exhibit() => {}
        StageCommand::Escape => leave(),
    }));
    take_focus(move || pages.holder.get().map(Into::into));
    let index = Memo::new(move |_| app().report.with(|report| running.index(report)));
    let shown = Memo::new(move |_| {
        app().report.with(|report| Vec::from_iter(report.cards.get(index.get()).cloned()))
    });
    let place = Memo::new(move |_| app().report.with(|report| CardPlace::of(report, index.get())));
    Effect::watch(move || place.track(), move |_, _, _| pages.scroll_to(0), false);
    let (slider_menu, controls) = sliders(shown);
    let (bar, slider_menu) = if is_framed {
        (None, Some(slider_menu))
    } else {
        let titles = part(|report| report.cards.iter().map(|card| card.title.clone()).collect());
        let menus = (
            tab_menu(),
            menu("Card", titles, index, Box::new(move |index| running.show_here(index))),
            slider_menu,
        );
        (Some(bar(menus.into_any(), exhibit.map(|exhibit| [exhibit.title, exhibit.note]))), None)
    };
    let has_way = Memo::new(move |_| !is_framed || pages.label().is_some());
    view! {
        <section class="stage presented" class:framed=is_framed aria-label="Presentation">
            {bar}
            {alert}
            <div class="stage-card" class:paged=move || pages.label().is_some() style=("--surplus", move || format!("{}px", pages.surplus.get()))
                node_ref=pages.holder role="group" aria-label="The card on show" tabindex="0" on:scroll=move |_| _ = pages.count()>
                <div class="stage-pages" node_ref=contents>{each(shown, |card| format!("{:?}", card.topic), card)}</div>
            </div>
            <div class="stage-controls">{controls}{confounder_switches()}</div>
            <nav class="stage-way" aria-label="Cards">
                {slider_menu}
                <span class="page-count" role="status">{move || pages.label()}</span>
                {move || has_way.get().then(|| (button("", "Previous", move || step(false)), button("primary", "Next", move || step(true))))}
            </nav>
        </section>
    }
    .into_any()
}

/// A hand-out has its author's title and note above the menus.
fn bar(menus: AnyView, words: Option<[String; 2]>) -> AnyView {
    let leave_label = if words.is_some() { "Open the full page" } else { "Leave presentation mode" };
    let words = words.map(
        |[title, note]| view! { <div class="authors-words" tabindex="0"><h1>{title}</h1><p>{note}</p></div> },
    );
    view! { <header class="stage-top">{words}<div class="stage-bar"><div class="stage-menus">{menus}</div>{tools(leave_label, leave)}</div></header> }.into_any()
}
