//! The limit for rows that are not matched, in which some groups have no probability at some rows.

use nalgebra::DMatrix;

use super::remainder::{CLEAR_MARGIN, Cells, Remainder};
use crate::model::fit::multinomial::Multinomial;
use crate::model::fit::newton::{Likelihood, Stopped, locate_maximum};
use crate::model::fit::restricted::Restricted;
use crate::model::fit::separation::{GroupedRows, pairs};
use crate::model::fit::solution::Solution;
use crate::model::study::Study;
use crate::model::terms::blocks::Columns;
use crate::model::terms::rank::gram_of_unit_rows;

pub struct BarredGroups<'a> {
    study: &'a Study,
    /// As [`GroupedRows::barred`].
    barred: Vec<u32>,
}

impl<'a> BarredGroups<'a> {
    pub fn new(study: &'a Study) -> Self {
        Self { study, barred: vec![0; study.len()] }
    }
}

impl Remainder for BarredGroups<'_> {
    fn settle_cells(&mut self, cells: &Cells) -> bool {
        let mut absent = vec![(1 << self.study.groups().len()) - 1; cells.count];
        for group in self.study.groups() {
            self.study.rows(group).for_each(|row| absent[cells.of_rows[row]] &= !(1 << group));
        }
        self.barred.iter_mut().zip(&cells.of_rows).for_each(|(barred, &cell)| *barred |= absent[cell]);
        cells.of_rows.iter().any(|&cell| absent[cell] != 0)
    }

    fn settle_along(&mut self, columns: &Columns, direction: &[f64]) -> bool {
        let rows = GroupedRows { columns, weights: &self.study.group_weights(), barred: &self.barred };
        let mut margins = Vec::new();
        for pair in pairs(self.study.groups().len()) {
            rows.all_margins(direction, pair, &mut |row, other, margin| {
                margins.push((row, other, margin));
                true
            });
        }
        let widest = margins.iter().fold(0.0_f64, |widest, &(.., margin)| widest.max(margin));
        margins.retain(|&(.., margin)| margin > CLEAR_MARGIN * widest);
        margins.iter().for_each(|&(row, other, _)| self.barred[row] |= 1 << other);
        !margins.is_empty()
    }

    /// A row tells of the difference between two groups' βs only while both are possible there.
    fn gram(&self, columns: &Columns) -> DMatrix<f64> {
        let (width, groups) = (columns.width(), self.study.groups().len());
        let mut gram = DMatrix::zeros(groups * width, groups * width);
        for [first, second] in pairs(groups) {
            let has_both = |barred: &u32| f64::from(barred & (1 << first | 1 << second) == 0);
            let own = gram_of_unit_rows(columns, Some(&Vec::from_iter(self.barred.iter().map(has_both))));
            for (l, k) in [(first, first), (first, second), (second, first), (second, second)] {
                let mut block = gram.view_mut((l * width, k * width), (width, width));
                block += &own * if l == k { 1.0 } else { -1.0 };
            }
        }
        // The reference has no βs.
        gram.resize((groups - 1) * width, (groups - 1) * width, 0.0)
    }

    fn solve(&self, columns: &Columns, places: &[usize]) -> Result<Solution, Stopped> {
        let weights = self.study.group_weights();
        let likelihood = Multinomial { barred: &self.barred, ..Multinomial::new(columns.clone(), &weights) };
        let size = likelihood.parameters();
        let held = DMatrix::identity(size, size).remove_columns_at(places);
        let theta = locate_maximum(&Restricted::new(&likelihood, held), vec![0.0; size])?.theta;
        let best = likelihood.evaluate(theta);
        let solution = Solution {
            theta: places.iter().map(|&place| best.theta[place]).collect(),
            information: best.information.select_rows(places).select_columns(places),
            log_likelihood: best.value,
            null_log_likelihood: likelihood.null_value(),
            probabilities: likelihood.probabilities(&best.theta),
        };
        Ok(solution.spread_over(places, size))
    }
}
