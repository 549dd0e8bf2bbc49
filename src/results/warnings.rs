//! The limits of the data, for a result that was nevertheless computed. A doubt about the data is a question instead.

use std::rc::Rc;

use serde::Serialize;

use super::labels::{amount, group_in_prose, label};
use super::model_warnings::model_warnings;
use super::population::{NoPopulation, Population};
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::input::sample::GroupAccount;
use crate::input::wording::column_label;
use crate::model::study::Weights;
use crate::model::terms::term::Term;
use crate::numeric::summary::extent;
use crate::settings::{Edit, Field, Message, Rule, Scalar, Selector};
use crate::text::{count, counted, exact, listed, percent, significant, some_of};

const FEW_ROWS_A_TERM: usize = 5;
/// One row with this share of a group's mass or weight all but decides its results.
const DOMINANT_SHARE: f64 = 0.25;

/// With this share of the subjects left out, those that remain may not stand for them.
const MANY_LOST: f64 = 0.2;

/// What the cached warnings call each group and each variable.
#[derive(Serialize)]
struct Names {
    groups: Vec<String>,
    variables: Vec<String>,
}

/// A limit of the data.
struct DataLimit {
    warning: Message,
    /// As a clause of the summary, if it bears on whether to trust the result.
    in_brief: Option<String>,
}

impl DataLimit {
    fn new(warning: Message, in_brief: String) -> Self {
        Self { warning, in_brief: Some(in_brief) }
    }
}

/// Those about the rows, the fit and the bandwidths.
pub fn warnings(analysis: &Analysis) -> Vec<Message> {
    let mut warnings = [&analysis.inputs.formula_warnings[..], &analysis.sample().warnings].concat();
    for lost in &analysis.sample().lost_levels {
        warnings.push(lost.warning(column_label(analysis.settings, &analysis.inputs, &lost.column)));
    }
    warnings.extend(data_limits(analysis).iter().map(|limit| limit.warning.clone()));
    warnings.extend(subset_of_rows(analysis));
    warnings.extend(model_warnings(analysis));
    warnings.extend(unused_marker_settings(analysis));
    warnings
        .extend((0..analysis.chosen_bandwidths.len()).filter_map(|group| search_warning(analysis, group)));
    warnings
}

fn unused_marker_settings(analysis: &Analysis) -> Option<Message> {
    let cause = match Population::of(analysis).err()? {
        NoPopulation::NoMarker if analysis.settings.cutoff.or(analysis.settings.prevalence).is_some() => {
            "A cut-off and a prevalence need two groups and a measured exposure, so they are not used."
        }
        NoPopulation::Matched if analysis.settings.prevalence.is_some() => {
            "The prevalence is not used, since matched controls do not represent the population."
        }
        _ => return None,
    };
    let forget =
        [Scalar::Cutoff, Scalar::Prevalence].map(|scalar| Edit::Enter(Field::Scalar(scalar), String::new()));
    Some(Message::new(cause).offer("Clear them", Edit::All(forget.into())))
}

/// The limits of the data that call for care, each as a clause.
pub fn reservations(analysis: &Analysis) -> Vec<String> {
    let mut clauses = Vec::from_iter(data_limits(analysis).iter().filter_map(|limit| limit.in_brief.clone()));
    let total =
        |part: fn(&GroupAccount) -> usize| analysis.sample().groups.iter().map(part).sum::<usize>() as f64;
    let lost = total(|group| group.incomplete + group.unusable);
    let share = lost / (lost + total(|group| group.used));
    if share >= MANY_LOST {
        clauses.push(format!("{} of the subjects could not be used", percent(share)));
    }
    clauses
}

fn data_limits(analysis: &Analysis) -> Rc<Vec<DataLimit>> {
    let names = Names {
        groups: analysis.groups().map(|group| group_in_prose(analysis, group)).collect(),
        variables: analysis.study().variables().map(|variable| label(analysis, variable).into()).collect(),
    };
    let input = (names, analysis.settings.data.simulation.is_some());
    analysis.fitted.cached((), input, |fitted, (), (names, is_simulated)| {
        let mut limits: Vec<DataLimit> =
            fitted.study().groups().flat_map(|group| group_limits(fitted, group, names)).collect();
        limits.extend(far_rows(fitted, names).filter(|_| !is_simulated));
        limits.extend(study_limits(fitted, names));
        limits
    })
}

/// For results whose kernel sums were approximate.
pub fn approximation() -> Message {
    let text = "With this many subjects, the curves and densities are approximated, to within 0.001 of the response's standard deviation, or of a density's peak.";
    Message::new(text).offer("Use exact sums", Edit::switch(Scalar::Exact, true))
}

/// For cross-validation criteria that come from subsamples.
pub fn subsampled_criteria() -> Message {
    let text = "With this many subjects, the cross-validation criteria are estimated from random subsamples, and have a sampling error of their own.";
    Message::new(text).offer("Use exact sums", Edit::switch(Scalar::Exact, true))
}

fn place(fitted: &Fitted, row: usize, names: &Names) -> String {
    format!("data row {} of {}", fitted.sample.file_rows[row], names.groups[fitted.study().group_of(row)])
}

fn group_limits(fitted: &Fitted, group: usize, names: &Names) -> Vec<DataLimit> {
    let (study, name, mut limits) = (fitted.study(), &names.groups[group], Vec::new());
    let is_same = |&other: &usize| {
        let same_points = study
            .rows(group)
            .zip(study.rows(other))
            .all(|(a, b)| study.point(a) == study.point(b) && study.weights.of(a) == study.weights.of(b));
        study.size(other) == study.size(group) && same_points
    };
    let mut add =
        |fact: String, sequel: &str| limits.push(DataLimit::new(Message::new(fact.clone() + sequel), fact));
    if let Some(other) = (0..group).find(is_same) {
        add(
            format!("{} and {name} hold identical rows", names.groups[other]),
            ". Was the same file added twice?",
        );
    }
    let (subjects, columns) = (study.subjects(group).round() as usize, fitted.odds_tilt.layout.width());
    if subjects < FEW_ROWS_A_TERM * (columns + 1) {
        let size = match &study.weights {
            Weights::Survey(_) => format!(
                "{}, with an effective sample size of only {subjects},",
                counted(study.size(group), "subject")
            ),
            Weights::Equal | Weights::Counts(_) => format!("only {}", counted(subjects, "subject")),
        };
        add(
            format!("{name} has {size} for {}", counted(columns, "term")),
            ", so CIs and p-values are rough.",
        );
    }
    for variable in study.smoothed() {
        let [low, high] = extent(study.values(group, variable).iter().copied());
        if low == high {
            let sequel = ", which a tilt of the other groups cannot describe. Consider leaving it out.";
            add(format!("“{}” is constant in {name}", names.variables[variable]), sequel);
        }
    }
    // Without weights no mass exceeds 1/n_l, so one row can dominate only a tiny group.
    let is_survey = matches!(study.weights, Weights::Survey(_));
    let (shares, total, of) = match is_survey {
        true => (fitted.model.own_weights(group), study.total_weight(group), "weight"),
        false => (&fitted.model.masses[group][..], 1.0, "mass"),
    };
    let heaviest = shares.iter().map(|share| share / total).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    let matters = is_survey || study.response.is_some();
    if let Some((row, mass)) = heaviest.filter(|&(_, share)| share >= DOMINANT_SHARE && matters) {
        let (row, share) = (place(fitted, row, names), percent(mass));
        let holds = format!("holds {share} of the {of} of {name}, whose results rest largely on it.");
        let warning = Message::new(format!("One subject ({row}) {holds}"))
            .or_anonymously(format!("One subject {holds}"));
        limits.push(DataLimit::new(warning, format!("the results of {name} rest largely on one subject")));
    }
    limits
}

fn far_rows(fitted: &Fitted, names: &Names) -> impl Iterator<Item = DataLimit> {
    let study = fitted.study();
    study.variables().filter_map(move |variable| {
        let (measurement, location) = (study.measurement(variable)?, fitted.extent(variable).location);
        let row = measurement.values.iter().position(|&value| location.is_far(value))?;
        let (name, value) = (&names.variables[variable], exact(measurement.values[row]));
        let far = "far from all other values. It stays in the analysis and can dominate β, the bandwidths and the errors; the plots' axes leave it out.";
        let text = format!("“{name}” is {value} in {}, {far}", place(fitted, row, names));
        let warning = Message::new(text).or_anonymously(format!("In “{name}”, one value is {far}"));
        Some(DataLimit::new(warning, format!("one value of {name} is far from all the others")))
    })
}

fn study_limits(fitted: &Fitted, names: &Names) -> Vec<DataLimit> {
    let mut limits = Vec::new();
    if let Some((term, with)) = &fitted.odds_tilt.nearly_collinear {
        let label = |term: &Term| term.map(|&variable| names.variables[variable].clone()).label();
        let [term, with] = [&[*term], &with[..]].map(|terms| some_of(terms.iter().map(label)));
        let fact = format!("{term} is nearly collinear with {with}");
        let warning =
            format!("{fact}, so their separate coefficients mean little. Consider leaving one out.");
        limits.push(DataLimit::new(Message::new(warning), fact));
    }
    if fitted.sample.unlabelled > 0 {
        let text = format!("Left out for having no group: {}.", counted(fitted.sample.unlabelled, "row"));
        limits.push(DataLimit { warning: Message::new(text), in_brief: None });
    }
    limits
}

fn subset_of_rows(analysis: &Analysis) -> Option<Message> {
    let is_known = analysis.study().response.is_some() && !analysis.awaits_checks();
    let rows = count(is_known.then(|| analysis.model().distributions().subset)??);
    Some(Message::new(format!(
        "With this many subjects and variables, Ĝ, G̃ and the measures of fit are evaluated at a random {rows} subjects."
    )))
}

fn search_warning(analysis: &Analysis, group: usize) -> Option<Message> {
    let (chosen, name) = (&analysis.chosen_bandwidths[group], group_in_prose(analysis, group));
    if chosen.search_failed {
        return Some(Message::new(format!(
            "No fold could be fitted, so {name} has its AMISE bandwidths instead."
        )));
    }
    let is_floored =
        |&v: &usize| chosen.automatic.floored[v] && chosen.widths[v] == chosen.automatic.bandwidths[v];
    let with_width = |v: usize| {
        format!("“{}” ({})", label(analysis, v), amount(analysis, &significant(chosen.widths[v], 3), v))
    };
    let floored = listed(analysis.study().smoothed().filter(is_floored).map(with_width));
    if !floored.is_empty() {
        let text = format!(
            "In {name}, the bandwidth of {floored} stopped at its lower limit. The values are rounded or tied, which would drive the search to zero."
        );
        let amise = Rule { selector: Selector::Amise, ..chosen.rule };
        return Some(Message::new(text).offer("Use AMISE", Edit::Rule { group: None, rule: amise }));
    }
    let text = format!("The bandwidth search for {name} used random subsamples of the subjects.");
    chosen.automatic.approximate.then(|| Message::new(text))
}
