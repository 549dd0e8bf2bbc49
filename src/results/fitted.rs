//! A fitted model, with everything that is remembered about it.

use std::rc::Rc;

use super::cache::{Cache, Staged};
use crate::input::remembered::Fingerprinted;
use crate::input::sample::Sample;
use crate::model::estimate::model::Model;
use crate::model::study::Study;
use crate::numeric::steps::{Gradual, KeptWork};
use crate::numeric::summary::{Location, bulk_range};

/// Where a measurement's pooled values lie.
#[derive(Clone, Copy)]
pub struct Extent {
    pub location: Location,
    /// Without far outliers.
    pub range: [f64; 2],
}

/// It lasts until the rows or the terms change, and its cache goes with it.
pub struct Fitted {
    /// Equal for equal rows and terms.
    pub id: u64,
    pub sample: Fingerprinted<Sample>,
    pub model: Model,
    pub(super) cache: Cache,
}

impl Fitted {
    /// A model with nothing cached yet. `id` tells it from every other fit.
    pub fn new(id: u64, sample: Fingerprinted<Sample>, model: Model) -> Self {
        Self { id, sample, model, cache: Cache::default() }
    }

    /// The rows and variables that were fitted.
    pub fn study(&self) -> &Study {
        &self.model.study
    }

    /// `compute`'s result for one `subject`, such as a group, kept until `input` changes.
    ///
    /// `compute` may capture nothing, so an input that is left out of `input` does not compile.
    pub(super) fn cached<S, I, O, F>(&self, subject: S, input: I, compute: F) -> Rc<O>
    where
        S: Copy + PartialEq + 'static,
        I: PartialEq + 'static,
        O: 'static,
        F: Fn(&Self, S, &I) -> O + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a cached stage must take all that it needs as its input") };
        let cache = self.cache.stage::<F, S, I, O>();
        cache.find(&subject, &input).unwrap_or_else(|| {
            // The old value goes first, so that two large ones are never held at once.
            cache.forget(&subject);
            let output = compute(self, subject, &input);
            cache.keep(subject, input, output)
        })
    }

    /// The same for a stage that depends on the model alone.
    pub(super) fn once<S, O, F>(&self, subject: S, compute: F) -> Rc<O>
    where
        S: Copy + PartialEq + 'static,
        O: 'static,
        F: Fn(&Self, S) -> O + 'static,
    {
        self.cached(subject, (), move |fitted, subject, ()| compute(fitted, subject))
    }

    /// The same for a stage whose work is set aside between its steps. Gives its result, if that is known after one more.
    pub(super) fn advance<O, F>(&self, begin: F) -> Option<O>
    where
        O: Clone + 'static,
        F: FnOnce(&Self) -> KeptWork<O> + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a cached stage must take all that it needs as its input") };
        let cache = self.cache.stage::<F, (), (), Gradual<O>>();
        let work = cache.find(&(), &()).unwrap_or_else(|| cache.keep((), (), Gradual::new()));
        work.advance(|| begin(self)).cloned()
    }

    /// The same as `cached`, for a stage whose work can be cut short.
    pub(super) fn staged<S, I, O, F>(self: &Rc<Self>, subject: S, input: I, compute: F) -> Staged<O>
    where
        S: Copy + PartialEq + 'static,
        I: PartialEq + 'static,
        O: 'static,
        F: AsyncFn(&Rc<Self>, S, &I) -> O + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a cached stage must take all that it needs as its input") };
        let cache = self.cache.stage::<F, S, I, O>();
        if let Some(known) = cache.find(&subject, &input) {
            return Staged::Known(known);
        }
        let fitted = self.clone();
        Staged::Due(Box::pin(async move {
            cache.forget(&subject);
            let output = compute(&fitted, subject, &input).await;
            cache.keep(subject, input, output)
        }))
    }

    /// Where a measurement lies, and the range that plots show of it.
    pub fn extent(&self, measurement: usize) -> Extent {
        *self.once(measurement, |fitted, measurement| {
            let values = fitted.sample.study.column(measurement);
            Extent { location: Location::of(values), range: bulk_range(values) }
        })
    }
}
