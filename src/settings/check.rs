//! The limits on settings. Every route in passes here: a control, a link, a saved file or a flag.

use super::choices::{Settings, Step};
use super::scalar::Scalar;
use crate::simulation::scenario::{Confounded, Family, Growth, Truth};

fn within(what: &str, value: f64, low: f64, high: f64) -> Result<(), String> {
    if (low..=high).contains(&value) {
        Ok(())
    } else {
        Err(format!("{what} must be between {low} and {high}."))
    }
}

impl Settings {
    /// Fails with the first limit that is broken.
    pub fn check(&self) -> Result<(), String> {
        let copy = &mut self.clone();
        for scalar in Scalar::ALL {
            if let Some((value, [low, high])) = scalar.with_limits(copy) {
                within(scalar.entry().name, value, low, high)?;
            }
        }
        within("The rows on a page", self.view.page_size as f64, 1.0, 50_000.0)?;
        let bandwidths = &self.bandwidths;
        let mut fixed = bandwidths.fixed.iter().chain(bandwidths.fixed_by_group.values().flatten());
        if let Some((variable, _)) = fixed.find(|(_, width)| !(width.is_finite() && **width > 0.0)) {
            return Err(format!("The bandwidth for {variable} must be a number above zero."));
        }
        for (variable, value) in self.held.iter().chain(self.typed.iter().flatten()) {
            if !(0.0..=1e24).contains(&value.abs()) {
                return Err(format!("The value of {variable} is too large: the limit is 1e24."));
            }
        }
        for (variable, step) in &self.steps {
            if let Step::Units(units) = step {
                within(&format!("The step of {variable}"), *units, 1e-18, 1e24)
                    .map_err(|_| format!("The step of {variable} must be above zero, and below 1e24."))?;
            }
        }
        within("The number of new columns", self.data.new_columns.len() as f64, 0.0, 100.0)?;
        within("The number of exposures", self.data.exposures.len() as f64, 0.0, 100.0)?;
        if self.lesson.as_ref().is_some_and(|place| !place.is_valid()) {
            return Err("No lesson has that step.".into());
        }
        let Some(scenario) = &self.data.simulation else { return Ok(()) };
        match scenario.truth {
            Truth::Populations => {}
            Truth::Growth(Growth { gap }) => {
                within("The true difference", gap, Growth::GAPS[0], Growth::GAPS[1])?
            }
            Truth::Confounded(Confounded { gap, confounding, .. }) => {
                within("The true difference", gap, Confounded::GAPS[0], Confounded::GAPS[1])?;
                within(
                    "The confounding",
                    confounding,
                    Confounded::CONFOUNDINGS[0],
                    Confounded::CONFOUNDINGS[1],
                )?;
            }
        }
        within("The bend", scenario.bend, -100.0, 100.0)?;
        scenario.groups.iter().try_for_each(|population| {
            within("A group's size", population.size as f64, 5.0, 1_000_000.0)?;
            within("A correlation", population.correlation, -0.99, 0.99)?;
            population.mean.iter().try_for_each(|&mean| within("A mean", mean, -1000.0, 1000.0))?;
            population
                .variance
                .iter()
                .try_for_each(|&variance| within("A variance", variance, 0.001, 1000.0))?;
            match population.family {
                Family::Student(degrees) => within("The degrees of freedom", degrees, 1.0, 1000.0),
                Family::Normal | Family::Triangle => Ok(()),
            }
        })
    }
}
