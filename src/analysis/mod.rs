//! A fitted model under the current settings: what every result is a function of.

pub mod bandwidths;
pub mod fitted;
pub mod jobs;
mod other_rows;
pub mod search;

use std::ops::Range;
use std::rc::Rc;

use self::bandwidths::GroupBandwidths;
use self::fitted::Fitted;
use self::jobs::{AnyJob, Job, JobKind, JobResult, JobStatus, JobStore, Need};
use crate::input::grouping::group_name;
use crate::input::inputs::Inputs;
use crate::input::sample::Sample;
use crate::input::wording::{column_label, group_in_prose, group_label};
use crate::model::estimate::bandwidth::Selection;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::Estimator;
use crate::model::fit::tilt::Tilt;
use crate::model::study::Study;
use crate::settings::{Edit, Message, Rule, Settings, ShownCurves, Tab};
use crate::text::{quoted, rounded};

/// A result whose cost grows with the rows, and that neither a curve nor the exposure's odds ratio needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SlowResult {
    /// Ĝ and G̃.
    Distributions,
    Differences,
    /// The tests of the tilt's terms.
    BasisTest,
    /// The fitted values behind the open tab's residuals and errors. This and the next three depend on the bandwidths.
    RowFits,
    Surface,
    Predictions,
    /// The response's quantiles along the curves' line.
    Quantiles,
    HeldOutRoc,
    /// The fits that the exposure's headline does not need.
    OtherExposures,
    Strata,
    Alternatives,
}

/// Reading it changes nothing.
#[derive(Clone)]
pub struct Analysis<'a> {
    pub settings: &'a Settings,
    pub inputs: Inputs,
    pub fitted: Rc<Fitted>,
    /// For each group. Empty when nothing is smoothed.
    pub chosen_bandwidths: Vec<GroupBandwidths>,
    /// The category and the level that the masses are kept to, after [`Analysis::at_level`].
    pub level: Option<(usize, u16)>,
    pub jobs: &'a JobStore,
    /// Whether stale and unfinished jobs count as never started.
    pub finished_only: bool,
    /// Whether what rests on a few subjects is withheld, as `crowds` says.
    pub hides_individuals: bool,
    /// What a report should go without for now, so that its curves come first.
    pub awaited: Vec<SlowResult>,
}

impl<'a> Analysis<'a> {
    /// Joins a fit to its settings, and finds the bandwidths in force.
    pub fn new(
        settings: &'a Settings,
        inputs: Inputs,
        fitted: Rc<Fitted>,
        jobs: &'a JobStore,
    ) -> Result<Self, Message> {
        let chosen_bandwidths = bandwidths::in_force(&fitted, settings, jobs)?;
        Ok(Self {
            settings,
            inputs,
            fitted,
            chosen_bandwidths,
            level: None,
            jobs,
            finished_only: false,
            hides_individuals: false,
            awaited: Vec::new(),
        })
    }

    /// For a document, which must hold no stale or unfinished result.
    pub fn for_export(&self) -> Self {
        Self { finished_only: true, ..self.clone() }
    }

    pub fn awaits(&self, result: SlowResult) -> bool {
        self.awaited.contains(&result)
    }

    /// Whether it awaits any result that no bandwidth changes: the checks of the model, or the differences.
    pub fn awaits_checks(&self) -> bool {
        [SlowResult::Distributions, SlowResult::Differences, SlowResult::BasisTest]
            .iter()
            .any(|&check| self.awaits(check))
    }

    /// The analysis that curves are drawn from: with only the masses at the chosen level, if there is one.
    /// It serves no job, since its rows alone do not determine the tilt.
    pub fn at_level(&self) -> Result<Self, Message> {
        let Some(level) = self.chosen_level().filter(|_| self.has_curves()) else { return Ok(self.clone()) };
        let part = self.fitted.cached((), level, |fitted, (), &(variable, level)| {
            fitted.at_level(variable, level).map(Rc::new)
        });
        match &*part {
            Ok(fitted) => Ok(Self { fitted: fitted.clone(), level: Some(level), ..self.clone() }),
            &Err(group) => Err(Message::new(format!(
                "{} has fewer than two subjects at the chosen level of {}, so the curves are for all its levels.",
                group_in_prose(self.settings, &self.inputs, self.group_key(group)),
                quoted(column_label(self.settings, &self.inputs, self.study().name(level.0))),
            ))
            .offer("Draw all levels", Edit::Level(None))),
        }
    }

    /// What curves are drawn from. A warning says so if that cannot be the chosen level.
    pub fn drawn(&self) -> Self {
        self.at_level().unwrap_or_else(|_| self.clone())
    }

    /// The category and the level that the settings name, if the study has them.
    fn chosen_level(&self) -> Option<(usize, u16)> {
        let [name, level] = self.settings.level.as_ref()?;
        let variable = self.study().variable_named(name)?;
        let code = self.study().category(variable)?.levels.iter().position(|known| known == level)?;
        Some((variable, code as u16))
    }

    pub fn model(&self) -> &Model {
        &self.fitted.model
    }

    /// The fit that odds ratios come from.
    pub fn odds_tilt(&self) -> &Tilt {
        &self.fitted.odds_tilt
    }

    /// The variable that the study asks about: as named, or else the response or the only one.
    pub fn exposure(&self) -> Option<usize> {
        let study = self.study();
        match self.inputs.data.exposures.first().zip(self.inputs.columns.as_ref()) {
            Some((name, columns)) => study.variable_named(&columns.spelled(name)),
            None => study.response_number().or((study.variables().len() == 1).then_some(0)),
        }
    }

    /// Where the exposure's table is. The curves of a lone measured exposure fill the overview.
    pub fn tab_of_exposure(&self) -> Tab {
        let is_drawn = self.study().response.is_some() && self.exposure() == self.study().response_number();
        if is_drawn && self.inputs.data.exposures.len() < 2 { Tab::Model } else { Tab::Overview }
    }

    /// The model's curve, unless no basis holds.
    pub fn default_estimator(&self) -> Estimator {
        if self.fitted.no_basis_holds { Estimator::NadarayaWatson } else { Estimator::Integral }
    }

    /// The one behind residuals, the surface and predictions side by side.
    pub fn estimator(&self) -> Estimator {
        self.settings.view.estimator.unwrap_or(self.default_estimator())
    }

    pub fn shown_curves(&self) -> ShownCurves {
        self.settings.view.curves.clone().unwrap_or_else(|| vec![self.default_estimator()].into())
    }

    /// The rows and variables that were fitted.
    pub fn study(&self) -> &Study {
        self.fitted.study()
    }

    /// The study, with the account of how it came from the files.
    pub fn sample(&self) -> &Sample {
        &self.fitted.sample
    }

    /// Every group's number, the reference last.
    pub fn groups(&self) -> Range<usize> {
        self.study().groups()
    }

    /// What the settings call a group.
    pub fn group_key(&self, group: usize) -> &str {
        &self.sample().groups[group].key
    }

    /// What cards call it.
    pub fn group_label(&self, group: usize) -> String {
        group_label(self.settings, &self.inputs, self.group_key(group))
    }

    /// Its name, as data.
    pub fn group_name(&self, group: usize) -> String {
        group_name(self.group_key(group), &self.settings.data)
    }

    pub fn group_with_key(&self, key: Option<&String>) -> Option<usize> {
        self.groups().find(|&group| Some(self.group_key(group)) == key.map(String::as_str))
    }

    /// Whether there are regression curves: a response, and a covariate to draw it along.
    pub fn has_curves(&self) -> bool {
        !self.study().covariates.is_empty()
    }

    /// The response's number. There must be one.
    pub fn response(&self) -> usize {
        self.study().response_number().expect("only a study with a response has this result")
    }

    /// A group's bandwidths in force: the covariates', then the response's.
    pub fn bandwidths(&self, group: usize) -> &[f64] {
        &self.chosen_bandwidths[group].widths
    }

    /// One set for all groups. A difference uses it, or unequal smoothing would pass for an effect.
    pub fn shared_bandwidths(&self) -> Vec<f64> {
        bandwidths::shared(&self.chosen_bandwidths)
    }

    /// What `rule` chooses for a group if that is known, and the search to run if it is not finished.
    pub fn selection(&self, group: usize, rule: Rule) -> (Option<Selection>, Option<JobStatus>) {
        bandwidths::selection(&self.fitted, self.settings, self.jobs, group, rule)
    }

    /// The covariate along which curves are drawn.
    pub fn along(&self) -> usize {
        let covariates = self.study().covariate_numbers();
        let chosen = self.settings.axis.as_ref().and_then(|name| self.study().variable_named(name));
        chosen.filter(|variable| covariates.contains(variable)).unwrap_or(covariates.end.saturating_sub(1))
    }

    /// The scale to three digits of which a measurement is shown: about two standard deviations.
    pub fn precision(&self, measurement: usize) -> f64 {
        3.0 * self.fitted.extent(measurement).location.spread
    }

    /// A measurement's median, rounded as it is shown.
    pub fn typical(&self, measurement: usize) -> f64 {
        rounded(self.fitted.extent(measurement).location.centre, self.precision(measurement))
    }

    /// Where a variable is held while another varies: as chosen, or else at its median or its baseline's code.
    pub fn held(&self, variable: usize) -> f64 {
        match self.study().category(variable) {
            Some(category) => {
                let chosen = self.chosen_level().filter(|&(chosen, _)| chosen == variable);
                f64::from(chosen.map_or(category.baseline, |(_, level)| level))
            }
            None => self
                .settings
                .held
                .get(self.study().name(variable))
                .copied()
                .unwrap_or_else(|| self.typical(variable)),
        }
    }

    /// What has been found so far for a job, and whether it is stale.
    pub fn job_result<J: Job>(&self, job: &J) -> JobResult<J::Output> {
        self.jobs.result(job, &self.fitted, self.finished_only)
    }

    /// Asks for a job, unless its result is final.
    pub fn job_wanted(&self, kind: JobKind, job: &dyn AnyJob, need: Need) -> Option<JobStatus> {
        let key = job.key(&self.fitted);
        (!self.jobs.is_finished(kind, key)).then_some(JobStatus { kind, key, need })
    }
}
