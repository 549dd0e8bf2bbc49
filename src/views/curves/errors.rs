//! Each estimator's errors, on the fitted rows and on held-out ones.

use crate::analysis::Analysis;
use crate::analysis::SlowResult;
use crate::engine::schedule::when_quick;
use crate::model::estimate::regression::Estimator;
use crate::report::{Card, Cell, ResultTable, Topic, even_columns};
use crate::results::curves::{evaluated_rows, gam_freedom, row_fits};
use crate::results::held_out;
use crate::text::{count, fixed, listed};
use crate::views::common::jobs::account;
use crate::views::common::names::group_cell;

const BIAS: &str = "The published estimator sums over observed responses, which pulls it toward the mean; the integral does not.";

/// Says so when errors and residuals are taken at a subset of the rows.
pub fn with_subset_note(analysis: &Analysis, card: Card) -> Card {
    let rows = evaluated_rows(&analysis.fitted, analysis.settings.accuracy()).len();
    let note =
        format!("The errors are for a random {} subjects. Exact sums and exports use them all.", count(rows));
    card.note_if(rows < analysis.study().len(), note)
}

/// The table of every estimator's errors in each group.
pub fn card(analysis: &Analysis) -> Card {
    let (estimators, held_out) = (Estimator::ALL, held_out::errors(analysis));
    let card = Card::new(Topic::Errors, "Errors of prediction").wide();
    if analysis.awaits_checks() || analysis.awaits(SlowResult::RowFits) {
        return card.pending();
    }
    let mut card = with_subset_note(analysis, card);
    let mut table = ResultTable::new([
        "Group",
        "Estimator",
        "MSE",
        "MAE",
        "Held-out MSE",
        "Held-out MAE",
        "R²_{1}",
        "R²_{2}",
    ]);
    for group in analysis.groups() {
        for (&estimator, fit) in estimators.iter().zip(row_fits(analysis, group, &estimators)) {
            let mut row = vec![group_cell(analysis, group), estimator.label().into()];
            let Some(fit) = fit else {
                table.row(row.into_iter().chain([Cell::absent(), Cell::absent()]));
                continue;
            };
            card.approximate |= fit.approximate;
            row.extend([Cell::number(fit.errors.mse, 4), Cell::number(fit.errors.mae, 4)]);
            let means = held_out.output().and_then(|errors| errors.means(group, estimator));
            row.extend(means.map(|means| means.map(|mean| Cell::number(mean, 4))).unwrap_or_default());
            row.extend([Cell::fixed(fit.errors.r2_1, 3), Cell::fixed(fit.errors.r2_2, 3)]);
            table.row(row);
        }
    }
    (2..6).for_each(|column| even_columns(&mut table.rows, column..column + 1));
    let freedom = |group| {
        let [additive, tensor] = gam_freedom(analysis, group)
            .map(|degrees| degrees.map_or("—".into(), |degrees| fixed(degrees, 1)));
        format!("{additive} and {tensor} in {}", analysis.group_label(group))
    };
    let mut card = card
        .stale(held_out.stale)
        .table(table.without_empty_columns())
        .note(BIAS)
        .note("Mean squared and mean absolute errors (MSE, MAE) on the subjects who were fitted favour a small bandwidth. Held-out errors, from cross-validation, do not. R²_{1} and R²_{2} describe the regression, and the paper finds them misleading as measures of the model's fit.")
        .note(format!("The additive and tensor GAMs use these degrees of freedom: {}.", listed(analysis.groups().map(freedom))));
    card.notes
        .extend(account(&held_out, "fold").map(|account| {
            format!("For held-out errors the model is refitted without each fold. {account}")
        }));
    card.offer_run("Cross-validate", held_out.wanted(when_quick(analysis)))
}
