//! What a job is, and how it travels to a worker.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::kind::JobKind;
use crate::analysis::fitted::Fitted;
use crate::model::estimate::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::resample::draws::DrawFits;
use crate::model::study::Study;

/// Runs the unit of a number, and reports how far along a long one is. None when its data have no finite fit.
pub type UnitRunner<Unit> = Box<dyn Fn(usize, &mut dyn FnMut(f64)) -> Option<Unit>>;

/// Makes a job's output from its units, by number. One that has not run, or had no fit, is None.
pub type Combiner<J> = Box<dyn Fn(&[Option<<J as Job>::Unit>]) -> <J as Job>::Output>;

/// A unit's number, and its result as bytes.
pub type EncodedUnit = (usize, Vec<u8>);

/// What is known of the fits to each bootstrap draw, and within it to each pair of groups.
pub type KnownFits = Vec<Vec<DrawFits>>;

/// The value holds all of the job's inputs but the model, so a result is stale just when either has changed.
/// Every report makes that value, so it must be small.
pub trait Job: Clone + Serialize + DeserializeOwned + 'static {
    /// What one unit gives.
    type Unit: Serialize + DeserializeOwned;
    /// What the units give together.
    type Output;
    /// False for a job that makes its own data.
    const USES_MODEL: bool = true;

    fn kind(&self) -> JobKind;

    fn units(&self) -> usize;

    /// An old result is still shown, as stale, while this and the rows stay the same.
    fn subject(&self, _fitted: &Fitted) -> u64 {
        0
    }

    /// Can ask what is known of the fits to each bootstrap draw. They save time, and change no result.
    fn reuse(&mut self, _fits: &dyn Fn() -> KnownFits) {}

    /// Prepares a worker to run units. None if none can run.
    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Self::Unit>>;

    /// Takes what it needs from the model now, since a stale result outlives it.
    fn combiner(self, fitted: &Fitted) -> Combiner<Self>;
}

/// Everything that a worker needs, with no other state.
#[derive(Clone, Serialize, Deserialize)]
pub struct JobPacket {
    pub kind: JobKind,
    /// Changes whenever the job's inputs do.
    pub key: u64,
    pub units: usize,
    pub(super) job: Vec<u8>,
    pub(super) model: Option<(Arc<Study>, Specification)>,
}

/// A job or a unit's result as bytes for another worker.
pub(super) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("a job is plain data")
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("every worker is one build")
}

/// From a unit's number, and a listener for its progress, to its encoded result.
type RunUnit = dyn Fn(usize, &mut dyn FnMut(f64)) -> Vec<u8>;

/// Runs the units of a job of any type.
pub struct Runner(Box<RunUnit>);

impl Runner {
    /// `packet` must hold a job of type `J`.
    pub fn of<J: Job>(packet: JobPacket) -> Self {
        let model = packet.model.and_then(|(study, specification)| Model::new(study, &specification).ok());
        let runner = (packet.units > 0).then(|| decode::<J>(&packet.job).runner(model)).flatten();
        Self(Box::new(move |unit, progress| encode(&runner.as_ref().and_then(|run| run(unit, progress)))))
    }

    /// `progress` hears how far along a long unit is.
    pub fn run(&self, unit: usize, progress: &mut dyn FnMut(f64)) -> EncodedUnit {
        (unit, self.0(unit, progress))
    }
}

impl JobPacket {
    /// For a job whose units stay in the engine, or that has none under the present settings.
    pub fn without_inputs(kind: JobKind, units: usize) -> Self {
        Self { kind, key: 0, units, job: Vec::new(), model: None }
    }
}
