//! Holds the data and every remembered result. The worker has one, and so does the command line.

#[cfg(feature = "worker")]
pub mod benchmark;
pub mod schedule;
pub mod slow_results;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{JobKind, JobPacket, JobStore};
use crate::cache::{Cache, Fingerprinted, fingerprint};
use crate::input::inputs::Inputs;
use crate::input::refusal::Refusal;
use crate::input::sample::Sample;
use crate::input::steps::{Halt, InputSteps};
use crate::model::estimate::model::Model;
use crate::results::differences::known_fits;
use crate::settings::{Message, Settings};

/// How far the settings got, when there is no analysis.
pub struct Unfitted {
    pub inputs: Inputs,
    pub halt: Halt,
}

/// Settings to an analysis, repeating only the steps that a change reaches.
#[derive(Default)]
pub struct Engine {
    pub input: InputSteps,
    pub jobs: JobStore,
    cache: Cache,
}

impl Engine {
    /// `progress` hears what slow step is under way, and how far along it is.
    pub fn run<'a>(
        &'a mut self,
        settings: &'a Settings,
        progress: &mut dyn FnMut(&str, f64),
    ) -> Result<Analysis<'a>, Box<Unfitted>> {
        let (inputs, sample) = self.input.run(settings, progress);
        let has_exposure = !inputs.data.exposures.is_empty();
        let fitted = sample.and_then(|sample| Ok(self.fit(settings, &sample, has_exposure, progress)?));
        let analysis =
            fitted.and_then(|fitted| Ok(Analysis::new(settings, inputs.clone(), fitted, &self.jobs)?));
        analysis.map_err(|halt| Box::new(Unfitted { inputs, halt }))
    }

    /// The same, where only the result or the reason matters.
    pub fn analysis<'a>(&'a mut self, settings: &'a Settings) -> Result<Analysis<'a>, Message> {
        self.run(settings, &mut |_, _| {}).map_err(|unfitted| unfitted.halt.into_message())
    }

    fn fit(
        &mut self,
        settings: &Settings,
        sample: &Fingerprinted<Sample>,
        has_exposure: bool,
        progress: &mut dyn FnMut(&str, f64),
    ) -> Result<Rc<Fitted>, Message> {
        let choices = settings.tilt_choices();
        let fitted = self.cache.entry::<Fitted, _>((), (sample, &choices, has_exposure)).or_make(|| {
            progress("Fitting the model", 0.0);
            let chosen = Model::chosen_or_limit(sample.study.clone(), &choices, has_exposure)?;
            progress("Computing the results", 0.3);
            let id = fingerprint((sample, &choices));
            Ok(Rc::new(Fitted::new(id, sample.clone(), choices.clone(), chosen)))
        });
        let terms = || choices.specification(&sample.study).terms;
        Result::clone(&fitted).map_err(|error| Refusal { sample, settings, terms: &terms() }.explain(&error))
    }

    /// So that the benchmark can time a whole analysis again.
    #[cfg(feature = "worker")]
    pub fn forget_fit(&mut self) {
        self.cache = Cache::default();
    }

    /// Opens a job, or takes up an unfinished one with the same inputs. Returns it with the units left to run.
    pub fn open_job(
        &mut self,
        settings: &Settings,
        kind: JobKind,
    ) -> Result<(JobPacket, Vec<usize>), Message> {
        let analysis = self.analysis(settings)?;
        if kind == JobKind::SlowResults {
            let units = slow_results::units(&analysis);
            let left = (0..units.len()).filter(|&unit| units[unit].is_some()).collect();
            return Ok((JobPacket::without_inputs(kind, units.len()), left));
        }
        // A job may have been asked for just before the settings took its meaning away.
        let planned =
            schedule::job(&analysis, kind).map(|job| job.plan(&analysis.fitted, &|| known_fits(&analysis)));
        Ok(planned
            .map_or((JobPacket::without_inputs(kind, 0), Vec::new()), |planned| self.jobs.open(planned)))
    }
}
