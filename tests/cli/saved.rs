//! Saved analyses.

use serde_json::json;

use super::*;

/// Never regenerate this file: it stands for those that users have kept.
fn format_1() -> String {
    project_file("tests/fixtures/saved/format-1.tiltlab.json")
}

/// Its rows, once read and filtered, are those of `scripts/expected/small_study.R`.
#[test]
fn a_file_of_format_1_gives_its_numbers() {
    let (folder, study) = (Folder::new(), expected("small_study"));
    folder.write("saved.json", &format_1());
    let squares = study["mass"].as_array().unwrap().iter().map(|mass| mass.as_f64().unwrap().powi(2));
    let wanted = json!({
        "variables": ["dose", "gain"],
        "groups": [
            { "name": "Treated", "n": 5, "incomplete": 1, "bandwidth": study["h"], "effective_n": 1.0 / squares.sum::<f64>() },
            { "name": "b", "n": 5, "incomplete": 0, "bandwidth": [1.5, 0.6] },
        ],
        "probabilities": [{ "model": study["box"] }],
        "model_test": { "draws": 60, "seed": 7 },
    });
    assert_agrees(&folder.json("run saved.json --save again.json"), &wanted, "", &|_| 1e-10);
    let [before, after] =
        [format_1(), folder.read("again.json")].map(|text| serde_json::from_str::<Value>(&text).unwrap());
    assert_agrees(&after["settings"], &before["settings"], "settings", &|_| 0.0);
}

#[test]
fn damaged_altered_and_newer_files_are_refused() {
    let (folder, good) = (Folder::new(), format_1());
    for (text, cause) in [
        (good[..good.len() / 2].to_owned(), "is damaged"),
        (good.replace("\"version\": 1", "\"version\": 4"), "newer Tiltlab, in format 4"),
        (good.replace("\"base64\": \"", "\"base64\": \"AAAA"), "trial.csv is missing or altered"),
        (good.replace("\"crc32\": ", "\"crc32\": 0, \"other\": "), "is damaged"),
        (good.replace("\"alpha\": 0.1", "\"alpha\": 7"), "α must be between"),
        (good.replace("\"seed\"", "\"sead\""), "sead"),
        ("{\"a\": 1}".into(), "not a saved Tiltlab analysis"),
        (String::new(), "not a saved Tiltlab analysis"),
    ] {
        folder.write("saved.json", &text);
        folder.assert_refused("run saved.json", cause);
    }
}

#[test]
fn a_file_saved_without_data_takes_it_from_beside_it_or_from_the_arguments() {
    let folder = Folder::new();
    let original = folder.json(&format!("fit {PENGUINS} --save saved.json"));
    let mut saved: Value = serde_json::from_str(&folder.read("saved.json")).unwrap();
    (saved["contents"], saved["settings"]["data"]["files"][0]["content"]) = (json!([]), Value::Null);
    ["bare.json", "data/bare.json"].iter().for_each(|name| folder.write(name, &saved.to_string()));
    assert_eq!(folder.json("run data/bare.json"), original);
    assert_eq!(folder.json("run bare.json data/penguins.csv"), original);
    folder.assert_refused("run bare.json", "penguins.csv could not be read");
}

#[test]
fn a_saved_file_records_the_defaults_and_no_folder() {
    let folder = Folder::new();
    folder.text("fit data/self_reported.csv --group status --vars age,height_in,weight_lb --save saved.json");
    let saved: Value = serde_json::from_str(&folder.read("saved.json")).unwrap();
    let data = json!({ "files": [{ "name": "self_reported.csv" }], "variables": ["age", "height_in", "weight_lb"], "reference": "neither" });
    assert_agrees(
        &saved,
        &json!({ "version": 3, "settings": { "data": data, "axis": "height_in" } }),
        "",
        &|_| 0.0,
    );
}

#[test]
fn saving_leaves_a_curved_odds_ratio_against_the_references_median() {
    let folder = Folder::new();
    for arguments in [&format!("fit {DIABETES} --basis spline --save saved.json"), "run saved.json"] {
        assert!(folder.text(arguments).contains("61 vs 46"), "{arguments}");
    }
}

#[test]
fn files_of_one_name_in_several_folders_keep_their_groups_when_saved() {
    let folder = Folder::new();
    folder.shell("for f in a b; do mkdir $f; done; cp data/diabetes_cases.csv a/men.csv; head -n 200 data/diabetes_controls.csv > b/men.csv").unwrap();
    let original =
        folder.json("fit a/men.csv b/men.csv data/diabetes_controls.csv --vars weight --save saved.json");
    assert_eq!(folder.json("run saved.json"), original);
}

#[test]
fn format_1_may_leave_out_its_reference() {
    let folder = Folder::new();
    folder.write("saved.json", &format_1().replace("\"reference\": \"b\"", "\"reference\": \"c\""));
    assert_eq!(folder.json("run saved.json --save again.json")["groups"][1]["name"], "b");
    assert_eq!(folder.json("run again.json")["groups"][1]["name"], "b");
}
