use std::collections::HashSet;

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::support::*;
use super::workbooks::WORKBOOKS;
use crate::table::{ReadError, Table, number};

#[derive(Clone, Debug)]
struct Dialect {
    separator: &'static str,
    line_end: &'static str,
    decimal: &'static str,
    grouped: bool,
    quote_all: bool,
    missing: &'static str,
    title: &'static str,
    footer: &'static str,
    utf16: bool,
}

prop_compose! {
    fn dialects()(
        separator in select(&[",", ", ", ";", "\t", "|", " "][..]),
        line_end in select(&["\n", "\r\n", "\r"][..]),
        decimal in select(&[".", ","][..]),
        missing in select(&["", "NA", ".", "#N/A"][..]),
        title in select(&["", "Survey", "Results of the survey, by site"][..]),
        footer in select(&["", "Source: made up"][..]),
        [grouped, quote_all, utf16] in any::<[bool; 3]>(),
    ) -> Dialect {
        Dialect { separator, line_end, decimal, grouped, quote_all, missing, title, footer, utf16 }
    }
}

impl Dialect {
    fn number(&self, hundredths: i32) -> String {
        let (sign, size) = (if hundredths < 0 { "-" } else { "" }, hundredths.abs());
        let whole = match (size / 100_000, self.grouped) {
            (thousands @ 1.., true) => {
                format!("{thousands}{}{:03}", if self.decimal == "." { ',' } else { '.' }, size / 100 % 1000)
            }
            _ => (size / 100).to_string(),
        };
        format!("{sign}{whole}{}{:02}", self.decimal, size % 100)
    }

    fn line(&self, cells: impl Iterator<Item = String>) -> String {
        let enclose = |cell: String| {
            let is_awkward = cell.contains(['"', self.separator.chars().next().unwrap()]);
            let is_invisible = cell.is_empty() && self.separator == " ";
            if self.quote_all || is_awkward || is_invisible {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell
            }
        };
        cells.map(enclose).collect::<Vec<_>>().join(self.separator)
    }

    fn write(&self, names: &[&str], rows: &[Subject]) -> Vec<u8> {
        let mut lines = vec![self.title.into(), self.line(names.iter().map(|&name| name.into()))];
        for (label, values) in rows {
            let cells =
                values.iter().map(|value| value.map_or(self.missing.into(), |value| self.number(value)));
            lines.push(self.line([label.to_string()].into_iter().chain(cells)));
        }
        lines.push(self.footer.into());
        let text = lines.join(self.line_end);
        if self.utf16 {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else {
            text.into_bytes()
        }
    }
}

/// A label, and values in hundredths.
type Subject = (&'static str, Vec<Option<i32>>);

fn subjects() -> impl Strategy<Value = Vec<Subject>> {
    let labels = select(&["case", "control", "type 2", "São Paulo, SP", "a;b", "the \"rest\"", "<b>"][..]);
    let values = |width| vec(weighted(0.9, prop_oneof![-9_999..9_999, -99_999_999..99_999_999]), width);
    (1..5_usize).prop_flat_map(move |width| vec((labels.clone(), values(width)), 8..30))
}

fn assert_sound(outcome: Result<Table, ReadError>) {
    let Ok(table) = outcome else { return };
    assert!(table.rows > 0 && !table.columns.is_empty());
    assert_eq!(table.names().into_iter().collect::<HashSet<_>>().len(), table.columns.len());
    for column in &table.columns {
        assert!(!column.name.is_empty());
        assert!(column.levels(1000).is_none_or(|levels| levels.codes.len() == table.rows));
        if let Some(numbers) = column.numbers() {
            let finite = numbers.iter().filter(|value| value.is_finite()).count();
            assert_eq!((numbers.len(), finite + column.missing()), (table.rows, table.rows));
        }
    }
}

const PIECES: &[&str] = &[
    "\n", "\n", "\n", "\r", ",", ",", ";", "\t", " ", "|", "\"", "1", "23", "456", ".", "-", "−", "e", "x",
    "NA", "%", "€", "#", ":", "Total", "sep=", "kg", "\0", "é", "１", "1e308", "65535", "Mar",
];
const SETTINGS: &[(&str, &str)] = &[
    ("header", "yes"),
    ("header", "no"),
    ("skip", "1"),
    ("footer", "3"),
    ("long", "keep"),
    ("long", "drop"),
    ("decimal", "comma"),
    ("delimiter", "space"),
    ("missing", "1;x"),
    ("name-rows", "2"),
    ("label-rows", "1"),
    ("subject", "x"),
    ("kind:x", "number"),
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(2012),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_tables_in_random_dialects_read_back_equal(dialect in dialects(), rows in subjects()) {
        let names = &["group", "age", "body mass", "größe", "x4"][..=rows[0].1.len()];
        prop_assume!((1..names.len()).all(|column| rows.iter().any(|row| row.1[column - 1].is_some())));
// A last row with a new label and no values cannot be told from a note.
prop_assume!(rows[rows.len() - 1].1.iter().any(Option::is_some));
let table = table(dialect.write(names, &rows));
        prop_assert_eq!(table.names(), names);
        for (index, name) in names[1..].iter().enumerate() {
            let value = |row: &Subject| row.1[index].map_or(NAN, |hundredths| f64::from(hundredths) / 100.0);
            table.has(name, &rows.iter().map(value).collect::<Vec<_>>());
        }
        let levels = table.columns[0].levels(10).unwrap();
        for (code, row) in levels.codes.iter().zip(&rows) {
            prop_assert_eq!(&levels.labels[code.unwrap() as usize], row.0);
        }
    }

    #[test]
    fn numbers_round_as_the_standard_library_does(text in "-?[0-9]{1,12}(\\.[0-9]{1,12})?(e-?[0-9]{1,2})?") {
        let expected = text.parse::<f64>().unwrap().to_bits();
        prop_assert_eq!(number::parse(&text).unwrap().point.to_bits(), expected);
        prop_assert_eq!(number::parse(&text.replace('.', ",")).unwrap().comma.to_bits(), expected);
    }

    #[test]
    fn any_text_gives_a_sound_table_or_an_error(pieces in vec(select(PIECES), 0..80), settings in vec(select(SETTINGS), 0..3)) {
        assert_sound(attempt(pieces.concat(), &settings));
    }

    #[test]
    fn any_bytes_give_a_sound_table_or_an_error(bytes in vec(any::<u8>(), 0..60)) {
        assert_sound(attempt(bytes, &[]));
    }

    #[test]
    fn a_damaged_workbook_gives_a_sound_table_or_an_error(kind in 0..3_usize, changes in vec(any::<(Index, u8)>(), 1..4)) {
        let mut bytes = WORKBOOKS[kind].to_vec();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        assert_sound(attempt(bytes, &[]));
    }
}
