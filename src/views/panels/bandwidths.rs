//! The bandwidth sliders.

use crate::analysis::Analysis;
use crate::analysis::bandwidths::selectors;
use crate::model::estimate::regression::Estimator;
use crate::numeric::summary::{extent, geometric_mean};
use crate::report::{Control, Fieldset, Input, Panel, Slider};
use crate::settings::{Edit, Field, Rule, Selector, Tab};
use crate::views::common::names::{ink, label, unit};
use crate::views::curves::bandwidths::sparing_others;

/// Sliders reach this factor either side of the default.
const REACH: f64 = 10.0;
/// With more sliders than this, only the first group's start open.
const OPEN_SLIDERS: usize = 12;

/// None when nothing is smoothed.
pub fn panel(analysis: &Analysis, tab: Tab) -> Option<Panel> {
    let (settings, variables) = (&analysis.settings.bandwidths, analysis.study().smoothed());
    let rule = analysis.chosen_bandwidths.first()?.rule;
    let is_mixed = settings.is_by_hand() || analysis.chosen_bandwidths.iter().any(|group| group.rule != rule);
    let mut options = Vec::new();
    for common in [false, true] {
        for option in selectors(&analysis.fitted).into_iter().map(|selector| Rule { selector, common }) {
            options.push((
                plain_name(option),
                !is_mixed && option == rule,
                Edit::Rule { group: None, rule: option },
            ));
        }
    }
    options.extend(is_mixed.then(|| ("By hand".to_owned(), true, Edit::Linked(settings.linked))));
    let linking = Control::toggle("Same for all groups", settings.linked, Edit::Linked);
    let mut fieldsets = vec![Fieldset::plain([Control::select("Chosen by", options), linking])];

    let are_all_idle = variables.clone().all(|variable| !moves_something(analysis, tab, variable));
    let remark = move |variable| {
        if are_all_idle || moves_something(analysis, tab, variable) {
            ""
        } else {
            "This one has no effect on these plots"
        }
    };
    let sliders =
        |group| variables.clone().map(move |variable| slider(analysis, group, variable, remark(variable)));
    if settings.linked {
        fieldsets.push(Fieldset::named("All groups", sliders(None)));
    } else {
        let are_many = analysis.groups().len() * variables.len() > OPEN_SLIDERS;
        for group in analysis.groups() {
            let fieldset = Fieldset::named(analysis.group_label(group), sliders(Some(group)));
            fieldsets.push(fieldset.inked(ink(analysis, group)).folded(are_many && group > 0));
        }
    }
    let lacks_unit = variables.clone().any(|variable| unit(analysis, variable).is_empty());
    let notes = [
        (are_all_idle, "These have no effect on this tab."),
        (lacks_unit, "A larger bandwidth gives a smoother curve. Each is in its variable's own units."),
    ];
    let notes = notes.into_iter().filter(|&(applies, _)| applies).map(|(_, note)| note.to_owned()).collect();
    Some(Panel { title: "Smoothing (bandwidths)".into(), fieldsets, notes })
}

/// Whether a variable's bandwidth changes anything on a tab.
fn moves_something(analysis: &Analysis, tab: Tab, variable: usize) -> bool {
    match tab {
        Tab::Overview if analysis.has_curves() => {
            let reaches = |&estimator: &Estimator| match variable == analysis.response() {
                true => estimator == Estimator::Published,
                false => estimator.uses_bandwidths(),
            };
            analysis.shown_curves().iter().chain([&analysis.estimator()]).any(reaches)
        }
        Tab::Overview | Tab::Groups | Tab::Curves | Tab::Repeat => true,
        Tab::Compare => analysis.has_curves(),
        Tab::Data | Tab::Model | Tab::Fit => false,
    }
}

fn plain_name(rule: Rule) -> String {
    let name = match rule.selector {
        Selector::Amise => "Rule of thumb (AMISE)",
        Selector::Cv => "Cross-validation",
        Selector::CvSimple => "Simplified cross-validation",
        Selector::HeldOut => "Held-out error",
    };
    if rule.common { format!("{name}, one for all variables") } else { name.into() }
}

/// For one group, or with none for all of them.
fn slider(analysis: &Analysis, group: Option<usize>, variable: usize, remark: &str) -> Control {
    let groups = group.map_or(analysis.groups(), |group| group..group + 1);
    let (name, key) =
        (analysis.study().name(variable), group.map(|group| analysis.group_key(group).to_owned()));
    let mark = |selector| {
        let rule = Rule { selector, ..analysis.chosen_bandwidths[groups.start].rule };
        let widths =
            groups.clone().map(|group| Some(analysis.selection(group, rule).0?.bandwidths[variable]));
        Some((rule.label(), geometric_mean(widths.collect::<Option<Vec<f64>>>()?.into_iter())))
    };
    let marks: Vec<(String, f64)> = selectors(&analysis.fitted).into_iter().filter_map(mark).collect();
    let default = geometric_mean(groups.clone().map(|group| analysis.model().amise(group)[variable]));
    // One far row inflates the default, and the slider must still reach the scale of the other rows.
    let least = default.min(analysis.fitted.extent(variable).location.spread) / REACH;
    let range = extent(marks.iter().map(|(_, width)| *width).chain([least, default * REACH]));
    let is_moved = groups
        .clone()
        .any(|group| analysis.settings.bandwidths.fixed_at(analysis.group_key(group), name).is_some());
    let field = Field::Bandwidth { group: key.clone(), variable: name.into() };
    let mut reset = Edit::ResetBandwidth { group: key, variable: name.into() };
    if let Some(group) = group {
        reset = sparing_others(analysis, group, variable..variable + 1, reset);
    }
    let owner = group.map_or("all groups".into(), |group| analysis.group_label(group));
    let slider = Slider {
        unit: unit(analysis, variable).into(),
        marks,
        remark: remark.into(),
        reset: Some((reset, is_moved)),
        ..Slider::new(
            format!("Bandwidth for {} in {owner}", label(analysis, variable)),
            field,
            analysis.bandwidths(groups.start)[variable],
            range,
            None,
        )
    };
    Control::new(label(analysis, variable), Input::Slider(slider))
}
