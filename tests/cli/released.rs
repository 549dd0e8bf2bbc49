//! The two promises of a release: its commands keep their numbers, and what it saved opens as it was.
//! `scripts/expected/released.py` made the fixtures from the released program.

use super::*;

const FIXTURES: &str = "tests/fixtures/released";

fn recorded(name: &str) -> Vec<Value> {
    serde_json::from_str(&project_file(&format!("{FIXTURES}/{name}.json"))).unwrap()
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
    for mut entry in recorded("commands") {
        // The release subtracted probabilities near 1, which left some of these intervals only two right digits.
        if entry["arguments"] == corrections["arguments"] {
            let boxes = entry["document"]["probabilities"].as_array_mut().unwrap();
            for (released, right) in boxes.iter_mut().zip(corrections["intervals"].as_array().unwrap()) {
                released["difference_intervals"] = right.clone();
            }
        }
        let arguments = entry["arguments"].as_str().unwrap();
        assert_same_numbers(&folder.json(arguments), &entry["document"], arguments);
    }
}

#[test]
fn released_files_open_with_the_choices_they_had_and_keep_them_when_saved_again() {
    let folder = Folder::new();
    for entry in recorded("saved") {
        let file = entry["file"].as_str().unwrap();
        folder.write("saved.json", &project_file(&format!("{FIXTURES}/{file}")));
        assert_same_numbers(&folder.json("run saved.json --save again.json"), &entry["document"], file);
        assert_same_numbers(&folder.json("run again.json"), &entry["document"], file);
    }
}
