//! A last row that may hold sums, where the evidence is too weak to leave it out.

use crate::table::column::{Column, Content};
use crate::table::findings::Findings;
use crate::table::grid::Grid;
use crate::table::layout::TableLayout;

/// A last row of sums needs no label to be one.
pub fn point_out_sums(grid: &Grid, layout: &TableLayout, columns: &[Column], findings: &mut Findings) {
    let is_sum = |numbers: &[f64]| {
        let (&last, above) = numbers.split_last().filter(|(last, _)| !last.is_nan())?;
        let terms = || above.iter().filter(|value| value.abs() > 0.0);
        Some((terms().sum::<f64>() - last).abs() < 1e-4 * last.abs() && terms().count() > 3)
    };
    let measured =
        columns.iter().filter(|column| matches!(column.content, Content::Measurement | Content::Code));
    let sums: Vec<bool> = measured.filter_map(|column| is_sum(column.numbers()?)).collect();
    if sums.contains(&true) && sums.iter().filter(|&&is_sum| is_sum).count() * 2 >= sums.len() {
        let place = grid.places(&layout.rows[layout.rows.len() - 1..]);
        let text = format!("The numbers on {place} are the sums of those above, but were read as data.");
        findings.warn(text).fix(
            "Leave out that row",
            "footer",
            &(layout.footer.unwrap_or(0) + 1).to_string(),
        );
    }
}
