//! Whatever the settings, the saved analysis and the exported command give the same document as the original.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;

use super::exports::command_in;
use super::*;

const CASES: u64 = 60;
const HEADER: &str = "arm,age,height,weight,dose,sex,site,set,n,w,stratum";
const ARMS: [&str; 3] = ["north", "south", "west"];

struct Dice(Pcg64);

impl Dice {
    fn chance(&mut self, share: f64) -> bool {
        self.0.random_bool(share)
    }

    fn one<T: Clone>(&mut self, options: &[T]) -> T {
        options.choose(&mut self.0).unwrap().clone()
    }

    /// Sets one of the `options`, or more often leaves the default.
    fn maybe(&mut self, place: &mut Value, key: &str, options: Value) {
        if self.chance(0.3) {
            place[key] = self.one(options.as_array().unwrap());
        }
    }
}

/// One file of three arms, and a file for each, of which the last spells a column differently. `dose` has a code.
fn write_files(folder: &Folder) {
    let mut dice = Dice(Pcg64::seed_from_u64(0));
    let row = |row: usize| {
        let [age, height, weight, dose] = [0; 4].map(|_| dice.0.random::<f64>() + 0.08 * (row % 3) as f64);
        format!(
            "{},{:.0},{:.1},{:.1},{},{},{},{},{},{:.2},{}\n",
            ARMS[row % 3],
            30.0 + 30.0 * age,
            155.0 + 30.0 * height,
            55.0 + 15.0 * (height + weight),
            if row % 20 == 7 { "999".into() } else { format!("{:.2}", 1.0 + dose) },
            dice.one(&["female", "male"]),
            dice.one(&[1, 2, 3]),
            row / 3,
            dice.one(&[1, 1, 2]),
            1.0 + dice.0.random::<f64>(),
            row / 42,
        )
    };
    let rows = Vec::from_iter((0..84).map(row));
    folder.write("all.csv", &format!("{HEADER}\n{}", rows.concat()));
    for (place, name) in ["patients.csv", "others.csv", "controls.csv"].into_iter().enumerate() {
        let header = if place == 1 { HEADER.replace("height", "stature") } else { HEADER.into() };
        folder.write(
            name,
            &format!("{header}\n{}", String::from_iter(rows.iter().skip(place).step_by(3).cloned())),
        );
    }
}

/// The files and groups, and the groups' keys.
fn groups(dice: &mut Dice) -> (Value, Vec<&'static str>) {
    if dice.chance(0.5) {
        let mut data = json!({ "files": [{ "name": "all.csv" }], "group_column": "arm" });
        dice.maybe(&mut data, "reference", json!(["north", "south"]));
        if dice.chance(0.6) {
            data["left_out"] = json!(["west"]);
            let matched = json!({ "kind": "matched", "columns": { "sets": "set" } });
            dice.maybe(&mut data, "design", json!([matched]));
        }
        return (data, ARMS.into());
    }
    let file = |name: &str, role: &str| match name {
        "others.csv" => json!({ "name": name, "role": role, "pairs": { "height": "stature" } }),
        _ => json!({ "name": name, "role": role }),
    };
    let (files, keys): (&[(&str, &str)], &[&str]) = dice.one(&[
        (&[("patients.csv", "cases"), ("controls.csv", "controls")][..], &["Cases", "Controls"][..]),
        (&[("controls.csv", "cases"), ("patients.csv", "controls")], &["Cases", "Controls"]),
        (&[("controls.csv", "controls"), ("patients.csv", "cases")], &["Cases", "Controls"]),
        (
            &[("patients.csv", "cases"), ("others.csv", "cases"), ("controls.csv", "controls")],
            &["patients", "others", "Controls"],
        ),
        (
            &[("patients.csv", "cases"), ("others.csv", "controls"), ("controls.csv", "controls")],
            &["Cases", "others", "controls"],
        ),
        (
            &[("patients.csv", "cases"), ("controls.csv", "controls"), ("others.csv", "cases")],
            &["patients", "others", "Controls"],
        ),
    ]);
    let mut data = json!({ "files": Vec::from_iter(files.iter().map(|&(name, role)| file(name, role))) });
    dice.maybe(&mut data, "reference", json!(keys));
    (data, keys.into())
}

fn data(dice: &mut Dice) -> (Value, Vec<&'static str>) {
    let (mut data, keys) = groups(dice);
    let mut smoothed = ["age", "height", "weight"];
    smoothed.shuffle(&mut dice.0);
    data["variables"] = json!(smoothed[..dice.one(&[0, 1, 2, 2, 3])]);
    data["new_columns"] = json!([
        { "name": "band", "formula": "cut(w, 1.5)" },
    ]);
    let adjustments = ["sex", "site", "dose", "band"].into_iter().filter(|_| dice.chance(0.4));
    data["adjust"] = json!(Vec::from_iter(adjustments));
    if data["design"].is_null() {
        let survey = json!({ "kind": "survey", "columns": { "weights": "w", "strata": "stratum" } });
        dice.maybe(&mut data, "design", json!([survey, { "kind": "counts", "columns": { "counts": "n" } }]));
    }
    dice.maybe(
        &mut data,
        "keep",
        json!(["age >= 33", "site != 1", "site > 1", "sex = male or weight > 62", "dose < 2.1"]),
    );
    dice.maybe(
        &mut data,
        "kinds",
        json!([{ "site": "category" }, { "site": "measurement", "gone": "category" }]),
    );
    dice.maybe(
        &mut data,
        "levels",
        json!([
            { "sex": { "baseline": "male" } },
            { "sex": { "names": { "female": "F, or \"f\"" }, "order": ["male"] } },
            { "site": { "names": { "2": "far", "3": "far" } } },
            { "site": { "baseline": "1", "order": ["3", "1"] } },
        ]),
    );
    dice.maybe(&mut data, "names", json!([{ keys[0]: "It's first", "gone": "x" }]));
    dice.maybe(&mut data, "units", json!([{ "age": "years", "weight": "kg" }]));
    dice.maybe(&mut data, "independent", json!([true]));
    dice.maybe(&mut data["files"][0], "options", json!([{ "missing:dose": "999" }, { "real:dose": "999" }]));
    (data, keys)
}

fn settings(dice: &mut Dice) -> Value {
    let (data, keys) = data(dice);
    let mut settings = json!({ "data": data, "draws": 20, "bandwidths": {} });
    let terms = json!({ "terms": [{ "root": "age" }, { "square": "weight" }, { "linear": "height" }, { "product": ["age", "sex"] }] });
    let choices = json!({
        "basis": ["quadratic", "log", "spline", "spline", "crossing", "second-order", terms],
        "forms": [{ "age": "spline" }, { "weight": "log", "height": "quadratic" }, { "dose": "quadratic" }],
        "products": [[["age", "sex"]], [["weight", "age"]], [["height", "site"], ["sex", "band"]]],
        "steps": [{ "age": { "units": 10 } }, { "weight": "sd", "dose": { "units": -0.5 } }],
        "axis": ["age", "height"],
        "held": [{ "age": 41.5 }, { "weight": 70, "height": 168 }, { "dose": 1.5 }],
        "level": [["sex", "male"], ["site", "2"]],
        "boxes": [["age <= 45"], ["160 < height <= 175, weight > 65", "weight > 70"]],
        "view": [{ "labels": { "age": "Age at entry", "weight": "Mass", "arm": "Arm" } }],
        "exact": [true],
        "alpha": [0.2],
        "k": [3],
        "seed": [7],
        "bootstrap": [true, false],
    });
    for (key, options) in choices.as_object().unwrap() {
        dice.maybe(&mut settings, key, options.clone());
    }
    // Profile intervals take long in a bootstrap, and beside a far value.
    let has_far_value = settings["data"]["adjust"].as_array().unwrap().contains(&"dose".into());
    if !has_far_value && settings["bootstrap"] != true {
        dice.maybe(&mut settings, "firth", json!([true, false]));
    }
    let choices = json!({
        "rule": [{ "selector": "cv" }, { "selector": "cv-simple", "common": true }, { "common": true }],
        "rule_by_group": [{ keys[0]: { "selector": "cv-simple" } }, { keys[1]: { "common": true } }],
        "fixed": [{ "age": 4 }, { "weight": 3.5, "height": 5 }],
        "fixed_by_group": [{ keys[1]: { "age": 2.5, "weight": 6 } }],
        "linked": [true],
    });
    for (key, options) in choices.as_object().unwrap() {
        dice.maybe(&mut settings["bandwidths"], key, options.clone());
    }
    settings
}

/// Runs the page's settings, and answers each question at random. None if they are refused.
fn answered(folder: &Folder, dice: &mut Dice) -> Option<Value> {
    let mut words = words("run page.json --save saved.json --report report.html");
    loop {
        match folder.outcome(&words) {
            Outcome::Result(document) => return Some(document),
            Outcome::Refusal(_) => return None,
            Outcome::Questions(questions) => {
                let answer = dice.one(questions[0]["answers"].as_array().unwrap());
                words.extend(serde_json::from_value::<Vec<String>>(answer["flags"].clone()).unwrap());
                assert!(words.len() < 100, "{words:?}");
            }
        }
    }
}

#[test]
fn random_settings_give_the_same_document_when_saved_and_as_a_command() {
    let folder = Folder::new();
    write_files(&folder);
    let (mut fitted, mut faults) = (0, Vec::new());
    for seed in 0..CASES {
        let mut dice = Dice(Pcg64::seed_from_u64(seed));
        let page = json!({ "format": "tiltlab-analysis", "version": 3, "made_by": "", "settings": settings(&mut dice), "contents": [] });
        folder.write("page.json", &page.to_string());
        let Some(original) = answered(&folder, &mut dice) else { continue };
        fitted += 1;
        for line in ["tiltlab run saved.json".into(), command_in(&folder.read("report.html"))] {
            match folder
                .shell(&format!("{line} --json"))
                .map(|text| serde_json::from_str::<Value>(&text).unwrap())
            {
                Ok(again) if again == original => {}
                Ok(again) => {
                    let keys =
                        original.as_object().unwrap().keys().filter(|&key| again[key] != original[key]);
                    faults.push(format!("seed {seed}: {:?} differ after {line}", Vec::from_iter(keys)));
                }
                Err(complaint) => faults.push(format!("seed {seed}: {line}: {complaint}")),
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(2 * fitted > CASES, "only {fitted} could be fitted");
}
