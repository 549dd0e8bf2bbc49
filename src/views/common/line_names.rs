//! How a small plot says which group a line is of: by a label, or by a legend if there are very many.

use std::ops::Range;

use super::names::group_keys;
use crate::analysis::Analysis;
use crate::report::{Key, LabelPlace, Layer};

/// More labels than this would crowd the plot.
const MOST_LABELLED: usize = 6;
/// A longer name finds no room inside the plot, in letters.
const LONGEST_BESIDE: usize = 20;

/// The choice for one card.
pub struct LineNames<'a> {
    analysis: &'a Analysis<'a>,
    groups: Range<usize>,
    /// None for a legend.
    place: Option<LabelPlace>,
}

impl<'a> LineNames<'a> {
    /// For the lines of these `groups`, which end apart.
    pub fn at_ends(analysis: &'a Analysis, groups: Range<usize>) -> Self {
        Self::placed(analysis, groups, LabelPlace::End)
    }

    /// For lines that meet at their ends. Of three groups, the middle one would have no side of its own.
    pub fn meeting(analysis: &'a Analysis, groups: Range<usize>) -> Self {
        let is_short = |group| analysis.group_label(group).chars().count() <= LONGEST_BESIDE;
        let has_room = analysis.groups().len() == 2 && groups.clone().all(is_short);
        Self::placed(analysis, groups, if has_room { LabelPlace::Beside } else { LabelPlace::SharedEnd })
    }

    fn placed(analysis: &'a Analysis, groups: Range<usize>, place: LabelPlace) -> Self {
        Self { analysis, place: (groups.len() <= MOST_LABELLED).then_some(place), groups }
    }

    /// A group's `line`, labelled unless the legend names it.
    pub fn on(&self, line: Layer, group: usize) -> Layer {
        match self.place {
            Some(label_place) => Layer { label_place, ..line.labelled(self.analysis.group_label(group)) },
            None => line,
        }
    }

    /// Empty where the lines are labelled.
    pub fn keys(&self) -> Vec<Key> {
        if self.place.is_some() { Vec::new() } else { group_keys(self.analysis, self.groups.clone()) }
    }
}
