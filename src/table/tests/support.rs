//! Ways to read a table in a test, and to state what it holds.

use rand::SeedableRng;
use rand_distr::{Distribution, Normal};
use rand_pcg::Pcg64;

use crate::table::{Column, Fix, Note, ReadDoubt, ReadError, ReadOptions, Table, read};

pub const NAN: f64 = f64::NAN;

pub fn attempt(bytes: impl AsRef<[u8]>, settings: &[(&str, &str)]) -> Result<Table, ReadError> {
    let mut options = ReadOptions::default();
    for (key, value) in settings {
        options.set(key, value);
    }
    read("data.csv", bytes.as_ref(), &options, &mut |_| ())
}

#[track_caller]
pub fn table(bytes: impl AsRef<[u8]>) -> Table {
    let table = attempt(&bytes, &[]).unwrap();
    // So every file in these tests shows that a saved analysis's record of the guesses repeats them.
    let again = read("data.csv", bytes.as_ref(), &table.guesses(&table.columns), &mut |_| ()).unwrap();
    let values = |table: &Table| {
        let column = |own: &Column| {
            format!("{:?}", (&own.name, own.content, &own.unit, own.numbers(), own.levels(usize::MAX)))
        };
        (table.lines.clone(), Vec::from_iter(table.columns.iter().map(column)))
    };
    assert!(!table.doubts.is_empty() || values(&again) == values(&table), "{table:?}\n{again:?}");
    table
}

/// As the release that wrote format 1 read it.
#[track_caller]
pub fn table_of_format_1(bytes: impl AsRef<[u8]>) -> Table {
    read("data.csv", bytes.as_ref(), &ReadOptions::default().as_in_format_1(), &mut |_| ()).unwrap()
}

#[track_caller]
pub fn fixed(bytes: impl AsRef<[u8]>, fix: &Fix) -> Table {
    attempt(bytes, &[(&fix.key, &fix.value)]).unwrap()
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, settings: &[(&str, &str)], cause: &str) -> ReadError {
    let error = attempt(bytes, settings).map(|table| table.rows).unwrap_err();
    assert!(error.message.starts_with("data.csv: ") && error.message.contains(cause), "{error}");
    error
}

impl Table {
    pub fn names(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.name.as_str()).collect()
    }

    #[track_caller]
    pub fn column(&self, name: &str) -> &Column {
        let found = self.columns.iter().find(|column| column.name == name);
        found.unwrap_or_else(|| panic!("no {name} in {self:?}"))
    }

    #[track_caller]
    pub fn has(&self, name: &str, expected: &[f64]) -> &Self {
        assert_eq!(format!("{:?}", self.column(name).numbers()), format!("{:?}", Some(expected)), "{self:?}");
        self
    }

    #[track_caller]
    pub fn has_labels(&self, name: &str, expected: &[&str]) -> &Self {
        assert_eq!(self.column(name).levels(100).unwrap().labels, expected);
        self
    }

    #[track_caller]
    pub fn has_no_doubt(&self) -> &Self {
        assert!(self.doubts.is_empty(), "{self:?}");
        self
    }

    #[track_caller]
    pub fn doubt(&self, words: &str) -> &ReadDoubt {
        let found = self.doubts.iter().find(|doubt| doubt.evidence.contains(words));
        found.unwrap_or_else(|| panic!("no doubt about {words} in {self:?}"))
    }

    /// The first answer other than the provisional reading.
    #[track_caller]
    pub fn other_answer(&self, words: &str) -> &Fix {
        let ReadDoubt { answers, as_read, .. } = self.doubt(words);
        answers.iter().find(|fix| (&fix.key, &fix.value) != (&as_read.key, &as_read.value)).unwrap()
    }

    #[track_caller]
    pub fn fix_for(&self, words: &str) -> &Fix {
        self.note(words).fix.as_ref().unwrap()
    }

    #[track_caller]
    pub fn note(&self, words: &str) -> &Note {
        let found = self.notes.iter().find(|note| note.text.contains(words));
        found.unwrap_or_else(|| panic!("no note of {words} in {self:?}"))
    }
}

/// Made-up subjects as age, height and weight, in tenths. They follow no pattern that the reader could use.
pub fn measurements(count: usize, seed: u64) -> Vec<[f64; 3]> {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut draw = |mean: f64, deviation: f64| {
        let value: f64 = Normal::new(mean, deviation).unwrap().sample(&mut random);
        (value * 10.0).round() / 10.0
    };
    (0..count).map(|_| [draw(50.0, 8.0).round(), draw(170.0, 7.0), draw(75.0, 10.0)]).collect()
}
