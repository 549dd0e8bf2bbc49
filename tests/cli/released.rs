//! The two promises of a release: its commands keep their numbers, and what it saved opens as it was.
//! `scripts/expected/released.py` and `released_2.py` made the fixtures from the released programs.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::json;

use super::*;

const FORMAT_1: &str = "tests/fixtures/released";
const FORMAT_2: &str = "tests/fixtures/released-2";

fn recorded(fixtures: &str, name: &str) -> Vec<Value> {
    serde_json::from_str(&project_file(&format!("{fixtures}/{name}.json"))).unwrap()
}

/// Kernel sums run in single precision, whose last digits depend on the processor.
fn tolerance(path: &str) -> f64 {
    let kernel_results = ["/bandwidth", "/criteria", "/density", "/regression"];
    if kernel_results.iter().any(|key| path.contains(key)) { 1e-5 } else { 1e-9 }
}

/// Later versions may add keys and warnings, and word a warning differently. The released `differences` were not
/// balanced, and so were wrong.
#[track_caller]
fn assert_same_numbers(found: &Value, released: &Value, what: &str) {
    let mut released = released.clone();
    for key in ["version", "warnings", "notes", "differences"] {
        released.as_object_mut().unwrap().remove(key);
    }
    assert_agrees(found, &released, what, &tolerance);
}

#[test]
fn released_commands_give_the_same_numbers() {
    let folder = Folder::new();
    let corrections = expected("near_one");
    for mut entry in recorded(FORMAT_1, "commands") {
        // The release subtracted probabilities near 1, which left some of these intervals only two right digits.
        if entry["arguments"] == corrections["arguments"] {
            let boxes = entry["document"]["probabilities"].as_array_mut().unwrap();
            for (released, right) in boxes.iter_mut().zip(corrections["intervals"].as_array().unwrap()) {
                released["difference_intervals"] = right.clone();
            }
        }
        let arguments = entry["arguments"].as_str().unwrap();
        // What was a guess is now asked for, and one answer is the released choice.
        let answer = match folder.outcome(&words(arguments)) {
            Outcome::Questions(_) => {
                let (released, reference) =
                    (&entry["document"], entry["document"]["groups"].as_array().unwrap().last());
                let variables: Vec<String> = serde_json::from_value(released["variables"].clone()).unwrap();
                let answers = [
                    ("--reference", reference.unwrap()["name"].to_string()),
                    ("--vars", variables.join(",")),
                ];
                let lacking = answers.into_iter().filter(|(flag, _)| !arguments.contains(flag));
                String::from_iter(lacking.map(|(flag, value)| format!(" {flag} {value}")))
                    .replace("\"A\"", "Adelie")
            }
            _ => String::new(),
        };
        let command = as_released(&format!("{arguments} {answer}"));
        assert_same_numbers(&folder.json(&command), &entry["document"], arguments);
    }
}

#[test]
fn released_files_open_with_the_choices_they_had_and_keep_them_when_saved_again() {
    let folder = Folder::new();
    for fixtures in [FORMAT_1, FORMAT_2] {
        for entry in recorded(fixtures, "saved") {
            let file = entry["file"].as_str().unwrap();
            folder.write("saved.json", &project_file(&format!("{fixtures}/{file}")));
            assert_same_numbers(&folder.json("run saved.json --save again.json"), &entry["document"], file);
            assert_same_numbers(&folder.json("run again.json"), &entry["document"], file);
        }
    }
}

#[test]
fn a_released_file_without_its_data_reads_them_as_the_release_did() {
    let folder = Folder::new();
    for entry in recorded(FORMAT_2, "saved") {
        let file = entry["file"].as_str().unwrap();
        let mut saved: Value = serde_json::from_str(&project_file(&format!("{FORMAT_2}/{file}"))).unwrap();
        let contents = std::mem::replace(&mut saved["contents"], Value::Array(Vec::new()));
        for file in saved["settings"]["data"]["files"].as_array_mut().unwrap() {
            let id = file["content"].take();
            let content = contents.as_array().unwrap().iter().find(|content| content["id"] == id).unwrap();
            let bytes = STANDARD.decode(content["base64"].as_str().unwrap()).unwrap();
            std::fs::write(folder.0.join(file["name"].as_str().unwrap()), bytes).unwrap();
        }
        folder.write("saved.json", &saved.to_string());
        assert_same_numbers(&folder.json("run saved.json"), &entry["document"], file);
    }
}

#[test]
fn an_old_guess_becomes_an_answer_that_can_be_changed() {
    let folder = Folder::new();
    folder.write("saved.json", &project_file(&format!("{FORMAT_2}/codes.tiltlab.json")));
    let remark = folder.text("run saved.json --save again.json 2>&1 >/dev/null");
    assert!(remark.contains("earlier Tiltlab"), "{remark}");
    let again: Value = serde_json::from_str(&folder.read("again.json")).unwrap();
    let data = &again["settings"]["data"];
    assert_eq!((&again["version"], &data["kinds"]["race"]), (&3.into(), &"measurement".into()));
    assert_eq!(data["files"][0]["options"]["real:weight"], "-99");
    assert_eq!(folder.text("run again.json 2>&1 >/dev/null"), "");
    let incomplete =
        |flags: &str| folder.json(&format!("run again.json {flags}"))["groups"][0]["incomplete"].as_u64();
    assert!(incomplete("--read-file 1 limits:crp half") < incomplete(""));
}

#[test]
fn an_old_table_keeps_a_layout_that_would_now_be_refused_or_asked_about() {
    let folder = Folder::new();
    let design = json!({ "kind": "table", "columns": { "cases": "cases", "controls": "controls" } });
    let data =
        json!({ "files": [{ "name": "t.txt", "role": "cases" }], "adjust": ["dose"], "design": design });
    let saved = json!({ "format": "tiltlab-analysis", "version": 2, "made_by": "0.1.0", "settings": { "data": data }, "contents": [] });
    folder.write("old.json", &saved.to_string());
    for table in [
        ",dose,cases,controls\nA,high,8,4\nB,low,5,10\nC,low,,0\n",
        "dose cases controls remarks\nhigh 8 4\nlow 5 10\n",
    ] {
        folder.write("t.txt", table);
        let found = &folder.json("run old.json")["odds_ratios"][0]["adjusted"]["odds_ratio"];
        assert!((found.as_f64().unwrap() - 0.25).abs() < 1e-8, "{table}");
    }
}
