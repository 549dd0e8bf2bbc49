//! Several exposures in one table that sorts, as in an outbreak.

use crate::analysis::{Analysis, SlowResult};
use crate::input::wording::column_label;
use crate::report::{Card, Cell, ResultTable, Topic};
use crate::results::contrasts::{Contrast, effect};
use crate::results::exposure::alternatives::subjects;
use crate::results::exposure::several::each;
use crate::results::model_warnings::curved_exposure;
use crate::settings::{Edit, Sort};
use crate::views::common::forest::against_text;
use crate::views::common::names::group_cell;
use crate::views::common::odds_table::{counts_note, group_cells, ratio_columns, ratio_headings};
use crate::views::common::ratios::{INFINITE, among_text};

/// None for one exposure.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let names = Some(&analysis.inputs.data.exposures).filter(|names| names.len() > 1)?;
    let mut card = Card::new(Topic::Exposures, "The exposures, one at a time").wide();
    if analysis.awaits(SlowResult::OtherExposures) {
        return Some(card.pending());
    }
    let mut table = ResultTable { note: counts_note(analysis, true), ..ResultTable::new(header(analysis)) };
    let mut exposures = Vec::from_iter(each(analysis).into_iter().enumerate());
    // Choosing one for its details must not move the rows.
    let columns = analysis.inputs.columns.as_ref()?.names();
    exposures.sort_by_key(|(_, (name, _))| columns.iter().position(|column| column == name));
    for (place, (name, own)) in exposures {
        let label = column_label(analysis.settings, &analysis.inputs, &name);
        let mut reordered = names.clone();
        reordered[..=place].rotate_right(1);
        let details = Cell::button("Details", Edit::Exposures(reordered));
        // The first one's is among the warnings.
        card.findings.extend(own.as_ref().ok().filter(|_| place > 0).and_then(curved_exposure));
        match own.map(|own| rows(&own)) {
            Ok(rows) if rows.is_empty() => card
                .notes
                .push(format!("{label} has no odds ratio: it is a matching variable, or does not vary.")),
            Ok(rows) => rows.into_iter().for_each(|row| {
                table.row(
                    [Cell::from(label).strong(place == 0)].into_iter().chain(row).chain([details.clone()]),
                )
            }),
            Err(cause) => card
                .notes
                .push(format!("{label} has no odds ratio. {}", cause.anonymous.unwrap_or(cause.text))),
        }
    }
    let table = sorted(table.without_empty_columns(), analysis.settings.view.exposure_sort.as_ref());
    Some(card.table(table).note(
        "Each exposure has its own model, on the subjects with complete data for it. An empty cell gives a one-sided CI. The p-values are not corrected for multiple testing.",
    ))
}

fn header(analysis: &Analysis) -> Vec<Cell> {
    let study = analysis.study();
    let mut header = ["Exposure", "Comparison", "Group", "Subjects"].map(Cell::from).to_vec();
    header.push(if study.cases().len() == 1 { group_cell(analysis, 0) } else { "That group".into() });
    header.push(group_cell(analysis, study.reference()));
    header.extend(ratio_headings(study.variables().len() > 1));
    header.push(Cell::default());
    header
}

fn rows(own: &Analysis) -> Vec<Vec<Cell>> {
    let Some(effect) = own.exposure().map(|exposure| effect(own, exposure)) else { return Vec::new() };
    let row = |(contrast, group)| {
        let Contrast { change, among } = contrast;
        let mut row = vec![(against_text(own, &effect, change) + &among_text(own, &effect, among)).into()];
        row.push(if own.groups().len() > 2 { group_cell(own, group) } else { Cell::default() });
        row.push(Cell::count(subjects(own)));
        row.extend(group_cells(own, &effect, contrast, group));
        row.extend(ratio_columns(own, &effect, contrast, group));
        row
    };
    effect.comparisons(own).into_iter().map(row).collect()
}

/// What a cell is sorted by: a count's percentage, an interval's lower end, or its number.
fn key(cell: &Cell) -> Option<f64> {
    let percentage =
        cell.parts.iter().find(|(name, _)| name == "%").or(cell.parts.first()).map(|part| part.1);
    cell.value
        .or(percentage)
        .or(cell.ends.map(|[low, _]| low))
        .or((cell.text == INFINITE).then_some(f64::INFINITY))
}

/// Makes the headings buttons, and puts the rows in order. Those with no number come last.
fn sorted(mut table: ResultTable, sort: Option<&Sort>) -> ResultTable {
    let sort = sort.filter(|sort| sort.column < table.header.len());
    for column in 0..table.header.len().saturating_sub(1) {
        let first_way = table.is_numeric(column) && table.header[column].text != "p";
        let descending = sort.filter(|sort| sort.column == column).map_or(first_way, |sort| !sort.descending);
        table.header[column].edit = Some(Box::new(Edit::SortExposures(Sort { column, descending })));
    }
    let Some(&Sort { column, descending }) = sort else { return table };
    table.rows.sort_by(|a, b| {
        let [a, b] = [&a[column], &b[column]];
        let order = key(a).zip(key(b)).map_or_else(|| a.text.cmp(&b.text), |(a, b)| a.total_cmp(&b));
        key(a).is_none().cmp(&key(b).is_none()).then(if descending { order.reverse() } else { order })
    });
    ResultTable { sorted: Some((column, descending)), ..table }
}
