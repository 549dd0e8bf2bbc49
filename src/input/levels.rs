//! A column of labels as a category: its levels merged, put in order, and given a baseline.

use super::doses::{Dose, Order, doses, order_of};
use super::labels::{Labels, position};
use crate::model::study::Category;
use crate::settings::{LevelChoices, Message};
use crate::table::{match_key, words};
use crate::text::some_of;

/// Levels that mean "not exposed", the likeliest first.
const BASELINES: [&str; 12] = [
    "no",
    "never",
    "none",
    "0",
    "false",
    "absent",
    "negative",
    "unexposed",
    "normal",
    "control",
    "placebo",
    "n",
];

/// A category's levels, before it is known which of them the study's rows have.
pub struct NamedLevels {
    /// In order.
    pub names: Vec<String>,
    /// For each of the column's labels, its place in `names`.
    pub of_label: Vec<usize>,
}

/// Numbers and ranges by value, and then words by the alphabet. So the order of the rows never matters.
fn usual_order(labels: &Labels) -> Vec<usize> {
    let mut order: Vec<usize> = (0..labels.names.len()).collect();
    if !labels.ordered {
        let doses = doses(&labels.names);
        let key = |&label: &usize| {
            let name = &labels.names[label];
            (doses[label].as_ref().map_or((f64::INFINITY, 0), Dose::place), name.to_lowercase(), name.clone())
        };
        order.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("a label's value is never NaN"));
    }
    order
}

/// None where the levels are only in the order of the alphabet, or of numbers that cannot be compared.
pub fn order(labels: &Labels, choices: &LevelChoices) -> Option<Order> {
    let shown = NamedLevels::new(labels, choices).names;
    let unordered = LevelChoices { order: Vec::new(), ..choices.clone() };
    let is_users =
        choices.order.len() + 1 >= shown.len() && shown != NamedLevels::new(labels, &unordered).names;
    order_of(&shown).or((labels.ordered || is_users).then_some(Order::Listed))
}

impl NamedLevels {
    /// Applies the user's names and order to a column's labels. Labels that get one name become one level.
    pub fn new(labels: &Labels, choices: &LevelChoices) -> Self {
        let mut renamed = labels.names.clone();
        for (label, name) in &choices.names {
            if let Some(place) = labels.find(label) {
                renamed[place].clone_from(name);
            }
        }
        let mut names: Vec<String> = Vec::new();
        let listed =
            choices.order.iter().filter_map(|name| position(&renamed, name).or_else(|| labels.find(name)));
        for label in listed.chain(usual_order(labels)) {
            if !names.contains(&renamed[label]) {
                names.push(renamed[label].clone());
            }
        }
        let of_label =
            renamed.iter().map(|name| names.iter().position(|known| known == name).unwrap_or(0)).collect();
        Self { names, of_label }
    }

    /// The level that the user means by `name`: its own, or that of a label or a code in the file.
    pub fn find(&self, labels: &Labels, name: &str) -> Option<usize> {
        position(&self.names, name).or_else(|| Some(self.of_label[labels.find(name)?]))
    }

    /// The default baseline when every level is present.
    pub fn usual_baseline(&self) -> usize {
        self.default_baseline(&Vec::from_iter(0..self.names.len()))
    }

    /// Of the levels that are `present`: one that means "not exposed", or else the first.
    fn default_baseline(&self, present: &[usize]) -> usize {
        let named = |wanted: &&str| present.iter().find(|&&level| match_key(&self.names[level]) == *wanted);
        let denies = |&&level: &&usize| {
            let key = match_key(&self.names[level]);
            let denied = ["un", "non", "not"].iter().filter_map(|negation| key.strip_prefix(negation));
            denied
                .map(|rest| rest.trim_start_matches('-'))
                .any(|rest| present.iter().any(|&other| match_key(&self.names[other]) == rest))
        };
        // "Never smoked" does. Among more levels, "No answer" is likelier than "No asthma".
        let opens_with_one = |&&level: &&usize| match words(&self.names[level]).first().map(String::as_str) {
            Some("never") => true,
            first => first == Some("no") && present.len() == 2,
        };
        let unexposed = || present.iter().find(opens_with_one).or_else(|| present.iter().find(denies));
        BASELINES.iter().find_map(named).or_else(unexposed).or(present.first()).copied().unwrap_or(0)
    }
}

/// Levels of a category that no row of the study has.
pub struct LostLevels {
    pub column: String,
    levels: Vec<String>,
    /// If the baseline was among them.
    new_baseline: Option<String>,
}

impl LostLevels {
    /// Given what the `column` is called.
    pub fn warning(&self, column: &str) -> Message {
        let levels = some_of(self.levels.iter());
        let mut text = format!(
            "No subject in the analysis has {levels} in “{column}”, so there is no odds ratio for it."
        );
        if let Some(baseline) = &self.new_baseline {
            text += &format!(" The reference level is “{baseline}” instead.");
        }
        Message::new(text)
    }
}

/// The category at the study's `rows`, none of which lacks a label. Levels that no row has are dropped,
/// and added to `lost`.
pub fn category(
    name: &str,
    labels: &Labels,
    choices: &LevelChoices,
    rows: &[u32],
    lost: &mut Vec<LostLevels>,
) -> Result<Category, Message> {
    let levels = NamedLevels::new(labels, choices);
    let level_at =
        |&row: &u32| levels.of_label[labels.codes[row as usize].expect("rows are complete") as usize];
    let mut is_present = vec![false; levels.names.len()];
    rows.iter().for_each(|row| is_present[level_at(row)] = true);
    let present: Vec<usize> = (0..is_present.len()).filter(|&level| is_present[level]).collect();

    let mut baseline = levels.usual_baseline();
    if let Some(chosen) = &choices.baseline {
        baseline = levels.find(labels, chosen).ok_or_else(|| {
            let known = some_of(levels.names.iter());
            Message::new(format!(
                "“{name}” has no level “{chosen}” to be its reference level. Its levels are {known}."
            ))
        })?;
    }
    if present.len() > 1 && present.len() < is_present.len() {
        let is_baseline_lost = !is_present[baseline];
        if is_baseline_lost {
            baseline = levels.default_baseline(&present);
        }
        let absent = (0..is_present.len()).filter(|&level| !is_present[level]);
        lost.push(LostLevels {
            column: name.into(),
            levels: absent.map(|level| levels.names[level].clone()).collect(),
            new_baseline: is_baseline_lost.then(|| levels.names[baseline].clone()),
        });
    }
    let code_of: Vec<u16> =
        (0..is_present.len()).map(|level| present.binary_search(&level).unwrap_or(0) as u16).collect();
    Ok(Category {
        name: name.into(),
        levels: present.iter().map(|&level| levels.names[level].clone()).collect(),
        baseline: code_of.get(baseline).copied().unwrap_or(0),
        codes: rows.iter().map(|row| code_of[level_at(row)]).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(names: &[&str]) -> Labels {
        let codes = (0..names.len() as u32).map(Some).collect();
        Labels { names: names.iter().map(|&name| name.into()).collect(), codes, ..Labels::default() }
    }

    fn made(names: &[&str], choices: &LevelChoices) -> (Vec<String>, u16) {
        let rows = Vec::from_iter(0..names.len() as u32);
        let category = category("c", &labels(names), choices, &rows, &mut Vec::new()).unwrap();
        (category.levels, category.baseline)
    }

    #[test]
    fn numbers_and_ranges_sort_by_value_and_the_unexposed_are_the_baseline() {
        for (given, sorted, baseline) in [
            (&["120+", "40-79", "0-39g/day", "80-119"][..], &["0-39g/day", "40-79", "80-119", "120+"][..], 0),
            (&["10", "-1", "2", "0"], &["-1", "0", "2", "10"], 1),
            (&["≥ 60", "unknown", "40 to < 60", "< 40"], &["< 40", "40 to < 60", "≥ 60", "unknown"], 0),
            (&["Unchecked", "Checked"], &["Checked", "Unchecked"], 1),
            (&["Never smoked", "Ever smoked"], &["Ever smoked", "Never smoked"], 1),
            (&["No answer", "High", "Low"], &["High", "Low", "No answer"], 0),
            (&["never", "Former", "current"], &["current", "Former", "never"], 2),
        ] {
            assert_eq!(made(given, &LevelChoices::default()), (labels(sorted).names, baseline));
        }
    }

    #[test]
    fn levels_with_one_name_merge_and_can_be_named_either_way() {
        let names =
            [("current", "ever"), ("former", "ever")].map(|(old, new)| (old.into(), new.into())).into();
        let choices = LevelChoices { names, order: vec!["Never".into()], baseline: Some("former".into()) };
        assert_eq!(made(&["current", "never", "former"], &choices), (labels(&["never", "ever"]).names, 1));
    }
}
