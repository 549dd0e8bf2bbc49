//! b(t) at every pooled row, standardised so that units and offsets cost no digits.

use std::ops::Range;

use nalgebra::DMatrix;

use super::aliases::Aliases;
use super::blocks::{ColumnSource, Columns};
use super::column::{Factor, TermColumn};
use super::rank::{self, NearCollinearity};
use super::recipe::Recipe;
use super::standardise::{Constants, recipes};
use super::term::Term;
use super::within_sets::{self, Differences};
use crate::model::error::FitError;
use crate::model::study::Study;
use crate::numeric::summary::add_scaled;

/// A larger design is computed again at each pass, which takes no memory and little more time than reading it.
const KEPT_CELLS: usize = 500_000;

/// What a design's columns are, without their values: the map between a row, the standardised columns and
/// the coefficients that users see. Columns are numbered from zero, without the intercept.
#[derive(Clone, Default)]
pub struct DesignLayout {
    recipes: Vec<Recipe>,
    /// Each term with its columns.
    pub blocks: Vec<(Term, Range<usize>)>,
    /// If any column was left out: the recipes of them all, and which those are, counting the intercept.
    aliased: Option<(Vec<Recipe>, Aliases)>,
}

impl DesignLayout {
    /// dim b(t).
    pub fn width(&self) -> usize {
        self.recipes.len()
    }

    pub fn column(&self, column: usize) -> &TermColumn {
        &self.recipes[column].column
    }

    /// The values about which a column's factors are taken.
    pub fn origins(&self, column: usize) -> [f64; 2] {
        self.recipes[column].origins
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
        one_and(&self.recipes, point)
    }

    /// The same for a weighted sum of `points`. None if the rows do not determine that sum's log ratio.
    pub fn at_sum(&self, points: &[(f64, &[f64])]) -> Option<Vec<f64>> {
        let sum_of = |recipes: &[Recipe]| {
            let mut sum = vec![0.0; recipes.len() + 1];
            points.iter().for_each(|(weight, point)| add_scaled(&mut sum, *weight, &one_and(recipes, point)));
            sum
        };
        match &self.aliased {
            Some((all, aliases)) => aliases.reduce(&sum_of(all)),
            None => Some(sum_of(&self.recipes)),
        }
    }

    fn push(&mut self, recipe: Recipe) {
        let (term, end) = (recipe.column.term(), self.width() + 1);
        match self.blocks.last_mut() {
            Some((last, columns)) if *last == term => columns.end = end,
            _ => self.blocks.push((term, end - 1..end)),
        }
        self.recipes.push(recipe);
    }

    /// The matrix that takes standardised coefficients to (α, β).
    pub fn to_raw(&self) -> DMatrix<f64> {
        let mut map = DMatrix::identity(self.width() + 1, self.width() + 1);
        for (index, Recipe { column, origins: [a, b], location }) in self.recipes.iter().enumerate() {
            let mut entries = map.column_mut(index + 1);
            entries[0] = -location.centre;
            // The shift is of a one or of a factor, times any level that the column is within.
            let mut shift = |factor: Option<Factor>, amount: f64| {
                self.place_of_product(factor, column.within).inspect(|&place| entries[place] += amount);
            };
            match column.shape {
                Term::Linear(_)
                | Term::Spline(_)
                | Term::Bend(_)
                | Term::BendProduct(..)
                | Term::CurveProduct(..) => {}
                Term::Log(_) => shift(None, -a.ln()),
                Term::Root(_) => shift(None, -a.sqrt()),
                Term::Square(_) | Term::Product(..) => {
                    shift(None, a * b);
                    for (&factor, other_origin) in column.shape.variables().into_iter().zip([b, a]) {
                        shift(Some(factor), -other_origin);
                    }
                }
            }
            entries /= location.spread;
        }
        map
    }

    /// Counting the intercept, which is the product of no factors.
    fn place_of_product(&self, first: Option<Factor>, second: Option<Factor>) -> Option<usize> {
        let shape = match (first, second) {
            (None, None) => return Some(0),
            (Some(only), None) | (None, Some(only)) => Term::Linear(only),
            (Some(first), Some(second)) => Term::Product(first, second),
        };
        Some(self.recipes.iter().position(|recipe| recipe.column.shape.is_same(&shape))? + 1)
    }
}

fn one_and(recipes: &[Recipe], point: &[f64]) -> Vec<f64> {
    std::iter::once(1.0).chain(recipes.iter().map(|recipe| recipe.at(point))).collect()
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
        let (mut layout, mut matched_on) = (DesignLayout::default(), Vec::new());
        for (term, own) in recipes(study, terms, knot_count, Constants::Refused)? {
            if is_matched_on(study, &own) {
                matched_on.push(term);
            } else {
                own.into_iter().for_each(|recipe| layout.push(recipe));
            }
        }
        let owners: Vec<Term> = layout.recipes.iter().map(|recipe| recipe.column.term()).collect();
        let mut design = Self::laid_out(study, layout, matched_on);
        design.nearly_collinear = match &design.differences {
            Some(differences) => differences.check_rank(study, &owners)?,
            None => rank::check(&rank::gram_of_unit_rows(&design.columns(study), None), &owners)?,
        };
        Ok(design)
    }

    /// The same, but a column that earlier ones determine is left out.
    pub fn without_aliases(study: &Study, terms: &[Term], knot_count: usize) -> Result<Self, FitError> {
        let (mut layout, mut matched_on) = (DesignLayout::default(), Vec::new());
        for (term, own) in recipes(study, terms, knot_count, Constants::Allowed)? {
            matched_on.extend(is_matched_on(study, &own).then_some(term));
            own.into_iter().for_each(|recipe| layout.push(recipe));
        }
        let whole = Self::laid_out(study, layout, matched_on);
        let gram = match &whole.differences {
            Some(differences) => differences.gram_of_unit_rows(study, &|_| true),
            None => rank::gram_of_unit_rows(&whole.columns(study), None),
        };
        let aliases = Aliases::of(&gram).ok_or(FitError::NoConvergence)?;
        if aliases.left_out.is_empty() {
            return Ok(whole);
        }
        let (all, mut layout) = (whole.layout.recipes, DesignLayout::default());
        aliases.kept[1..].iter().for_each(|column| layout.push(all[column - 1].clone()));
        layout.aliased = Some((all, aliases));
        Ok(Self::laid_out(study, layout, whole.matched_on))
    }

    fn laid_out(study: &Study, layout: DesignLayout, matched_on: Vec<Term>) -> Self {
        let is_small = study.len() * layout.width() <= KEPT_CELLS;
        let keep = |recipe: &Recipe| (is_small || recipe.is_slow()).then(|| recipe.values(study));
        let kept = layout.recipes.iter().map(keep).collect();
        let mut design = Self { layout, nearly_collinear: None, matched_on, differences: None, kept };
        design.differences = study.is_matched().then(|| Differences::new(study, &design.columns(study)));
        design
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

fn is_matched_on(study: &Study, recipes: &[Recipe]) -> bool {
    study.is_matched() && !recipes.iter().any(|recipe| within_sets::varies(study, &recipe.values(study)))
}
