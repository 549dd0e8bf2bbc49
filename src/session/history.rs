//! Undo and redo. In a lesson they stay within the step, and afterwards they pass the lesson by.

use super::works::WorkId;
use crate::settings::{Field, Settings};

const DEPTH: usize = 200;
/// Changes to one field this close together, as in a drag, are one step.
const GESTURE_MS: f64 = 700.0;

/// Which way to step through the history.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Undo,
    Redo,
}

/// A state to return to.
pub struct Step {
    pub work: WorkId,
    pub settings: Settings,
}

/// The settings before and after the current ones. In both lists the nearest step comes last.
#[derive(Default)]
pub struct History {
    past: Vec<Step>,
    future: Vec<Step>,
    /// The field that changed last, and when.
    gesture: Option<(Field, f64)>,
}

impl History {
    /// Notes a change. `field` is what was typed into or dragged, if anything.
    pub fn record(&mut self, before: Step, after: &Settings, field: Option<Field>, now: f64) {
        if before.settings.is_same_analysis(after) {
            return;
        }
        if let Some(left) = &before.settings.lesson
            && after.lesson.as_ref().is_none_or(|place| !place.is_same_step(left))
        {
            self.past.retain(|step| step.settings.lesson.is_none());
            self.future.clear();
            return self.retract(after);
        }
        let continues = match (&self.gesture, &field) {
            (Some((last, at)), Some(field)) => last == field && now - at < GESTURE_MS,
            _ => false,
        };
        self.gesture = field.map(|field| (field, now));
        self.future.clear();
        if !continues {
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(DEPTH));
        }
    }

    /// Forgets the step that led away from `restored`, when that change was turned down.
    pub fn retract(&mut self, restored: &Settings) {
        self.gesture = None;
        self.past.pop_if(|before| before.settings.is_same_analysis(restored));
    }

    /// Whether there is a step that way. Undo does not lead into or out of a lesson.
    pub fn can_step(&self, current: &Settings, direction: Direction) -> bool {
        match direction {
            Direction::Undo => self
                .past
                .last()
                .is_some_and(|last| last.settings.lesson.is_some() == current.lesson.is_some()),
            Direction::Redo => !self.future.is_empty(),
        }
    }

    /// The settings one step from `current`, on the same tab.
    pub fn step(&mut self, current: Step, direction: Direction) -> Option<Step> {
        if !self.can_step(&current.settings, direction) {
            return None;
        }
        let (from, to) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let mut next = from.pop()?;
        next.settings.view.tab = current.settings.view.tab;
        to.push(current);
        self.gesture = None;
        Some(next)
    }

    /// What Undo can return to, oldest first.
    pub fn past(&self) -> &[Step] {
        &self.past
    }

    /// The furthest state of a work that Redo can reach.
    pub fn before_undoing(&self, work: WorkId) -> Option<&Settings> {
        self.future.iter().find(|step| step.work == work).map(|step| &step.settings)
    }

    /// Everything that Undo or Redo can reach.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.past.iter().chain(&self.future)
    }

    /// Drops the steps that are `lost`, and those beyond them, so that no step is ever skipped.
    pub fn forget(&mut self, lost: impl Fn(&Settings) -> bool) {
        for steps in [&mut self.past, &mut self.future] {
            if let Some(nearest) = steps.iter().rposition(|step| lost(&step.settings)) {
                steps.drain(..=nearest);
            }
        }
    }
}
