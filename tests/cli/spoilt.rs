//! A sound study, spoilt in a seeded way of each kind, gives the sound result, a question with an answer that leads
//! to it, or a refusal that names the cause. Nothing else will do.

use rand::seq::{IndexedRandom, index};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

const SEEDS: u64 = 4;
const SETS: usize = 60;
const NAMES: [&str; 6] = ["status", "weight", "crp", "race", "smoker", "set"];
const STATUS: usize = 0;
const WEIGHT: usize = 1;
const CRP: usize = 2;
const RACE: usize = 3;
const SMOKER: usize = 4;
const SET: usize = 5;

/// Rows of cells under their names, and the flags that go with them.
#[derive(Clone)]
struct Study {
    names: Vec<String>,
    rows: Vec<Vec<String>>,
    flags: String,
    /// If the groups are files: their names, as they are given.
    files: Option<[&'static str; 2]>,
}

impl Study {
    /// Each case has two controls.
    fn sound(random: &mut Pcg64) -> Self {
        let row = |row: usize| {
            let is_case = row.is_multiple_of(3);
            let weight = (0..4).map(|_| random.random_range(12.0..26.0)).sum::<f64>()
                + if is_case { 4.0 } else { 0.0 };
            vec![
                if is_case { "case" } else { "control" }.into(),
                format!("{weight:.1}"),
                format!("{:.2}", random.random_range(-1.5..2.0_f64).exp()),
                ["a", "b", "c"].choose(random).unwrap().to_string(),
                if random.random_bool(if is_case { 0.6 } else { 0.4 }) { "yes" } else { "no" }.into(),
                format!("s{}", row / 3),
            ]
        };
        let flags = "--adjust weight,crp,race,smoker --matched set".into();
        Self {
            names: NAMES.map(String::from).into(),
            rows: (0..3 * SETS).map(row).collect(),
            flags,
            files: None,
        }
    }

    fn change(&mut self, column: usize, mut new: impl FnMut(usize, &str) -> String) {
        self.rows.iter_mut().enumerate().for_each(|(row, cells)| cells[column] = new(row, &cells[column]));
    }

    fn relabel(&mut self, column: usize, old: &[&str], new: &[&str]) {
        self.change(column, |_, cell| new[old.iter().position(|label| *label == cell).unwrap()].into());
    }

    fn set_cells(&mut self, column: usize, rows: &[usize], text: &str) {
        rows.iter().for_each(|&row| self.rows[row][column] = text.into());
    }

    fn unmatch(&mut self) {
        self.flags = self.flags.replace(" --matched set", "");
        self.names.truncate(SET);
        self.rows.iter_mut().for_each(|row| row.truncate(SET));
    }

    fn add_column(&mut self, name: &str, cell: impl Fn(usize) -> String) {
        self.names.push(name.into());
        self.rows.iter_mut().enumerate().for_each(|(row, cells)| cells.push(cell(row)));
    }

    /// Writes the files, and returns the command's words.
    fn command(&self, folder: &Folder) -> Vec<String> {
        let write = |name: &str, keeps: &dyn Fn(&[String]) -> bool| {
            let rows = self.rows.iter().filter(|row| keeps(row));
            folder.write(
                name,
                &String::from_iter([&self.names].into_iter().chain(rows).map(|row| row.join(",") + "\n")),
            );
        };
        let Some(files) = self.files else {
            write("study.csv", &|_| true);
            return words(&format!("fit study.csv --group status {}", self.flags));
        };
        files.iter().for_each(|name| write(name, &|row| name.starts_with(&row[STATUS])));
        words(&format!("fit {} {}", files.join(" "), self.flags))
    }
}

/// Changes the first study to what is meant, and the second to how it is written. Returns the cause that a refusal
/// may name, if one will do.
type Spoiler = fn(&mut Study, &mut Study, &mut Pcg64) -> Option<&'static str>;

fn some_rows(random: &mut Pcg64) -> Vec<usize> {
    let count = random.random_range(3..8);
    index::sample(random, 3 * SETS - 2, count).into_iter().map(|row| row + 1).collect()
}

fn put_codes(sound: &mut Study, spoilt: &mut Study, column: usize, random: &mut Pcg64) {
    let rows = some_rows(random);
    sound.set_cells(column, &rows, "");
    spoilt.set_cells(column, &rows, ["999", "-99", "9999", "-9", "997", "888"].choose(random).unwrap());
}

const CELLS: &[(&str, Spoiler)] = &[
    ("codes for missing", |sound, spoilt, random| {
        put_codes(sound, spoilt, WEIGHT, random);
        None
    }),
    ("codes under a formula", |sound, spoilt, random| {
        put_codes(sound, spoilt, WEIGHT, random);
        for study in [sound, spoilt] {
            study.flags =
                "--column half 'weight / 2' --column twice 'half * 4' --adjust twice --matched set".into();
        }
        None
    }),
    ("codes under a filter", |sound, spoilt, random| {
        put_codes(sound, spoilt, WEIGHT, random);
        for study in [sound, spoilt] {
            study.flags = "--keep 'weight > 70 or weight < 0' --adjust crp --matched set".into();
        }
        None
    }),
    ("a limit of detection", |sound, spoilt, _| {
        sound.change(CRP, |_, cell| if cell < "0.50" { "0.25" } else { cell }.into());
        spoilt.change(CRP, |_, cell| if cell < "0.50" { "<0.5" } else { cell }.into());
        None
    }),
    ("a word for zero", |sound, spoilt, random| {
        let rows = some_rows(random);
        sound.set_cells(CRP, &rows, "0");
        spoilt.set_cells(CRP, &rows, ["none", "nil", "keine"].choose(random).unwrap());
        None
    }),
    ("marks on numbers", |_, spoilt, random| {
        let (rows, mark) = (some_rows(random), ["*", " kg", " (est.)"].choose(random).unwrap());
        spoilt.change(WEIGHT, |row, cell| format!("{cell}{}", if rows.contains(&row) { mark } else { "" }));
        None
    }),
    ("thousands", |sound, spoilt, _| {
        let grams = |cell: &str| (cell.parse::<f64>().unwrap() * 13.0).round() as u32;
        sound.change(WEIGHT, |_, cell| grams(cell).to_string());
        spoilt.change(WEIGHT, |_, cell| match grams(cell) {
            small @ ..1000 => small.to_string(),
            large => format!("\"{},{:03}\"", large / 1000, large % 1000),
        });
        None
    }),
];

const LABELS: &[(&str, Spoiler)] = &[
    ("levels as numbers", |_, spoilt, random| {
        let codes = [
            ["1", "2", "3"],
            ["10", "20", "30"],
            ["101", "102", "103"],
            ["1", "2a", "2b"],
            ["13T", "21T", "34T"],
        ];
        spoilt.relabel(RACE, &["a", "b", "c"], codes.choose(random).unwrap());
        None
    }),
    ("yes as 1 and no as 2", |_, spoilt, _| {
        spoilt.relabel(SMOKER, &["yes", "no"], &["1", "2"]);
        None
    }),
    ("labels that look alike or missing", |_, spoilt, random| {
        let labels = [["AA", "Aa", "aa"], ["EU", "NA", "SA"], ["hetero", "null", "present"]];
        spoilt.relabel(RACE, &["a", "b", "c"], labels.choose(random).unwrap());
        None
    }),
    ("two dashes", |_, spoilt, random| {
        spoilt.relabel(RACE, &["a", "b", "c"], &["0-9", "10-19", "20-29"]);
        spoilt.change(RACE, |_, cell| cell.replace('-', ["-", "–"].choose(random).unwrap()));
        None
    }),
    ("the unexposed in other words", |_, spoilt, random| {
        let labels = [["Checked", "Unchecked"], ["Ever smoked", "Never smoked"], ["Asthma", "No asthma"]];
        spoilt.relabel(SMOKER, &["yes", "no"], labels.choose(random).unwrap());
        None
    }),
    ("groups in other words", |_, spoilt, random| {
        let labels = [
            ["Non-survivor", "Survivor"],
            ["Poor control", "Stable"],
            ["1", "2"],
            ["Triple-negative", "Benign"],
        ];
        spoilt.relabel(STATUS, &["case", "control"], labels.choose(random).unwrap());
        None
    }),
    ("ids that floats would merge", |_, spoilt, random| {
        let spellings: [fn(usize) -> String; 4] = [
            |set| format!("2024000000000001{set:02}"),
            |set| format!("{}.{}", set / 12, 1 + set % 12),
            |set| format!("{}{}", set % 40, ["A", "B"][set / 40]),
            |set| format!("{}{}", ["q", "Q"][set % 2], set / 2),
        ];
        let spell = spellings.choose(random).unwrap();
        spoilt.change(SET, |row, _| spell(row / 3));
        None
    }),
];

const DESIGNS: &[(&str, Spoiler)] = &[
    ("sets that go unmentioned", |_, spoilt, random| {
        spoilt.flags = spoilt.flags.replace(" --matched set", "");
        spoilt.names[SET] = ["pair", "Gruppe", "v7"].choose(random).unwrap().to_string();
        None
    }),
    ("a table of counts", |sound, spoilt, random| {
        for study in [&mut *sound, &mut *spoilt] {
            study.flags = "--adjust race,smoker".into();
            study.names = ["status", "race", "smoker"].map(String::from).into();
            study
                .rows
                .iter_mut()
                .for_each(|row| *row = [STATUS, RACE, SMOKER].map(|column| row[column].clone()).into());
        }
        spoilt.rows.sort();
        spoilt.rows = spoilt
            .rows
            .chunk_by(Vec::eq)
            .map(|alike| [&alike[0][..], &[alike.len().to_string()]].concat())
            .collect();
        spoilt.names.push(["Freq", "Anzahl", "people"].choose(random).unwrap().to_string());
        None
    }),
    ("subjects with several rows", |sound, spoilt, random| {
        sound.unmatch();
        spoilt.unmatch();
        spoilt.add_column("id", |row| format!("P{row}"));
        spoilt.rows =
            spoilt.rows.iter().flat_map(|row| vec![row.clone(); random.random_range(1..4)]).collect();
        None
    }),
    ("stacked imputations", |sound, spoilt, random| {
        sound.unmatch();
        spoilt.unmatch();
        spoilt.rows = vec![spoilt.rows.clone(); random.random_range(2..6)].concat();
        spoilt.add_column("m", |row| (row / (3 * SETS)).to_string());
        spoilt.set_cells(CRP, &some_rows(random), "");
        Some("imputations")
    }),
    ("files the wrong way round", |_, spoilt, _| {
        spoilt.files = Some(["controls.csv", "cases.csv"]);
        None
    }),
    ("two units", |_, spoilt, _| {
        spoilt.files = Some(["cases.csv", "controls.csv"]);
        spoilt.change(CRP, |row, cell| format!("{cell} {}", if row % 3 == 0 { "mg/l" } else { "mg/dl" }));
        Some("mg/dl")
    }),
];

const LAYOUTS: &[(&str, Spoiler)] = &[
    ("cells left out", |sound, spoilt, random| {
        let (rows, column) = (some_rows(random), random.random_range(1..SET));
        sound.set_cells(WEIGHT, &rows, "");
        rows.iter().for_each(|&row| _ = spoilt.rows[row].remove(column));
        None
    }),
    ("unquoted decimal commas", |_, spoilt, random| {
        spoilt.change(*[WEIGHT, CRP].choose(random).unwrap(), |_, cell| cell.replace('.', ","));
        Some("decimal commas")
    }),
    ("stray quotation marks", |_, spoilt, random| {
        let opening = random.random_range(1..SETS);
        let closing = opening + random.random_range(3..SETS);
        spoilt.add_column("note", |row| {
            if row == opening {
                "\"thin"
            } else if row == closing {
                "6' 1\""
            } else {
                "ok"
            }
            .into()
        });
        None
    }),
    ("a row of totals", |_, spoilt, random| {
        let row = ["Total", "4321.5", "234.56", "", "", ""].map(String::from);
        spoilt.rows.insert(random.random_range(1..3 * SETS), row.into());
        None
    }),
    ("a second header in another order", |_, spoilt, random| {
        let place = random.random_range(SETS..2 * SETS);
        spoilt.rows.insert(place, spoilt.names.clone());
        spoilt.rows[place..].iter_mut().for_each(|row| row.swap(WEIGHT, CRP));
        Some("another order")
    }),
];

/// The groups' sizes, and every coefficient with its standard error.
fn numbers(result: &Value) -> Vec<f64> {
    let sizes = result["groups"].as_array().unwrap().iter().map(|group| &group["n"]);
    let tilt = ["beta", "beta_se"].into_iter().flat_map(|key| result["tilts"][0][key].as_array().unwrap());
    sizes.chain(tilt).map(|number| number.as_f64().unwrap()).collect()
}

fn check(spoilers: &[(&str, Spoiler)]) {
    let folder = Folder::new();
    for (seed, (kind, spoil)) in
        (0..SEEDS).flat_map(|seed| spoilers.iter().map(move |spoiler| (seed, spoiler)))
    {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut sound = Study::sound(random);
        let mut spoilt = sound.clone();
        let cause = spoil(&mut sound, &mut spoilt, random);
        let right = match folder.outcome(&sound.command(&folder)) {
            Outcome::Result(result) => numbers(&result),
            other => panic!("the sound study of {kind}, seed {seed}: {other:?}"),
        };
        let is_right = |result: &Value| {
            let found = numbers(result);
            found.len() == right.len()
                && found.iter().zip(&right).all(|(found, right)| (found - right).abs() < 1e-7)
        };
        let command = spoilt.command(&folder);
        let outcome = folder.outcome(&command);
        let is_sound = match &outcome {
            Outcome::Result(result) => is_right(result),
            Outcome::Questions(questions) => {
                folder.results_of_answers(&command, questions).iter().any(is_right)
            }
            Outcome::Refusal(text) => cause.is_some_and(|cause| text.contains(cause)),
        };
        assert!(is_sound, "{kind}, seed {seed}: {outcome:?}");
    }
}

#[test]
fn spoilt_cells_give_no_wrong_result() {
    check(CELLS);
}

#[test]
fn spoilt_labels_give_no_wrong_result() {
    check(LABELS);
}

#[test]
fn spoilt_designs_give_no_wrong_result() {
    check(DESIGNS);
}

#[test]
fn spoilt_layouts_give_no_wrong_result() {
    check(LAYOUTS);
}
