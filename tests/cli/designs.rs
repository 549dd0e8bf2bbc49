//! Matched sets, counts and surveys. Expected values are R's, closed forms, or those of an equivalent study.

use serde_json::json;

use super::*;

/// Places in `health_survey.csv`.
const STRATUM: usize = 8;
const CLUSTER: usize = 9;
const WEIGHT: usize = 10;

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

/// The command for one of the cases of `scripts/expected/designs.R`.
fn arguments(case: &Value) -> String {
    let file = if case["matched"] == true { "matched_sets" } else { "health_survey" };
    let (variables, reference) = (texts(&case["variables"]), texts(&case["groups"]).pop().unwrap());
    let mut line = format!("fit data/{file}.csv --group {} --reference '{reference}'", case["outcome"]);
    line += &format!(" --adjust {}", variables.join(","));
    for (variable, levels) in variables.iter().zip(case["levels"].as_array().unwrap()) {
        line.extend(levels.get(0).map(|baseline| format!(" --baseline {variable} {baseline}")));
    }
    for product in case["products"].as_array().unwrap() {
        line += &format!(" --product {} {}", product[0], product[1]);
    }
    line.extend(texts(&case["splines"]).iter().map(|variable| format!(" --form {variable} spline")));
    line += if case["firth"] == true { " --firth" } else { "" };
    for (key, value) in case["design"].as_object().unwrap() {
        line += &match key.as_str() {
            "kind" => String::new(),
            "where" => format!(" --keep '{} = {}'", texts(value)[0], texts(value)[1]),
            "sets" => format!(" --matched {value}"),
            _ => format!(" --{key} {value}"),
        };
    }
    line
}

/// One key of the `tilts`, in R's order of groups, less the columns of splines, whose basis in R is another.
fn slopes(fit: &Value, case: &Value, key: &str) -> Value {
    let (terms, splines, tilts) =
        (texts(&fit["terms"]), texts(&case["splines"]), fit["tilts"].as_array().unwrap());
    let is_plain = |&column: &usize| !splines.iter().any(|variable| terms[column].contains(variable));
    let mut found = Vec::new();
    for group in texts(&case["groups"]) {
        if let Some(tilt) = tilts.iter().find(|tilt| tilt["group"] == group) {
            found.extend((0..terms.len()).filter(is_plain).map(|column| tilt[key][column].clone()));
        }
    }
    found.into()
}

#[test]
fn the_flags_give_the_fits_of_glm_multinom_brglm2_clogit_and_svyglm() {
    let folder = Folder::new();
    for (name, case) in expected("designs").as_object().unwrap() {
        let fit = folder.json(&format!("{} --independent", arguments(case)));
        // multinom stops on the likelihood's value, so a slope near zero has few digits.
        let tolerance = if name.starts_with("group") { 1e-5 } else { 1e-6 };
        assert_agrees(&slopes(&fit, case, "beta"), &case["beta"], name, &|_| tolerance);
        assert_agrees(&slopes(&fit, case, "beta_se"), &case["error"], name, &|_| 1e-6);
    }
}

#[test]
fn counts_give_every_number_of_the_repeated_rows() {
    let folder = Folder::new();
    let first = |index: usize, row: Vec<String>, times: usize| vec![row; if index < 250 { times } else { 0 }];
    folder.derive("data/health_survey.csv", "counted.csv", |index, mut row| {
        row[CLUSTER] = (index % 4).to_string();
        first(index, row, 1)
    });
    folder.derive("data/health_survey.csv", "repeated.csv", |index, row| first(index, row, index % 4));
    for flags in [
        "--group diabetes --vars age,height,weight --adjust sex --bootstrap 25",
        "--group diabetes --vars age,weight --basis spline --firth --bandwidth cv",
        "--group education --vars age,weight --bandwidth held-out --reference 'High School' --leave-out '8th Grade'",
        "--group diabetes --adjust ever_smoked,age --per age sd",
    ] {
        let [counted, repeated] = ["counted.csv --counts cluster", "repeated.csv --independent"]
            .map(|file| without(folder.json(&format!("fit {file} {flags}")), &["warnings"]));
        assert_agrees(&counted, &repeated, flags, &|_| 0.0);
    }
}

#[test]
fn a_table_of_any_size_gives_woolfs_odds_ratio() {
    let folder = Folder::new();
    for scale in [1.0, 1e7] {
        let [a, b, c, d] = [30.0, 15.0, 10.0, 40.0].map(|count: f64| count * scale);
        folder.write("table.csv", &format!("exposed,ill,well\nyes,{a},{b}\nno,{c},{d}\n"));
        let long = format!("exposed,status,n\nyes,case,{a}\nyes,control,{b}\nno,case,{c}\nno,control,{d}\n");
        folder.write("long.csv", &long);
        let wanted = json!({
            "tilts": [{ "beta": [f64::ln(8.0)], "beta_se": [f64::sqrt(1.0 / a + 1.0 / b + 1.0 / c + 1.0 / d)] }],
            "groups": [{ "n": a + c }, { "n": b + d }],
        });
        for study in ["table.csv --table ill well", "long.csv --group status --counts n"] {
            assert_agrees(&folder.json(&format!("fit {study} --adjust exposed")), &wanted, study, &|_| 1e-9);
        }
    }
}

/// The survey's first rows, with each one's weight changed.
fn reweigh(folder: &Folder, name: &str, change: impl Fn(usize, f64) -> String) {
    folder.derive("data/health_survey.csv", name, |index, mut row| {
        row[WEIGHT] = change(index, row[WEIGHT].parse().unwrap());
        Vec::from_iter((index < 600).then_some(row))
    });
}

/// Kernel sums are in single precision, and searches stop short of that.
fn tolerance(path: &str) -> f64 {
    let keys = ["/bandwidth", "/criteria", "/density", "/regression", "/differences"];
    if keys.iter().any(|key| path.contains(key)) { 1e-4 } else { 1e-8 }
}

const SMOOTHED: &str = "--independent --group diabetes --vars age,weight --adjust sex --basis spline";

#[test]
fn weights_of_one_change_no_estimate() {
    let folder = Folder::new();
    reweigh(&folder, "ones.csv", |_, _| "1".into());
    let plain = folder.json(&format!("fit ones.csv {SMOOTHED}"));
    let tilt = json!({ "alpha": plain["tilts"][0]["alpha"], "beta": plain["tilts"][0]["beta"] });
    let estimates = json!({
        "tilts": [tilt], "groups": plain["groups"], "gaps": plain["gaps"], "probabilities": plain["probabilities"],
    });
    assert_agrees(&folder.json(&format!("fit ones.csv {SMOOTHED} {SURVEY}")), &estimates, "", &tolerance);
}

#[test]
fn scaling_survey_weights_changes_nothing() {
    let folder = Folder::new();
    let [large, small] = [1.0, 3e-9].map(|scale| {
        reweigh(&folder, "scaled.csv", |_, weight| (weight * scale).to_string());
        folder.json(&format!("fit scaled.csv {SMOOTHED} {SURVEY} --bootstrap 25"))
    });
    // Balancing leaves differences that are zero but for rounding.
    assert_agrees(&small, &without(large, &["balance"]), "", &tolerance);
}

#[test]
fn a_weight_that_is_missing_or_zero_leaves_its_row_out_and_a_negative_one_is_refused() {
    let folder = Folder::new();
    let fit = format!("fit odd.csv --group diabetes --adjust sex,age {SURVEY}");
    let write = |cell: &str| {
        reweigh(&folder, "odd.csv", |index, weight| if index == 6 { cell.into() } else { weight.to_string() })
    };
    write("1");
    let others = folder.json(&format!("{fit} --keep 'sampling_weight != 1'"));
    for (cell, cause) in [("", "missing"), ("0", "zero")] {
        write(cell);
        let found = folder.json(&fit);
        assert_eq!(found["tilts"], others["tilts"]);
        assert_warns(&found, &format!("“sampling_weight” is {cause}: 1 row"));
    }
    write("-2.5");
    folder.assert_refused(
        &fit,
        "odd.csv: “sampling_weight” is -2.5 in data row 7, and sampling weights cannot be negative",
    );
    write("2.5");
    folder.assert_refused(
        "fit odd.csv --group diabetes --adjust sex --counts sampling_weight",
        "“sampling_weight” is 2.5 in data row 7, and counts must be whole numbers",
    );
}

#[test]
fn a_stratum_with_one_cluster_is_named_and_can_be_left_out() {
    let folder = Folder::new();
    folder.derive("data/health_survey.csv", "lone.csv", |_, row| {
        Vec::from_iter((row[STRATUM] != "94" || row[CLUSTER] == "1").then_some(row))
    });
    let fit = |file: &str| format!("fit {file} --group diabetes --adjust sex,age {SURVEY}");
    folder.assert_refused(&fit("lone.csv"), "In “stratum”, only one cluster was sampled from “94”");
    let [lone, whole] = ["lone.csv", "data/health_survey.csv"]
        .map(|file| folder.json(&format!("{} --keep 'stratum != 94'", fit(file))));
    assert_eq!(lone["tilts"], whole["tilts"]);
}

/// Pairs in which both, the case alone, the control alone and neither is exposed. A pair has one sex.
fn write_pairs(folder: &Folder, counts: [usize; 4], more_rows: &str) {
    let kinds = [["yes", "yes"], ["yes", "no"], ["no", "yes"], ["no", "no"]];
    let pairs = kinds.into_iter().zip(counts).flat_map(|(kind, count)| vec![kind; count]);
    let rows = pairs.enumerate().map(|(pair, [case, control])| {
        let sex = ["female", "male"][pair % 2];
        format!("{pair},case,{case},{sex}\n{pair},control,{control},{sex}\n")
    });
    folder.write("pairs.csv", &format!("pair,status,exposed,sex\n{}{more_rows}", String::from_iter(rows)));
}

const PAIRS: &str = "fit pairs.csv --group status --matched pair";

/// With 21 and 6 discordant pairs.
fn mcnemar() -> Value {
    json!({
        "terms": ["exposed=yes"],
        "tilts": [{ "alpha": null, "beta": [f64::ln(21.0 / 6.0)], "beta_se": [f64::sqrt(1.0 / 21.0 + 1.0 / 6.0)] }],
        "groups": [{ "n": 50 }, { "n": 50 }],
    })
}

#[test]
fn pairs_give_mcnemars_odds_ratio_and_sets_without_both_groups_are_counted() {
    let folder = Folder::new();
    write_pairs(&folder, [9, 21, 6, 14], "");
    assert_agrees(&folder.json(&format!("{PAIRS} --adjust exposed")), &mcnemar(), "", &|_| 1e-9);
    write_pairs(&folder, [9, 21, 6, 14], "90,control,yes,male\n90,control,no,male\n91,case,yes,male\n");
    let fit = folder.json(&format!("{PAIRS} --adjust exposed"));
    assert_agrees(&fit, &mcnemar(), "", &|_| 1e-9);
    assert_warns(&fit, "lacking a case or a control: 2 matched sets");
}

#[test]
fn a_variable_that_was_matched_on_is_named_and_has_no_beta() {
    let folder = Folder::new();
    write_pairs(&folder, [9, 21, 6, 14], "");
    let fit = folder.json(&format!("{PAIRS} --adjust sex,exposed"));
    assert_agrees(&fit, &mcnemar(), "", &|_| 1e-9);
    assert_warns(&fit, "“sex”");
    folder.assert_refused(&format!("{PAIRS} --adjust sex"), "“sex” must have been matched on");
}

#[test]
fn columns_that_look_like_a_design_are_asked_about_until_they_are_used() {
    let folder = Folder::new();
    for (study, given, offered) in [
        (SETS, "", "--matched set"),
        (HEALTH, "", SURVEY),
        (HEALTH, "--weights sampling_weight", "--strata stratum --clusters cluster"),
    ] {
        let fit = format!("fit {} --adjust weight {given}", study.replace("--independent", ""));
        assert_eq!(folder.assert_asked(&fit, "How were the subjects sampled?"), [offered, "--independent"]);
        folder.json(&format!("{fit} {offered}"));
    }
}

#[test]
fn a_design_that_cannot_be_is_named() {
    let folder = Folder::new();
    for (flags, cause) in [
        (
            "--matched stratum --weights sampling_weight",
            "--matched and --weights belong to different designs",
        ),
        ("--counts cluster --strata stratum", "--counts and --strata belong to different designs"),
        ("--table cluster stratum", "cannot go with --group"),
        ("--weights wt", "no column “wt”"),
        ("--weights ethnicity", "“ethnicity”"),
        ("--weights age", "“age” holds the sampling weights, so it cannot be a variable too"),
        ("--matched diabetes", "No set in “diabetes” has both a case and a control"),
        ("--matched stratum --firth", "not for matched sets or a survey"),
        ("--weights sampling_weight --firth", "not for matched sets or a survey"),
        ("--clusters cluster", "2 degrees of freedom"),
    ] {
        folder.assert_refused(&format!("fit {HEALTH} --adjust sex,age {flags}"), cause);
    }
    let many_groups =
        "fit data/matched_sets.csv --group education --reference '8th Grade' --adjust age --matched set";
    folder.assert_refused(many_groups, "Matched sets compare two groups");
}
