//! Files that once gave a wrong answer by default, with right results from R. They are not part of the project, so
//! this runs only where they lie beside it.

use super::*;

/// A place in the JSON, the value there, and how far off it may be, given the digits that are known.
type Figure = (&'static str, f64, f64);

const FIRST: &str = "/odds_ratios/0/adjusted/odds_ratio";
const SECOND: &str = "/odds_ratios/1/adjusted/odds_ratio";
const GAP: &str = "/gaps/0/direct";
const ROWS: &str = "rows";
const SOUND: Figure = (GAP, 5.68, 0.005);

const ASKED: &[(&str, Figure)] = &[
    ("controls.csv patients.csv", SOUND),
    ("ref_nhl.csv --group status", SOUND),
    ("ref_survivor.csv --group status", SOUND),
    ("ref_column_healthy.csv --group healthy", SOUND),
    ("ref_1_2.csv --group status", ("/groups/0/n", 60.0, 0.0)),
    ("triple_negative.csv --group status --adjust family_history", (FIRST, 3.309677, 1e-6)),
    ("code999.csv --group status", (GAP, 5.83, 0.005)),
    (
        "code999_in_formula.csv --group status --column bmi 'weight / (height / 100)^2' --vars age,bmi",
        (SECOND, 1.524, 5e-4),
    ),
    ("code_in_filter.csv --group status --keep 'age >= 50' --vars weight", (ROWS, 69.0, 0.0)),
    ("code_in_weights.csv --group status --weights pw --vars weight", (GAP, 6.39, 0.005)),
    ("labelled_refusals.dta --group case --adjust school_years", (FIRST, 1.228612, 1e-6)),
    ("codes_8_9.sav --group case --adjust days_active", (FIRST, 1.434325, 1e-6)),
    ("codes.csv --group status --adjust race", ("/likelihood_ratio_p_value", 5e-10, 5e-11)),
    ("codes.csv --group status --adjust centre", ("/likelihood_ratio_p_value", 5e-10, 5e-11)),
    ("codes.csv --group status --adjust job", ("/likelihood_ratio_p_value", 5e-10, 5e-11)),
    ("nominal.sav --group status --adjust job", ("/likelihood_ratio_p_value", 5e-10, 5e-11)),
    ("yes1_no2.csv --group case --adjust ate_salad", (FIRST, 3.18631, 1e-5)),
    ("area_one_letter.csv --group case --adjust area", (FIRST, 3.15508, 1e-5)),
    ("four_or_more.csv --group case --adjust parity", ("/odds_ratios/3/adjusted/odds_ratio", 6.098765, 1e-6)),
    ("stage_3a.csv --group case --adjust ckd_stage", ("/degrees_of_freedom", 4.0, 0.0)),
    ("below_limit.csv --group case --adjust crp", (FIRST, 1.610302, 1e-6)),
    ("one_unlabelled.sav --group case --adjust region", (FIRST, 6.066667, 1e-6)),
    ("stray_cases.sav stray_controls.sav --adjust education", (FIRST, 0.673993, 1e-6)),
    ("gstm1_null.csv --group status --adjust GSTM1 --baseline GSTM1 present", (SECOND, 11.79, 0.005)),
    ("region_na.sav --group case --adjust region", (ROWS, 240.0, 0.0)),
    ("genotype_slash.csv --group status --adjust geno", ("/likelihood_ratio_p_value", 0.0008, 5e-5)),
    ("counts.csv --group status --adjust smoker,sex", (FIRST, 9.18, 0.005)),
    ("weight_by.sav --group status --adjust smoker,sex", (FIRST, 9.18, 0.005)),
    ("matched.csv --group status --adjust dose", (FIRST, 3.48, 0.005)),
    ("svyset.dta --group status --adjust exposed", (FIRST, 4.34, 0.005)),
    ("repeated.csv --group status", ("/odds_ratios/0/adjusted/p_value", 0.12, 0.005)),
    ("repeated_survey.csv --group status --weights pw", (ROWS, 120.0, 0.0)),
    ("thousands.csv --group status", (GAP, -1840.5, 0.05)),
    ("total_row.csv total_controls.csv --vars weight", (GAP, 6.14, 0.005)),
    ("comma_cases.csv comma_controls.csv --vars weight", (GAP, 6.14, 0.005)),
    ("short_rows.csv --group status", (ROWS, 117.0, 0.0)),
    ("stray_quote.csv --group status", SOUND),
    ("hidden_rows.xlsx --group status", SOUND),
    ("hidden_rows.xlsx --group status", (ROWS, 90.0, 0.0)),
];

const TAKEN: &[(&str, Figure)] = &[
    ("clean.csv --group status", SOUND),
    ("long_set_ids.csv --group case --adjust exposed --matched set", (FIRST, 2.17676, 1e-5)),
    ("centre_dot_set.csv --group case --adjust exposed --matched set", (FIRST, 2.192797, 1e-6)),
    ("set_letter.csv --group case --adjust exposed --matched set", (FIRST, 4.0, 1e-6)),
    (
        "long_psu.csv --group case --adjust x --weights v005 --clusters psu",
        ("/odds_ratios/0/adjusted/se", 0.2489131, 1e-7),
    ),
    ("dx_codes.csv --group case --adjust dx --categorical dx", (FIRST, 1.740202, 1e-6)),
    ("float_cut.dta --group case --adjust hba1c --keep 'hba1c >= 5.7'", (ROWS, 138.0, 0.0)),
    ("conflict_cases.sav plain_controls.sav --adjust smoker", (FIRST, 2.473171, 1e-6)),
    ("empty_label.dta --group case --adjust snoring", (FIRST, 0.934959, 1e-6)),
    ("two_dashes.csv --group case --adjust cigs", (FIRST, 2.295652, 1e-6)),
    ("redcap_checkbox.csv --group case --adjust 'History (choice=Asthma)'", (FIRST, 5.571429, 1e-6)),
    ("never_smoked.csv --group case --adjust smoking", (FIRST, 3.508961, 1e-6)),
    ("percent_cases.csv percent_controls.xlsx", (GAP, 0.0, 1.0)),
    ("shift_jis.sas7bdat --group status --reference 対照 --vars 年齢,体重", (ROWS, 120.0, 0.0)),
    ("own_sysmis.sav --group status --vars age,weight", (ROWS, 118.0, 0.0)),
];

const REFUSED: &[(&str, &str)] = &[
    ("units_cases.csv units_controls.csv", "ng/ml in units_cases.csv, but in nmol/l"),
    ("unitrow_cases.csv unitrow_controls.csv", "ng/ml in unitrow_cases.csv, but in nmol/l"),
    ("joined_reordered.csv joined_controls.csv", "another order on line 62"),
    ("imputed.sav --group status --vars age,height,weight", "stacked imputations"),
    ("alias.dta --group status", "alias"),
];

fn has(result: &Value, (path, value, slack): Figure) -> bool {
    let rows = || result["groups"].as_array().unwrap().iter().map(|group| group["n"].as_f64().unwrap()).sum();
    let found = if path == ROWS { Some(rows()) } else { result.pointer(path).and_then(Value::as_f64) };
    found.is_some_and(|found| (found - value).abs() <= slack)
}

#[test]
#[ignore = "needs ../shared/files"]
fn public_files_with_doubts_are_taken_asked_about_or_refused() {
    let folder = Folder(Path::new(ROOT).join("../shared/files/doubts"));
    let fit = |arguments: &str| words(&format!("fit {arguments}"));
    for &(arguments, figure) in ASKED {
        let Outcome::Questions(questions) = folder.outcome(&fit(arguments)) else { panic!("{arguments}") };
        let results = folder.results_of_answers(&fit(arguments), &questions);
        assert!(results.iter().any(|result| has(result, figure)), "{arguments}");
    }
    for &(arguments, figure) in TAKEN {
        assert!(
            matches!(folder.outcome(&fit(arguments)), Outcome::Result(result) if has(&result, figure)),
            "{arguments}"
        );
    }
    for &(arguments, cause) in REFUSED {
        folder.assert_refused(&format!("fit {arguments}"), cause);
    }
}
