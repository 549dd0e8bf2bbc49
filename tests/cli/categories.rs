//! Categories, new columns and Firth's penalty. Expected values are R's, or those of a table's closed forms.

use serde_json::json;

use super::*;

const FIT: &str = "fit study.csv --group status";

/// Writes a row for each subject of a table, which has each level's cases and controls.
fn write_table(folder: &Folder, table: &[(&str, usize, usize)]) {
    let mut rows = Vec::new();
    for &(level, cases, controls) in table {
        rows.extend(vec![("case", level); cases]);
        rows.extend(vec![("control", level); controls]);
    }
    let line = |(row, (status, level)): (usize, (&str, &str))| {
        format!("{status},{level},{},{}\n", 30 + row * 17 % 37, 55 + row * 29 % 43)
    };
    folder.write(
        "study.csv",
        &format!("status,dose,age,weight\n{}", String::from_iter(rows.into_iter().enumerate().map(line))),
    );
}

/// Each term must have the log odds ratio and Woolf's error of its cases and controls, against the baseline's.
#[track_caller]
fn assert_odds(fit: &Value, terms: &[(&str, f64, f64)], [cases, controls]: [f64; 2]) {
    let beta = terms.iter().map(|&(_, a, b)| f64::ln(a * controls / (b * cases)));
    let errors = terms.iter().map(|&(_, a, b)| f64::sqrt(1.0 / a + 1.0 / b + 1.0 / cases + 1.0 / controls));
    let wanted = json!({
        "terms": Vec::from_iter(terms.iter().map(|term| term.0)),
        "tilts": [{ "beta": Vec::from_iter(beta), "beta_se": Vec::from_iter(errors) }],
    });
    assert_agrees(fit, &wanted, "", &|_| 1e-8);
}

#[test]
fn levels_take_their_baseline_order_and_names_from_the_flags() {
    let folder = Folder::new();
    write_table(&folder, &[("low", 12, 20), ("none", 10, 40), ("high", 30, 15)]);
    let fit = |flags: &str| folder.json(&format!("{FIT} {flags}"));
    let (low, high) = (("dose=low", 12.0, 20.0), ("dose=high", 30.0, 15.0));
    assert_odds(&fit("--adjust dose"), &[high, low], [10.0, 40.0]);
    assert_odds(&fit("--adjust dose --order DOSE Low"), &[low, high], [10.0, 40.0]);
    assert_odds(&fit("--adjust dose --baseline dose low"), &[high, ("dose=none", 10.0, 40.0)], [12.0, 20.0]);
    let merged = fit("--adjust dose --level dose low any --level dose high any");
    assert_odds(&merged, &[("dose=any", 42.0, 35.0)], [10.0, 40.0]);
    assert_eq!((&merged["variables"], merged["groups"][0].get("bandwidth")), (&json!([]), None));
    assert_eq!(fit("--vars age,dose,weight"), fit("--vars age,weight --adjust dose"));
}

#[test]
fn numbers_are_a_category_only_when_the_flag_says_so() {
    let folder = Folder::new();
    write_table(&folder, &[("2", 12, 20), ("1", 10, 40), ("3", 30, 15)]);
    let fit = |flags: &str| folder.json(&format!("{FIT} --adjust dose {flags}"));
    let levels = [("dose=2", 12.0, 20.0), ("dose=3", 30.0, 15.0)];
    assert_odds(&fit("--categorical dose,status"), &levels, [10.0, 40.0]);
    assert_eq!(fit("--numeric dose")["terms"], json!(["dose"]));
    let answers = folder.assert_asked(&format!("{FIT} --adjust dose"), "codes or amounts");
    assert_eq!(answers, ["--categorical dose", "--numeric dose"]);
}

#[test]
fn a_level_in_one_group_only_is_named_and_the_penalty_adds_a_half_to_each_cell() {
    let folder = Folder::new();
    write_table(&folder, &[("none", 10, 40), ("high", 6, 0)]);
    for cause in ["no subject in control where “dose” is “high”", "--firth"] {
        folder.assert_refused(&format!("{FIT} --adjust dose"), cause);
    }
    let beta = f64::ln(6.5 * 40.5 / (0.5 * 10.5));
    let fit = folder.json(&format!("{FIT} --adjust dose --firth"));
    assert_agrees(&fit, &json!({ "tilts": [{ "beta": [beta] }], "aic": null }), "", &|_| 1e-8);
}

#[test]
fn a_level_lost_to_a_filter_is_named_and_so_is_a_new_baseline() {
    let folder = Folder::new();
    write_table(&folder, &[("low", 12, 20), ("none", 10, 40), ("high", 30, 15)]);
    let fit = folder.json(&format!("{FIT} --adjust dose --keep 'dose != low'"));
    assert_odds(&fit, &[("dose=high", 30.0, 15.0)], [10.0, 40.0]);
    assert_warns(&fit, "No subject in the analysis has “low” in “dose”");
    let fit = folder.json(&format!("{FIT} --adjust dose --keep 'dose != none' --baseline dose none"));
    assert_odds(&fit, &[("dose=low", 12.0, 20.0)], [30.0, 15.0]);
    assert_warns(&fit, "The reference level is “high” instead");
    folder.assert_refused(&format!("{FIT} --adjust dose --keep 'dose = low'"), "“dose” is constant");
}

#[test]
fn a_category_with_hundreds_of_levels_is_refused_by_name() {
    let folder = Folder::new();
    for (count, cause) in [(400, "“dose” has 400 levels"), (1200, "“dose” has more than 1000 levels")]
    {
        let names = Vec::from_iter((0..count).map(|level| format!("site {level}")));
        write_table(&folder, &Vec::from_iter(names.iter().map(|name| (name.as_str(), 1, 2))));
        folder.assert_refused(&format!("{FIT} --adjust dose"), cause);
    }
}

#[test]
fn draws_that_lack_a_level_or_have_it_in_one_group_are_not_lost() {
    let folder = Folder::new();
    // A draw misses the rare level's one case, or its one control, more than half of the time.
    write_table(&folder, &[("none", 40, 60), ("rare", 1, 1)]);
    let fit = folder.json(&format!("{FIT} --vars age,weight --adjust dose --bootstrap 60"));
    assert_agrees(&fit["model_test"], &json!({ "draws": 60, "failed": 0 }), "", &|_| 0.0);
    let gap = &fit["gaps"][0];
    for kind in ["pooled", "direct"] {
        let [low, high] = [0, 1].map(|end| gap[format!("{kind}_interval")][end].as_f64().unwrap());
        assert!((low..high).contains(&gap[kind].as_f64().unwrap()), "{gap}");
    }
}

#[test]
fn a_formula_that_divides_by_zero_loses_those_rows_and_says_so() {
    let folder = Folder::new();
    write_table(&folder, &[("1", 10, 40), ("0", 3, 4), ("2", 30, 15)]);
    let fit = folder.json(&format!("{FIT} --column inverse '2 / dose' --adjust inverse"));
    assert_odds(&fit, &[("inverse", 10.0, 40.0)], [30.0, 15.0]);
    assert_warns(&fit, "“inverse” is missing in 7 rows because of");
    assert_warns(&fit, "zero, first in data row 51 of study.csv");
    assert_eq!([0, 1].map(|group| &fit["groups"][group]["incomplete"]), [3, 4]);
    folder.assert_refused(&format!("{FIT} --column never 'age / 0' --adjust never"), "zero");
}

#[test]
fn a_mistake_in_a_flag_is_named() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--adjust sexx --baseline sexx male", "no column “sexx”"),
        ("--adjust age", "“age” is chosen twice"),
        ("--categorical height", "--categorical: “height” is not one of the variables"),
        ("--categorical age --numeric age", "both --categorical and --numeric"),
        ("--numeric sex", "“sex”"),
        ("--baseline sex other", "“sex” has no level “other”"),
        ("--baseline age 40", "--baseline: “age” is a measurement"),
        ("--order sex male,other", "--order: “sex” has no level “other”"),
        ("--level sex other x", "--level: “sex” has no level “other”"),
        ("--level sex male ''", "“male” needs a name"),
        ("--at-level sex other", "--at-level: “sex” has no level “other”"),
        ("--at-level age 40", "--at-level: “age” is a measurement"),
        ("--form sex log", "--form: “sex” is a category"),
        ("--form age cubic", "“cubic” is not linear, log, quadratic or spline"),
        ("--product sex height", "--product: “height” is not one of the variables"),
        ("--product age Age", "is named twice"),
        ("--per age decade", "“decade” is neither a number nor SD"),
        ("--per age -1", "The step of age must be above zero"),
        ("--column bmi 'weight / hight'", "“hight”"),
        ("--column age 'weight * 2'", "there is already a column “age”"),
        ("--column '' weight", "needs a name"),
    ] {
        folder.assert_refused(&format!("fit {SETS} --vars age,weight --adjust sex {flags}"), cause);
    }
}
