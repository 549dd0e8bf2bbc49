//! The same groups, conditions and design with other variables, and so perhaps with other complete rows.

use std::rc::Rc;

use serde::Serialize;

use super::Analysis;
use super::fitted::Fitted;
use crate::cache::{Fingerprinted, fingerprint};
use crate::input::refusal::Refusal;
use crate::input::sample::{Sample, SampleRecipe};
use crate::input::variables::ChosenVariable;
use crate::model::estimate::model::Model;
use crate::model::fit::ladder::TiltChoices;
use crate::settings::Message;

impl Analysis<'_> {
    /// An analysis that has odds ratios and nothing else. The latest for each `purpose` is kept.
    pub fn with_variables(
        &self,
        purpose: impl Serialize,
        variables: Vec<ChosenVariable>,
        choices: TiltChoices,
    ) -> Result<Self, Message> {
        let id = fingerprint((self.fitted.id, &variables, &choices));
        let fitted = self.fitted.cache.entry::<Sample, _>(purpose, id).or_make(|| {
            let sample = Fingerprinted::new(id, self.sample_of(&variables)?);
            let specification = choices.specification(&sample.study);
            let chosen = Model::of_odds_alone(sample.study.clone(), &specification).map_err(|error| {
                Refusal { sample: &sample, settings: self.settings, terms: &specification.terms }
                    .explain(&error)
            })?;
            Ok::<_, Message>(Rc::new(Fitted::new(id, sample, choices, chosen)))
        });
        let mut other =
            Self { fitted: Result::clone(&fitted)?, chosen_bandwidths: Vec::new(), ..self.clone() };
        (other.inputs.sample, other.inputs.variables) = (Some(other.fitted.sample.clone()), variables);
        Ok(other)
    }

    fn sample_of(&self, variables: &[ChosenVariable]) -> Result<Sample, Message> {
        let data = &self.inputs.data;
        let (Some(columns), Some(grouping)) = (&self.inputs.columns, &self.inputs.grouping) else {
            return Err(Message::new("A simulation has no other rows."));
        };
        let order = grouping.order(data)?;
        Sample::new(SampleRecipe {
            columns,
            grouping,
            order,
            variables,
            keep: &data.keep,
            design: &data.design,
        })
    }
}
