//! Text part-way through a formula. Labels with the same `match_key` are the same label.

use std::collections::HashMap;

use super::logic;
use super::series::Series;
use super::values::Values;
use crate::table::match_key;

/// A label for every row.
pub struct TextSeries {
    pub labels: Vec<String>,
    pub codes: Series<u32>,
    pub ordered: bool,
}

impl TextSeries {
    pub fn constant(text: &str) -> Self {
        Self { labels: vec![text.into()], codes: Series::Constant(Ok(0)), ordered: false }
    }

    /// The ordered labels "no" and "yes".
    pub fn of_condition(condition: &Series<bool>) -> Self {
        let codes = condition.map(|holds| Ok(u32::from(holds)));
        Self { labels: vec!["no".into(), "yes".into()], codes, ordered: true }
    }

    /// Whether this is one fixed label that the rows of `other` can never have, and so is likely a slip.
    pub fn is_foreign_to(&self, other: &Self) -> bool {
        let (Series::Constant(Ok(code)), Series::Rows(_)) = (&self.codes, &other.codes) else { return false };
        let key = match_key(&self.labels[*code as usize]);
        other.labels.iter().all(|label| match_key(label) != key)
    }

    /// Compares rows by their labels, since the two series may code them differently.
    pub fn equals(&self, other: &Self) -> Series<bool> {
        let (_, [left, right]) = on_shared_labels([self, other]);
        left.zip(&right, |left, right| Ok(left == right))
    }

    /// `yes` where the condition holds, and `no` where it fails. It is ordered only if both are, alike.
    pub fn choose(condition: &Series<bool>, yes: &Self, no: &Self) -> Self {
        let ordered = yes.ordered && no.ordered && yes.labels == no.labels;
        let (labels, [yes, no]) = on_shared_labels([yes, no]);
        Self { labels, codes: logic::choose(condition, &yes, &no), ordered }
    }

    /// Without an order to keep, the labels that no row has are left out.
    pub fn into_values(self, rows: usize) -> Values {
        let mut is_kept = vec![self.ordered; self.labels.len()];
        for code in (0..rows).flat_map(|row| self.codes.at(row)) {
            is_kept[code as usize] = true;
        }
        let (mut labels, mut new_codes) = (Vec::new(), Vec::new());
        for (label, is_kept) in self.labels.into_iter().zip(is_kept) {
            new_codes.push(labels.len() as u32);
            if is_kept {
                labels.push(label);
            }
        }
        let codes = (0..rows).map(|row| self.codes.at(row).ok().map(|code| new_codes[code as usize]));
        Values::Labels { labels, codes: codes.collect(), ordered: self.ordered }
    }
}

/// The labels of both, each in its first spelling, and both as codes for those.
fn on_shared_labels(pair: [&TextSeries; 2]) -> (Vec<String>, [Series<u32>; 2]) {
    let (mut labels, mut code_of_key) = (Vec::new(), HashMap::new());
    let recoded = pair.map(|text| {
        let mut new_codes = Vec::new();
        for label in &text.labels {
            let code = *code_of_key.entry(match_key(label)).or_insert(labels.len());
            if code == labels.len() {
                labels.push(label.clone());
            }
            new_codes.push(code as u32);
        }
        text.codes.map(|code| Ok(new_codes[code as usize]))
    });
    (labels, recoded)
}
