//! Undo and redo. In a lesson they stay within the step, and afterwards they pass the lesson by.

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

/// The settings before and after the current ones. In both lists the nearest step comes last.
#[derive(Default)]
pub struct History {
    past: Vec<Settings>,
    future: Vec<Settings>,
    /// The field that changed last, and when.
    gesture: Option<(Field, f64)>,
}

/// Looking at another tab or page of a table is not a change.
pub fn same_analysis(first: &Settings, second: &Settings) -> bool {
    let mut second = second.clone();
    second.view.tab = first.view.tab;
    second.view.page = first.view.page;
    *first == second
}

impl History {
    /// Notes a change. `field` is what was typed into or dragged, if anything.
    pub fn record(&mut self, before: Settings, after: &Settings, field: Option<Field>, now: f64) {
        if same_analysis(&before, after) {
            return;
        }
        if let Some(left) = &before.lesson
            && after.lesson.as_ref().is_none_or(|place| !place.is_same_step(left))
        {
            self.past.retain(|settings| settings.lesson.is_none());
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
        self.past.pop_if(|before| same_analysis(before, restored));
    }

    /// Whether there is a step that way. Undo does not lead into or out of a lesson.
    pub fn can_step(&self, current: &Settings, direction: Direction) -> bool {
        match direction {
            Direction::Undo => {
                self.past.last().is_some_and(|last| last.lesson.is_some() == current.lesson.is_some())
            }
            Direction::Redo => !self.future.is_empty(),
        }
    }

    /// The settings one step from `current`, on the same tab.
    pub fn step(&mut self, current: &Settings, direction: Direction) -> Option<Settings> {
        if !self.can_step(current, direction) {
            return None;
        }
        let (from, to) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let mut next = from.pop()?;
        next.view.tab = current.view.tab;
        to.push(current.clone());
        self.gesture = None;
        Some(next)
    }

    /// What Undo can return to, oldest first.
    pub fn past(&self) -> &[Settings] {
        &self.past
    }

    /// Everything that Undo or Redo can reach.
    pub fn steps(&self) -> impl Iterator<Item = &Settings> {
        self.past.iter().chain(&self.future)
    }

    /// Drops the steps that are `lost`, and those beyond them, so that no step is ever skipped.
    pub fn forget(&mut self, lost: impl Fn(&Settings) -> bool) {
        for steps in [&mut self.past, &mut self.future] {
            if let Some(nearest) = steps.iter().rposition(&lost) {
                steps.drain(..=nearest);
            }
        }
    }
}
