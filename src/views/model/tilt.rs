//! The coefficients, the tests of equal distributions, and what pooling gains.

use crate::model::fit::inference::{Inferred, TestKind};
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::analysis::Analysis;
use crate::results::tilt::{coefficients, equality_tests, true_coefficients};
use crate::text::{at_scale, count, fixed, listed, p_statement};
use crate::views::common::Detail;
use crate::views::common::names::{group_cell, reference_name};

/// An odds ratio and its interval. A ratio per gram is all but 1, so digits follow the error.
fn odds_cells(beta: Inferred) -> [Cell; 2] {
    let show = |log: f64| match log.exp() {
        odds if odds.is_infinite() => "> 1e308".into(),
        0.0 => "< 1e−308".into(),
        odds => at_scale(odds, odds * (10.0 * beta.estimate.error).min(1.0)),
    };
    let [low, high] = beta.interval.map(show);
    [
        Cell::shown_as(beta.estimate.value.exp(), show(beta.estimate.value)),
        Cell { ends: Some(beta.interval.map(f64::exp)), ..Cell::figures(format!("{low} to {high}")) },
    ]
}

/// The estimate, the truth if it is known, the standard error and the interval, all to the same digit.
fn estimate_cells(coefficient: Inferred, truth: Option<f64>) -> [Cell; 4] {
    let (value, error) = (coefficient.estimate.value, coefficient.estimate.error);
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
    let mut table = ResultTable::new([
        "Group",
        "Term",
        "Estimate",
        "True",
        "SE",
        "95% interval",
        "Odds ratio",
        "Its 95% interval",
        "p",
    ]);
    for group in cases.clone() {
        let name = if cases.len() > 1 { group_cell(analysis, group) } else { Cell::default() };
        if let Some(alphas) = &found.alphas {
            table.row(
                [name.clone(), "α".into()]
                    .into_iter()
                    .chain(estimate_cells(alphas[group], truth.map(|truth| truth[0]))),
            );
        }
        for (column, &beta) in found.betas[group].iter().enumerate() {
            let mut row = vec![name.clone(), format!("β {}", found.names[column]).into()];
            row.extend(estimate_cells(beta, truth.map(|truth| truth[column + 1])));
            let [odds, odds_interval] = odds_cells(beta);
            match detail {
                Detail::Full => row.extend([odds, odds_interval, Cell::p_value(beta.p_value)]),
                Detail::Brief => row.extend(truth.is_none().then_some(odds)),
            }
            table.row(row);
        }
    }
    table.without_empty_columns()
}

pub fn test_name(kind: TestKind) -> &'static str {
    match kind {
        TestKind::LikelihoodRatio => "Likelihood ratio",
        TestKind::Wald => "Wald",
        TestKind::F => "Wald F",
    }
}

pub fn card(analysis: &Analysis, detail: Detail) -> Card {
    let compared =
        if analysis.study().cases().len() == 1 { analysis.group_name(0) } else { "each group".into() };
    let card = Card::new(Topic::Tilt, format!("Tilt of {compared} against {}", reference_name(analysis)))
        .table(coefficient_table(analysis, detail));
    if detail == Detail::Full {
        return card.wide().note("An odds ratio is exp β: the change in the odds of the group for one unit of the term, with the other terms held.");
    }
    let tests = equality_tests(analysis).available().into_iter().map(|test| {
        let name = test_name(test.kind).replace("Likelihood", "likelihood");
        format!("{name} {} ({})", fixed(test.statistic, 1), p_statement(test.p_value))
    });
    let sizes = analysis.groups().map(|group| {
        let effective = analysis.model().effective_size(group).round() as usize;
        format!(
            "{} {} → {}",
            analysis.group_name(group),
            count(analysis.study().size(group)),
            count(effective)
        )
    });
    card.note(format!(
        "Equal distributions, {} d.f.: {}.",
        analysis.model().tilt.slope_count(),
        Vec::from_iter(tests).join(", ")
    ))
    .note(format!("Rows → effective size: {}.", listed(sizes)))
}

pub fn tests_card(analysis: &Analysis) -> Card {
    let mut table = ResultTable::new(["Test", "χ²", "d.f.", "p"]);
    for test in equality_tests(analysis).available() {
        table.row([
            test_name(test.kind).into(),
            Cell::fixed(test.statistic, 2),
            Cell::count(test.degrees),
            Cell::p_value(test.p_value),
        ]);
    }
    Card::new(Topic::Tests, "Are the distributions equal?")
        .table(table)
        .note("Each tests that every β is zero, and takes the model as given.")
}

pub fn sizes_card(analysis: &Analysis) -> Card {
    let mut table = ResultTable::new(["Group", "Rows", "Effective size", "Gain", "Left out as incomplete"]);
    for group in analysis.groups() {
        let effective = analysis.model().effective_size(group);
        let gain = effective / analysis.study().subjects(group);
        table.row([
            group_cell(analysis, group),
            Cell::count(analysis.study().size(group)),
            Cell::shown_as(effective, count(effective.round() as usize)),
            Cell::shown_as(gain, format!("×{}", fixed(gain, 2))),
            Cell::count(analysis.sample().groups[group].incomplete),
        ]);
    }
    Card::new(Topic::Sizes, "What pooling gains")
        .table(table)
        .note("The effective size takes β as known, so it overstates what a small group gains.")
}
