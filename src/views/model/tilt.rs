//! The coefficients, the tests of equal distributions, and what pooling gains.

use super::splines::with_splines;
use crate::analysis::Analysis;
use crate::model::fit::inference::{Inferred, Test, TestKind, has_tilt};
use crate::report::{Card, Cell, ResultTable, Topic, even_columns};
use crate::results::goodness::LEVEL;
use crate::results::odds_ratios::variable_test;
use crate::results::tilt::{
    basis_test, coefficients, equality_tests, exposure_linearity, splined, true_coefficients,
};
use crate::text::{count, fixed};
use crate::views::common::Detail;
use crate::views::common::design::fit_note;
use crate::views::common::names::{group_cell, label, reference_name};

fn beta_label(analysis: &Analysis, column: usize) -> String {
    analysis
        .model()
        .tilt
        .layout
        .column(column)
        .named_by(analysis.study(), |variable| label(analysis, variable))
}

/// The estimate, the truth if it is known, the standard error and the interval, all to the same digit.
fn estimate_cells(coefficient: Inferred, truth: Option<f64>) -> [Cell; 4] {
    let (value, error) = (coefficient.estimate.value, coefficient.estimate.standard_error);
    let scale = value.abs().clamp(error / 10.0, 10.0 * error).max(1e-9 * value.abs());
    [
        Cell::at_scale(value, scale),
        truth.map(|truth| Cell::at_scale(truth, scale)).unwrap_or_default(),
        Cell::at_scale(error, scale),
        Cell::interval(coefficient.interval, scale),
    ]
}

fn coefficient_table(analysis: &Analysis, detail: Detail) -> ResultTable {
    let (found, truth, cases) =
        (coefficients(analysis), true_coefficients(analysis), analysis.study().cases());
    let mut table = ResultTable::new(["Group", "Term", "Estimate", "True", "SE", "95% CI", "p"]);
    let (truth, tilt, splined) = (truth.as_ref(), &analysis.model().tilt, splined(&analysis.fitted));
    let is_in_spline =
        |column| splined.iter().any(|variable| tilt.layout.column(column).term().holds(variable));
    for group in cases.clone() {
        let name = if cases.len() > 1 { group_cell(analysis, group) } else { Cell::default() };
        if let Some(alphas) = &found.alphas {
            let mut cells = estimate_cells(alphas[group], truth.map(|truth| truth[0]));
            if !has_tilt(tilt, group, LEVEL) {
                cells[2..].fill(Cell::absent());
            }
            table.row([name.clone(), "α".into()].into_iter().chain(cells));
        }
        for (column, &beta) in
            found.betas[group].iter().enumerate().filter(|&(column, _)| !is_in_spline(column))
        {
            let mut row = vec![name.clone(), format!("β {}", beta_label(analysis, column)).into()];
            row.extend(estimate_cells(beta, truth.map(|truth| truth[column + 1])));
            row.extend((detail == Detail::Full).then(|| Cell::p_value(beta.p_value)));
            table.row(row);
        }
    }
    even_columns(&mut table.rows, 2..6);
    table.without_empty_columns()
}

fn test_name(kind: TestKind) -> &'static str {
    match kind {
        TestKind::LikelihoodRatio => "Likelihood ratio",
        TestKind::Wald => "Wald",
        TestKind::F => "Wald F",
        TestKind::RaoScott => "Rao-Scott",
        TestKind::Fisher => "Fisher's exact",
        TestKind::Score => "Score",
    }
}

/// The table of the tilt's coefficients.
pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let compared =
        if analysis.study().cases().len() == 1 { analysis.group_label(0) } else { "each group".into() };
    let title = match detail {
        // It leaves a line more for the curves.
        Detail::Brief if !splined(&analysis.fitted).is_empty() => format!("The model: tilt of {compared}"),
        _ => format!("The model: tilt of {compared} against {}", reference_name(analysis)),
    };
    let (mut card, table) = (Card::new(Topic::Tilt, title), coefficient_table(analysis, detail));
    // Where every variable has a curve, α alone would say nothing.
    let has_betas = splined(&analysis.fitted).len() < analysis.study().variables().len();
    card.tables.extend((has_betas || detail == Detail::Full).then_some(table));
    card.notes.extend(fit_note(analysis).filter(|_| !analysis.fitted.is_enlarged()));
    let lacks_interval =
        analysis.study().cases().any(|group| !has_tilt(&analysis.model().tilt, group, LEVEL));
    let card = card.note_if(
        lacks_interval && !analysis.study().is_matched(),
        "α has a CI only where a Wald test shows that the group differs from the reference.",
    );
    let mut card = with_splines(analysis, card, detail);
    card.notes.extend(analysis.study().is_matched().then(|| "A matched fit has no intercept α.".to_owned()));
    if detail == Detail::Full && analysis.fitted.is_enlarged() {
        return card.wide().note("The curves come from this tilt. The odds ratios come from a separate logistic regression, which adds no splines unless you ask.");
    } else if detail == Detail::Full {
        return card.wide().note("Each β is for one unit of its term. Where its variable has no other term, exp β is an odds ratio.");
    }
    Card { wide: analysis.study().cases().len() > 1, ..card }.in_brief()
}

/// The table of the tests on the tilt, beginning with whether the groups differ at all.
pub fn tests_card(analysis: &Analysis) -> Card {
    let mut table = ResultTable::new(["Of", "Test", "Statistic", "d.f.", "p"]);
    let mut add = |subject: &str, test: Test| {
        table.row([
            subject.into(),
            test_name(test.kind).into(),
            Cell::fixed(test.statistic, 2),
            Cell::count(test.degrees),
            Cell::p_value(test.p_value),
        ]);
    };
    equality_tests(analysis).available().into_iter().for_each(|test| add("All variables", test));
    for variable in analysis.study().variables().filter(|_| analysis.study().variables().len() > 1) {
        variable_test(analysis, variable).into_iter().for_each(|test| add(label(analysis, variable), test));
    }
    let response = analysis.study().response_number().map(|response| label(analysis, response));
    basis_test(analysis).into_iter().for_each(|found| add("Adding splines", found.test));
    if let Some((found, response)) = exposure_linearity(analysis).zip(response) {
        add(&format!("Spline of {response}"), found.test);
    }
    let spared = response.filter(|_| basis_test(analysis).is_some());
    let mut card = Card::new(Topic::Tests, "Do the groups differ?")
        .table(table)
        .note(
            "Each tests that all the βs of its variables are zero, and takes the rest of the model as given.",
        )
        .note_if(
            analysis.fitted.is_enlarged(),
            "The test of all variables uses the tilt's terms. The other tests use the model of the odds ratios.",
        )
        .note_if(
            analysis.study().survey().is_some(),
            "A survey has no likelihood, so its tests are design-based.",
        );
    card.notes.extend(spared.map(|response| format!("“Adding splines” adds none for {response}.")));
    card
}

/// What pooling adds to each group's effective size.
pub fn sizes_card(analysis: &Analysis) -> Card {
    let mut table =
        ResultTable::new(["Group", "Subjects", "Effective size", "Gain", "Left out as incomplete"]);
    for group in analysis.groups() {
        let effective = analysis.model().effective_size(group);
        let gain = effective / analysis.study().subjects(group);
        table.row([
            group_cell(analysis, group),
            Cell::count(analysis.sample().groups[group].used),
            Cell::shown_as(effective, count(effective.round() as usize)),
            Cell::shown_as(gain, format!("×{}", fixed(gain, 2))),
            Cell::count(analysis.sample().groups[group].incomplete),
        ]);
    }
    Card::new(Topic::Sizes, "What pooling gains")
        .table(table)
        .note("The effective size takes β as known, so it overstates what a small group gains.")
        .note_if(
            analysis.study().survey().is_some(),
            "The gain is relative to the group's own weighted sample. Neither allows for clusters.",
        )
}
