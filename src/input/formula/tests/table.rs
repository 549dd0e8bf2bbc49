//! The table that most tests use, and results in forms that are easy to compare.

use crate::input::formula::values::Computed;
use crate::input::formula::{Formula, Values};

pub const ROWS: usize = 4;
const NAN: f64 = f64::NAN;

fn text(labels: &[&str], codes: [Option<u32>; ROWS]) -> Values {
    Values::Labels {
        labels: labels.iter().map(|&label| label.into()).collect(),
        codes: codes.into(),
        ordered: false,
    }
}

pub fn run(formula: &str) -> Result<Computed, String> {
    let table = [
        ("age", Values::Numbers(vec![39.0, 40.0, 60.0, NAN])),
        ("Weight (kg)", Values::Numbers(vec![81.0, 64.0, NAN, 50.0])),
        ("height.cm", Values::Numbers(vec![150.0, 200.0, 170.0, 100.0])),
        ("x", Values::Numbers(vec![-1.0, 0.0, 4.0, NAN])),
        ("sex", text(&["Female", "Male"], [Some(1), Some(0), None, Some(0)])),
        ("stated", text(&["male", "other", "FEMALE"], [Some(0), Some(1), Some(2), Some(2)])),
        ("died on", text(&["2019-03-01"], [None, Some(0), None, None])),
    ];
    let names = Vec::from_iter(table.iter().map(|(name, _)| name.to_string()));
    Formula::parse(formula, &names)?.evaluate(ROWS, &mut |column| Ok(table[column].1.clone()))
}

/// On a table whose one column is `x`.
pub fn run_on(formula: &str, x: &[f64]) -> Computed {
    let formula = Formula::parse(formula, &["x".into()]).unwrap();
    formula.evaluate(x.len(), &mut |_| Ok(Values::Numbers(x.into()))).unwrap()
}

/// Each row's number or label, with a dot where there is none.
pub fn rows_of(computed: &Computed) -> String {
    let rows: Vec<String> = match &computed.values {
        Values::Numbers(numbers) => numbers
            .iter()
            .map(|number| if number.is_nan() { ".".into() } else { number.to_string() })
            .collect(),
        Values::Labels { labels, codes, .. } => {
            codes.iter().map(|code| code.map_or(".".into(), |code| labels[code as usize].clone())).collect()
        }
    };
    rows.join(" | ")
}

/// The labels, and whether they are ordered.
pub fn labels_of(computed: &Computed) -> (Vec<&str>, bool) {
    let Values::Labels { labels, ordered, .. } = &computed.values else { panic!("the result is numbers") };
    (labels.iter().map(String::as_str).collect(), *ordered)
}
