//! Terms to the recipes of their standardised columns.

use super::column::{Factor, TermColumn};
use super::recipe::Recipe;
use super::spline::Bend;
use super::term::Term;
use crate::model::error::FitError;
use crate::model::study::{Category, Study};
use crate::numeric::quantiles::quantiles;
use crate::numeric::summary::Location;

/// Twelve such factors, as in a product kernel, stay within the range of an f64.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-18..=1e24;
const MAX_PARAMETERS: usize = 300;
/// Rows times columns. Matched sets keep them all: 480 MB, which a browser tab can still hold.
const MAX_CELLS: usize = 60_000_000;

/// What becomes of a variable or a column that has one value in every row.
#[derive(Clone, Copy, PartialEq)]
pub enum Constants {
    Refused,
    /// Its column is zero.
    Allowed,
}

/// Each of the `terms` that has columns, with their recipes.
pub fn recipes(
    study: &Study,
    terms: &[Term],
    knot_count: usize,
    constants: Constants,
) -> Result<Vec<(Term, Vec<Recipe>)>, FitError> {
    let planned = Vec::from_iter(terms.iter().map(|&term| TermColumn::all(study, term, terms, knot_count)));
    check_size(study, planned.iter().map(Vec::len).sum())?;
    let locations: Vec<_> =
        study.variables().map(|variable| locate(study, variable, constants)).collect::<Result<_, _>>()?;
    let of_term = |(&term, planned): (&Term, Vec<TermColumn>)| {
        let made =
            planned.into_iter().map(|column| standardised(study, column, terms, &locations, constants));
        Ok((term, made.collect::<Result<_, _>>()?))
    };
    terms.iter().zip(planned).filter(|(_, planned)| !planned.is_empty()).map(of_term).collect()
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

/// Where a measurement lies. None for a category.
fn locate(study: &Study, variable: usize, constants: Constants) -> Result<Option<Location>, FitError> {
    let constant = |location| match constants {
        Constants::Refused => Err(FitError::Constant(Term::Linear(variable))),
        Constants::Allowed => Ok(location),
    };
    if let Some(Category { codes, .. }) = study.category(variable) {
        return if codes.iter().all(|&code| code == codes[0]) { constant(None) } else { Ok(None) };
    }
    let (values, location) = (study.column(variable), Location::of(study.column(variable)));
    if location.spread == 0.0 {
        constant(Some(Location { spread: 1.0, ..location }))
    } else if !MAGNITUDES.contains(&location.spread) || values.iter().any(|x| x.abs() > *MAGNITUDES.end()) {
        Err(FitError::Magnitude { variable })
    } else {
        Ok(Some(location))
    }
}

/// One column's recipe, given where each measurement lies.
fn standardised(
    study: &Study,
    column: TermColumn,
    terms: &[Term],
    locations: &[Option<Location>],
    constants: Constants,
) -> Result<Recipe, FitError> {
    let term = column.shape.map(|factor| factor.variable);
    let [first, second] = column.shape.variables().map(|factor: &Factor| factor.variable);
    let outside = match term {
        Term::Log(_) => study.column(first).iter().position(|&x| x <= 0.0),
        Term::Root(_) => study.column(first).iter().position(|&x| x < 0.0),
        _ => None,
    };
    if let Some(row) = outside {
        return Err(FitError::Domain { term, row });
    }
    // Centring a product adds linear columns, so it is the same model only if the basis has them.
    let has_line = |variable: usize| match column.within {
        Some(level) => terms.iter().any(|term| term.is_same(&Term::Product(variable, level.variable))),
        None => terms.contains(&Term::Linear(variable)),
    };
    let can_centre =
        !matches!(term, Term::Square(_) | Term::Product(..)) || has_line(first) && has_line(second);
    let origin = |variable: usize| locations[variable].filter(|_| can_centre).map_or(0.0, |at| at.centre);
    let mut recipe = Recipe {
        column,
        origins: [first, second].map(origin),
        location: Location { centre: 0.0, spread: 1.0 },
    };
    if let Term::BendProduct(..) = term {
        // Here the origin is part of the model, so no sample of the rows will do.
        recipe.origins[1] = quantiles(study.column(second), study.subjects_by_row(), &[0.5])[0];
    }
    recipe.location = match (&recipe.column.bend, term, locations[first]) {
        // A bend is all but zero at half of the rows, so their median would be no scale for it.
        (Some((knots, piece)), ..) => {
            let factor = locations[second].filter(|_| term.is_product());
            let size = factor.map_or(1.0, |factor| factor.spread);
            Location { centre: 0.0, spread: size * Bend::new(knots, *piece).height() }
        }
        (_, Term::Linear(_), Some(location)) => location,
        _ => Location::of(&recipe.values(study)),
    };
    if recipe.location.spread == 0.0 && constants == Constants::Allowed {
        recipe.location.spread = 1.0;
    } else if recipe.location.spread == 0.0 {
        let is_square = can_centre && first == second;
        let with = vec![Term::Linear(first)];
        return Err(if is_square { FitError::Collinear { term, with } } else { FitError::Constant(term) });
    }
    Ok(recipe)
}
