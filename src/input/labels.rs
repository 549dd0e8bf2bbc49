//! A column as labels, over all the study's files.

use std::collections::{HashMap, HashSet};

use crate::table::{Levels, label_key, position_by_name, whole_number};

/// A column as labels.
#[derive(Clone, Default)]
pub struct Labels {
    /// In order of first appearance, unless `ordered`.
    pub names: Vec<String>,
    /// Each row's place in `names`. None where it is missing.
    pub codes: Vec<Option<u32>>,
    /// Whether the order of `names` has a meaning.
    pub ordered: bool,
    /// For each name, the code that stands for it in a file with value labels.
    pub written_as: Vec<Option<String>>,
}

/// Where `name` stands among `names`: exactly, or else despite case and spaces.
pub fn position(names: &[String], name: &str) -> Option<usize> {
    position_by_name(&Vec::from_iter(names.iter().map(String::as_str)), name)
}

/// Equal for what two files may write differently: case, spaces, dashes, and the zeros of 007.
fn loose_key(label: &str) -> String {
    whole_number(label).map_or_else(|| label_key(label), str::to_owned)
}

impl Labels {
    /// Each different number as a label. None when there are more than `most`.
    pub(super) fn of_numbers(numbers: &[f64], most: usize) -> Option<Self> {
        let (mut labels, mut places) = (Self::default(), HashMap::new());
        for &number in numbers {
            // Adding zero makes −0 and 0 one label.
            let code = (!number.is_nan()).then(|| {
                *places.entry((number + 0.0).to_bits()).or_insert_with(|| {
                    labels.names.push((number + 0.0).to_string());
                    labels.names.len() as u32 - 1
                })
            });
            labels.codes.push(code);
            if labels.names.len() > most {
                return None;
            }
        }
        Some(labels)
    }

    /// The label that the user means by `name`, which may be its code.
    pub fn find(&self, name: &str) -> Option<usize> {
        position(&self.names, name)
            .or_else(|| self.written_as.iter().position(|code| code.as_deref() == Some(name)))
            .or_else(|| self.names.iter().position(|own| loose_key(own) == loose_key(name)))
    }

    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.names.len()];
        self.codes.iter().flatten().for_each(|&code| counts[code as usize] += 1);
        counts
    }

    fn code_of(&self, label: usize) -> &str {
        self.written_as[label].as_ref().unwrap_or(&self.names[label])
    }

    /// Adds one more file's rows. Its levels are matched by their labels, and then by their codes.
    pub(super) fn append(&mut self, levels: Levels) {
        let mut written_as = levels.codes_as_written;
        written_as.resize(levels.labels.len(), None);
        let added =
            Self { names: levels.labels, codes: levels.codes, ordered: levels.stored_order, written_as };
        if self.codes.is_empty() {
            *self = added;
            return;
        }
        let mut places = self.match_by_label(&added);
        if self.ordered || added.ordered {
            self.match_by_code(&added, &mut places);
        }
        let mut place_of = |(label, known): (usize, Option<usize>)| {
            let place = known.unwrap_or(self.names.len());
            let (name, code) = (&added.names[label], &added.written_as[label]);
            if known.is_none() {
                self.names.push(name.clone());
                self.written_as.push(code.clone());
            } else if code.is_some() && self.written_as[place].is_none() {
                (self.names[place], self.written_as[place]) = (name.clone(), code.clone());
            }
            place as u32
        };
        let places: Vec<u32> = places.into_iter().enumerate().map(&mut place_of).collect();
        self.codes.extend(added.codes.iter().map(|code| code.map(|code| places[code as usize])));
        if added.ordered && !self.ordered {
            self.order_by_code();
        }
    }

    fn match_by_label(&self, added: &Self) -> Vec<Option<usize>> {
        let exact: HashMap<&String, usize> = self.names.iter().zip(0..).collect();
        // Within one file the reader has already merged what belongs together.
        let own: HashSet<&String> = added.names.iter().collect();
        let others = self.names.iter().enumerate().rev().filter(|(_, name)| !own.contains(name));
        let mut alike: HashMap<String, usize> =
            others.map(|(place, name)| (loose_key(name), place)).collect();
        added
            .names
            .iter()
            .map(|name| exact.get(name).copied().or_else(|| alike.remove(&loose_key(name))))
            .collect()
    }

    /// A code that has two labels is one level only if the files have just the same codes, as a translation has.
    fn match_by_code(&self, added: &Self, places: &mut [Option<usize>]) {
        let [known, new]: [HashMap<&str, usize>; 2] = [self, added]
            .map(|labels| (0..labels.names.len()).map(|label| (labels.code_of(label), label)).collect());
        let have_same_codes = known.len() == new.len() && new.keys().all(|code| known.contains_key(code));
        let taken: HashSet<usize> = places.iter().copied().flatten().collect();
        for (label, place) in places.iter_mut().enumerate().filter(|(_, place)| place.is_none()) {
            *place = known.get(added.code_of(label)).copied().filter(|known| {
                let is_unlabelled = self.written_as[*known].is_none() || added.written_as[label].is_none();
                !taken.contains(known) && (is_unlabelled || have_same_codes)
            });
        }
    }

    fn order_by_code(&mut self) {
        let mut order = Vec::from_iter(0..self.names.len());
        let value = |label: usize| self.code_of(label).parse().unwrap_or(f64::INFINITY);
        order.sort_by(|&a, &b| value(a).total_cmp(&value(b)).then(self.code_of(a).cmp(self.code_of(b))));
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&label, place)| places[label] = place);
        self.codes.iter_mut().flatten().for_each(|code| *code = places[*code as usize]);
        (self.names, self.written_as) =
            order.iter().map(|&label| (self.names[label].clone(), self.written_as[label].clone())).unzip();
        self.ordered = true;
    }
}
