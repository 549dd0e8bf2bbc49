//! The paper's Tables 1 to 5, rebuilt from its stated parameters. A unit is a run.

use serde::{Deserialize, Serialize};

use super::lab::Repetition;
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use crate::model::estimate::model::Model;
use crate::numeric::summary::mean;
use crate::simulation::experiment::{self, COMPARED, SELECTIONS, TableEntries};
use crate::simulation::scenario::Scenario;

/// Of the paper's tables, only Table 1 is averaged over more runs than this: the rest cost far more.
pub const DETAILED_RUNS: usize = 100;
/// The paper has bandwidths and errors for this many of its simulations.
pub const DETAILED_SIMULATIONS: usize = 2;

/// One group's means over the runs. An entry that no run has is None.
pub struct TableMeans {
    pub runs: usize,
    /// R²_3 and R²_{.05,2}.
    pub fit: [Option<f64>; 2],
    /// For each of `SELECTIONS`: h for x, and h for y.
    pub bandwidths: [[Option<f64>; 2]; SELECTIONS.len()],
    /// For each of `COMPARED`: MSE and MAE.
    pub errors: [[Option<f64>; 2]; COMPARED.len()],
}

impl TableMeans {
    fn of(runs: &[&TableEntries]) -> Self {
        let average = |entry: &dyn Fn(&TableEntries) -> Option<f64>| {
            let values: Vec<f64> = runs.iter().filter_map(|run| entry(run)).collect();
            (!values.is_empty()).then(|| mean(&values))
        };
        let bandwidths =
            |row: usize| [0, 1].map(|variable| average(&|run| Some(run.bandwidths.get(row)?[variable])));
        let errors =
            |row: usize| [0, 1].map(|measure| average(&|run| Some((*run.errors.get(row)?)?[measure])));
        Self {
            runs: runs.len(),
            fit: [average(&|run| Some(run.r2_3)), average(&|run| Some(run.r2_alpha_k))],
            bandwidths: std::array::from_fn(bandwidths),
            errors: std::array::from_fn(errors),
        }
    }
}

/// Repeats one of the paper's simulations, for its tables.
#[derive(Clone, Serialize, Deserialize)]
pub struct PaperTablesJob {
    number: usize,
    repetition: Repetition,
}

impl PaperTablesJob {
    pub fn new(analysis: &Analysis, number: usize) -> Self {
        let scenario = Scenario::numbered(number).expect("the paper has simulations 1 to 4");
        Self { number, repetition: Repetition::of(analysis, scenario) }
    }
}

impl Job for PaperTablesJob {
    /// For the cases and the controls, here and in the output.
    type Unit = [TableEntries; 2];
    type Output = [TableMeans; 2];
    const USES_MODEL: bool = false;

    fn kind(&self) -> JobKind {
        JobKind::PaperTables(self.number)
    }

    fn units(&self) -> usize {
        self.repetition.runs
    }

    fn runner(self, _: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        Some(Box::new(move |run, _| {
            let model = experiment::fit_run(&self.repetition.scenario, self.repetition.seed, run)?;
            let in_detail = self.number <= DETAILED_SIMULATIONS && run < DETAILED_RUNS;
            Some([0, 1].map(|group| experiment::table_entries(&model, group, in_detail)))
        }))
    }

    fn combiner(self, _: &Fitted) -> Combiner<Self> {
        Box::new(|runs| {
            [0, 1].map(|group| TableMeans::of(&Vec::from_iter(runs.iter().flatten().map(|run| &run[group]))))
        })
    }
}

pub fn tables(analysis: &Analysis, number: usize) -> JobResult<[TableMeans; 2]> {
    analysis.job_result(&PaperTablesJob::new(analysis, number))
}
