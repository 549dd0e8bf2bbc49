//! Levels at which a group has no rows. The odds ratio of such a level is zero or infinite.

use crate::model::error::EmptyCell;
use crate::model::study::{Category, GroupWeights, Study};
use crate::model::terms::term::Term;

/// The empty cells of every category among `terms`, and of every product of two categories.
pub fn empty_cells(study: &Study, terms: &[Term], weights: &GroupWeights) -> Vec<EmptyCell> {
    let mut empty = Vec::new();
    for &term in terms {
        let variables = match term {
            Term::Linear(only) => vec![only],
            Term::Product(first, second) => vec![first, second],
            _ => continue,
        };
        let categories: Option<Vec<&Category>> = variables.iter().map(|&v| study.category(v)).collect();
        let Some(categories) = categories else { continue };
        for (group, weights) in weights.by_group.iter().enumerate() {
            for levels in unseen_levels(&categories, weights) {
                empty.push(EmptyCell { levels: variables.iter().copied().zip(levels).collect(), group });
            }
        }
    }
    empty
}

/// The combinations of levels on which no weight falls.
fn unseen_levels(categories: &[&Category], weights: &[f64]) -> Vec<Vec<u16>> {
    let mut seen = vec![false; categories.iter().map(|category| category.levels.len()).product()];
    let mut unseen = seen.len();
    for row in (0..weights.len()).filter(|&row| weights[row] > 0.0) {
        let mut cell = 0;
        for category in categories {
            cell = cell * category.levels.len() + usize::from(category.codes[row]);
        }
        unseen -= usize::from(!std::mem::replace(&mut seen[cell], true));
        if unseen == 0 {
            break;
        }
    }
    let levels_of = |mut cell: usize| {
        let mut levels = vec![0; categories.len()];
        for (level, category) in levels.iter_mut().zip(categories).rev() {
            *level = (cell % category.levels.len()) as u16;
            cell /= category.levels.len();
        }
        levels
    };
    (0..seen.len()).filter(|&cell| !seen[cell]).map(levels_of).collect()
}
