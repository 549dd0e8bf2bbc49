//! A fitted model, with everything that is remembered about it.

use std::rc::Rc;

use serde::Serialize;

use crate::cache::{Cache, Fingerprinted, fingerprint};
use crate::input::sample::Sample;
use crate::model::error::FitError;
use crate::model::estimate::model::{ChosenModel, Model};
use crate::model::fit::ladder::{LadderChoice, TiltChoices};
use crate::model::fit::tilt::Tilt;
use crate::model::resample::model_test::no_basis_holds;
use crate::model::study::Study;
use crate::numeric::summary::{Location, bulk_range};

/// Where a measurement's pooled values lie.
#[derive(Clone, Copy)]
pub struct Extent {
    pub location: Location,
    /// Without far outliers.
    pub range: [f64; 2],
}

/// Work that has not begun. What it makes goes to the cache.
pub type Work<'a> = Box<dyn FnOnce() + 'a>;

/// A cached result that is not made until it is asked for.
pub enum Deferred<Output> {
    Known(Rc<Output>),
    Due(Box<dyn FnOnce() -> Rc<Output>>),
}

impl<Output: 'static> Deferred<Output> {
    pub fn now(self) -> Rc<Output> {
        match self {
            Self::Known(output) => output,
            Self::Due(make) => make(),
        }
    }

    /// None if the result is known.
    pub fn work(self) -> Option<Work<'static>> {
        let Self::Due(make) = self else { return None };
        Some(Box::new(|| _ = make()))
    }
}

/// It lasts until the rows or the terms change, and its cache goes with it.
pub struct Fitted {
    /// Equal for equal rows and terms.
    pub id: u64,
    pub sample: Fingerprinted<Sample>,
    /// What curves, densities and Ĝ come from.
    pub model: Rc<Model>,
    /// What odds ratios come from: the terms that the user set.
    pub odds_tilt: Rc<Tilt>,
    pub choices: TiltChoices,
    /// How the automatic basis was chosen. None for one that the user named.
    pub ladder: Option<Rc<LadderChoice>>,
    /// Whether even the ladder's largest basis fails the model test, so that the default curves do not pool.
    pub no_basis_holds: bool,
    /// Why there are only odds ratios, if a cell is empty.
    pub no_tilt: Option<FitError>,
    pub cache: Cache,
}

impl Fitted {
    /// A model with nothing cached yet. `id` tells it from every other fit.
    pub fn new(id: u64, sample: Fingerprinted<Sample>, choices: TiltChoices, chosen: ChosenModel) -> Self {
        let ChosenModel { model, odds_tilt, ladder, no_tilt } = chosen;
        let checked = ladder.as_ref().filter(|_| !model.study.covariates.is_empty());
        let no_basis_holds = checked.is_some_and(|ladder| no_basis_holds(&model, &ladder.largest));
        Self {
            id,
            sample,
            model,
            odds_tilt,
            choices,
            ladder,
            no_basis_holds,
            no_tilt,
            cache: Cache::default(),
        }
    }

    /// The same fit with only the masses at one level of a category. Fails with a group that has too few rows there.
    pub fn at_level(&self, variable: usize, level: u16) -> Result<Self, usize> {
        Ok(Self {
            id: fingerprint((self.id, variable, level)),
            sample: self.sample.clone(),
            model: Rc::new(self.model.at_level(variable, level)?),
            odds_tilt: self.odds_tilt.clone(),
            choices: self.choices.clone(),
            ladder: self.ladder.clone(),
            no_basis_holds: self.no_basis_holds,
            no_tilt: None,
            cache: Cache::default(),
        })
    }

    /// Whether the tilt has terms that the odds ratios lack.
    pub fn is_enlarged(&self) -> bool {
        self.has_tilt() && !Rc::ptr_eq(&self.odds_tilt, &self.model.tilt)
    }

    /// False where there are only odds ratios.
    pub fn has_tilt(&self) -> bool {
        !self.model.tilt.specification.terms.is_empty()
    }

    pub fn study(&self) -> &Study {
        &self.model.study
    }

    /// `compute`'s result for one `subject`, such as a group, kept until `input` changes.
    ///
    /// `compute` may capture nothing, so it sees only the fitted model, `subject` and `input`.
    pub fn cached<S, I, O, F>(&self, subject: S, input: I, compute: F) -> Rc<O>
    where
        S: Copy + Serialize,
        I: Serialize,
        O: 'static,
        F: Fn(&Self, S, &I) -> O + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a cached stage must take all that it needs as its input") };
        self.cache.entry::<F, O>(subject, &input).or_make(|| compute(self, subject, &input))
    }

    /// The same for a stage that depends on the model alone.
    pub fn once<S, O, F>(&self, subject: S, compute: F) -> Rc<O>
    where
        S: Copy + Serialize + 'static,
        O: 'static,
        F: Fn(&Self, S) -> O + 'static,
    {
        self.cached(subject, (), move |fitted, subject, ()| compute(fitted, subject))
    }

    /// The same for a stage that the curves need not wait for.
    pub fn deferred<S, I, O, F>(self: &Rc<Self>, subject: S, input: I, compute: F) -> Deferred<O>
    where
        S: Copy + Serialize + 'static,
        I: Serialize + 'static,
        O: 'static,
        F: Fn(&Self, S, &I) -> O + 'static,
    {
        let fitted = self.clone();
        match self.cache.entry::<F, O>(subject, &input).known() {
            Some(known) => Deferred::Known(known),
            None => Deferred::Due(Box::new(move || fitted.cached(subject, input, compute))),
        }
    }

    /// Where a measurement lies, and the range that plots show of it.
    pub fn extent(&self, measurement: usize) -> Extent {
        *self.once(measurement, |fitted, measurement| {
            let values = fitted.sample.study.column(measurement);
            Extent { location: Location::of(values), range: bulk_range(values) }
        })
    }
}
