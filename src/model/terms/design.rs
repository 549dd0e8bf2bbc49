//! b(t) at every pooled row, standardised so that units and offsets cost no digits.

use std::ops::Range;

use nalgebra::DMatrix;

use super::column::{Factor, TermColumn};
use super::rank::{self, NearCollinearity};
use super::spline;
use super::term::Term;
use super::within_sets;
use crate::model::error::FitError;
use crate::model::study::Study;
use crate::numeric::summary::Location;

/// Twelve such factors, as in a product kernel, stay within the range of an f64.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-18..=1e24;
const MAX_PARAMETERS: usize = 300;
/// Rows times columns: 480 MB, which a browser tab can still hold.
const MAX_CELLS: usize = 60_000_000;

/// How one standardised column follows from a row: (`shifted` − centre) / spread.
#[derive(Clone)]
struct Recipe {
    column: TermColumn,
    /// Typical values of the column's factors, about which it is computed.
    origins: [f64; 2],
    location: Location,
}

impl Recipe {
    /// The column where its variables are `numbers`: less a constant, and for a product less linear columns
    /// that the design also has.
    fn shifted(&self, numbers: [f64; 2]) -> f64 {
        let [first, second] = self.column.shape.variables();
        let ([x, y], [a, b]) = ([first.at(numbers[0]), second.at(numbers[1])], self.origins);
        if let Some((knots, piece)) = &self.column.bend {
            return spline::bend(knots, *piece, x);
        }
        match self.column.shape {
            Term::Linear(_) | Term::Spline(_) => x,
            Term::Square(_) | Term::Product(..) => (x - a) * (y - b),
            Term::Log(_) if x > a / 2.0 => ((x - a) / a).ln_1p(),
            Term::Log(_) => (x / a).ln(),
            Term::Root(_) if a > 0.0 => (x - a) / (x.sqrt() + a.sqrt()),
            Term::Root(_) => x.sqrt(),
        }
    }

    fn standardise(&self, shifted: f64) -> f64 {
        (shifted - self.location.centre) / self.location.spread
    }
}

/// What a design's columns are, without their values: the map between a row, the standardised columns and
/// the coefficients that users see. Columns are numbered from zero, without the intercept.
#[derive(Clone)]
pub struct Layout {
    recipes: Vec<Recipe>,
    /// Each term with its columns.
    pub blocks: Vec<(Term, Range<usize>)>,
}

impl Layout {
    /// dim b(t).
    pub fn width(&self) -> usize {
        self.recipes.len()
    }

    pub fn column(&self, column: usize) -> &TermColumn {
        &self.recipes[column].column
    }

    pub fn terms(&self) -> Vec<Term> {
        self.blocks.iter().map(|(term, _)| *term).collect()
    }

    /// The columns of the terms that `wanted` accepts.
    pub fn columns_where(&self, wanted: impl Fn(Term) -> bool) -> Vec<usize> {
        self.blocks
            .iter()
            .filter(|(term, _)| wanted(*term))
            .flat_map(|(_, columns)| columns.clone())
            .collect()
    }

    /// One, then each standardised column at `point`. A term outside its domain is NaN.
    pub fn at(&self, point: &[f64]) -> Vec<f64> {
        let mut row = vec![1.0];
        for recipe in &self.recipes {
            let numbers = recipe.column.shape.variables().map(|factor| point[factor.variable]);
            row.push(recipe.standardise(recipe.shifted(numbers)));
        }
        row
    }

    /// The matrix that takes standardised coefficients to (α, β).
    pub fn to_raw(&self) -> DMatrix<f64> {
        let mut map = DMatrix::identity(self.width() + 1, self.width() + 1);
        let linear =
            |factor| self.recipes.iter().position(|recipe| recipe.column.shape == Term::Linear(factor));
        for (index, Recipe { column, origins: [a, b], location }) in self.recipes.iter().enumerate() {
            let mut entries = map.column_mut(index + 1);
            entries[0] = -location.centre;
            match column.shape {
                Term::Linear(_) | Term::Spline(_) => {}
                Term::Log(_) => entries[0] -= a.ln(),
                Term::Root(_) => entries[0] -= a.sqrt(),
                Term::Square(_) | Term::Product(..) => {
                    entries[0] += a * b;
                    for (&factor, other_origin) in column.shape.variables().into_iter().zip([b, a]) {
                        if let Some(at) = linear(factor) {
                            entries[at + 1] -= other_origin;
                        }
                    }
                }
            }
            entries /= location.spread;
        }
        map
    }
}

/// The design matrix.
pub struct Design {
    /// A column of ones, then the layout's columns.
    pub columns: Vec<Vec<f64>>,
    pub layout: Layout,
    pub nearly_collinear: Option<NearCollinearity>,
    /// The terms that are constant within every matched set. They are not in the layout.
    pub matched_on: Vec<Term>,
}

impl Design {
    /// Splines get up to `knot_count` knots. Fails when the columns are too many, undefined or collinear.
    pub fn new(study: &Study, terms: &[Term], knot_count: usize) -> Result<Self, FitError> {
        let planned: Vec<_> = terms.iter().map(|&term| TermColumn::all(study, term, knot_count)).collect();
        check_size(study, planned.iter().map(Vec::len).sum())?;
        let centres =
            study.variables().map(|variable| centre(study, variable)).collect::<Result<Vec<_>, _>>()?;

        let (mut columns, mut recipes) = (vec![vec![1.0; study.len()]], Vec::new());
        let (mut blocks, mut matched_on) = (Vec::new(), Vec::new());
        for (&term, planned) in terms.iter().zip(planned).filter(|(_, planned)| !planned.is_empty()) {
            let made = planned.into_iter().map(|column| standardised(study, column, terms, &centres));
            let (own_recipes, own_columns): (Vec<_>, Vec<_>) = made.collect::<Result<_, _>>()?;
            if study.is_matched() && !own_columns.iter().any(|column| within_sets::varies(study, column)) {
                matched_on.push(term);
                continue;
            }
            blocks.push((term, recipes.len()..recipes.len() + own_recipes.len()));
            recipes.extend(own_recipes);
            columns.extend(own_columns);
        }
        let owners: Vec<Term> = recipes.iter().map(|recipe| recipe.column.term()).collect();
        let nearly_collinear = if study.is_matched() {
            within_sets::check_rank(study, &columns, &owners)?
        } else {
            rank::check(&columns, &owners)?
        };
        Ok(Self { columns, layout: Layout { recipes, blocks }, nearly_collinear, matched_on })
    }

    /// The column of ones, then the columns of these `terms`.
    pub fn columns_of(&self, terms: &[Term]) -> Vec<&[f64]> {
        let mut columns = vec![self.columns[0].as_slice()];
        for column in self.layout.columns_where(|term| terms.contains(&term)) {
            columns.push(&self.columns[column + 1]);
        }
        columns
    }
}

fn check_size(study: &Study, columns: usize) -> Result<(), FitError> {
    let limit = (MAX_PARAMETERS / study.reference() - 1).min(MAX_CELLS / study.len().max(1));
    let subjects: f64 = (0..study.len()).map(|row| study.weights.copies(row)).sum();
    if columns > limit {
        Err(FitError::TooManyColumns { columns, limit })
    } else if subjects <= (columns + 1) as f64 {
        Err(FitError::FewRows { rows: study.len(), columns })
    } else {
        Ok(())
    }
}

/// A typical value of a measurement, and zero for a category. Fails unless the variable varies.
fn centre(study: &Study, variable: usize) -> Result<f64, FitError> {
    let values = study.numbers(variable);
    let Location { centre, spread } = Location::of(&values);
    if spread == 0.0 {
        Err(FitError::Constant(Term::Linear(variable)))
    } else if !MAGNITUDES.contains(&spread) || values.iter().any(|value| value.abs() > *MAGNITUDES.end()) {
        Err(FitError::Magnitude { variable })
    } else {
        Ok(if study.category(variable).is_some() { 0.0 } else { centre })
    }
}

/// One column's recipe and values.
fn standardised(
    study: &Study,
    column: TermColumn,
    terms: &[Term],
    centres: &[f64],
) -> Result<(Recipe, Vec<f64>), FitError> {
    let term = column.term();
    let [first, second] = column.shape.variables().map(|factor: &Factor| factor.variable);
    let (xs, ys) = (study.numbers(first), study.numbers(second));
    let outside = match term {
        Term::Log(_) => xs.iter().position(|&x| x <= 0.0),
        Term::Root(_) => xs.iter().position(|&x| x < 0.0),
        _ => None,
    };
    if let Some(row) = outside {
        return Err(FitError::Domain { term, row });
    }
    // Centring a product adds linear columns, so it is the same model only if the basis has them.
    let can_centre = !matches!(term, Term::Square(_) | Term::Product(..))
        || [first, second].iter().all(|&variable| terms.contains(&Term::Linear(variable)));
    let origins = if can_centre { [centres[first], centres[second]] } else { [0.0; 2] };
    let mut recipe = Recipe { column, origins, location: Location { centre: 0.0, spread: 1.0 } };
    let mut values: Vec<f64> = xs.iter().zip(ys.iter()).map(|(&x, &y)| recipe.shifted([x, y])).collect();
    recipe.location = match &recipe.column.bend {
        // A bend is all but zero at half of the rows, so their median would be no scale for it.
        Some((knots, piece)) => {
            Location { centre: 0.0, spread: spline::bend(knots, *piece, knots[knots.len() - 1]) }
        }
        None => Location::of(&values),
    };
    if recipe.location.spread == 0.0 {
        let is_square = can_centre && first == second;
        let with = vec![Term::Linear(first)];
        return Err(if is_square { FitError::Collinear { term, with } } else { FitError::Constant(term) });
    }
    values.iter_mut().for_each(|value| *value = recipe.standardise(*value));
    Ok((recipe, values))
}
