//! The fit where a cell is empty. Its odds ratio is zero or infinite, and the others have a limit: that of the fit
//! without the rows which the infinite one explains.

use std::borrow::Cow;
use std::collections::HashMap;

use super::cells::empty_cells;
use super::fitter::{Fitter, Specification};
use super::tilt::Tilt;
use crate::model::error::FitError;
use crate::model::study::{Sampling, Sets, Study};
use crate::model::terms::term::Term;

/// What is left of a study in the limit.
pub struct Remainder<'a> {
    pub study: Cow<'a, Study>,
    /// Each of its rows' place in the whole study.
    pub rows: Vec<usize>,
}

impl Tilt {
    /// The same as [`Tilt::new`] where that exists. It has no column that the remaining rows do not determine.
    pub fn limit(study: &Study, specification: &Specification) -> Result<Self, FitError> {
        let specification = Specification { drops_aliases: true, ..specification.clone() };
        let remainder = Remainder::of(study, &specification).study;
        let is_whole = matches!(remainder, Cow::Borrowed(_));
        let fitted = match Self::new(&remainder, &specification) {
            Ok(tilt) if is_whole => return Ok(tilt),
            Ok(tilt) => tilt,
            Err(error)
                if is_whole
                    && empty_cells(study, &specification.terms, &study.group_weights()).is_empty() =>
            {
                return Err(error);
            }
            // Too little is left to determine any column.
            Err(_) => {
                Self { log_likelihood: None, ..Self::new(study, &specification.with_terms(Vec::new()))? }
            }
        };
        let whole = Fitter::new(study, &specification)?.design;
        let infinite = (whole.layout.width() * study.cases().len()).saturating_sub(fitted.slope_count());
        Ok(Self { specification, matched_on: whole.matched_on, infinite, ..fitted })
    }
}

impl<'a> Remainder<'a> {
    /// Firth's penalty keeps every estimate finite, and so every row.
    pub fn of(study: &'a Study, specification: &Specification) -> Self {
        let mut left = Self { study: Cow::Borrowed(study), rows: (0..study.len()).collect() };
        // One cell's rows can be all that kept another from being empty.
        while !specification.firth && specification.terms.iter().any(|&term| left.reduce(term)) {}
        left
    }

    /// Returns whether the term had an empty cell.
    fn reduce(&mut self, term: Term) -> bool {
        let Some((cells, count)) = cell_of_each_row(&self.study, term) else { return false };
        let study = &*self.study;
        let reduced = if let Sampling::Matched(sets) = &study.sampling {
            let is_one_sided = one_sided_in_sets(study, &cells, count);
            is_one_sided.contains(&true).then(|| Study {
                sampling: Sampling::Matched(parted(sets, &cells, &is_one_sided)),
                ..study.clone()
            })
        } else {
            let is_one_sided = one_sided(study, &cells, count);
            let is_kept = |row: usize| !is_one_sided[cells[row]];
            is_one_sided.contains(&true).then(|| {
                self.rows = (0..study.len()).filter(|&row| is_kept(row)).map(|row| self.rows[row]).collect();
                study.filtered(is_kept)
            })
        };
        reduced.map(|reduced| self.study = Cow::Owned(reduced)).is_some()
    }
}

/// With the number of cells. None unless the term is a category, or a product of two.
fn cell_of_each_row(study: &Study, term: Term) -> Option<(Vec<usize>, usize)> {
    let variables = match term {
        Term::Linear(only) => vec![only],
        Term::Product(first, second) => vec![first, second],
        _ => return None,
    };
    let categories: Vec<_> =
        variables.into_iter().map(|variable| study.as_levels(variable)).collect::<Option<_>>()?;
    let (mut cells, mut count) = (vec![0; study.len()], 1);
    for category in categories {
        let levels = category.levels.len();
        cells
            .iter_mut()
            .zip(&category.codes)
            .for_each(|(cell, &code)| *cell = *cell * levels + usize::from(code));
        count *= levels;
    }
    Some((cells, count))
}

/// For each cell, whether its rows are all of one group.
fn one_sided(study: &Study, cells: &[usize], count: usize) -> Vec<bool> {
    let mut groups = vec![0_u32; count];
    for group in study.groups() {
        study.rows(group).for_each(|row| groups[cells[row]] |= 1 << group);
    }
    groups.into_iter().map(u32::is_power_of_two).collect()
}

/// For each cell, whether it tells a case from a control of its set in just one direction.
fn one_sided_in_sets(study: &Study, cells: &[usize], count: usize) -> Vec<bool> {
    let mut tells = vec![[false; 2]; count];
    for rows in study.usable_sets() {
        let (cases, controls) = rows.split_at(study.cases_among(rows));
        for (side, [own, others]) in [[cases, controls], [controls, cases]].into_iter().enumerate() {
            let shared = Some(cells[others[0]]).filter(|&cell| others.iter().all(|&row| cells[row] == cell));
            own.iter()
                .filter(|&&row| Some(cells[row]) != shared)
                .for_each(|&row| tells[cells[row]][side] = true);
        }
    }
    tells.into_iter().map(|[cases, controls]| cases != controls).collect()
}

/// In the limit, a set's rows in a one-sided cell are compared only with each other.
fn parted(sets: &Sets, cells: &[usize], is_one_sided: &[bool]) -> Sets {
    let mut labels = HashMap::new();
    let label = |(row, &cell): (usize, &usize)| {
        let next = labels.len() as u32;
        *labels.entry((sets.label(row), is_one_sided[cell].then_some(cell))).or_insert(next)
    };
    Sets::new(cells.iter().enumerate().map(label).collect())
}
