//! The report, the rows, the R script and the command that repeats an analysis.

use serde_json::json;

use super::*;

const EXPORTS: &str = "--report report.html --rows tiltlab-rows.csv --r-script check.R";
const VARIABLES: [&str; 4] = ["=1+1", "<script>", "a_b & 5%", "x\"); y"];
const GROUPS: [&str; 3] = ["@it's $(echo é), \\", "</svg><script>", "-2+3"];

/// Runs the exported script. It must agree with the exported rows.
fn assert_r_agrees(folder: &Folder) -> Option<String> {
    if !folder.has_r(&["survival"]) {
        return None;
    }
    let printed = folder.shell("Rscript check.R").unwrap();
    let gap = printed.split_once("Largest gap:").unwrap().1.split_whitespace().next().unwrap();
    assert!(gap.parse::<f64>().unwrap() < 1e-5, "{printed}");
    Some(printed)
}

pub fn command_in(report: &str) -> String {
    let escaped = report.split_once("<pre>").unwrap().1.split_once("</pre>").unwrap().0;
    escaped.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

/// The report's command must give the same document, and so must the saved analysis.
#[track_caller]
fn assert_repeats(folder: &Folder, arguments: &str) {
    let original = folder.text(&format!("{arguments} {EXPORTS} --save saved.json --json"));
    let command = command_in(&folder.read("report.html"));
    folder.shell("cp data/*.csv .").unwrap();
    assert!(folder.shell(&format!("{command} --json")).unwrap() == original, "{command}");
    assert!(folder.text("run saved.json --json") == original, "{arguments}");
}

#[test]
fn the_r_script_agrees() {
    let folder = Folder::new();
    let sexes =
        "data/penguins.csv --group sex --reference male --vars bill_length_mm,bill_depth_mm,body_mass_g";
    for arguments in [
        sexes.to_owned(),
        format!("{sexes} --terms 'log(body_mass_g),sqrt(bill_depth_mm),bill_length_mm*body_mass_g'"),
        format!("{PENGUINS} --basis quadratic"),
        format!("{DIABETES} --vars weight"),
    ] {
        folder.text(&format!("fit {arguments} {EXPORTS}"));
        assert_r_agrees(&folder);
    }
}

/// Analyses of the files that `write_studies` makes, which between them have every kind of term, fit and design.
fn real_studies() -> Vec<String> {
    let (sets, survey) =
        ("sets.csv --group diabetes --independent", "survey.csv --group diabetes --independent");
    let education = "--group education --reference 'Some College'";
    let levels = "--level ethnicity Mexican 'Latino, or Hispanic' --level ethnicity hispanic 'Latino, or Hispanic' \
                  --order ETHNICITY 'White,\"Latino, or Hispanic\"' --baseline ethnicity Black";
    let bmi = "--column bmi 'weight / (height / 100)^2' --column band 'cut(age, 50, 65)'";
    vec![
        format!(
            "{sets} --vars age,sex,weight --adjust ethnicity,height {levels} --product sex age --at-level sex male"
        ),
        format!(
            "{sets} {bmi} --adjust bmi,band --form bmi spline --per bmi sd --hold bmi 25 --product band bmi"
        ),
        format!(
            "{sets} --vars age,weight --adjust height --basis spline --form height log --per height 10 --firth"
        ),
        format!(
            "{sets} --vars weight --adjust sex,height --terms 'weight,spline(height),sex*weight' --form weight log"
        ),
        format!(
            "sets.csv --independent {education} --adjust sex,ever_smoked,age --product sex ever_smoked --firth"
        ),
        format!("{sets} --vars height,weight --adjust sex,ever_smoked --form height spline --matched set"),
        "survey.csv --group ever_smoked --vars weight --adjust sex --matched stratum".into(),
        format!(
            "{survey} --vars age,weight --adjust sex --basis spline {SURVEY} --keep 'ethnicity != White'"
        ),
        format!("survey.csv {education} --adjust sex,age {SURVEY}"),
        format!(
            "{survey} --adjust age,cluster --categorical cluster --weights sampling_weight --keep 'age > 40'"
        ),
        format!("{survey} --adjust age,stratum --numeric stratum --clusters cluster --strata ethnicity"),
        format!("{survey} --vars age,weight --counts cluster"),
        format!("{survey} --adjust age,sex --form age spline --counts sampling_weight --firth"),
        "survey.csv --table cluster stratum --reference Cases --adjust sex,weight".into(),
    ]
}

fn write_studies(folder: &Folder) {
    let first_rows = |index: usize, row| Vec::from_iter((index < 450).then_some(row));
    folder.derive("data/matched_sets.csv", "sets.csv", first_rows);
    folder.derive("data/health_survey.csv", "survey.csv", first_rows);
}

#[test]
fn the_r_script_agrees_on_real_studies() {
    let folder = Folder::new();
    write_studies(&folder);
    for arguments in real_studies() {
        println!("{arguments}");
        folder.text(&format!("fit {arguments} --rows tiltlab-rows.csv --r-script check.R --json"));
        assert_r_agrees(&folder);
    }
}

#[test]
fn the_r_script_agrees_on_a_labelled_statistical_file() {
    let folder = Folder::new();
    if !folder.has_r(&["haven"]) {
        return;
    }
    let script = r#"rows <- read.csv("data/matched_sets.csv")
        rows$sex <- haven::labelled(1 + (rows$sex == "male"), c("Woman, \"F\"" = 1, "-M\u00e4nnlich" = 2))
        haven::write_sav(rows, "sets.sav")"#;
    folder.write("write.R", script);
    folder.shell("Rscript write.R").unwrap();
    let arguments = "fit sets.sav --independent --group diabetes --adjust sex,weight --baseline sex 1";
    assert_repeats(&folder, arguments);
    assert_eq!(folder.json(arguments)["terms"], json!(["sex=-Männlich", "weight"]));
    assert_r_agrees(&folder);
}

#[test]
fn the_command_and_the_saved_file_repeat_real_studies() {
    let folder = Folder::new();
    write_studies(&folder);
    for arguments in real_studies() {
        assert_repeats(&folder, &format!("fit {arguments}"));
    }
}

#[test]
fn the_command_leaves_out_choices_about_what_the_study_no_longer_has() {
    let folder = Folder::new();
    write_studies(&folder);
    folder
        .text("fit sets.csv --independent --group diabetes --vars age,weight --adjust sex --save page.json");
    let mut saved: Value = serde_json::from_str(&folder.read("page.json")).unwrap();
    let settings = &mut saved["settings"];
    settings["data"]["kinds"] = json!({ "ethnicity": "category", "gone": "measurement" });
    settings["data"]["levels"] = json!({
        "sex": { "names": { "gone": "x", "male": "M" }, "order": ["gone", "male"] },
        "education": { "baseline": "gone" },
    });
    settings["data"]["design"] = json!({ "kind": "independent", "columns": { "sets": "set" } });
    settings["forms"] = json!({ "sex": "log", "height": "spline" });
    settings["products"] = json!([["sex", "height"]]);
    settings["steps"] = json!({ "sex": "sd", "height": { "units": 5 } });
    settings["level"] = json!(["ethnicity", "White"]);
    folder.write("page.json", &saved.to_string());
    assert_repeats(&folder, "run page.json");
}

#[test]
fn the_rows_have_levels_as_text_and_the_designs_own_columns() {
    let folder = Folder::new();
    let start = |arguments: &str| {
        folder.text(&format!("fit {arguments} --rows rows.csv --json"));
        Vec::from_iter(
            folder.read("rows.csv").trim_start_matches('\u{feff}').lines().take(2).map(String::from),
        )
    };
    let rows =
        start(&format!("data/health_survey.csv --group sex --reference female --adjust ethnicity {SURVEY}"));
    assert_eq!(
        rows[0],
        "group_number,group,row,ethnicity,sampling_weight,stratum,cluster,mass_male,mass_female"
    );
    assert!(rows[1].starts_with("1,male,1,White,104237,91,1,"), "{}", rows[1]);
    let rows = start(&format!("{SETS} --adjust weight --matched set"));
    assert_eq!(rows[0], "group_number,group,row,weight,set,mass_yes,mass_no");
    assert!(rows[1].starts_with("1,yes,1,107.6,1,"), "{}", rows[1]);
}

#[test]
fn the_command_and_the_saved_file_repeat_every_flag() {
    let folder = Folder::new();
    folder.write("-a.csv", "x;y\n1;2\n2;5\n3;1\n4;6\n5;3,5\n-99;1\n");
    folder.write("b b.csv", "Y,other\n4,1.5\n1,2.5\n5,3\n2,4.5\n2.5,0.5\n");
    for arguments in [
        "./-a.csv 'b b.csv' --vars x,y --pair 2 x other --read-file 1 missing -99 --reference Cases",
        "data/penguins.csv --group sex --reference male --adjust island --keep 'island != Biscoe'",
        "./-a.csv ./-a.csv ./-a.csv --vars y --name -a first --bandwidth 2",
        &format!("{PENGUINS} --leave-out gentoo --keep 'sex = male' --bandwidth cv --common --basis log"),
        &format!(
            "{PENGUINS} --bandwidth 3,200 --bandwidth 2,100 --bandwidth 1,150 --exact --alpha 0.2 --k 3"
        ),
        "data/penguins.csv --group sex --reference MALE --vars bill_length_mm,bill_depth_mm,body_mass_g \
         --terms 'bill_depth_mm^2,body_mass_g*bill_length_mm' --bandwidth held-out --bootstrap 30 --seed 9 \
         --along bill_length_mm --hold bill_depth_mm 18 --box '40 < bill_length_mm <= 45' --unit body_mass_g g",
    ] {
        assert_repeats(&folder, &format!("fit {arguments}"));
    }
}

#[test]
fn the_command_repeats_what_only_the_page_can_set() {
    let folder = Folder::new();
    folder.write("a.csv", "x,y\n1,2\n2,5\n3,1\n4,6\n5,3.5\n");
    folder.write("b.csv", "x,y\n1.5,4\n2.5,1\n3,5\n4.5,2\n0.5,2.5\n");
    folder.write("c.csv", "x,y\n1,4\n2,2\n3.5,5\n4,1\n2.5,3\n");
    folder.text("fit a.csv b.csv c.csv --vars x,y --save page.json");
    let mut saved: Value = serde_json::from_str(&folder.read("page.json")).unwrap();
    let settings = &mut saved["settings"];
    settings["data"]["files"][1]["role"] = "controls".into();
    settings["data"]["reference"] = "Cases".into();
    settings["data"]["names"] = json!({ "c": "Third", "gone": "Earlier" });
    settings["data"]["units"] = json!({ "gone": "kg" });
    settings["held"] = json!({ "y": 3, "gone": 1 });
    settings["bandwidths"] = json!({ "linked": true, "fixed_by_group": { "b": { "x": 0.7 } } });
    folder.write("page.json", &saved.to_string());
    assert_repeats(&folder, "run page.json");
}

#[test]
fn names_that_look_like_code_stay_text() {
    let folder = Folder::new();
    let mut writer = csv::Writer::from_path(folder.0.join("it's.csv")).unwrap();
    writer.write_record(VARIABLES.iter().chain(&["$group"])).unwrap();
    for row in 0..90 {
        let values = [1.0, 2.3, 3.7, 5.9].map(|rate| format!("{:.3}", f64::sin(rate * (row * row) as f64)));
        writer.write_record(values.iter().map(String::as_str).chain([GROUPS[row % 3]])).unwrap();
    }
    writer.flush().unwrap();
    let arguments =
        r#"fit "it's.csv" --group '$group' --reference -2+3 --vars '=1+1,<script>,a_b & 5%,"x""); y"'"#;
    assert_repeats(&folder, arguments);

    let found = folder.json(arguments);
    assert_eq!(found["variables"], json!(VARIABLES));
    assert_eq!([0, 1, 2].map(|group| found["groups"][group]["name"].as_str().unwrap()), GROUPS);
    assert!(found["probabilities"].as_array().unwrap().iter().all(|entry| entry["error"].is_null()));

    let report = folder.read("report.html");
    assert!(
        !report.contains("<script") && report.contains("&lt;script&gt;") && report.contains("a_b &amp; 5%")
    );
    assert!(!report.contains("a_b & 5%"));
    assert_eq!(report.matches("<svg").count(), report.matches("</svg>").count());

    let mut rows = csv::Reader::from_path(folder.0.join("tiltlab-rows.csv")).unwrap();
    assert_eq!(Vec::from_iter(rows.headers().unwrap())[3..7], ["'=1+1", "<script>", "a_b & 5%", "x\"); y"]);
    let records: Vec<_> = rows.records().map(Result::unwrap).collect();
    assert_eq!([&records[0][1], &records[89][1]], [GROUPS[0], GROUPS[2]].map(|name| format!("'{name}")));
    assert_eq!(&records[1][4], "0.961");
    assert!(records.iter().any(|record| record[3].parse::<f64>().unwrap() < 0.0));

    if let Some(printed) = assert_r_agrees(&folder) {
        assert!(VARIABLES.iter().chain(&GROUPS[1..2]).all(|name| printed.contains(name)), "{printed}");
    }
}

#[test]
fn the_report_lists_only_the_searches_that_were_run() {
    let folder = Folder::new();
    folder.text(&format!("fit {PENGUINS} --bandwidth cv --report report.html"));
    let report = folder.read("report.html");
    assert!(report.contains(">Leave-one-out CV<") && !report.contains("Simplified CV"));
}

#[test]
fn the_r_script_reads_the_rows_it_was_written_with_in_either_form() {
    let folder = Folder::new();
    write_studies(&folder);
    std::fs::create_dir(folder.0.join("out")).unwrap();
    let study = format!("fit survey.csv --group diabetes --vars height,weight --adjust band {SURVEY}");
    let band = "--column band 'cut(age, 40.5)'";
    folder.text(&format!("{study} {band} --rows 'out/my \"rows\".csv' --decimal-comma --r-script check.R"));
    let rows = folder.read("out/my \"rows\".csv");
    assert!(rows.starts_with("\u{feff}group_number;group;row;height;weight;band;sampling_weight;"));
    assert!(rows.contains(";no;1;172,3;69,2;") && rows.contains("40.5"), "{}", &rows[..600]);
    if folder.has_r(&["survival"]) {
        for line in [
            "Rscript check.R out/*.csv",
            "cd out && Rscript ../check.R",
            "mv check.R out && Rscript out/check.R",
        ] {
            assert!(folder.shell(line).unwrap().contains("Largest gap"), "{line}");
        }
    }
}

fn headings(report: &str) -> Vec<&str> {
    report.split("<h2>").skip(1).map(|rest| rest.split(['<', ':']).next().unwrap()).collect()
}

#[test]
fn the_report_opens_with_what_a_paper_needs() {
    let folder = Folder::new();
    for study in [PENGUINS.to_owned(), format!("{SETS} --adjust ever_smoked,weight --matched set")] {
        folder.text(&format!("fit {study} --report report.html"));
        let report = folder.read("report.html");
        let mut opening = headings(&report);
        opening.retain(|&heading| heading != "Does the answer hold?");
        assert_eq!(opening[..4], ["Summary", "Table 1", "Odds ratios", "Methods"]);
        assert_eq!(report.matches(">Odds ratios</h").count(), 1);
        assert!(report.contains("quoted for sh, bash and zsh"));
    }
}

#[test]
fn the_report_shows_single_subjects_only_when_asked() {
    let folder = Folder::new();
    folder.derive("data/diabetes_cases.csv", "cases.csv", |index, mut row| {
        match index {
            6 => row[2] = "Mrs Rahman".into(),
            11 => row[1] = "987654".into(),
            17 => row[0] = "0".into(),
            _ => {}
        }
        Vec::from_iter((index < 150).then_some(row))
    });
    folder.derive("data/diabetes_controls.csv", "controls.csv", |index, row| {
        Vec::from_iter((index < 200).then_some(row))
    });
    let study =
        "fit cases.csv controls.csv --vars age,weight --adjust height,extra --column extra 'log(age)'";
    folder.text(&format!("{study} --report plain.html"));
    folder.text(&format!("{study} --report whole.html --individuals"));
    let [plain, whole] = ["plain.html", "whole.html"].map(|name| folder.read(name));

    let signs = [
        "Mrs Rahman",
        "987654 in",
        "data row 12",
        "data row 18",
        "Observed weight",
        "Residual\n",
        "Cumulative prob",
    ];
    for sign in signs {
        assert_eq!([plain.contains(sign), whole.contains(sign)], [false, true], "{sign}");
    }
    // What is left are the keys and the estimates of the forest plots.
    assert!(plain.matches("<circle").count() < 40 && whole.matches("<circle").count() > 348);
    for warning in ["In “height”, one value is far", "“extra” is missing in 1 row"] {
        assert!(plain.contains(warning), "{warning}");
    }
    assert!(folder.shell(&format!("tiltlab {study} --individuals")).unwrap_err().contains("--report"));
}

/// The paragraph must have each of the phrases, and the report the same paragraph and just these first authors.
#[track_caller]
fn assert_methods(arguments: &str, phrases: &[&str], authors: &[&str]) -> String {
    let folder = Folder::new();
    folder.text(&format!("fit {arguments} --methods methods.txt --report report.html"));
    let (text, report) = (folder.read("methods.txt"), folder.read("report.html"));
    let (paragraph, references) = text.split_once("\n\n").unwrap();
    for phrase in phrases {
        assert!(paragraph.contains(phrase), "“{phrase}” is not in {paragraph}");
    }
    assert!(report.replace("&lt;", "<").contains(paragraph));
    let first_author = |reference: &str| reference.split(',').next().unwrap().to_owned();
    assert_eq!(Vec::from_iter(references.lines().map(first_author)), authors);
    assert_eq!(Vec::from_iter(report.split("\"source\">").skip(1).map(first_author)), authors);
    paragraph.into()
}

#[test]
fn the_methods_of_independent_groups() {
    let phrases = [
        "Cases (n = 396) and Controls (n = 1,854)",
        "No subject was excluded for a missing value",
        "by Wald's method",
        "larger model with splines (p < 0.001)",
        "per 10 years for age; per standard deviation in the reference group for height; per 10 units for weight",
        "set for age, height and weight to 3.00, 2.00 and 4.00 in Cases",
        "adjusted for age and height by overlap weights",
    ];
    let arguments = format!("{DIABETES} --per age 10 --unit age years --per height sd --bandwidth 3,2,4");
    let paragraph = assert_methods(&arguments, &phrases, &["DeLong", "Li", "Voulgaraki", "Wood"]);
    assert!(!paragraph.contains("bootstrap") && !paragraph.contains("approximated"));
}

#[test]
fn the_methods_of_a_survey() {
    // R: complete.cases, and degf of the design and of svyglm.
    let phrases = [
        "14 strata (“stratum”) and 31 clusters (“cluster”)",
        "67 subjects with a missing value in these variables (15 in “yes” and 52 in “no”)",
        "Student's t, on 10 degrees of freedom",
        "Wald F tests",
        "sampling units within strata",
        "the design's 17 degrees of freedom",
    ];
    let arguments = format!("{HEALTH} --vars weight --adjust height,education,sex {SURVEY} --bootstrap 20");
    assert_methods(&arguments, &phrases, &["Binder", "Li", "Qin", "Rao", "Voulgaraki"]);
}

#[test]
fn the_methods_of_matched_sets() {
    let phrases = [
        "matched in 300 sets",
        "conditional likelihood",
        "adjusted for the matching by",
        "resampled whole matched sets",
    ];
    assert_methods(
        &format!("{SETS} --vars weight --matched set --bootstrap 20"),
        &phrases,
        &["Li", "Qin", "Voulgaraki"],
    );
}

#[test]
fn the_methods_of_a_penalised_fit_to_three_groups() {
    let phrases =
        ["multinomial logistic regression", "profile penalised likelihood", "within each level of sex"];
    let arguments = "data/penguins.csv --group species --reference Adelie --adjust sex,body_mass_g --product sex body_mass_g --firth";
    assert_methods(arguments, &phrases, &["Firth", "Puhr"]);
}
