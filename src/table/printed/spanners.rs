//! A table whose headings repeat under wider ones, as "Cases" and "Controls" do under "Men" and "Women".

use super::outline::{Outline, is_share, is_subheading, padded};
use crate::table::grid::Grid;

/// The same counts with one block of columns below another, and the wider headings as a first column.
pub fn stacked(grid: &Grid) -> Option<Grid> {
    let (top, last) = Outline::first_and_last(grid)?;
    let first = top + 2 + usize::from(top + 2 < last && is_subheading(grid.row(top + 2)));
    let width = (first..=last).map(|row| grid.row(row).reach()).max()?;
    (first..=last).all(|row| !grid.is_hidden(row)).then_some(())?;
    let mut rows = cells_without_spacers(grid, top + 1..last + 1, width);
    let (headings, body) = rows.split_at_mut(first - top - 1);
    let names = Vec::from_iter(headings[0].iter().map(|heading| without_size(heading)));
    let (stubs, block) = (1..names.len()).find_map(|stubs| Some((stubs, period(&names[stubs..])?)))?;

    let mut spanners = Vec::from_iter(grid.row(top).filled().map(|(_, text)| text));
    // A merged cell can come repeated.
    spanners.dedup();
    let corners = spanners.len().checked_sub((names.len() - stubs) / block).filter(|&own| own <= stubs)?;
    let (spanners, under) = (&spanners[corners..], &names[stubs..][..block]);
    let levels = under.iter().filter(|name| !name.is_empty() && !name.contains('%')).count();
    (levels > 1).then_some(())?;
    headings[0] = names.clone();
    for stub in (0..stubs).filter(|&stub| corners > 0 && names[stub].is_empty()) {
        headings[0][stub] = grid.row(top).cell(stub);
    }
    fill_down(body, stubs - 1);

    let mut stacked = Grid::default();
    stacked.delimiter = grid.delimiter;
    let mut add = |row: usize, spanner: &str, cells: &[&str], start: usize| {
        let mut own = [&spanner].into_iter().chain(&cells[..stubs]).chain(&cells[start..][..block]);
        own.try_for_each(|cell| stacked.push(cell)).and_then(|()| stacked.keep_row(grid.line(row))).ok()
    };
    for (row, cells) in (top + 1..).zip(&*headings) {
        add(row, "", cells, stubs)?;
    }
    for (spanner, start) in spanners.iter().zip((stubs..).step_by(block)).filter(|(own, _)| !is_share(own)) {
        for (row, cells) in (first..).zip(&*body) {
            add(row, spanner, cells, start)?;
        }
    }
    Some(stacked)
}

/// Those of these `rows`, in the columns that hold anything.
fn cells_without_spacers(grid: &Grid, rows: std::ops::Range<usize>, width: usize) -> Vec<Vec<&str>> {
    let cells = |row: usize| match row == rows.start {
        true => padded(grid.row(row), width),
        false => (0..width).map(|column| grid.row(row).cell(column)).collect(),
    };
    let all = Vec::from_iter(rows.clone().map(cells));
    let used = Vec::from_iter((0..width).filter(|&column| all.iter().any(|row| !row[column].is_empty())));
    all.iter().map(|row| used.iter().map(|&column| row[column]).collect()).collect()
}

/// "Cases (n = 80)" is "Cases" in every stratum.
fn without_size(heading: &str) -> &str {
    heading
        .split_once('(')
        .filter(|(_, remark)| remark.contains('='))
        .map_or(heading, |(name, _)| name.trim_end())
}

/// The fewest `headings`, and at least two, of which the rest are repeats.
fn period(headings: &[&str]) -> Option<usize> {
    (2..=headings.len() / 2).find(|&block| headings.chunks(block).all(|own| own == &headings[..block]))
}

/// A stratum that is named once, in one of the first `columns`, holds for the rows below.
fn fill_down(rows: &mut [Vec<&str>], columns: usize) {
    for row in 1..rows.len() {
        let gaps = rows[row][..columns].iter().take_while(|cell| cell.is_empty()).count();
        let (above, below) = rows.split_at_mut(row);
        below[0][..gaps].copy_from_slice(&above[row - 1][..gaps]);
    }
}
