//! How one standardised column follows from a row's variables.

use std::ops::Range;

use super::column::{Factor, TermColumn};
use super::spline::Bend;
use super::term::Term;
use crate::model::study::Study;
use crate::numeric::simd::splat;
use crate::numeric::strip::{Strip, blocks};
use crate::numeric::summary::Location;

/// The column is its term, shifted as [`Recipe::apply`] says, less the centre and over the spread.
#[derive(Clone)]
pub struct Recipe {
    pub column: TermColumn,
    /// Typical values of the column's factors, about which it is computed.
    pub origins: [f64; 2],
    pub location: Location,
}

impl Recipe {
    /// Whether the column takes so long to compute that it is better kept.
    pub fn is_slow(&self) -> bool {
        matches!(self.column.shape, Term::Log(_) | Term::Root(_))
    }

    /// The column at `point`, which has a number for every variable.
    pub fn at(&self, point: &[f64]) -> f64 {
        let mut values = Strip::ZERO;
        self.apply(&mut values, 1, &|factor, values| values.load(&[factor.at(point[factor.variable])]));
        values.values()[0]
    }

    /// Sets `values` to the column at one block of the study's rows, and then zeros.
    pub fn load(&self, study: &Study, rows: &Range<usize>, values: &mut Strip) {
        self.apply(values, rows.len(), &|factor, values| load_factor(study, factor, rows, values));
        values.keep(rows.len());
    }

    /// The column at every pooled row.
    pub fn values(&self, study: &Study) -> Vec<f64> {
        let (mut values, mut block) = (Vec::with_capacity(study.len()), Strip::ZERO);
        for rows in blocks(study.len()) {
            self.load(study, &rows, &mut block);
            values.extend_from_slice(&block.values()[..rows.len()]);
        }
        values
    }

    /// Sets `values` to the column's at some `rows`, whose factors `load` gives. The term is shifted by a constant, and
    /// if it is a product, by linear columns that the design also has.
    fn apply(&self, values: &mut Strip, rows: usize, load: &dyn Fn(Factor, &mut Strip)) {
        let ([a, b], [&first, &second]) = (self.origins, self.column.shape.variables());
        load(first, values);
        match (&self.column.bend, self.column.shape) {
            (Some((knots, piece)), shape) => {
                let bend = Bend::new(knots, *piece);
                values.update(|_, x| bend.at(x));
                if shape.is_product() {
                    let mut ys = Strip::ZERO;
                    load(second, &mut ys);
                    values.update(|i, bend| bend * (ys[i] - splat(b)));
                }
            }
            (
                _,
                Term::Linear(_)
                | Term::Spline(_)
                | Term::Bend(_)
                | Term::BendProduct(..)
                | Term::CurveProduct(..),
            ) => {}
            (_, Term::Square(_) | Term::Product(..)) => {
                let mut ys = Strip::ZERO;
                load(second, &mut ys);
                values.update(|i, x| (x - splat(a)) * (ys[i] - splat(b)));
            }
            (_, Term::Log(_)) => {
                for x in &mut values.values_mut()[..rows] {
                    *x = if *x > a / 2.0 { ((*x - a) / a).ln_1p() } else { (*x / a).ln() };
                }
            }
            (_, Term::Root(_)) if a > 0.0 => {
                values.update(|_, x| (x - splat(a)) / (x.sqrt() + splat(a.sqrt())))
            }
            (_, Term::Root(_)) => values.update(|_, x| x.sqrt()),
        }
        if let Some(level) = self.column.within {
            let mut is_in = Strip::ZERO;
            load(level, &mut is_in);
            values.update(|i, shifted| shifted * is_in[i]);
        }
        let (centre, per_spread) = (splat(self.location.centre), splat(self.location.spread.recip()));
        values.update(|_, shifted| (shifted - centre) * per_spread);
    }
}

fn load_factor(study: &Study, factor: Factor, rows: &Range<usize>, values: &mut Strip) {
    let Some((category, level)) = study.category(factor.variable).zip(factor.level) else {
        return values.load(&study.column(factor.variable)[rows.clone()]);
    };
    values.load_indicator(&category.codes[rows.clone()], level);
}
