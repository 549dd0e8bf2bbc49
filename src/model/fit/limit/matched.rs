//! The limit for matched sets, in which a row that is sure of its group leaves its set.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::Hash;

use nalgebra::DMatrix;

use super::remainder::{CLEAR_MARGIN, Cells, Remainder};
use crate::model::fit::conditional::ConditionalLikelihood;
use crate::model::fit::newton::{Stopped, maximise};
use crate::model::fit::solution::{Purpose, Solution, spread};
use crate::model::study::{Sampling, Sets, Study};
use crate::model::terms::blocks::Columns;
use crate::model::terms::within_sets::Differences;

/// The study's rows, in smaller sets.
pub struct PartedSets<'a>(Cow<'a, Study>);

impl<'a> PartedSets<'a> {
    pub fn new(study: &'a Study) -> Self {
        Self(Cow::Borrowed(study))
    }

    /// Compares each row only with those of its set that are of its `kind`.
    fn part<Kind: Hash + Eq>(&mut self, kind: impl Fn(usize) -> Kind) {
        let Sampling::Matched(sets) = &self.0.sampling else { unreachable!("only sets are parted") };
        let mut labels = HashMap::new();
        let label = |row: usize| {
            let next = labels.len() as u32;
            *labels.entry((sets.label(row), kind(row))).or_insert(next)
        };
        let parted = Sets::new((0..self.0.len()).map(label).collect());
        self.0.to_mut().sampling = Sampling::Matched(parted);
    }

    /// For each cell, whether it tells a case from a control of its set in just one direction.
    fn one_sided(&self, Cells { of_rows: cells, count }: &Cells) -> Vec<bool> {
        let mut tells = vec![[false; 2]; *count];
        for rows in self.0.usable_sets() {
            let (cases, controls) = rows.split_at(self.0.cases_among(rows));
            for (side, [own, others]) in [[cases, controls], [controls, cases]].into_iter().enumerate() {
                let shared =
                    Some(cells[others[0]]).filter(|&cell| others.iter().all(|&row| cells[row] == cell));
                own.iter()
                    .filter(|&&row| Some(cells[row]) != shared)
                    .for_each(|&row| tells[cells[row]][side] = true);
            }
        }
        tells.into_iter().map(|[cases, controls]| cases != controls).collect()
    }
}

impl Remainder for PartedSets<'_> {
    fn settle_cells(&mut self, cells: &Cells) -> bool {
        let is_one_sided = self.one_sided(cells);
        let has_any = is_one_sided.contains(&true);
        if has_any {
            self.part(|row| Some(cells.of_rows[row]).filter(|&cell| is_one_sided[cell]));
        }
        has_any
    }

    fn settle_along(&mut self, columns: &Columns, direction: &[f64]) -> bool {
        let differences = Differences::new(&self.0, columns);
        let margins = ConditionalLikelihood::new(&self.0, &differences, &self.0.group_weights())
            .margins_of_rows(&direction[1..]);
        let widest = margins.iter().copied().fold(0.0, f64::max);
        self.part(|row| (margins[row] > CLEAR_MARGIN * widest).then_some(row));
        widest > 0.0
    }

    fn gram(&self, columns: &Columns) -> DMatrix<f64> {
        Differences::new(&self.0, columns).gram_of_unit_rows(&self.0, &|_| true)
    }

    fn solve(&self, columns: &Columns, places: &[usize]) -> Result<Solution, Stopped> {
        // There is no intercept.
        let slopes = places.strip_prefix(&[0]).unwrap_or(places);
        let differences = Differences::new(&self.0, &columns.select(&[&[0], slopes].concat()));
        let likelihood = ConditionalLikelihood::new(&self.0, &differences, &self.0.group_weights());
        let best = maximise(&likelihood, vec![0.0; slopes.len()]).map_err(|stopped| match stopped {
            Stopped::Unbounded(direction) => Stopped::Unbounded(spread(&direction, slopes, columns.width())),
            stalled => stalled,
        })?;
        let probabilities = |theta: &[f64]| likelihood.probabilities(theta);
        let solution = Solution::at(best, likelihood.null_value(), Purpose::Coefficients, &probabilities);
        Ok(solution.spread_over(slopes, columns.width()))
    }
}
