//! A table whose headings repeat under wider ones, as "Cases" and "Controls" do under "Men" and "Women".

use super::crosstab::calls;
use super::outline::{Outline, padded};
use crate::table::grid::Grid;

/// The same counts with one block of columns below another, and the wider headings as a first column.
/// None unless one of the two rows of headings has the cases and the controls.
pub fn stacked(grid: &Grid) -> Option<Grid> {
    let (header, last) = Outline::first_and_last(grid)?;
    let body = header + 2..last + 1;
    let width = body.clone().map(|row| grid.row(row).reach()).max()?;
    let (above, headings) = (grid.row(header), padded(grid.row(header + 1), width));
    let (stubs, block) = (1..width).find_map(|stubs| Some((stubs, period(&headings[stubs..])?)))?;
    let mut spanners = Vec::from_iter(above.filled().map(|(_, text)| text));
    // A merged cell can come repeated.
    spanners.dedup();
    let corners = spanners.len().checked_sub((width - stubs) / block).filter(|&corners| corners <= stubs)?;
    let (spanners, under) = (&spanners[corners..], &headings[stubs..][..block]);
    let has_status = |labels: &[&str]| {
        ["case", "control"].iter().all(|noun| labels.iter().any(|label| calls(label, noun)))
    };
    let holds_levels =
        under.iter().filter(|heading| !heading.is_empty() && !heading.contains('%')).count() > 1;
    (has_status(under) || has_status(spanners) && holds_levels).then_some(())?;
    body.clone().all(|row| !grid.is_hidden(row)).then_some(())?;

    let mut stacked = Grid::default();
    stacked.delimiter = grid.delimiter;
    let mut add = |row: usize, cells: Vec<&str>| {
        cells.into_iter().try_for_each(|cell| stacked.push(cell)).ok()?;
        stacked.keep_row(grid.line(row)).ok()
    };
    let name = |stub: usize| match headings[stub] {
        "" if corners > 0 => above.cell(stub),
        own => own,
    };
    add(header + 1, [""].into_iter().chain((0..stubs).map(name)).chain(under.iter().copied()).collect())?;
    for (&spanner, start) in spanners.iter().zip((stubs..).step_by(block)) {
        for row in body.clone() {
            let cells = (0..stubs).chain(start..start + block).map(|column| grid.row(row).cell(column));
            add(row, [spanner].into_iter().chain(cells).collect())?;
        }
    }
    Some(stacked)
}

/// The fewest `headings`, and at least two, of which the rest are repeats.
fn period(headings: &[&str]) -> Option<usize> {
    (2..=headings.len() / 2).find(|&block| headings.chunks(block).all(|own| own == &headings[..block]))
}
