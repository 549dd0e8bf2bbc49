//! A column or a group under a new name, with every choice that was made about it.

use std::collections::BTreeMap;

use super::choices::Settings;
use super::view::Against;
use crate::model::terms::basis::Basis;
use crate::table::match_key;

const JOINING_WORDS: [&str; 3] = ["and", "or", "not"];
/// Each mark that opens quoted text in a formula, with the one that closes it.
const QUOTES: [(char, char); 5] = [('`', '`'), ('"', '"'), ('“', '”'), ('\'', '\''), ('‘', '’')];

impl Settings {
    /// Makes everything that names the column `old` name `new`. Fails if that would merge it with another.
    pub(super) fn rename_column(&mut self, old: &str, new: &str) -> Result<(), String> {
        let is_old = |name: &str| match_key(name) == match_key(old);
        // A definition that clashed with an earlier one never made a column.
        if old == new || self.data.new_columns.iter().filter(|column| is_old(&column.name)).count() > 1 {
            return Ok(());
        }
        if !is_old(new) && self.uses_column(new) {
            return Err(format!("There is already a column “{new}”. Choose another name."));
        }
        let Self { data, view, bandwidths, .. } = self;
        let against = if let Against::Covariate(name) = &mut view.against { Some(name) } else { None };
        let names = (data.variables.iter_mut().chain(&mut data.adjust).chain(&mut data.group_column))
            .chain(data.exposures.iter_mut().chain(&mut data.by))
            .chain(data.design.columns.values_mut())
            .chain(self.products.iter_mut().flatten())
            .chain(&mut self.axis)
            .chain(self.level.iter_mut().map(|[category, _]| category))
            .chain(view.contours.iter_mut().flatten())
            .chain(against);
        names.filter(|name| is_old(name)).for_each(|name| *name = new.into());
        if let Basis::Terms(terms) = &mut self.basis {
            for term in terms {
                *term = term.map(|name| if is_old(name) { new.into() } else { name.clone() });
            }
        }
        move_entry(&mut data.kinds, old, new);
        move_entry(&mut data.levels, old, new);
        move_entry(&mut data.units, old, new);
        move_entry(&mut view.labels, old, new);
        move_entry(&mut self.forms, old, new);
        move_entry(&mut self.steps, old, new);
        let numbers = [&mut self.held, &mut bandwidths.fixed].into_iter();
        for by_column in numbers.chain(bandwidths.fixed_by_group.values_mut()).chain(&mut self.typed) {
            move_entry(by_column, old, new);
        }
        let formulas = data.new_columns.iter_mut().map(|column| &mut column.formula);
        for formula in formulas.chain([&mut data.keep]).chain(self.boxes.iter_mut().flatten()) {
            *formula = with_column_renamed(formula, old, new);
        }
        Ok(())
    }

    fn uses_column(&self, name: &str) -> bool {
        let data = &self.data;
        let mut names = (data.variables.iter().chain(&data.adjust).chain(&data.group_column))
            .chain(data.exposures.iter().chain(&data.by))
            .chain(data.design.used().map(|(_, column)| column))
            .chain(data.new_columns.iter().map(|column| &column.name));
        let mut formulas = data.new_columns.iter().map(|column| &column.formula).chain([&data.keep]);
        names.any(|used| match_key(used) == match_key(name))
            || formulas.any(|formula| with_column_renamed(formula, name, "") != *formula)
    }

    /// Makes everything that names the group `old` name `new`.
    pub(super) fn rename_group(&mut self, old: &str, new: &str) {
        let Self { data, view, bandwidths, .. } = self;
        let keys = (data.left_out.iter_mut().chain(&mut data.reference))
            .chain(&mut view.only_group)
            .chain(&mut view.criterion_group);
        keys.filter(|key| *key == old).for_each(|key| *key = new.into());
        move_entry(&mut data.names, old, new);
        move_entry(&mut bandwidths.rule_by_group, old, new);
        move_entry(&mut bandwidths.fixed_by_group, old, new);
    }
}

fn move_entry<T>(map: &mut BTreeMap<String, T>, old: &str, new: &str) {
    if let Some(value) = map.remove(old) {
        map.insert(new.into(), value);
    }
}

fn is_word_letter(letter: char) -> bool {
    (letter.is_alphanumeric() && letter != '²') || letter == '_' || letter == '.'
}

/// The quoted text, the sign, or the run of words that starts `text`. A joining word stands alone.
fn first_piece(text: &str) -> &str {
    let word_at = |at: usize| text[at..].split(|letter| !is_word_letter(letter)).next().unwrap_or("");
    let joins = |word: &str| JOINING_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word));
    let mut end = word_at(0).len();
    if end == 0 {
        let Some(first) = text.chars().next() else { return text };
        let start = first.len_utf8();
        let quote = QUOTES.iter().find(|(open, _)| *open == first);
        let quoted = quote.and_then(|&(_, close)| Some(text[start..].find(close)? + close.len_utf8()));
        return &text[..start + quoted.unwrap_or(0)];
    }
    while !joins(word_at(0)) {
        let at = text.len() - text[end..].trim_start().len();
        if word_at(at).is_empty() || joins(word_at(at)) {
            break;
        }
        end = at + word_at(at).len();
    }
    &text[..end]
}

/// Without the data, a bare word after `=` could be a label, so it stays. If it was the column, the formula is refused.
fn with_column_renamed(formula: &str, old: &str, new: &str) -> String {
    let is_plain = new.starts_with(char::is_alphabetic) && new.chars().all(is_word_letter);
    let written = if is_plain { new.into() } else { format!("`{}`", new.replace('`', "``")) };
    let (mut renamed, mut rest) = (String::new(), formula);
    while !rest.is_empty() {
        let piece = first_piece(rest);
        rest = &rest[piece.len()..];
        let before = renamed.trim_end();
        let could_be_label =
            before.ends_with(['=', '≠']) && !before.ends_with("<=") && !before.ends_with(">=");
        let is_bare_name = piece.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')
            && !could_be_label
            && !rest.trim_start().starts_with('(');
        let name = piece.strip_prefix('`').and_then(|inner| inner.strip_suffix('`'));
        let is_it =
            name.or(is_bare_name.then_some(piece)).is_some_and(|name| match_key(name) == match_key(old));
        renamed += if is_it { &written } else { piece };
    }
    renamed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::{Edit, Field};

    #[test]
    fn only_the_column_itself_is_renamed_in_a_formula() {
        for (formula, renamed) in [
            ("20 <= BMI < 30 and not bmi² > 5", "20 <= mass < 30 and not mass² > 5"),
            ("log(`bmi`) + bmi_2 + bmi before", "log(mass) + bmi_2 + bmi before"),
            ("kind = bmi, note != \"bmi\", bmi(3)", "kind = bmi, note != \"bmi\", bmi(3)"),
        ] {
            assert_eq!(with_column_renamed(formula, "bmi", "mass"), renamed);
        }
        assert_eq!(with_column_renamed("bmi > 2", "bmi", "body mass"), "`body mass` > 2");
    }

    const ABOUT_BMI: &str = r#"{
        "data": {
            "variables": ["age", "bmi"], "adjust": ["bmi"], "exposures": ["bmi"], "by": "bmi",
            "group_column": "bmi", "keep": "bmi < 40",
            "kinds": {"bmi": "measurement"}, "levels": {"bmi": {}}, "units": {"bmi": "kg"},
            "design": {"columns": {"sets": "bmi"}},
            "new_columns": [{"name": "bmi", "formula": "a / b"}, {"name": "band", "formula": "cut(bmi, 25)"}]
        },
        "basis": {"terms": [{"product": ["age", "bmi"]}]}, "forms": {"bmi": "log"}, "products": [["bmi", "age"]],
        "steps": {"bmi": "sd"}, "bandwidths": {"fixed": {"bmi": 1}, "fixed_by_group": {"Cases": {"bmi": 2}}},
        "axis": "bmi", "held": {"bmi": 20}, "level": ["bmi", "high"], "boxes": ["bmi > 30"], "typed": [{"bmi": 22}],
        "view": {"labels": {"bmi": "Index"}, "against": {"covariate": "bmi"}, "contours": ["bmi", null]}
    }"#;

    fn defined(definition: &str) -> Result<Settings, String> {
        let settings: Settings = serde_json::from_str(ABOUT_BMI).unwrap();
        settings.edited(Edit::Enter(Field::NewColumn(0), definition.into()))
    }

    #[test]
    fn a_renamed_column_keeps_every_choice() {
        let wanted = serde_json::from_str(&ABOUT_BMI.replace("bmi", "mass")).unwrap();
        assert_eq!(defined("mass = a / b"), Ok(wanted));
    }

    #[test]
    fn a_name_that_is_in_use_is_refused() {
        for definition in ["Age = a / b", "band = a / b", "a = a / b"] {
            assert!(defined(definition).unwrap_err().contains("already a column"));
        }
    }
}
