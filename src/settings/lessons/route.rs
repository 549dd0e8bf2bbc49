//! Moving through a lesson: from step to step, and a step's dials.

use super::place::{Dial, Lesson, LessonPlace, Move};
use super::steps::{DialScale, Plan};
use crate::settings::choices::Settings;

impl Lesson {
    /// How many steps it has, the recap included.
    pub fn step_count(self) -> usize {
        self.plans().len()
    }

    /// A step as it first appears. One beyond the last is the last.
    pub fn step(self, step: usize) -> LessonPlace {
        let step = step.min(self.step_count() - 1);
        let dials = self.plans()[step].dials.iter().map(|scale| (scale.dial, scale.start)).collect();
        LessonPlace { lesson: self, step, dials }
    }
}

impl LessonPlace {
    fn plan(&self) -> &'static Plan {
        &self.lesson.plans()[self.step]
    }

    /// A dial's range and steps. None if this step has no such dial.
    pub fn scale(&self, dial: Dial) -> Option<DialScale> {
        self.plan().dials.iter().find(|scale| scale.dial == dial).copied()
    }

    /// Whether the step exists, and has just these dials, each within its range.
    pub fn is_valid(&self) -> bool {
        let Some(plan) = self.lesson.plans().get(self.step) else { return false };
        let is_in_range = |&DialScale { dial, range: [low, high], .. }: &DialScale| {
            self.dials.get(&dial).is_some_and(|value| (low..=high).contains(value))
        };
        self.dials.len() == plan.dials.len() && plan.dials.iter().all(is_in_range)
    }

    /// The whole settings that follow from this step and its dials.
    pub fn settings(&self) -> Settings {
        let mut settings = (self.plan().analysis)(self);
        settings.view.tab = self.plan().tab;
        Settings { lesson: Some(self.clone()), ..settings.never_automatic() }
    }

    /// With the dial moved as far as its range allows. None if the step has no such dial.
    pub fn moved(&self, dial: Dial, movement: Move) -> Option<Self> {
        let DialScale { range: [low, high], step, .. } = self.scale(dial)?;
        let value = match movement {
            Move::To(value) => value,
            Move::By(change) => self.value(dial) + change,
        };
        let is_count = step == Some(1.0) || dial == Dial::Rows;
        let mut moved = self.clone();
        moved.dials.insert(dial, if is_count { value.round() } else { value }.clamp(low, high));
        Some(moved)
    }

    /// The next step, or the start of the next lesson. The student's β goes along to be compared with the fit.
    pub fn following(&self) -> Option<Self> {
        if self.step + 1 == self.lesson.step_count() {
            let mut from_here = Lesson::ALL.into_iter().skip_while(|&lesson| lesson != self.lesson);
            return from_here.nth(1).map(|lesson| lesson.step(0));
        }
        let next = self.lesson.step(self.step + 1);
        let keeps_beta = self.scale(Dial::Beta) == next.scale(Dial::Beta);
        Some(next.moved(Dial::Beta, Move::To(self.value(Dial::Beta))).filter(|_| keeps_beta).unwrap_or(next))
    }

    /// The step before, with its dials as they start.
    pub fn preceding(&self) -> Option<Self> {
        self.step.checked_sub(1).map(|step| self.lesson.step(step))
    }
}
