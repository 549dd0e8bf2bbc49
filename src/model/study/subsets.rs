//! Smaller studies made from a study's rows.

use rand::RngExt;

use super::rows::{Groups, Study};
use super::sampling::Sampling;
use super::variable::{Measurement, Variable};
use super::weights::Weights;
use crate::numeric::probability::random;

impl Study {
    /// One case group and the reference, as if the other groups had been left out.
    pub fn pair(&self, group: usize) -> Self {
        let kept = [group, self.reference()];
        let mut pair = self.filtered(|row| kept.iter().any(|&group| self.rows(group).contains(&row)));
        pair.groups = Groups::of_sizes(kept.map(|group| self.size(group)));
        for variable in &mut pair.adjustments {
            if let Variable::Category(category) = variable {
                category.drop_empty_levels();
            }
        }
        pair
    }

    /// Without one subject of each of these ascending `rows`.
    pub fn without(&self, rows: &[usize]) -> Self {
        let mut fewer =
            self.filtered(|row| rows.binary_search(&row).is_err() || self.weights.copies(row) > 1.0);
        // Rows with counts are independent, so there is just one, and it has stayed or gone.
        if fewer.len() == self.len()
            && let Weights::Counts(counts) = &mut fewer.weights
        {
            rows.iter().for_each(|&row| counts[row] -= 1.0);
        }
        fewer
    }

    /// With a category replaced by the measurement that gives each of its levels a score.
    pub fn scored(&self, category: usize, scores: &[f64]) -> Self {
        let (mut scored, name) = (self.clone(), self.name(category).into());
        let values = self.numbers(category).iter().map(|&code| scores[code as usize]).collect();
        scored.adjustments[category - self.smoothed().end] =
            Variable::Measurement(Measurement { name, values });
        scored
    }

    /// A seeded subset with about `most` rows of any group that has more. Matched sets stay whole.
    pub fn thinned(&self, most: usize) -> Self {
        let mut random = random(0, &[]);
        let mut is_kept = vec![false; self.len()];
        if let Sampling::Matched(sets) = &self.sampling {
            for rows in sets.members().iter().filter(|_| random.random_range(0..self.len()) < 2 * most) {
                rows.iter().for_each(|&row| is_kept[row] = true);
            }
        } else {
            for group in self.groups() {
                is_kept[self.rows(group)].fill_with(|| random.random_range(0..self.size(group)) < most);
            }
        }
        self.filtered(|row| is_kept[row])
    }
}
