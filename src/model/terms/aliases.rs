//! Columns that a design leaves out because the others determine them, as R's `glm` does.

use nalgebra::DMatrix;

use super::rank::independent_columns;
use super::recipe::Recipe;
use crate::numeric::summary::dot;

/// Relative to the size of a contrast.
const TOLERANCE: f64 = 1e-6;

/// A column that was left out.
#[derive(Clone)]
pub struct Alias {
    recipe: Recipe,
    /// It equals this combination of a one and the columns that were kept, at every row.
    combination: Vec<f64>,
}

/// Parts `recipes` into the numbers of those to keep, and the rest. `gram` is of a one and their columns.
pub fn split(recipes: &[Recipe], gram: &DMatrix<f64>) -> Option<(Vec<usize>, Vec<Alias>)> {
    let kept = independent_columns(gram.clone());
    let of_kept = gram.select_rows(&kept);
    let among_kept = of_kept.select_columns(&kept).cholesky()?;
    let alias = |column: usize| Alias {
        recipe: recipes[column - 1].clone(),
        combination: among_kept.solve(&of_kept.column(column)).as_slice().to_vec(),
    };
    let aliases = (1..gram.ncols()).filter(|column| !kept.contains(column)).map(alias).collect();
    Some((kept[1..].iter().map(|column| column - 1).collect(), aliases))
}

impl Alias {
    /// Whether a weighted sum of points obeys the rule that the rows do, so that leaving the column out changes
    /// nothing for it. `kept` is that sum of the one and the other columns.
    pub fn holds_for(&self, points: &[(f64, &[f64])], kept: &[f64]) -> bool {
        let own: f64 = points.iter().map(|(weight, point)| weight * self.recipe.at(point)).sum();
        let size = own.abs() + (dot(kept, kept) * (1.0 + dot(&self.combination, &self.combination))).sqrt();
        (own - dot(&self.combination, kept)).abs() <= TOLERANCE * size
    }
}
