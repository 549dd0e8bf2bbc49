//! b(t) at every pooled row, standardised so that units and offsets cost no digits.

use std::ops::Range;

use nalgebra::DMatrix;

use super::blocks::{ColumnSource, Columns};
use super::column::{Factor, TermColumn};
use super::rank::{self, NearCollinearity};
use super::recipe::Recipe;
use super::spline::Bend;
use super::term::Term;
use super::within_sets::{self, Differences};
use crate::model::error::FitError;
use crate::model::study::{Category, Study};
use crate::numeric::quantiles::quantiles;
use crate::numeric::summary::Location;

/// Twelve such factors, as in a product kernel, stay within the range of an f64.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-18..=1e24;
const MAX_PARAMETERS: usize = 300;
/// Rows times columns. Matched sets keep them all: 480 MB, which a browser tab can still hold.
const MAX_CELLS: usize = 60_000_000;
/// A larger design is computed again at each pass, which takes no memory and little more time than reading it.
const KEPT_CELLS: usize = 500_000;

/// What a design's columns are, without their values: the map between a row, the standardised columns and
/// the coefficients that users see. Columns are numbered from zero, without the intercept.
#[derive(Clone)]
pub struct DesignLayout {
    recipes: Vec<Recipe>,
    /// Each term with its columns.
    pub blocks: Vec<(Term, Range<usize>)>,
}

impl DesignLayout {
    /// dim b(t).
    pub fn width(&self) -> usize {
        self.recipes.len()
    }

    pub fn column(&self, column: usize) -> &TermColumn {
        &self.recipes[column].column
    }

    /// The value about which a product's second factor is taken.
    pub fn second_origin(&self, column: usize) -> f64 {
        self.recipes[column].origins[1]
    }

    pub fn terms(&self) -> Vec<Term> {
        self.blocks.iter().map(|(term, _)| *term).collect()
    }

    pub fn columns_where(&self, wanted: impl Fn(Term) -> bool) -> Vec<usize> {
        self.blocks
            .iter()
            .filter(|(term, _)| wanted(*term))
            .flat_map(|(_, columns)| columns.clone())
            .collect()
    }

    /// One, then each standardised column at `point`. A term outside its domain is NaN.
    pub fn at(&self, point: &[f64]) -> Vec<f64> {
        std::iter::once(1.0).chain(self.recipes.iter().map(|recipe| recipe.at(point))).collect()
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
                Term::Linear(_) | Term::Spline(_) | Term::Bend(_) | Term::BendProduct(..) => {}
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

pub struct Design {
    pub layout: DesignLayout,
    pub nearly_collinear: Option<NearCollinearity>,
    /// The terms that are constant within every matched set. They are not in the layout.
    pub matched_on: Vec<Term>,
    /// For matched sets.
    pub differences: Option<Differences>,
    /// For each of the layout's columns, its values if they are worth keeping.
    kept: Vec<Option<Vec<f64>>>,
}

impl Design {
    /// Splines get up to `knot_count` knots. Fails when the columns are too many, undefined or collinear.
    pub fn new(study: &Study, terms: &[Term], knot_count: usize) -> Result<Self, FitError> {
        let planned = Vec::from_iter(terms.iter().map(|&term| TermColumn::all(study, term, knot_count)));
        check_size(study, planned.iter().map(Vec::len).sum())?;
        let locations =
            study.variables().map(|variable| locate(study, variable)).collect::<Result<Vec<_>, _>>()?;

        let (mut layout, mut matched_on) =
            (DesignLayout { recipes: Vec::new(), blocks: Vec::new() }, Vec::new());
        for (&term, planned) in terms.iter().zip(planned).filter(|(_, planned)| !planned.is_empty()) {
            let made = planned.into_iter().map(|column| standardised(study, column, terms, &locations));
            let own: Vec<Recipe> = made.collect::<Result<_, _>>()?;
            if study.is_matched() && !own.iter().any(|own| within_sets::varies(study, &own.values(study))) {
                matched_on.push(term);
                continue;
            }
            layout.blocks.push((term, layout.width()..layout.width() + own.len()));
            layout.recipes.extend(own);
        }
        let is_small = study.len() * layout.width() <= KEPT_CELLS;
        let keep = |recipe: &Recipe| (is_small || recipe.is_slow()).then(|| recipe.values(study));
        let kept = layout.recipes.iter().map(keep).collect();
        let owners: Vec<Term> = layout.recipes.iter().map(|recipe| recipe.column.term()).collect();

        let mut design = Self { layout, nearly_collinear: None, matched_on, differences: None, kept };
        design.differences = study.is_matched().then(|| Differences::new(study, &design.columns(study)));
        design.nearly_collinear = match &design.differences {
            Some(differences) => differences.check_rank(study, &owners)?,
            None => rank::check(&rank::gram_of_unit_rows(&design.columns(study), None), &owners)?,
        };
        Ok(design)
    }

    /// The column of ones, then the layout's columns. `study` must be the one that the design was made for.
    pub fn columns<'a>(&'a self, study: &'a Study) -> Columns<'a> {
        let mut sources = vec![ColumnSource::Ones];
        for (recipe, kept) in self.layout.recipes.iter().zip(&self.kept) {
            sources.push(kept.as_deref().map_or(ColumnSource::Computed(recipe), ColumnSource::Kept));
        }
        Columns { study, sources }
    }

    /// The column of ones, then the columns of these `terms`.
    pub fn columns_of<'a>(&'a self, study: &'a Study, terms: &[Term]) -> Columns<'a> {
        let mut wanted = vec![0];
        wanted
            .extend(self.layout.columns_where(|term| terms.contains(&term)).iter().map(|column| column + 1));
        self.columns(study).select(&wanted)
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

/// Where a measurement lies. None for a category. Fails unless the variable varies.
fn locate(study: &Study, variable: usize) -> Result<Option<Location>, FitError> {
    let constant = Err(FitError::Constant(Term::Linear(variable)));
    if let Some(Category { codes, .. }) = study.category(variable) {
        return if codes.iter().all(|&code| code == codes[0]) { constant } else { Ok(None) };
    }
    let (values, location) = (study.column(variable), Location::of(study.column(variable)));
    if location.spread == 0.0 {
        constant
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
) -> Result<Recipe, FitError> {
    let term = column.term();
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
    let can_centre = !matches!(term, Term::Square(_) | Term::Product(..))
        || [first, second].iter().all(|&variable| terms.contains(&Term::Linear(variable)));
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
    if recipe.location.spread == 0.0 {
        let is_square = can_centre && first == second;
        let with = vec![Term::Linear(first)];
        return Err(if is_square { FitError::Collinear { term, with } } else { FitError::Constant(term) });
    }
    Ok(recipe)
}
