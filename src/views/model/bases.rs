//! The named bases side by side, and the terms one by one.

use crate::analysis::Analysis;
use crate::model::error::FitError;
use crate::model::terms::term::Term;
use crate::numeric::summary::extent;
use crate::report::{Card, Cell, Control, Fieldset, ResultTable, Topic};
use crate::results::bases::{BasisScore, CLEAR_AIC_GAIN, Unscored, rivals};
use crate::results::labels::term_label;
use crate::settings::Edit;
use crate::text::{listed, p_statement, significant};
use crate::views::common::design::firth_switch;

/// With more variables than this, a list of every possible term is too long to use.
const MOST_VARIABLES_LISTED: usize = 12;

fn remark(unscored: &Unscored) -> &'static str {
    match unscored {
        Unscored::TooSlow => "slow to fit: use it to see its AIC",
        Unscored::NoLikelihood => "",
        Unscored::Refused(FitError::Domain { .. }) => "needs values above zero",
        Unscored::Refused(FitError::Separated { .. } | FitError::EmptyCells(_) | FitError::NoConvergence) => {
            "separates the groups"
        }
        Unscored::Refused(FitError::Collinear { .. } | FitError::Constant(_)) => "has collinear terms",
        Unscored::Refused(_) => "has too many terms",
    }
}

/// The table that compares rival bases for the tilt.
pub fn card(analysis: &Analysis) -> Card {
    let rivals = rivals(analysis);
    let scores: Vec<&BasisScore> = rivals.iter().filter_map(|rival| rival.score.as_ref().ok()).collect();
    let [least_aic, _] = extent(scores.iter().map(|score| score.aic));
    let [least_bic, _] = extent(scores.iter().map(|score| score.bic));
    let mut table = ResultTable::new([
        "Basis",
        "d.f.",
        "AIC",
        "BIC",
        "LR against equal",
        "LR against linear",
        "p",
        "Remark",
        "",
    ]);
    for rival in rivals.iter() {
        let mut row = vec![Cell::from(rival.basis.label()).strong(rival.in_use)];
        if let Ok(score) = &rival.score {
            row.extend([
                Cell::count(score.degrees),
                Cell::fixed(score.aic, 1).strong(score.aic == least_aic),
                Cell::fixed(score.bic, 1).strong(score.bic == least_bic),
                Cell::fixed(score.likelihood_ratio, 1),
            ]);
            row.extend(
                score
                    .against_linear
                    .into_iter()
                    .flat_map(|[gain, p]| [Cell::fixed(gain, 1), Cell::p_value(p)]),
            );
        }
        row.resize(7, if scores.is_empty() { Cell::default() } else { Cell::absent() });
        row.push(if rival.in_use { "in use" } else { rival.score.as_ref().err().map_or("", remark) }.into());
        row.extend((!rival.in_use).then(|| Cell::button("Use", Edit::Basis(rival.basis.clone()))));
        table.row(row);
    }
    let mut card = Card::new(Topic::Bases, "The shape of the tilt: which basis?").wide();
    card = card.controls(firth_switch(analysis.settings, analysis.study()));
    card.controls.extend(term_switches(analysis));
    card.notes.extend(ladder_note(analysis));
    if scores.is_empty() {
        return card
            .table(table.without_empty_columns())
            .note("This fit does not maximise a plain likelihood, so it has no AIC or BIC.");
    }
    card.table(table).note(format!(
        "Lower AIC and BIC are better; the lowest are in bold, and differences under {} mean little. LR is the likelihood ratio.",
        significant(CLEAR_AIC_GAIN, 1),
    ))
}

fn ladder_note(analysis: &Analysis) -> Option<String> {
    let tests = listed(analysis.fitted.ladder.as_ref()?.tests.iter().map(|rung| {
        let [smaller, larger] = [&rung.smaller, &rung.larger].map(|basis| basis.label().to_lowercase());
        format!("{smaller} against {larger} ({})", p_statement(rung.test.p_value))
    }));
    (!tests.is_empty()).then(|| {
        format!(
            "Tiltlab takes the simplest basis that no larger one beats at the 1% level. It tested {tests}."
        )
    })
}

fn term_switches(analysis: &Analysis) -> Option<Fieldset> {
    let study = analysis.study();
    let fitted = &analysis.model().tilt.specification.terms;
    let current: Vec<_> = fitted.iter().map(|term| term.named(study)).collect();
    let switch = |term: Term| {
        let (label, term) = (term_label(analysis, term), term.named(study));
        Control::toggle(label, current.contains(&term), |on| Edit::Term {
            term: term.clone(),
            on,
            current: current.clone(),
        })
    };
    let is_optional = |term: &Term| match term {
        // An adjustment variable is in the model for as long as it has that role.
        Term::Linear(only) => !study.adjustment_numbers().contains(only),
        Term::CurveProduct(measurement, _) => fitted.iter().any(|own| own.curves(measurement)),
        _ => true,
    };
    (study.variables().len() <= MOST_VARIABLES_LISTED).then(|| {
        Fieldset::named(
            "Choose terms one by one",
            Term::all(study).into_iter().filter(is_optional).map(switch),
        )
        .folded(true)
    })
}
