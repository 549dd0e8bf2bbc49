//! Decides whether a grid is a printed table, and which way round it is.

use super::crosstab::{Crosstab, calls};
use super::margins::{self, Margins, Mistake};
use super::{overlap, sections, spanners};
use crate::table::description::ColumnMetadata;
use crate::table::findings::{Findings, ReadError, counted, listed, quoted};
use crate::table::grid::Grid;
use crate::table::layout::{self, TableLayout};
use crate::table::options::{KEEP_OR_DROP, PRINTED, ReadOptions};

/// Whoever sets one of these has said where the table is.
const LAYOUT_OPTIONS: [&str; 5] = ["header", "skip", "name-rows", "footer", "long"];
/// With more rows than this, a blank corner alone is the sign of R's row names.
const MOST_LEVELS: usize = 5;

/// None for any other grid, and for a table that needs no change.
pub fn rewritten(
    grid: &Grid,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Option<Result<(Grid, TableLayout), ReadError>> {
    let chosen = options.get("printed");
    if chosen == Some("no") {
        findings.choice("printed", "A printed table's cases and controls", "no", PRINTED);
    }
    let is_laid_out = LAYOUT_OPTIONS.iter().any(|key| options.get(key).is_some());
    let stacked = spanners::stacked(grid);
    let sectioned = sections::with_strata_beside(stacked.as_ref().unwrap_or(grid));
    let grid = sectioned.as_ref().or(stacked.as_ref()).unwrap_or(grid);
    let mut table = Crosstab::of(grid).filter(|_| chosen.map_or(!is_laid_out, |chosen| chosen != "no"))?;
    let margins = margins::take_out(&mut table, options.get("totals") == Some("keep"))?;
    if let Some((axis, level)) = margins.doubtful.as_ref().filter(|_| options.get("totals") == Some("drop")) {
        margins::leave_out(&mut table, *axis, level);
    }
    let axes = possible_status_axes(&table, &margins, chosen);
    let status = *axes.first().filter(|_| chosen.is_some() || is_printed(grid, &table, &margins))?;
    let side = |axis: usize| if axis == table.last_axis() { "columns" } else { "rows" };
    findings.choice("printed", "A printed table's cases and controls", side(status), PRINTED);
    findings.note(format!(
        "Read as a table of counts, with the two groups in its {}, and without any totals.",
        side(status)
    ));
    if let Some((row, heading, cell)) = table.unreadable {
        let found = if cell.is_empty() { "nothing".into() } else { quoted(cell) };
        let cause = format!(
            "there is {found} under {} on {}, where a count belongs. Type the count, or 0 if there was nobody.",
            quoted(heading),
            grid.places(&[row])
        );
        return Some(Err(ReadError::new(cause).fix("It is not a table of counts", "printed", "no")));
    }
    if table.derived > 0 {
        findings
            .note(format!("Left out {} of percentages or other results.", counted(table.derived, "column")));
    }
    if let [columns, rows] = axes[..] {
        let answer =
            |axis| format!("The {}: {}", side(axis), listed(table.levels(axis).into_iter().map(quoted)));
        findings
            .ask(
                "The table has two rows and two columns of counts.".into(),
                "Which are the cases and the controls?",
            )
            .answer_as_read(&answer(columns), "printed", "columns")
            .answer(&answer(rows), "printed", "rows");
    } else if chosen.is_none() && stacked.is_some() && status != table.last_axis() {
        // Matched pairs' measurements can stand side by side in just this way.
        let under = listed(table.levels(table.last_axis()).into_iter().map(quoted));
        findings
            .ask(
                format!("The cases and the controls each have the columns {under}."),
                "Do those hold numbers of subjects?",
            )
            .answer_as_read("Yes, it is a table of counts", "printed", side(status))
            .answer("No, they are measurements", "printed", "no");
    } else if chosen.is_none() {
        let is_settled = margins.doubtful.is_none() || options.get("totals").is_some();
        if let Some(mistake) = &margins.mistake {
            ask_about_mistake(grid, mistake, side(status), findings);
        } else if let Some(evidence) = overlap::evidence(grid, &table, status).filter(|_| is_settled) {
            let question = "Is each subject counted once? If the numbers are percentages, or the rows overlap, load one variable's counts instead.";
            findings.ask(evidence, question).answer_as_read(
                "They are counts of different subjects",
                "printed",
                side(status),
            );
        }
    }
    if let Some((_, level)) = &margins.doubtful {
        settle_doubtful_total(level, options, findings);
    }
    Some(with_status_in_columns(grid, &table, status, findings))
}

/// The axes with two levels that could be the groups. Names or the user leave only one.
fn possible_status_axes(table: &Crosstab, margins: &Margins, chosen: Option<&str>) -> Vec<usize> {
    let (last, named) = (table.last_axis(), table.status_axis());
    let rows = named.filter(|&axis| axis != last).unwrap_or(last - 1);
    let mut axes = match (chosen, named) {
        (Some("rows"), _) => vec![rows],
        (Some(_), _) => vec![last],
        (None, Some(named)) => vec![named],
        (None, None) => vec![last, rows],
    };
    let is_doubtful = |axis: usize| margins.doubtful.as_ref().is_some_and(|doubtful| doubtful.0 == axis);
    axes.retain(|&axis| table.levels(axis).len() == 2 || table.levels(axis).len() == 3 && is_doubtful(axis));
    axes
}

/// Whether anything tells it from a list of subjects, or from a table that can be read as it stands.
fn is_printed(grid: &Grid, table: &Crosstab, margins: &Margins) -> bool {
    let last = table.last_axis();
    let has_blank_corner = table.names[..last].contains(&"");
    let has_totals = (margins.has_rows || margins.has_columns) && margins.mistake.is_none();
    let is_typeset = has_blank_corner || table.names_strata_once || has_totals;
    // R's row names have a blank corner too, and then the other columns are variables.
    let has_row_names = table.names[0].is_empty() && table.levels(0)[0] == "1";
    match table.status_axis() {
        _ if has_row_names && (table.derived > 0 || table.unreadable.is_some()) => false,
        Some(axis) if axis == last => {
            is_typeset
                || table.has_typeset_counts
                || table.levels(last).iter().all(|heading| has_remark(heading))
                || margins.mistake.is_some()
                || margins.doubtful.is_some()
                || overlap::evidence(grid, table, axis).is_some()
        }
        // Two rows are no list of subjects, but matched pairs can look like strata.
        Some(axis) => (is_typeset || last == 1) && table.is_crossed(axis),
        None => {
            let levels = table.levels(last - 1);
            let are_few_labels =
                levels.len() <= MOST_LEVELS && levels.iter().any(|level| level.parse::<u32>().is_err());
            let names_controls = table.levels(last).iter().any(|heading| calls(heading, "control"));
            are_few_labels && (has_blank_corner || has_totals && margins.has_rows)
                || names_controls && table.has_typeset_counts
        }
    }
}

/// As "Cases (n = 200)" and "Cases, n (%)" have.
fn has_remark(heading: &str) -> bool {
    heading.ends_with(')') && heading.contains(['=', '%'])
}

fn ask_about_mistake(grid: &Grid, mistake: &Mistake, side: &str, findings: &mut Findings) {
    let Mistake { row, total, sum, level } = mistake;
    let evidence = format!("A total on {} is {total}, but its counts add up to {sum}.", grid.places(&[*row]));
    let doubt = findings
        .ask(evidence, "Is the total mistyped? If a count is, correct that and load the table again.")
        .answer_as_read("The counts are right: leave the total out", "printed", side);
    if let Some(level) = level {
        doubt.answer(&format!("{} is a level, and no total", quoted(level)), "totals", "keep");
    }
}

fn settle_doubtful_total(level: &str, options: &ReadOptions, findings: &mut Findings) {
    match options.get("totals") {
        Some(chosen) => {
            findings.choice("totals", &format!("The counts of {}", quoted(level)), chosen, KEEP_OR_DROP)
        }
        None => {
            findings
                .ask(
                    format!("The counts of {} are the sums of others, or close to them.", quoted(level)),
                    "Is that a total?",
                )
                .answer("A total: leave it out", "totals", "drop")
                .answer_as_read("A level of its own", "totals", "keep");
        }
    }
}

fn with_status_in_columns(
    source: &Grid,
    table: &Crosstab,
    status: usize,
    findings: &mut Findings,
) -> Result<(Grid, TableLayout), ReadError> {
    let (groups, axes) =
        (table.levels(status), Vec::from_iter((0..table.names.len()).filter(|&axis| axis != status)));
    let name = |axis: &usize| match table.names[*axis] {
        "" if Some(axis) == axes.last() => "Exposure",
        "" => "Stratum",
        given => given,
    };
    let heading = |&group: &&'_ str| match group {
        _ if status == table.last_axis() && !has_remark(group) => group.to_owned(),
        _ if calls(group, "case") => "Cases".into(),
        _ if calls(group, "control") => "Controls".into(),
        _ => group.to_owned(),
    };
    let names = Vec::from_iter(axes.iter().map(name).map(str::to_owned).chain(groups.iter().map(heading)));

    let mut rows: Vec<(Vec<&str>, Vec<u64>, usize)> = Vec::new();
    for count in &table.counts {
        let labels = Vec::from_iter(axes.iter().map(|&axis| count.labels[axis]));
        let place = rows.iter().position(|row| row.0 == labels).unwrap_or_else(|| {
            rows.push((labels, vec![0; groups.len()], source.line(count.row)));
            rows.len() - 1
        });
        groups
            .iter()
            .zip(&mut rows[place].1)
            .filter(|(group, _)| **group == count.labels[status])
            .for_each(|(_, own)| *own = count.subjects);
    }
    let mut grid = Grid::default();
    grid.delimiter = source.delimiter;
    for (labels, subjects, line) in rows {
        labels.into_iter().try_for_each(|label| grid.push(label))?;
        subjects.into_iter().try_for_each(|subjects| grid.push(&subjects.to_string()))?;
        grid.keep_row(line)?;
    }
    let mut layout =
        layout::as_described(&grid, &names, vec![ColumnMetadata::default(); names.len()], findings)?;
    for (column, group) in layout.columns.iter_mut().rev().zip(groups.iter().rev()) {
        column.other_names.push(group.to_string());
    }
    Ok((grid, layout))
}
