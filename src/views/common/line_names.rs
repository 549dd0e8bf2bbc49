//! How a small plot says which group a line is of: by a label where that reads well, or else by a legend.

use std::ops::Range;

use super::names::group_keys;
use crate::report::{Key, LabelPlace, Layer};
use crate::results::analysis::Analysis;

/// More labels than this, or one of more letters, would crowd the plot.
const MOST_AT_ENDS: usize = 4;
const LONGEST_NAME: usize = 20;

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
        let place = (groups.len() <= MOST_AT_ENDS).then_some(LabelPlace::End);
        Self::if_short(analysis, groups, place)
    }

    /// For lines that meet at their ends. Of three groups, the middle one would have no side of its own.
    pub fn beside(analysis: &'a Analysis, groups: Range<usize>) -> Self {
        Self::if_short(analysis, groups, (analysis.groups().len() == 2).then_some(LabelPlace::Beside))
    }

    fn if_short(analysis: &'a Analysis, groups: Range<usize>, place: Option<LabelPlace>) -> Self {
        let are_short =
            groups.clone().all(|group| analysis.group_label(group).chars().count() <= LONGEST_NAME);
        Self { analysis, groups, place: place.filter(|_| are_short) }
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
