//! Presentation mode: one card at a time on the stage, with one set of sliders.

use leptos::prelude::*;

use super::stage::{StageCommand, take_commands, tools};
use crate::report::{Card, Fieldset, Input, Report, Topic};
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
    app().theme.update(|theme| theme.scale = 1.0);
}

/// Which card of each tab was last on the stage.
#[derive(Clone, Copy)]
struct Running(RwSignal<Vec<(Tab, usize)>>);

impl Running {
    /// By default the tab's first plot.
    fn index(self, report: &Report) -> usize {
        let chosen =
            self.0.with(|chosen| chosen.iter().find(|(tab, _)| *tab == report.tab).map(|entry| entry.1));
        let index = chosen.or_else(|| report.cards.iter().position(|card| !card.charts.is_empty()));
        index.unwrap_or(0).min(report.cards.len().saturating_sub(1))
    }

    fn show(self, tab: Tab, index: usize) {
        self.0.update(|chosen| {
            chosen.retain(|(other, _)| *other != tab);
            chosen.push((tab, index));
        });
        if app().report.with_untracked(|report| report.tab) != tab {
            app().edit(Edit::Tab(tab));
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
            (true, _) if index + 1 < report.cards.len() => self.show(report.tab, index + 1),
            (true, Some(&next)) => self.show(next, 0),
            (false, _) if index > 0 => self.show(report.tab, index - 1),
            (false, _) if place > 0 => self.show(tabs[place - 1], usize::MAX),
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

/// The screen that shows the results large, a card at a time.
pub fn presentation(alert: AnyView) -> AnyView {
    let running = Running(RwSignal::default());
    take_commands(Box::new(move |command| match command {
        StageCommand::Forward => running.step(true),
        StageCommand::Back => running.step(false),
        StageCommand::Escape => leave(),
    }));
    let index = Memo::new(move |_| app().report.with(|report| running.index(report)));
    let shown = Memo::new(move |_| {
        app().report.with(|report| Vec::from_iter(report.cards.get(index.get()).cloned()))
    });
    let titles = part(|report| report.cards.iter().map(|card| card.title.clone()).collect());
    let choose_card = move |index| running.show(app().report.with_untracked(|report| report.tab), index);
    let (slider_menu, controls) = sliders(shown);
    let holder = NodeRef::<leptos::html::Div>::new();
    Effect::new(move |_| _ = holder.get().map(|holder| holder.focus()));
    view! {
        <section class="stage presented" aria-label="Presentation">
            <header class="stage-bar">
                <div class="stage-menus">{tab_menu()}{menu("Card", titles, index, Box::new(choose_card))}{slider_menu}</div>
                {tools("Leave presentation mode", leave)}
            </header>
            {alert}
            <div class="stage-card" node_ref=holder role="group" aria-label="The card on show" tabindex="0">
                {each(shown, |card| format!("{:?}", card.topic), card)}
            </div>
            <div class="stage-controls">{controls}</div>
            <nav class="stage-way" aria-label="Cards">
                {button("", "Previous", move || running.step(false))}
                {button("primary", "Next", move || running.step(true))}
            </nav>
        </section>
    }
    .into_any()
}
