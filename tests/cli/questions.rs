//! How a question ends a command, when none is asked, and where its answer goes.

use super::*;

const FIT: &str = "fit cases.csv controls.csv";

/// The diabetes files, with 999 for the weight of every hundredth man.
fn with_codes() -> Folder {
    let folder = Folder::new();
    for group in ["cases", "controls"] {
        for (name, code) in [(format!("{group}.csv"), "999"), (format!("blank_{group}.csv"), "")] {
            folder.derive(&format!("data/diabetes_{group}.csv"), &name, |row, mut cells| {
                if row % 100 == 7 {
                    *cells.last_mut().unwrap() = code.into();
                }
                vec![cells]
            });
        }
    }
    folder
}

#[test]
fn a_question_writes_no_file_and_names_the_flags_of_each_answer() {
    let folder = with_codes();
    let printed = folder
        .shell(&format!("tiltlab {FIT} --save s.json --report r.html 2>&1 >out; echo $?; cat out"))
        .unwrap();
    assert!(printed.contains("cases.csv: “weight” has 999 in 4 cells (lines 9, 109, 209, 309)"), "{printed}");
    assert!(printed.contains("--read-file 1 real:weight 999") && printed.ends_with("\n3\n"), "{printed}");
    assert!(!folder.0.join("s.json").exists() && !folder.0.join("r.html").exists());
}

#[test]
fn like_questions_are_answered_together_and_the_answer_is_kept() {
    let folder = with_codes();
    let answers = folder.assert_asked(FIT, "code for a missing value");
    assert_eq!(answers[0], "--read-file 1 missing:weight 999 --read-file 2 missing:weight 999");
    let answered =
        folder.json(&format!("{FIT} {} --save s.json --methods m.txt --report r.html", answers[0]));
    assert_eq!(answered, folder.json("fit blank_cases.csv blank_controls.csv"));
    assert_eq!(folder.json("run s.json"), answered);
    assert!(folder.read("m.txt").contains("In “weight”, “999” was taken as missing."));
    assert!(folder.read("r.html").contains(&answers[0]));
}

#[test]
fn a_doubt_that_cannot_change_the_result_is_not_raised() {
    let folder = with_codes();
    for flags in ["--vars age,height", "--vars age --column unused 'weight * 2'", "--keep 'weight < 500'"] {
        folder.json(&format!("{FIT} {flags}"));
    }
    folder.assert_asked(&format!("{FIT} --vars age --keep 'weight > 80'"), "999");
}

#[test]
fn no_flag_answers_another_question() {
    with_codes().assert_asked(&format!("{FIT} --numeric weight --independent --reference Controls"), "999");
}

#[test]
fn a_saved_analysis_asks_about_new_data_and_takes_the_answer() {
    let folder = with_codes();
    let mut saved: Value = {
        folder.text("fit blank_cases.csv blank_controls.csv --save s.json");
        serde_json::from_str(&folder.read("s.json")).unwrap()
    };
    for file in saved["settings"]["data"]["files"].as_array_mut().unwrap() {
        file["content"] = Value::Null;
    }
    folder.write("s.json", &saved.to_string());
    let answers = folder.assert_asked("run s.json cases.csv controls.csv", "999");
    assert_eq!(
        folder.json(&format!("run s.json cases.csv controls.csv {}", answers[0])),
        folder.json("run s.json")
    );
}

#[test]
fn a_recorded_guess_beats_a_new_one() {
    let folder = Folder::new();
    folder.text(&format!("fit {DIABETES} --save s.json"));
    let mut saved: Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    let footer = &mut saved["settings"]["data"]["files"][0]["recorded"]["guesses"]["footer"];
    assert_eq!(*footer, "0");
    // As if the release that saved it had taken six more rows for notes.
    *footer = "6".into();
    folder.write("s.json", &saved.to_string());
    assert_eq!(folder.json("run s.json")["groups"][0]["n"], 390);
}

#[test]
fn a_column_under_another_name_or_unit_is_not_passed_over() {
    let folder = Folder::new();
    let renamed = |group: &str, name: &str| {
        folder.read(&format!("data/diabetes_{group}.csv")).replacen("weight", name, 1)
    };
    folder.write("cases.csv", &renamed("cases", "weight_kg"));
    folder.write("controls.csv", &renamed("controls", "weight_lb"));
    let answers = folder.assert_asked(FIT, "“weight_kg”");
    assert_eq!(answers, ["--pair 2 weight_kg weight_lb", "--vars age,height"]);
    folder.assert_refused(&format!("{FIT} {}", answers[0]), "in kg in cases.csv, but in lb");
    let converted = folder.json(&format!("{FIT} {} --read-file 2 factor:weight_lb 1", answers[0]));
    assert_eq!(converted["tilts"], folder.json(&format!("fit {DIABETES}"))["tilts"]);
}

#[test]
fn files_that_end_with_different_measurements_ask_for_the_response() {
    let folder = Folder::new();
    let reorder = |order: [usize; 3]| {
        let line = |line: &str| order.map(|at| line.split(',').nth(at).unwrap()).join(",") + "\n";
        folder
            .write("cases.csv", &String::from_iter(folder.read("data/diabetes_cases.csv").lines().map(line)));
    };
    folder.write("controls.csv", &folder.read("data/diabetes_controls.csv"));
    reorder([2, 0, 1]);
    let answers = folder.assert_asked(FIT, "“height” in cases.csv and “weight” in controls.csv");
    assert_eq!(answers, ["--vars weight,age,height", "--vars age,height,weight"]);
    reorder([1, 0, 2]);
    assert_eq!(folder.json(FIT)["variables"][2], "weight");
}

#[test]
fn an_odds_ratio_from_a_heap_is_at_the_median_of_the_other_subjects() {
    let folder = Folder::new();
    let dose = |row: usize| if row < 400 { 0.0 } else { (row - 399) as f64 / 2.0 };
    let rows = (0..499).map(|row| format!("{},{}\n", u8::from(row % 3 == 0), dose(row)));
    folder.write("doses.csv", &format!("case,dose\n{}", String::from_iter(rows)));
    let printed = folder.text("fit doses.csv --group case --adjust dose --form dose spline");
    assert!(printed.contains("25 vs 0"), "{printed}");
}

#[test]
fn dates_are_asked_about_only_when_they_are_compared() {
    let folder = Folder::new();
    let rows = (0..40)
        .map(|row| format!("{},0{}/0{}/2020,{}\n", row % 2, 1 + row % 5, 1 + row % 7, 60 + row * 7 % 23));
    folder.write("study.csv", &format!("case,seen,weight\n{}", String::from_iter(rows)));
    let fit = |keep: &str| format!("fit study.csv --group case --keep '{keep}'");
    folder.json(&fit("present(seen)"));
    let answers = folder.assert_asked(&fit("seen < 2020-04-01"), "Which comes first?");
    let kept = |answer: &String| {
        let result = folder.json(&format!("{} {answer}", fit("seen < 2020-04-01")));
        [0, 1].map(|group| result["groups"][group]["n"].as_u64().unwrap()).iter().sum::<u64>()
    };
    assert_eq!(Vec::from_iter(answers.iter().map(kept)), [18, 24]);
}
