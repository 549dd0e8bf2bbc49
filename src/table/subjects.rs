//! Reads the rows that are subjects. Some rows show only by their values that they are not.

use std::collections::HashSet;

use super::cell;
use super::column::{self, Column};
use super::findings::{Findings, ReadError, counted, quoted};
use super::grid::Grid;
use super::layout::{self, TableLayout};
use super::options::{KEEP_OR_DROP, ReadOptions, SUMMARY_LINES, items, no_such_column};
use super::summaries::{self, Evidence, Summaries};

/// The columns, without the rows that are no subjects.
pub struct Subjects {
    pub columns: Vec<Column>,
    /// The grid's rows that sum up others, left out or not.
    pub summaries: Vec<usize>,
}

/// Takes those rows out of `layout`.
pub fn read(
    grid: &Grid,
    layout: &mut TableLayout,
    options: &ReadOptions,
    findings: &mut Findings,
    progress: &mut dyn FnMut(f64),
) -> Result<Subjects, ReadError> {
    let mut of_columns = Findings::default();
    let mut columns = column::read_all(grid, layout, options, &mut of_columns, progress)?;
    let all_rows = layout.rows.len();
    let mut summaries = Vec::new();
    if layout.is_free_form && !options.is_format_1() {
        doubt_footer(grid, layout, options, findings);
        let Summaries { places, evidence } = find_summaries(grid, layout, &columns, options);
        summaries.extend(places.into_iter().map(|place| layout.rows[place]));
        let totals = possible_totals(grid, layout, &columns, &summaries, options);
        settle_summaries(grid, layout, &summaries, evidence, options, findings);
        layout::TOTALS.settle(grid, &totals, &mut layout.rows, options, findings);
    }
    if let Some(subject) = options.get("subject") {
        keep_first_rows(grid, layout, subject, findings)?;
    }
    if layout.rows.len() < all_rows {
        layout::require_rows(&layout.rows)?;
        of_columns = Findings::default();
        columns = column::read_all(grid, layout, options, &mut of_columns, progress)?;
    }
    findings.absorb(of_columns);
    Ok(Subjects { columns, summaries })
}

/// A full row was left out for a label such as "Max". It is a subject's unless its values bear the label out.
fn doubt_footer(grid: &Grid, layout: &TableLayout, options: &ReadOptions, findings: &mut Findings) {
    let Some(footer) = layout.doubtful_footer.as_ref() else { return };
    let whole = TableLayout { rows: [&layout.rows[..], &footer.full_rows].concat(), ..layout.clone() };
    let columns = column::read_all(grid, &whole, options, &mut Findings::default(), &mut |_| ());
    let found = summaries::find(grid, &whole, &columns.unwrap_or_default());
    let unexplained = (layout.rows.len()..whole.rows.len()).filter(|place| !found.places.contains(place));
    let rows = Vec::from_iter(unexplained.map(|place| whole.rows[place]));
    if let Some(&first) = rows.first() {
        let opening = quoted(grid.row(first).opening());
        let evidence =
            format!("The table ends with values on {}, starting with {opening}.", grid.places(&rows));
        findings
            .ask(evidence, "Are the last rows subjects, or notes and summaries?")
            .answer("Subjects", "footer", &footer.rows_below.to_string())
            .answer_as_read("Notes or summaries: leave them out", "footer", &footer.rows.to_string());
    }
}

fn find_summaries(grid: &Grid, layout: &TableLayout, columns: &[Column], options: &ReadOptions) -> Summaries {
    if let Some(recorded) = options.get(SUMMARY_LINES) {
        let lines: HashSet<usize> = items(recorded).filter_map(|line| line.parse().ok()).collect();
        let places = (0..layout.rows.len()).filter(|&place| lines.contains(&grid.line(layout.rows[place])));
        return Summaries { places: places.collect(), evidence: Evidence::Certain };
    }
    let mut found = summaries::find(grid, layout, columns);
    if options.get("summaries").is_none() && options.get("footer").is_some() {
        // Whoever says where the table ends has settled its last rows.
        let mut end = layout.rows.len();
        while found.places.pop_if(|place| *place + 1 == end).is_some() {
            end -= 1;
        }
    }
    found
}

fn settle_summaries(
    grid: &Grid,
    layout: &mut TableLayout,
    rows: &[usize],
    evidence: Evidence,
    options: &ReadOptions,
    findings: &mut Findings,
) {
    let Some(&first) = rows.first() else { return };
    let chosen =
        options.get("summaries").unwrap_or(if evidence == Evidence::Slight { "keep" } else { "drop" });
    if evidence != Evidence::Certain && options.get("summaries").is_none() {
        let text = format!(
            "The numbers on {} equal means or other summaries of the other rows, which may be by chance. The first holds {}.",
            grid.places(rows),
            quoted(&grid.row(first).joined())
        );
        findings
            .ask(text, "Are those rows summaries, or subjects?")
            .answer("Leave them out", "summaries", "drop")
            .answer("Keep them as subjects", "summaries", "keep")
            .silenced_by("summaries", chosen);
    }
    findings.choice("summaries", "Rows of means, totals and the like", chosen, KEEP_OR_DROP);
    if chosen == "drop" {
        layout.rows.retain(|row| rows.binary_search(row).is_err());
        let places = grid.places(rows);
        let text = format!(
            "Left out {places}, whose numbers are means, totals or other summaries of the other rows."
        );
        findings.note(text).fix("Read them as data", "summaries", "keep");
    }
}

/// Rows that are labelled as totals or hold sums, where that is too little to be sure.
fn possible_totals(
    grid: &Grid,
    layout: &TableLayout,
    columns: &[Column],
    summaries: &[usize],
    options: &ReadOptions,
) -> Vec<usize> {
    let are_ends_settled = options.get("totals").is_none()
        && (options.get("footer").is_some() || options.get("summaries").is_some());
    let sums = if are_ends_settled { Vec::new() } else { summaries::ends_with_sums(columns) };
    // The last row's label need not come first, so long as it is no level of its column.
    let closes_with_total = |place: usize, row: usize| {
        let is_alone =
            |column, text| layout.rows[..place].iter().all(|&other| grid.row(other).cell(column) != text);
        place + 1 == layout.rows.len()
            && grid.row(row).filled().any(|(column, text)| layout::is_total(text) && is_alone(column, text))
    };
    let is_total = |&(place, &row): &(usize, &usize)| {
        let is_labelled = layout::is_total(grid.row(row).opening()) || closes_with_total(place, row);
        (sums.contains(&place) || is_labelled) && !summaries.contains(&row)
    };
    layout.rows.iter().enumerate().filter(is_total).map(|(_, &row)| row).collect()
}

/// Keeps the first row for each value of the column `subject`, and every row that has none.
fn keep_first_rows(
    grid: &Grid,
    layout: &mut TableLayout,
    subject: &str,
    findings: &mut Findings,
) -> Result<(), ReadError> {
    let named =
        &layout.columns[layout.position(subject).ok_or_else(|| no_such_column("subject", subject))?];
    let before = layout.rows.len();
    let mut seen = HashSet::new();
    layout.rows.retain(|&row| {
        let id = grid.row(row).cell(named.index);
        cell::is_missing(id) || seen.insert(id)
    });
    findings.choice("subject", "Keep only the first row for each value of", &named.name, &[]);
    let left_out = counted(before - layout.rows.len(), "later row");
    let text = format!("Kept the first row for each {}, and left out {left_out}.", quoted(&named.name));
    findings.note(text).fix("Keep every row", "subject", "");
    Ok(())
}
