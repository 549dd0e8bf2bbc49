//! The paper's Tables 1 to 5, with its printed figures beside ours.

use super::lab::repeat_card;
use crate::analysis::Analysis;
use crate::analysis::jobs::Need;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::paper::{DETAILED_RUNS, DETAILED_SIMULATIONS, TableMeans, tables};
use crate::settings::{Rule, Selector};
use crate::simulation::experiment::{COMPARED, SELECTIONS};
use crate::views::common::jobs::account;
use crate::views::common::names::group_cell;

/// As printed in Voulgaraki, Kedem and Graubard (2012), by simulation and then group.
/// Table 1: R²_3 and R²_{.05,2}.
const PRINTED_FIT: [[[f64; 2]; 2]; 4] = [
    [[0.6307, 1.0], [0.5976, 1.0]],
    [[0.3912, 0.9353], [0.3766, 0.9718]],
    [[0.1080, 0.3342], [0.1129, 0.3324]],
    [[0.0507, 0.3361], [0.0495, 0.0033]],
];
/// Tables 2 to 4, in the order of `SELECTIONS`: h for x, and h for y.
const PRINTED_BANDWIDTHS: [[[[f64; 2]; 5]; 2]; 2] = [
    [
        [[0.46; 2], [0.61; 2], [0.90, 0.40], [0.64; 2], [0.90, 0.50]],
        [[0.47; 2], [0.59; 2], [0.31, 0.61], [0.63; 2], [0.21, 0.71]],
    ],
    [
        [[0.33; 2], [0.38; 2], [0.50, 0.20], [0.30; 2], [0.40, 0.20]],
        [[0.51; 2], [0.61; 2], [0.36, 0.71], [0.74; 2], [0.11, 0.96]],
    ],
];
/// Table 5, in the order of `COMPARED`: MSE and MAE.
const PRINTED_ERRORS: [[[[f64; 2]; 4]; 2]; 2] = [
    [
        [[0.913, 0.752], [0.834, 0.741], [0.834, 0.741], [0.851, 0.736]],
        [[0.856, 0.750], [0.892, 0.786], [0.892, 0.786], [0.849, 0.740]],
    ],
    [
        [[0.820, 0.723], [0.841, 0.730], [0.799, 0.709], [0.792, 0.704]],
        [[1.740, 1.001], [1.482, 0.992], [1.429, 0.958], [1.388, 0.946]],
    ],
];

/// Two of our figures, each with the printed one beside it.
fn beside_printed(ours: [Option<f64>; 2], printed: Option<&[f64; 2]>, decimals: usize) -> Vec<Cell> {
    let cell = |value: Option<f64>| value.map_or(Cell::absent(), |value| Cell::fixed(value, decimals));
    [0, 1].map(|at| [cell(ours[at]).strong(true), cell(printed.map(|printed| printed[at]))]).concat()
}

/// Tables 1, 2 to 4, and 5.
struct PaperTables {
    fit: ResultTable,
    bandwidths: ResultTable,
    errors: ResultTable,
}

impl PaperTables {
    /// Adds the rows of one group of one simulation. `lead` names them.
    fn add(&mut self, lead: &[Cell], number: usize, group: usize, means: Option<&TableMeans>) {
        let ours = means.map_or([None; 2], |means| means.fit);
        self.fit.row([lead, &beside_printed(ours, Some(&PRINTED_FIT[number - 1][group]), 4)].concat());
        let Some(means) = means.filter(|means| number <= DETAILED_SIMULATIONS && means.runs > 0) else {
            return;
        };
        for (index, (criterion, common)) in SELECTIONS.into_iter().enumerate() {
            let selector = Selector::ALL.into_iter().find(|selector| selector.criterion() == Some(criterion));
            let label = Rule { selector: selector.unwrap_or_default(), common }.label();
            let figures = beside_printed(
                means.bandwidths[index],
                Some(&PRINTED_BANDWIDTHS[number - 1][group][index]),
                2,
            );
            self.bandwidths.row([lead, &[label.into()], &figures].concat());
        }
        for (index, estimator) in COMPARED.into_iter().enumerate() {
            let figures =
                beside_printed(means.errors[index], PRINTED_ERRORS[number - 1][group].get(index), 3);
            self.errors.row([lead, &[estimator.label().into()], &figures].concat());
        }
    }
}

/// For the simulations of these numbers.
pub fn paper_cards(analysis: &Analysis, numbers: &[usize]) -> Vec<Card> {
    let mut all = PaperTables {
        fit: ResultTable::new([
            "Simulation",
            "Group",
            "R²_{3}",
            "In the paper",
            "R²_{.05,2}",
            "In the paper",
        ]),
        bandwidths: ResultTable::new([
            "Simulation",
            "Group",
            "Selector",
            "h for x",
            "In the paper",
            "h for y",
            "In the paper",
        ]),
        errors: ResultTable::new([
            "Simulation",
            "Group",
            "Estimator",
            "MSE",
            "In the paper",
            "MAE",
            "In the paper",
        ]),
    };
    let results: Vec<_> = numbers.iter().map(|&number| tables(analysis, number)).collect();
    for (&number, result) in numbers.iter().zip(&results) {
        for group in [0, 1] {
            let lead = [number.to_string().into(), group_cell(analysis, group)];
            all.add(&lead, number, group, result.output().map(|groups| &groups[group]));
        }
    }
    let stale = results.iter().any(|result| result.stale);
    let wanted = results.iter().filter_map(|result| result.wanted(Need::OnRequest));
    let mut fit = repeat_card(analysis, Topic::PaperTables, "The paper's Table 1: measures of fit", wanted).stale(stale).table(all.fit).note(
        "Tiltlab's figures, in bold, use the parameters as the paper states them. Its simulation 2 does not follow from those: its figures appear if the cases' covariance is the identity. For 3 and 4, R²_{.05,2} swings widely from run to run, and most of its printed means do not reproduce.",
    );
    fit.notes.extend(results.iter().filter_map(|result| account(result, "run")));
    fit.notes.dedup();
    let detailed = |title: &str, table: ResultTable, note: &str| {
        let note = format!(
            "Tiltlab's figures are means of up to {DETAILED_RUNS} runs; the paper prints a single run. {note}"
        );
        (!table.rows.is_empty())
            .then(|| Card::new(Topic::PaperTables, title).wide().stale(stale).table(table).note(note))
    };
    let bandwidths = detailed(
        "Tables 2 to 4: bandwidths",
        all.bandwidths,
        "Cross-validation varies a great deal between runs.",
    );
    let errors = detailed(
        "Table 5: MSE and MAE",
        all.errors,
        "Kernels use the common AMISE bandwidth. The stated models have error variances of 2 in simulation 1 and 1.67 in simulation 2, so the printed MSEs near 0.85 cannot come from them.",
    );
    [Some(fit), bandwidths, errors].into_iter().flatten().collect()
}
