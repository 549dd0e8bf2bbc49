//! The `tiltlab` command, run as a user runs it.

#![cfg(not(target_arch = "wasm32"))]

mod agreement;
mod categories;
mod combinations;
mod designs;
mod distributions;
mod empty_cells;
mod exports;
mod exposures;
mod language;
mod leaks;
mod messy;
mod outputs;
mod questions;
mod released;
mod repeats;
mod saved;
mod shared_doubts;
mod shared_fits;
mod spoilt;
mod usage;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const TILTLAB: &str = env!("CARGO_BIN_EXE_tiltlab");
const DIABETES: &str = "data/diabetes_cases.csv data/diabetes_controls.csv";
const PENGUINS: &str =
    "data/penguins.csv --group species --reference Adelie --vars flipper_length_mm,body_mass_g";
/// Unweighted, unless the flags of `SURVEY` follow.
const HEALTH: &str = "data/health_survey.csv --group diabetes --reference no --independent";
const SURVEY: &str = "--weights sampling_weight --strata stratum --clusters cluster";
/// Unmatched, unless `--matched set` follows.
const SETS: &str = "data/matched_sets.csv --group diabetes --reference no --independent";

/// A working directory of one test's own, with a copy of the example data.
struct Folder(PathBuf);

/// How a command ended.
#[derive(Debug)]
enum Outcome {
    Result(Value),
    Questions(Vec<Value>),
    Refusal(String),
}

/// The words of a command line, in which a word with spaces is in single quotes.
fn words(line: &str) -> Vec<String> {
    let part = |(place, part): (usize, &str)| match place % 2 {
        0 => part.split_whitespace().map(String::from).collect(),
        _ => vec![part.to_owned()],
    };
    line.split('\'').enumerate().flat_map(part).collect()
}

impl Folder {
    fn new() -> Self {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
        _ = std::fs::remove_dir_all(&path);
        std::fs::create_dir_all(path.join("data")).unwrap();
        for file in std::fs::read_dir(Path::new(ROOT).join("data")).unwrap().flatten() {
            std::fs::copy(file.path(), path.join("data").join(file.file_name())).unwrap();
        }
        Self(path)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.join(name)).unwrap()
    }

    /// Runs a line in `sh`, with `tiltlab` on the path. Returns standard output, or on failure standard error.
    fn shell(&self, line: &str) -> Result<String, String> {
        let path =
            format!("{}:{}", Path::new(TILTLAB).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let output =
            Command::new("sh").args(["-c", line]).env("PATH", path).current_dir(&self.0).output().unwrap();
        let [printed, complaint] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        if output.status.success() { Ok(printed) } else { Err(complaint + &printed) }
    }

    #[track_caller]
    fn text(&self, arguments: &str) -> String {
        self.shell(&format!("tiltlab {arguments}")).unwrap()
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }

    /// Whether R has these `packages`. If not, it says that the test is skipped.
    fn has_r(&self, packages: &[&str]) -> bool {
        let loads: String =
            packages.iter().map(|package| format!("; loadNamespace(\"{package}\")")).collect();
        let is_there = self.shell(&format!("Rscript -e 'NULL{loads}'")).is_ok();
        if !is_there {
            // Unlike `eprintln!`, this is not hidden when the test passes.
            let (test, needs) = (std::thread::current(), [&["R"], packages].concat().join(", "));
            _ = writeln!(std::io::stderr(), "skipped: part of {} needs {needs}", test.name().unwrap());
        }
        is_there
    }

    /// Writes the `source` file as `name`, with each data row changed to the rows that `change` makes of it.
    fn derive(&self, source: &str, name: &str, change: impl Fn(usize, Vec<String>) -> Vec<Vec<String>>) {
        let text = self.read(source);
        let (header, rows) = text.split_once('\n').unwrap();
        let cells = |row: &str| row.split(',').map(String::from).collect();
        let changed = rows.lines().enumerate().flat_map(|(index, row)| change(index, cells(row)));
        self.write(name, &changed.fold(format!("{header}\n"), |text, row| text + &row.join(",") + "\n"));
    }

    /// Runs `tiltlab` with these words and `--json`.
    #[track_caller]
    fn outcome(&self, words: &[String]) -> Outcome {
        let output = Command::new(TILTLAB).args(words).arg("--json").current_dir(&self.0).output().unwrap();
        let document = || serde_json::from_slice::<Value>(&output.stdout).unwrap();
        match output.status.code() {
            Some(0) => Outcome::Result(document()),
            Some(1) => Outcome::Refusal(String::from_utf8_lossy(&output.stderr).into()),
            Some(3) => Outcome::Questions(document()["questions"].as_array().unwrap().clone()),
            _ => panic!("{words:?}: {output:?}"),
        }
    }

    /// Every result to which some answers lead. No answer may bring its own question back.
    #[track_caller]
    fn results_of_answers(&self, words: &[String], questions: &[Value]) -> Vec<Value> {
        let mut results = Vec::new();
        for answer in questions[0]["answers"].as_array().unwrap() {
            let flags: Vec<String> = serde_json::from_value(answer["flags"].clone()).unwrap();
            let words = [words, &flags].concat();
            match self.outcome(&words) {
                Outcome::Result(result) => results.push(result),
                Outcome::Questions(next) => {
                    assert!(
                        next.iter().all(|question| question["text"] != questions[0]["text"]),
                        "{words:?}"
                    );
                    results.extend(self.results_of_answers(&words, &next));
                }
                Outcome::Refusal(_) => {}
            }
        }
        results
    }

    /// The command must stop at one question, which holds `words`. Returns each answer's flags.
    #[track_caller]
    fn assert_asked(&self, arguments: &str, words: &str) -> Vec<String> {
        let printed =
            self.shell(&format!("tiltlab {arguments} --json 2>/dev/null; test $? = 3")).expect(arguments);
        let document: Value = serde_json::from_str(&printed).unwrap();
        let [question] = &document["questions"].as_array().unwrap()[..] else { panic!("{document}") };
        assert!(question["text"].as_str().unwrap().contains(words), "{question}");
        let flags = |answer: &Value| {
            serde_json::from_value::<Vec<String>>(answer["flags"].clone()).unwrap().join(" ")
        };
        question["answers"].as_array().unwrap().iter().map(flags).collect()
    }

    /// The command must fail with one line that holds `cause`.
    #[track_caller]
    fn assert_refused(&self, arguments: &str, cause: &str) {
        let complaint = self.shell(&format!("tiltlab {arguments}")).expect_err(arguments);
        let one_line = complaint.starts_with("tiltlab: ") && complaint.lines().count() == 1;
        assert!(one_line && complaint.contains(cause), "{arguments}: {complaint}");
    }
}

fn has_warning(fit: &Value, words: &str) -> bool {
    fit["warnings"].as_array().unwrap().iter().any(|warning| warning.as_str().unwrap().contains(words))
}

#[track_caller]
fn assert_warns(fit: &Value, words: &str) {
    assert!(has_warning(fit, words), "“{words}” is not in {}", fit["warnings"]);
}

/// The document without some of its top-level keys.
fn without(mut document: Value, keys: &[&str]) -> Value {
    keys.iter().for_each(|key| _ = document.as_object_mut().unwrap().remove(*key));
    document
}

fn project_file(path: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

fn expected(name: &str) -> Value {
    serde_json::from_str(&project_file(&format!("tests/expected/{name}.json"))).unwrap()
}

/// Every number in `expected` must be in `found`, within the relative `tolerance` for its path.
/// An object `{every, values}` stands for an array of which only some values were kept.
#[track_caller]
fn assert_agrees(found: &Value, expected: &Value, path: &str, tolerance: &dyn Fn(&str) -> f64) {
    match expected {
        Value::Object(thinned) if thinned.contains_key("every") => {
            let kept = found.as_array().unwrap().iter().step_by(thinned["every"].as_u64().unwrap() as usize);
            assert_agrees(&kept.cloned().collect(), &thinned["values"], path, tolerance);
        }
        Value::Object(entries) => {
            for (key, entry) in entries {
                assert_agrees(&found[key], entry, &format!("{path}/{key}"), tolerance);
            }
        }
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{path}");
            for (index, item) in items.iter().enumerate() {
                assert_agrees(&found[index], item, &format!("{path}/{index}"), tolerance);
            }
        }
        Value::Number(number) => {
            let (value, number) = (found.as_f64().unwrap_or(f64::NAN), number.as_f64().unwrap());
            // A log odds ratio of exactly zero comes out as any rounding error.
            let rounding = if path.ends_with("log_odds_ratio") { f64::EPSILON } else { 0.0 };
            assert!(
                (value - number).abs() <= tolerance(path) * number.abs() + rounding,
                "{path}: {found}, not {number}"
            );
        }
        _ => assert_eq!(found, expected, "{path}"),
    }
}

/// A command after the upgrade step for the automatic basis.
fn as_released(command: &str) -> String {
    let is_default =
        command.starts_with("fit") && !command.contains("--basis") && !command.contains("--terms");
    format!("{command}{}", if is_default { " --basis linear" } else { "" })
}
