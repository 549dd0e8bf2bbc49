//! What could mislead in a result that was nevertheless computed.

use super::analysis::Analysis;
use super::backlog::awaits_checks;
use super::fitted::Fitted;
use super::labels::{amount, group_in_prose, label};
use super::model_warnings::model_warnings;
use crate::input::read_file::offer_fixes;
use crate::input::variables::unshared;
use crate::input::wording::column_label;
use crate::model::terms::term::Term;
use crate::numeric::summary::extent;
use crate::settings::{Edit, Message, Rule, Scalar, Selector};
use crate::text::{count, counted, exact, listed, percent, significant, some_of};

const FEW_ROWS_A_TERM: usize = 5;
/// A row this many spreads from the median decides every mean and variance by itself.
const FAR_SPREADS: f64 = 1000.0;

/// What the cached warnings call each group and each variable.
#[derive(PartialEq)]
struct Names {
    groups: Vec<String>,
    variables: Vec<String>,
}

/// Those about the files, the rows, the fit and the bandwidths.
pub fn warnings(analysis: &Analysis) -> Vec<Message> {
    let mut warnings = reading_warnings(analysis);
    warnings.extend_from_slice(&analysis.inputs.formula_doubts);
    warnings.extend_from_slice(&analysis.sample().doubts);
    for lost in &analysis.sample().lost_levels {
        warnings.push(lost.warning(column_label(analysis.settings, &analysis.inputs, &lost.column)));
    }
    let names = Names {
        groups: analysis.groups().map(|group| group_in_prose(analysis, group)).collect(),
        variables: analysis.study().variables().map(|variable| label(analysis, variable).into()).collect(),
    };
    let input = (names, analysis.settings.data.simulation.is_some());
    let about_rows = analysis.fitted.cached((), input, |fitted, (), (names, is_simulated)| {
        let mut messages: Vec<Message> =
            fitted.study().groups().flat_map(|group| group_warnings(fitted, group, names)).collect();
        messages.extend(far_rows(fitted, names).filter(|_| !is_simulated));
        messages.extend(study_warnings(fitted, names).into_iter().map(Message::new));
        messages
    });
    warnings.extend_from_slice(&about_rows);
    warnings.extend(subset_of_rows(analysis));
    warnings.extend(model_warnings(analysis));
    warnings
        .extend((0..analysis.chosen_bandwidths.len()).filter_map(|group| search_warning(analysis, group)));
    warnings
}

/// For results whose kernel sums were approximate.
pub fn approximation() -> Message {
    let text = "With this many rows, kernel sums are approximate: within 0.001 of the response's standard deviation, or of a density's peak.";
    Message::new(text).offer("Use exact sums", Edit::switch(Scalar::Exact, true))
}

/// For cross-validation criteria that come from subsamples.
pub fn subsampled_criteria() -> Message {
    let text = "With this many rows, the cross-validation criteria are estimated from seeded subsamples, and have a sampling error of their own.";
    Message::new(text).offer("Use exact sums", Edit::switch(Scalar::Exact, true))
}

fn reading_warnings(analysis: &Analysis) -> Vec<Message> {
    let Some(columns) = &analysis.inputs.columns else { return Vec::new() };
    let (data, variables) = (&analysis.settings.data, analysis.study().names(analysis.study().variables()));
    let mut warnings =
        Vec::from_iter((!data.has_variables()).then(|| unshared(columns, &variables)).flatten());
    for read in &columns.files {
        let used = variables.iter().chain(&data.group_column).filter_map(|name| read.find(name));
        let used: Vec<&String> = used.map(|column| &column.name).collect();
        // A column that stray text kept from being numbers is missed just when the variables are the default.
        let is_missed =
            |name: &String| !data.has_variables() && read.find(name).is_some_and(|c| c.numbers().is_none());
        let is_relevant = |name: &String| used.contains(&name) || is_missed(name);
        for note in read
            .table
            .notes
            .iter()
            .filter(|note| note.warning && note.column.as_ref().is_none_or(is_relevant))
        {
            let (file, column) = (&read.file.name, note.column.as_ref());
            let subject = column.map_or("the file".into(), |name| format!("“{name}”"));
            let message = Message::new(format!("{file}: {}", note.text)).or_anonymously(format!(
                "{file}: there is a doubt about how {subject} was read. It is not given here, since it may quote cells."
            ));
            warnings.push(offer_fixes(message, read.index, &note.fix));
        }
    }
    warnings
}

fn place(fitted: &Fitted, row: usize, names: &Names) -> String {
    format!("data row {} of {}", fitted.sample.file_rows[row], names.groups[fitted.study().group_of(row)])
}

fn group_warnings(fitted: &Fitted, group: usize, names: &Names) -> Vec<Message> {
    let (study, name, mut warnings) = (fitted.study(), &names.groups[group], Vec::new());
    let is_same = |&other: &usize| {
        let same_points = study
            .rows(group)
            .zip(study.rows(other))
            .all(|(a, b)| study.point(a) == study.point(b) && study.weights.of(a) == study.weights.of(b));
        study.size(other) == study.size(group) && same_points
    };
    if let Some(other) = (0..group).find(is_same) {
        warnings.push(format!(
            "{} and {name} hold identical rows. Was the same file added twice?",
            names.groups[other]
        ));
    }
    let (subjects, columns) = (study.subjects(group).round() as usize, fitted.model.tilt.layout.width());
    if subjects < FEW_ROWS_A_TERM * (columns + 1) {
        let terms = counted(columns, "term");
        warnings.push(format!(
            "{name} has only {subjects} rows for {terms}, so intervals and p-values are rough."
        ));
    }
    for variable in study.smoothed() {
        let [low, high] = extent(study.values(group, variable).iter().copied());
        if low == high {
            warnings.push(format!(
                "“{}” is constant in {name}, which a tilt of the other groups cannot describe. Consider leaving it out.",
                names.variables[variable]
            ));
        }
    }
    let mut warnings = Vec::from_iter(warnings.into_iter().map(Message::new));
    // No mass exceeds 1/n_l, so one row can dominate only a tiny group.
    let heaviest = fitted.model.masses[group].iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1));
    if let Some((row, &mass)) = heaviest.filter(|(_, mass)| **mass >= 0.25 && study.response.is_some()) {
        let (row, share) = (place(fitted, row, names), percent(mass));
        let holds = format!("holds {share} of the mass of {name}, whose results rest largely on it.");
        warnings.push(
            Message::new(format!("One row ({row}) {holds}")).or_anonymously(format!("One row {holds}")),
        );
    }
    warnings
}

fn far_rows(fitted: &Fitted, names: &Names) -> impl Iterator<Item = Message> {
    let study = fitted.study();
    study.variables().filter_map(move |variable| {
        let (measurement, location) = (study.measurement(variable)?, fitted.extent(variable).location);
        let row = measurement.values.iter().position(|value| (value - location.centre).abs() > FAR_SPREADS * location.spread)?;
        let (name, value) = (&names.variables[variable], exact(measurement.values[row]));
        let far = "far from all other rows. It stays in the analysis and can dominate β, the bandwidths and the errors; the plots' axes leave it out.";
        let text = format!("“{name}” is {value} in {}, {far}", place(fitted, row, names));
        Some(Message::new(text).or_anonymously(format!("In “{name}”, one row is {far}")))
    })
}

fn study_warnings(fitted: &Fitted, names: &Names) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Some((term, with)) = &fitted.model.tilt.nearly_collinear {
        let label = |term: &Term| term.map(|&variable| names.variables[variable].clone()).label();
        let [term, with] = [&[*term], &with[..]].map(|terms| some_of(terms.iter().map(label)));
        warnings.push(format!("{term} is nearly collinear with {with}, so their separate coefficients mean little. Consider leaving one out."));
    }
    if fitted.sample.unlabelled > 0 {
        warnings.push(format!("Left out for having no group: {}.", counted(fitted.sample.unlabelled, "row")));
    }
    warnings
}

fn subset_of_rows(analysis: &Analysis) -> Option<Message> {
    let is_known = analysis.study().response.is_some() && !awaits_checks(analysis);
    let rows = count(is_known.then(|| analysis.model().distributions().subset)??);
    Some(Message::new(format!(
        "With this many rows and variables, Ĝ, G̃ and the measures of fit are taken at a seeded subset of {rows} rows."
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
            "In {name}, the floor for rounded or tied data decided the bandwidth of {floored}: below it the criterion rewards ties."
        );
        let amise = Rule { selector: Selector::Amise, ..chosen.rule };
        return Some(Message::new(text).offer("Use AMISE", Edit::Rule { group: None, rule: amise }));
    }
    let text = format!("The bandwidth search for {name} used seeded subsamples of the rows.");
    chosen.automatic.approximate.then(|| Message::new(text))
}
