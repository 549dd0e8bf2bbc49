//! No text makes a formula panic, or give anything but a whole column of finite or missing values.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::table::{ROWS, run};
use crate::input::formula::Values;

const LEAVES: &[&str] = &[
    "x",
    "age",
    "WEIGHT (kg)",
    "sex",
    "`died on`",
    "\"male\"",
    "0",
    "2",
    "0.5",
    "1e308",
    "5e-324",
    "x > 0",
    "male",
    "2019-03-01",
];
const OPERATORS: &[&str] =
    &["+", "−", "*", "÷", "^", "=", "≠", "<", ">=", " and ", " or ", "² * ", ", ", "&"];
const CALLS: &[&str] = &[
    "",
    "-",
    "not ",
    "log",
    "exp",
    "sqrt",
    "round",
    "min",
    "if",
    "present",
    "missing",
    "cut",
    "quantiles",
    "original",
];
const DEBRIS: &[&str] =
    &["(", ")", ",", " ", "\"", "“", "`", ".", "e", "1e-", "İ", "\u{301}", "\0", "\u{a0}"];

fn jumble() -> impl Strategy<Value = String> {
    let piece = select([LEAVES, OPERATORS, CALLS, DEBRIS].concat());
    prop::collection::vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

/// Mostly well formed, so that evaluation is reached.
fn tree() -> impl Strategy<Value = String> {
    select(LEAVES).prop_map(String::from).prop_recursive(4, 12, 3, |part| {
        let joined = (part.clone(), select(OPERATORS), part.clone());
        let called = (select(CALLS), prop::collection::vec(part, 1..4));
        prop_oneof![
            joined.prop_map(|(left, operator, right)| format!("({left}{operator}{right})")),
            called.prop_map(|(name, arguments)| format!("{name}({})", arguments.join(", "))),
        ]
    })
}

fn any_letters() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<char>(), 0..20).prop_map(String::from_iter)
}

proptest! {
    #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_gives_a_sound_column_or_a_placed_error(text in prop_oneof![jumble(), tree(), any_letters()]) {
        match run(&text) {
            Err(message) => {
                let names_a_column = message.contains("” is never “") || message.starts_with("In a.csv, “");
                prop_assert!(names_a_column || message.starts_with("At character "), "{message}");
            }
            Ok(computed) => {
                let has_value: Vec<bool> = match &computed.values {
                    Values::Numbers(numbers) => {
                        prop_assert!(!numbers.iter().any(|number| number.is_infinite()));
                        numbers.iter().map(|number| !number.is_nan()).collect()
                    }
                    Values::Labels { labels, codes, .. } => {
                        prop_assert!(codes.iter().flatten().all(|&code| (code as usize) < labels.len()));
                        codes.iter().map(Option::is_some).collect()
                    }
                };
                prop_assert_eq!(has_value.len(), ROWS);
                prop_assert!(computed.undefined.iter().all(|undefined| !has_value[undefined.first_row]));
            }
        }
    }
}
