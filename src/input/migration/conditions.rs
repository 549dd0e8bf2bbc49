//! Filters, formulas and boxes of formats 1 and 2, rewritten where today's language would read them differently.
//!
//! Each text gets edits that spell out its old meaning. Only those that change the result on the data are kept.

use std::collections::HashSet;
use std::ops::Range;

use crate::input::columns::StudyColumns;
use crate::input::filter::Filter;
use crate::input::formula::{
    Formula, NumberColumns, Operator, StudySource, Values, backticked, quoted_label, written_name,
};
use crate::settings::parse_number;
use crate::table::match_key;

/// Bytes of the old text, and what takes their place.
type Rewrite = (Range<usize>, String);

/// A filter that keeps the rows that `text` kept. `columns` has the new columns too.
pub fn upgraded_filter(text: &str, columns: &StudyColumns) -> String {
    let rewrites = condition_rewrites(text, &columns.names(), |name| {
        let is_numeric = columns.is_numeric(name);
        (format!("{}({})", if is_numeric { "number" } else { "original" }, written_name(name)), is_numeric)
    });
    least_changed(text, rewrites, |text| Filter::new(columns, text).ok().map(|filter| filter.kept))
}

/// A box that holds the rows that `text` held. `variables` are the covariates and the response.
pub fn upgraded_box(text: &str, variables: &[String], columns: &StudyColumns) -> String {
    let names = Vec::from_iter(variables.iter().map(|name| columns.spelled(name)));
    let Ok(numbers) = names.iter().map(|name| columns.numbers(name)).collect::<Result<Vec<_>, _>>() else {
        return text.into();
    };
    let rewrites = condition_rewrites(text, &names, |name| (backticked(name), true));
    let source = NumberColumns {
        names,
        columns: numbers.iter().map(|column| &**column).collect(),
        rows: columns.rows(),
    };
    least_changed(text, rewrites, |text| Formula::parse(text, &source).ok()?.holds().ok())
}

/// A formula that gives the values that `text` gave. `columns` has only the new columns that come before it.
pub fn upgraded_formula(text: &str, columns: &StudyColumns) -> String {
    let source = StudySource::new(columns);
    least_changed(text, formula_rewrites(text, columns), |text| {
        Some(match Formula::parse(text, &source).ok()?.evaluate().ok()?.values {
            Values::Numbers(numbers) => (Vec::from_iter(numbers.into_iter().map(f64::to_bits)), None),
            labels => (Vec::new(), Some(labels)),
        })
    })
}

/// `text` with those of the `rewrites` that it needs, to have the `result` that it has with them all.
fn least_changed<T: PartialEq>(
    text: &str,
    rewrites: Option<Vec<Rewrite>>,
    result: impl Fn(&str) -> Option<T>,
) -> String {
    /// Each costs a pass over the rows. Beyond this many, all are kept.
    const MOST_TRIED: usize = 60;
    let Some(mut rewrites) = rewrites else { return text.into() };
    let rewritten = |rewrites: &[Rewrite]| {
        let mut text = text.to_owned();
        rewrites.iter().rev().for_each(|(span, new)| text.replace_range(span.clone(), new));
        text
    };
    let old_result = result(&rewritten(&rewrites));
    if old_result.is_none() || result(text) == old_result {
        return text.into();
    }
    for place in (0..rewrites.len().min(MOST_TRIED)).rev() {
        let rewrite = rewrites.remove(place);
        if result(&rewritten(&rewrites)) != old_result {
            rewrites.insert(place, rewrite);
        }
    }
    rewritten(&rewrites)
}

fn formula_rewrites(text: &str, columns: &StudyColumns) -> Option<Vec<Rewrite>> {
    // With every column taken for numbers, no word is read as a label, just as none was then.
    let source = NumberColumns::named(columns.names());
    let formula = Formula::parse(text, &source).ok()?;
    let mut rewrites = Vec::new();
    for mention in formula.mentions() {
        let (name, written) = (&source.names[mention.column], &text[mention.span.clone()]);
        let original = format!("original({})", written_name(name));
        let new = if written.starts_with(|letter: char| letter.is_ascii_digit())
            && parse_number(written).is_some()
        {
            format!("+{written}")
        } else if columns.is_numeric(name) {
            format!("number({})", written_name(name))
        } else if has_labels_alike(columns, name) {
            // Such labels were equal then, and `if` still joins them.
            format!("if(present({original}), {original}, {original})")
        } else {
            original
        };
        rewrites.push((mention.span.clone(), new));
    }
    // What now is a date was two subtractions.
    let dates =
        formula.operations().iter().filter(|operation| matches!(operation.operator, Operator::Date(_)));
    rewrites.extend(dates.map(|date| (date.span.clone(), text[date.span.clone()].replace('-', " - "))));
    // A heap had no level of its own.
    let quantiles = formula.operations().iter().filter(|operation| operation.operator == Operator::Quantiles);
    rewrites.extend(quantiles.filter_map(|call| {
        let start = call.span.start + text[call.span.clone()].find(['q', 'Q'])?;
        Some((start..start, "plain_".to_owned()))
    }));
    rewrites.sort_by_key(|(span, _)| span.start);
    rewrites.dedup();
    Some(rewrites)
}

/// Whether two of the column's labels differ only by case or spaces.
fn has_labels_alike(columns: &StudyColumns, name: &str) -> bool {
    let mut keys = HashSet::new();
    columns
        .all_labels(name)
        .is_ok_and(|labels| !labels.names.iter().all(|label| keys.insert(match_key(label))))
}

/// Reads conditions as formats 1 and 2 did, so nothing here may change. None where they were refused.
/// `spelled_out` gives what stands for a column, and whether it holds numbers.
fn condition_rewrites(
    text: &str,
    names: &[String],
    spelled_out: impl Fn(&str) -> (String, bool),
) -> Option<Vec<Rewrite>> {
    let text = text.trim_end();
    let at = |rest: &str| text.len() - rest.len();
    let (mut rewrites, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        if column(rest, names).is_none_or(|(_, after)| after_sign(after).is_none()) {
            let sign = rest.find(['<', '>', '≤', '≥'])?;
            let lower = rest[..sign].trim_end();
            let number = parse_number(lower).filter(|_| !lower.contains(','))?;
            rewrites.push((at(rest)..at(rest) + lower.len(), number.to_string()));
            rest = after_sign(&rest[sign..])?;
        }
        let (name, after) = column(rest, names)?;
        let (new_name, is_numeric) = spelled_out(name);
        rewrites.push((at(rest)..at(after), new_name));
        rest = after;
        if let Some(start) = after_sign(rest) {
            let value;
            (value, rest) = bound(start);
            // Text took only = and ≠.
            if !is_numeric && after.trim_start().starts_with(['<', '>', '≤', '≥']) {
                return None;
            }
            let new = if is_numeric { parse_number(&value)?.to_string() } else { quoted_label(&value) };
            rewrites.push((at(start)..at(rest), new));
        }
        let end = at(rest);
        rest = rest.trim_start_matches([',', ';', '&', ' ']);
        rest = without_prefix(rest, "and ").unwrap_or(rest).trim_start();
        rewrites.push((end..at(rest), if rest.is_empty() { "" } else { ", " }.into()));
    }
    Some(rewrites)
}

fn after_sign(text: &str) -> Option<&str> {
    let signs = ["<=", ">=", "!=", "==", "≤", "≥", "≠", "<", ">", "="];
    signs.iter().find_map(|sign| text.trim_start().strip_prefix(sign)).map(str::trim_start)
}

fn without_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    (head.to_lowercase() == prefix.to_lowercase()).then_some(rest)
}

/// The longest name that `text` starts with, and what follows it.
fn column<'a>(text: &'a str, names: &'a [String]) -> Option<(&'a str, &'a str)> {
    let found = names.iter().filter_map(|name| Some((name.as_str(), without_prefix(text, name)?)));
    let whole =
        found.filter(|(_, rest)| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '.'));
    whole.max_by_key(|(name, _)| (name.len(), text.starts_with(name)))
}

/// A quoted value, or the text up to the next separator; and what follows it.
fn bound(text: &str) -> (String, &str) {
    let Some(mut rest) = text.strip_prefix('"') else {
        let end = [",", ";", " and ", " AND ", " & "].iter().filter_map(|mark| text.find(mark)).min();
        let (value, rest) = text.split_at(end.unwrap_or(text.len()));
        return (value.trim().into(), rest);
    };
    let mut parts = Vec::new();
    loop {
        let (part, after) = rest.split_once('"').unwrap_or((rest, ""));
        parts.push(part);
        match after.strip_prefix('"') {
            Some(more) => rest = more,
            None => return (parts.join("\""), after),
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::input::formula::tests::table::{file, kept, rows_of, run_in, study};

    const PEOPLE: &str = "age|origin|race|gene|answer|other|visit|7
20|Mexican|1|AA|other|no|2020-01-31|1
30|Hispanic|2|Aa|no|no|2020-01-31 10:00:00|9
40|White|1|bb|no or age > 1|yes|2020-02-01|9
";

    fn people() -> StudyColumns {
        let file = file("a.csv", PEOPLE, &[("kind:gene", "exact")]);
        study(vec![file], &["race"], &[["origin", "Mexican", "Hispanic"]])
    }

    /// The rows are those that the release of format 2 keeps.
    #[test]
    fn a_filter_changes_only_where_its_rows_would() {
        for (old, new, rows) in [
            (" 20 < Age ≤ 40;origin = white ", None, "3"),
            ("race = 1 and origin = Mexican", None, "1"),
            ("answer = no or age > 1", None, "3"),
            ("answer = other, gene = AA, 7 < 5", None, "1"),
            ("age > 1 & origin = Hispanic", Some("age > 1 & original(origin) = Hispanic"), "2"),
            ("race = 1e0", Some("number(race) = 1e0"), "13"),
            ("visit = 2020-01-31", Some("original(visit) = 2020-01-31"), "1"),
            ("gene != \"AA\" answer = \"no", Some("gene != \"AA\", answer = \"no\""), "2"),
        ] {
            let upgraded = upgraded_filter(old, &people());
            assert_eq!((&*upgraded, &*kept(&upgraded, &people())), (new.unwrap_or(old), rows));
        }
        assert_eq!(upgraded_filter("shoe > 1", &people()), "shoe > 1");
    }

    #[test]
    fn a_filter_on_labels_that_the_files_spell_differently_still_runs() {
        let files =
            vec![file("a.csv", "x|sex\n1|Male\n2|Female\n", &[]), file("b.csv", "x|sex\n3|M\n4|F\n", &[])];
        assert_eq!(upgraded_filter("sex != Male", &study(files, &[], &[])), "original(sex) != Male");
    }

    #[test]
    fn a_formula_changes_only_where_its_values_would() {
        for (old, is_changed, rows) in [
            ("if(race = 1, age, 0)", false, "20 | 0 | 40"),
            ("origin = \"White\"", false, "no | no | yes"),
            ("origin = \"Hispanic\"", true, "no | yes | no"),
            ("origin", true, "Mexican | Hispanic | White"),
            ("race = 1e0", true, "yes | no | yes"),
            ("gene = \"AA\"", true, "yes | yes | no"),
            ("answer = other", true, "no | yes | no"),
            ("2020-10-10 - age", true, "1980 | 1970 | 1960"),
            ("7 > 5", true, "yes | yes | yes"),
        ] {
            let upgraded = upgraded_formula(old, &people());
            assert_eq!(upgraded != old, is_changed, "{upgraded}");
            assert_eq!(rows_of(&run_in(&upgraded, &people()).unwrap()), rows, "{upgraded}");
        }
    }

    #[test]
    fn a_box_changes_only_where_its_rows_would() {
        let upgraded = |old| upgraded_box(old, &["age".into()], &people());
        assert_eq!(upgraded("20 ≤ age ≤ 30"), "20 ≤ age ≤ 30");
        assert_eq!(upgraded("20 < age age < 40"), "20 < age, age < 40");
    }
}
