//! An exposure's table, trend, strata and alternatives. Expected values are R's.

use serde_json::json;

use super::*;

const OESOPHAGEAL: &str = "fit data/oesophageal_cancer.csv";
const HEAVY: &str = "--column heavy 'alcohol = 80-119 or alcohol = 120+' --exposure heavy";

pub fn exposure(folder: &Folder, arguments: &str) -> Value {
    folder.json(arguments)["exposures"][0].take()
}

/// The estimate and the ends of its interval.
pub fn figures(estimate: &Value) -> Value {
    json!([estimate["odds_ratio"], estimate["interval"][0], estimate["interval"][1]])
}

fn alternative<'a>(exposure: &'a Value, name: &str) -> &'a Value {
    let all = exposure["alternatives"].as_array().unwrap();
    all.iter().rfind(|own| own["alternative"] == name || own["without"] == name).expect(name)
}

impl Folder {
    /// The numbers that an R `script` ends with.
    pub fn numbers_from_r(&self, script: &str) -> Value {
        let helper = "or <- function(fit, term) exp(c(coef(fit)[term], confint.default(fit)[term, ]))";
        self.write("numbers.R", &format!("{helper}\ncat(format({{\n{script}\n}}, digits = 15))"));
        let printed = self.shell("Rscript numbers.R").unwrap();
        printed.split_whitespace().map(|number| json!(number.parse::<f64>().unwrap())).collect()
    }

    /// The exported script must repeat each of these results.
    pub fn assert_script_repeats(&self, arguments: &str, titles: &[&str]) {
        self.text(&format!("{arguments} --rows rows.csv --r-script check.R --exact"));
        let printed = self.shell("Rscript check.R").unwrap();
        let (_, gaps) = printed.split_once("Relative gap from Tiltlab").unwrap();
        assert!(titles.iter().all(|title| gaps.contains(title)), "{gaps}");
        let largest: f64 =
            gaps.split("Largest gap:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
        assert!(largest < 1e-5, "{gaps}");
    }
}

pub fn joined(parts: impl IntoIterator<Item = Value>) -> Value {
    parts.into_iter().flat_map(|part| part.as_array().cloned().unwrap_or(vec![part])).collect()
}

#[test]
fn the_oesophageal_study_has_breslow_and_days_table() {
    let folder = Folder::new();
    let alcohol = exposure(&folder, &format!("{OESOPHAGEAL} --exposure alcohol --adjust age,tobacco"));
    let ratios =
        [4.198_086, 7.247_940, 36.703_378].map(|ratio| json!({ "adjusted": { "odds_ratio": ratio } }));
    let expected = json!({
        "name": "alcohol",
        "n": 975,
        "counts": [{ "counts": [29, 75, 51, 45] }, { "counts": [386, 280, 87, 22] }],
        "odds_ratios": ratios,
        "trend": { "odds_ratio": 2.921_659, "statistic": 122.031 },
    });
    assert_agrees(&alcohol, &expected, "", &|path| if path.ends_with("statistic") { 1e-5 } else { 1e-6 });

    let heavy = exposure(&folder, &format!("{OESOPHAGEAL} {HEAVY} --by age"));
    assert_agrees(
        &figures(&heavy["strata"]["mantel_haenszel"]),
        &json!([5.157_623, 3.562_131, 7.467_743]),
        "",
        &|_| 1e-6,
    );
    assert_agrees(
        &heavy["strata"]["interaction"],
        &json!({ "statistic": 11.041, "degrees_of_freedom": 5 }),
        "",
        &|_| 1e-4,
    );
    assert_agrees(&figures(&heavy["exact"]), &json!([5.6268, 3.9368, 8.0615]), "", &|_| 2e-4);
    // The youngest have no unexposed case. The next have 4 × 164 / (5 × 26).
    let expected = json!([
        { "counts": [{ "counts": [0, 1] }, { "counts": [106, 9] }], "odds_ratio": null },
        { "odds_ratio": 4.0 * 164.0 / (5.0 * 26.0) },
    ]);
    assert_agrees(&heavy["strata"]["levels"].as_array().unwrap()[..2].into(), &expected, "", &|_| 1e-9);
    let explains =
        |flags| folder.text(&format!("{OESOPHAGEAL} {HEAVY} {flags}")).contains("An empty cell gives");
    assert_eq!(["--by age", "--by tobacco"].map(explains), [true, false]);
}

#[test]
fn the_command_asks_for_the_exposure_unless_the_files_are_plain() {
    let folder = Folder::new();
    let answers = folder.assert_asked(OESOPHAGEAL, "What is the exposure?");
    assert_eq!(answers, ["--exposure age", "--exposure alcohol", "--exposure tobacco"]);
    assert!(folder.json(&format!("fit {DIABETES}"))["exposures"].is_null());
    folder.assert_refused(&format!("{OESOPHAGEAL} --adjust age,alcohol --by tobacco"), "Name the exposure");
    folder.assert_refused(&format!("{OESOPHAGEAL} --exposure wine"), "no column “wine”");
}

#[test]
fn a_total_whose_label_comes_last_is_asked_about() {
    let folder = Folder::new();
    folder.write(
        "table.txt",
        "Total,Controls,Cases,\n205,109,96,Exposed\n770,666,104,Unexposed\n975,775,200,Total\n",
    );
    folder.assert_asked("fit table.txt", "resembling a total");
    assert!(folder.text("fit table.txt --read-file 1 totals drop").contains("Exposed vs Unexposed is 5.64"));
}

#[test]
fn a_printed_table_runs_as_it_is() {
    let folder = Folder::new();
    for table in [
        "\tCases\tControls\tTotal\nExposed\t96\t109\t205\nUnexposed\t104\t666\t770\nTotal\t200\t775\t975\n",
        ",Exposed,Unexposed\nCases,96,104\nControls,109,666\n",
        ",Cases,Controls,Total\nExposed,96.0,109.0,205.0\nUnexposed,1.04E+02,666.0,770.0\n",
        "Drink,Cases,Controls,n\n,-,-,-\nExposed,96,109,205\nUnexposed,104,666,770\n",
    ] {
        folder.write("table.txt", table);
        let printed = folder.text("fit table.txt --save saved.json");
        assert!(printed.contains("Exposed vs Unexposed is 5.64 (95% CI 4.00 to 7.95)"), "{printed}");
        assert!(printed.contains("exact odds ratio is 5.63 (95% CI 3.94 to 8.06)"), "{printed}");
        assert_eq!(folder.text("run saved.json"), printed);
    }
}

#[test]
fn a_table_of_the_ill_and_the_well_is_told_how_to_name_its_cases() {
    let folder = Folder::new();
    folder.write("picnic.txt", "Food\tIll\tWell\nAte\t43\t11\nNo\t3\t18\n");
    folder.assert_refused("fit picnic.txt", "If “Ill” counts the cases and “Well” the controls, add --table");
    let ratio =
        &exposure(&folder, "fit picnic.txt --table Ill Well")["odds_ratios"][0]["adjusted"]["odds_ratio"];
    assert_agrees(ratio, &json!(43.0 * 18.0 / (11.0 * 3.0)), "", &|_| 1e-9);
}

#[test]
fn a_tables_strata_are_not_pooled_unasked() {
    let folder = Folder::new();
    // The odds ratio is 1 in each stratum.
    folder.write(
        "sexes.csv",
        ",Men,,Women,\nSmoker,Cases,Controls,Cases,Controls\nNo,10,10,10,90\nYes,70,70,1,9\n",
    );
    assert!(matches!(folder.outcome(&words("fit sexes.csv")), Outcome::Questions(_)));
    let smoker = exposure(&folder, "fit sexes.csv --exposure Smoker --adjust Stratum");
    assert_agrees(&smoker["odds_ratios"][0]["adjusted"]["odds_ratio"], &json!(1.0), "", &|_| 1e-9);
}

#[test]
fn many_strata_across_the_top_all_count_whatever_the_groups_are_called() {
    let folder = Folder::new();
    // R's UCBAdmissions, and its mantelhaen.test.
    let top = ",A,,B,,C,,D,,E,,F,";
    let rows = "Male,512,313,353,207,120,205,138,279,53,138,22,351\nFemale,89,19,17,8,202,391,131,244,94,299,24,317\n";
    folder.write("named.csv", &format!("{top}\nSex{}\n{rows}", ",Cases,Controls".repeat(6)));
    assert!(matches!(folder.outcome(&words("fit named.csv")), Outcome::Questions(_)));
    folder.write("other.csv", &format!("{top}\nSex{}\n{rows}", ",Admitted,Rejected".repeat(6)));
    let command = "fit other.csv --table Admitted Rejected --exposure Sex";
    let sex = exposure(&folder, &format!("{command} --by Stratum --read printed=columns"));
    assert_eq!(sex["n"], 4526);
    assert_agrees(&sex["strata"]["mantel_haenszel"]["odds_ratio"], &json!(0.904_696_8), "", &|_| 1e-6);
    folder.assert_refused(&format!("{command} --read printed=no"), "“Admitted” heads several columns");
}

#[test]
fn a_heading_with_a_space_does_not_shift_a_tables_counts() {
    let folder = Folder::new();
    folder.write(
        "table.txt",
        "Alcohol (g/day)   Cases   Controls\nNone   29   386\n<80   75   280\n80+   96   109\n",
    );
    folder.assert_asked("fit table.txt", "4 words for 3 columns");
    let found = exposure(&folder, "fit table.txt --read first-name=joined");
    assert_eq!(found["levels"], json!(["None", "<80", "80+"]));
    assert_agrees(
        &found["odds_ratios"][0]["adjusted"]["odds_ratio"],
        &json!(75.0 * 386.0 / 280.0 / 29.0),
        "",
        &|_| 1e-8,
    );
    assert!(found["trend"].is_object());
}

#[test]
fn row_names_do_not_hide_that_subjects_have_several_rows() {
    let folder = Folder::new();
    for (file, subjects) in [("cases.csv", 16), ("controls.csv", 11)] {
        let row = |row: usize| format!("{row},{}.5,{}.5,{file}{}\n", row * 7 % 23, row * 5 % 17, row / 4);
        folder.write(file, &(",x,y,Subject\n".to_owned() + &String::from_iter((0..4 * subjects).map(row))));
    }
    folder.assert_asked(
        "fit cases.csv controls.csv",
        "44 rows of controls.csv have only 11 values of “Subject”",
    );
}

#[test]
fn each_of_several_exposures_has_its_own_rows_and_a_suspect_keeps_its_counts() {
    let folder = Folder::new();
    let rows = [
        ("yes,yes,yes", 9),
        ("yes,yes,no", 3),
        ("yes,yes,", 2),
        ("no,yes,yes", 2),
        ("no,no,yes", 4),
        ("no,no,no", 8),
    ];
    folder.write(
        "party.csv",
        &rows.iter().fold("ill,cream,ham\n".into(), |text: String, (row, copies)| {
            text + &format!("{row}\n").repeat(*copies)
        }),
    );
    let command = "fit party.csv --group ill --exposure ham,cream";
    let expected = json!([
        { "name": "ham", "n": 26, "odds_ratios": [{ "crude": { "odds_ratio": 4.0 } }] },
        { "name": "cream", "n": 28, "counts": [{ "counts": [0, 14] }, { "counts": [12, 2] }], "exact": { "odds_ratio": null } },
    ]);
    let found = folder.json(command)["exposures"].take();
    assert_agrees(&found, &expected, "", &|_| 1e-9);
    if folder.has_r(&[]) {
        let fisher =
            folder.numbers_from_r("with(fisher.test(matrix(c(14, 0, 2, 12), 2)), c(conf.int[1], p.value))");
        assert_agrees(
            &json!([found[1]["exact"]["interval"][0], found[1]["exact"]["p_value"]]),
            &fisher,
            "",
            &|_| 2e-3,
        );
        folder.assert_script_repeats(
            command,
            &["ham: the model", "ham: those left out", "cream: Fisher's test"],
        );
        folder.assert_script_repeats("fit party.csv --group ill --exposure cream,ham", &["ham: the model"]);
    }
}

#[test]
fn birth_weights_agree_with_glm() {
    let folder = Folder::new();
    if !folder.has_r(&["MASS", "survey"]) {
        return;
    }
    let expected = folder.numbers_from_r(
        "rows <- MASS::birthwt
        rows$lwt[1:9] <- NA
        write.csv(rows, 'births.csv', row.names = FALSE)
        used <- na.omit(rows)
        fit <- function(formula, data = used) glm(formula, binomial, data, epsilon = 1e-12)
        whole <- fit(low ~ smoke + lwt + ht)
        each <- sapply(seq_len(nrow(used)), function(row) coef(fit(formula(whole), used[-row, ]))['smoke'])
        both <- fit(low ~ smoke * ui + lwt + ht)
        reri <- survey::svycontrast(both, quote(exp(smoke + ui + `smoke:ui`) - exp(smoke) - exp(ui) + 1))
        c(or(whole, 'smoke'), or(fit(low ~ smoke, rows), 'smoke'), or(fit(low ~ smoke), 'smoke'),
          or(fit(low ~ smoke + ht), 'smoke'), exp(each[which.max(abs(each - coef(whole)['smoke']))]),
          or(both, 'smoke'), anova(fit(low ~ smoke + ui + lwt + ht), both, test = 'LRT')[2, 5],
          with(mantelhaen.test(table(used[c('smoke', 'low', 'ui')])), c(estimate, conf.int)),
          coef(reri), confint(reri))",
    );
    let command = "fit births.csv --group low --exposure smoke --adjust lwt,ht --by ui";
    let smoke = exposure(&folder, command);
    let found = joined([
        figures(&smoke["odds_ratios"][0]["adjusted"]),
        figures(alternative(&smoke, "crude_on_all_rows")),
        figures(alternative(&smoke, "crude")),
        figures(alternative(&smoke, "lwt")),
        alternative(&smoke, "without_most_influential")["odds_ratio"].clone(),
        figures(&smoke["strata"]["levels"][0]),
        smoke["strata"]["interaction_p_value"].clone(),
        figures(&smoke["strata"]["mantel_haenszel"]),
        smoke["strata"]["relative_excess_risk"]["estimate"].clone(),
        smoke["strata"]["relative_excess_risk"]["interval"].clone(),
    ]);
    assert_agrees(&found, &expected, "", &|_| 1e-6);
    assert_eq!([&smoke["n"], &alternative(&smoke, "crude_on_all_rows")["n"]], [180, 189]);
    folder
        .assert_script_repeats(command, &["with a known exposure", "as splines", "by ui", "Mantel-Haenszel"]);

    let quartiles =
        "fit births.csv --group low --column q 'quantiles(lwt, 4, controls)' --exposure q --adjust smoke";
    let expected = folder.numbers_from_r(
        "rows <- na.omit(read.csv('births.csv'))
        level <- cut(rows$lwt, c(-Inf, quantile(rows$lwt[rows$low == 0], 1:3 / 4), Inf), right = FALSE)
        rows$score <- ave(rows$lwt, level, FUN = median)
        c(table(level[rows$low == 0]), or(glm(low ~ score + smoke, binomial, rows, epsilon = 1e-12), 'score'))",
    );
    let cut = exposure(&folder, quartiles);
    assert_agrees(
        &joined([cut["counts"][1]["counts"].clone(), figures(&cut["trend"])]),
        &expected,
        "",
        &|_| 1e-6,
    );
    folder.assert_script_repeats(quartiles, &["q: trend"]);
}

#[test]
fn matched_sets_agree_with_clogit() {
    let folder = Folder::new();
    if !folder.has_r(&["survival"]) {
        return;
    }
    let expected = folder.numbers_from_r(
        "library(survival)
        write.csv(infert[-8], 'infert.csv', row.names = FALSE)
        fit <- function(formula) clogit(update(formula, ~ . + factor(induced) + strata(stratum)), infert)
        c(or(fit(case ~ factor(spontaneous)), 2), or(fit(case ~ spontaneous), 1))",
    );
    let command = "fit infert.csv --group case --matched stratum --exposure spontaneous --adjust induced --categorical spontaneous,induced";
    let found = exposure(&folder, command);
    assert_agrees(
        &joined([figures(&found["odds_ratios"][1]["adjusted"]), figures(&found["trend"])]),
        &expected,
        "",
        &|_| 1e-6,
    );
    folder.assert_script_repeats(command, &["trend", "most influential set"]);
    folder.text(&format!("{command} --methods methods.txt"));
    assert!(
        folder
            .read("methods.txt")
            .starts_with("We fitted a conditional logistic regression of case status on spontaneous")
    );

    if folder.has_r(&["Epi"]) {
        let expected = folder.numbers_from_r(
            "library(survival)
            data(bdendo, package = 'Epi')
            write.csv(bdendo, 'bdendo.csv', row.names = FALSE)
            fit <- function(formula) clogit(update(formula, ~ . + strata(set)), bdendo)
            c(or(fit(d ~ est + gall + ob), 1), or(fit(d ~ est), 1), or(fit(d ~ est * hyp + gall + ob), 1))",
        );
        let command = "fit bdendo.csv --group d --matched set --exposure est --adjust gall,ob --by hyp";
        let found = exposure(&folder, command);
        let estimates = [
            &found["odds_ratios"][0]["adjusted"],
            alternative(&found, "crude_on_all_rows"),
            &found["strata"]["levels"][0],
        ];
        assert_agrees(&joined(estimates.map(figures)), &expected, "", &|_| 1e-6);
        folder.assert_script_repeats(command, &["with a known exposure", "by hyp", "those left out"]);
    }
}

#[test]
fn the_script_repeats_matched_sets_with_an_empty_cell() {
    let folder = Folder::new();
    if !folder.has_r(&["survival"]) {
        return;
    }
    // Only cases have the high dose.
    folder.numbers_from_r(
        "infert$dose <- with(infert, ifelse(case & stratum %% 7 == 0, 'high', ifelse(spontaneous > 0, 'low', 'none')))
        infert$rare <- ifelse(infert$dose == 'high', 'yes', 'no')
        write.csv(infert[-8], 'infert.csv', row.names = FALSE)
        0",
    );
    folder.assert_script_repeats(
        "fit infert.csv --group case --matched stratum --exposure dose,rare --adjust induced --categorical induced --baseline dose none",
        &["dose: the model", "dose: one-sided interval", "rare: the model", "rare: one-sided interval"],
    );
}

#[test]
fn the_script_repeats_strata_with_empty_cells_and_a_surveys_exposures() {
    let folder = Folder::new();
    if folder.has_r(&[]) {
        folder.assert_script_repeats(
            &format!("{OESOPHAGEAL} {HEAVY} --adjust tobacco --by age"),
            &["by age", "Mantel-Haenszel", "Fisher"],
        );
        // The script compares this with svyglm.
        folder.assert_script_repeats(
            &format!("fit {HEALTH} {SURVEY} --exposure ever_smoked --adjust stratum --numeric stratum"),
            &["the model"],
        );
        let survey =
            format!("fit {HEALTH} {SURVEY} --exposure ever_smoked,weight --adjust age,education --by sex");
        folder.assert_script_repeats(
            &survey,
            &["weight: by sex", "ever_smoked: Without the most influential cluster"],
        );
    }
}

#[test]
fn the_exposures_reach_the_saved_file_the_report_and_its_command() {
    let folder = Folder::new();
    let choices = "--exposure ethnicity,weight --adjust age --by sex --per weight 5 --baseline sex male";
    let first = folder.json(&format!("fit {HEALTH} {choices} --save saved.json --report report.html"));
    assert_eq!(first["exposures"][1]["odds_ratios"][0]["per"], 5.0);
    assert_eq!(folder.json("run saved.json"), first);
    let report = folder.read("report.html");
    assert!(
        ["Odds ratios for ethnicity by sex", "Does the answer hold?"]
            .iter()
            .all(|title| report.contains(title))
    );
    let command = report.split("tiltlab fit ").nth(1).unwrap().split('<').next().unwrap();
    assert_eq!(folder.json(&format!("fit data/{command}")), first);
}

#[test]
fn every_stratum_has_a_curve_of_its_own_and_other_interactions_stay() {
    let folder = Folder::new();
    if !folder.has_r(&[]) {
        return;
    }
    let command =
        "fit data/health_survey.csv --group diabetes --independent --adjust age --by sex --exposure";
    let expected = |model: &str, figure: &str| {
        folder.numbers_from_r(&format!(
            "rows <- na.omit(read.csv('data/health_survey.csv', na.strings = '')[c('diabetes', 'age', 'sex', 'weight')])
            fit <- function(formula) glm(formula, binomial, transform(rows, case = diabetes == 'yes'), epsilon = 1e-12)
            both <- fit(case ~ age + {model} * sex)
            c(anova(fit(case ~ age + {model} + sex), both)[2, 3:4], {figure}, recursive = TRUE)"
        ))
    };
    let test =
        |strata: &Value| ["degrees_of_freedom", "statistic"].map(|key| strata["interaction"][key].clone());

    let strata = exposure(&folder, &format!("{command} weight --form weight log"))["strata"].take();
    let per_doubling = [0, 1].map(|sex| strata["levels"][sex]["odds_ratio"].clone());
    let figure = "2^cumsum(coef(both)[c('log(weight)', 'log(weight):sexmale')])";
    assert_agrees(
        &joined([test(&strata), per_doubling].concat()),
        &expected("log(weight)", figure),
        "",
        &|_| 1e-6,
    );

    let strata = exposure(&folder, &format!("{command} weight --form weight quadratic"))["strata"].take();
    assert_agrees(&joined(test(&strata)), &expected("poly(weight, 2)", "NULL"), "", &|_| 1e-6);

    let strata = exposure(&folder, &format!("{command} weight --product weight age"))["strata"].take();
    assert_agrees(&joined(test(&strata)), &expected("age:weight + weight", "NULL"), "", &|_| 1e-6);

    for terms in ["--form weight log", "--form weight spline", "--terms 'age,sqrt(weight),weight^2,weight'"] {
        folder.assert_script_repeats(&format!("{command} weight {terms}"), &["by sex"]);
    }
}

#[test]
fn an_interaction_gives_each_level_the_curve_of_its_measurements_form() {
    let folder = Folder::new();
    if !folder.has_r(&[]) {
        return;
    }
    let command = format!("fit {HEALTH} --exposure weight --adjust age,sex");
    for (form, terms) in [("log", "log(weight)"), ("quadratic", "(weight + I(weight^2))")] {
        let expected = folder.numbers_from_r(&format!(
            "rows <- na.omit(read.csv('data/health_survey.csv', na.strings = '')[c('diabetes', 'age', 'sex', 'weight')])
            fit <- function(formula) glm(formula, binomial, transform(rows, case = diabetes == 'yes'), epsilon = 1e-12)
            both <- fit(case ~ age + {terms} * sex)
            c(anova(fit(case ~ age + {terms} + sex), both)[2, 3:4], sort(coef(both)[-1]), recursive = TRUE)"
        ));
        let command = format!("{command} --basis linear --form weight {form} --product sex weight");
        let found = folder.json(&command);
        let [test] = &found["product_tests"].as_array().unwrap()[..] else { panic!("not one test") };
        let mut betas: Vec<f64> = serde_json::from_value(found["tilts"][0]["beta"].clone()).unwrap();
        betas.sort_by(f64::total_cmp);
        let figures = [test["degrees_of_freedom"].clone(), test["statistic"].clone(), json!(betas)];
        assert_agrees(&joined(figures), &expected, form, &|_| 1e-6);
        folder.assert_script_repeats(&command, &["coefficients", "the model"]);
    }
    let named = folder.json(&format!("{command} --form weight log --product weight sex --basis linear"));
    let listed = folder.json(&format!("{command} --terms 'age,log(weight),curve(weight)*sex'"));
    assert_eq!(named["odds_ratios"], listed["odds_ratios"]);
}

#[test]
fn a_measured_exposure_is_tested_against_its_own_spline() {
    let folder = Folder::new();
    if !folder.has_r(&[]) {
        return;
    }
    let expected = folder.numbers_from_r(
        "set.seed(1)
        rows <- data.frame(age = runif(600, 30, 70), dose = runif(600, 10, 30))
        rows$case <- rbinom(600, 1, plogis((rows$dose - 20)^2 / 40 - 1))
        write.csv(rows, 'bent.csv', row.names = FALSE)
        knots <- quantile(rows$dose, c(0.05, 0.275, 0.5, 0.725, 0.95))
        fit <- function(formula) glm(formula, binomial, rows, epsilon = 1e-12)
        splined <- fit(case ~ age + splines::ns(dose, knots = knots[2:4], Boundary.knots = knots[c(1, 5)]))
        unlist(anova(fit(case ~ age + dose), splined)[2, 3:4])",
    );
    let command = "fit bent.csv --group case --exposure dose --adjust age";
    let found = folder.json(command);
    let test = &found["exposures"][0]["linearity"];
    assert_agrees(&json!([test["degrees_of_freedom"], test["statistic"]]), &expected, "", &|_| 1e-6);
    assert_warns(&found, "The effect of “dose” bends (p < 0.001");
    let second = folder.text("fit bent.csv --group case --exposure age,dose");
    assert!(second.contains("The effect of “dose” bends"), "{second}");
    assert!(!folder.text(&format!("{command} --form dose spline")).contains("bends"));
}

#[test]
fn confounders_as_splines_keep_an_interactions_whole_curve() {
    let (folder, command) =
        (Folder::new(), format!("fit {HEALTH} --exposure sex --adjust weight --product sex weight"));
    let logged = exposure(&folder, &format!("{command} --form weight log"));
    let listed = exposure(
        &folder,
        &format!("{command} --terms 'log(weight),spline(weight),curve(weight)*sex,weight*sex'"),
    );
    assert_agrees(
        &figures(alternative(&logged, "splines")),
        &figures(&listed["odds_ratios"][0]["adjusted"]),
        "",
        &|_| 1e-7,
    );
}

#[test]
fn each_of_several_groups_has_the_p_value_of_its_own_trend() {
    let folder = Folder::new();
    // The odds of a double at each level, and those of b stay.
    let counts = [("a", [10, 20, 40]), ("b", [30, 30, 30]), ("control", [50, 50, 50])];
    let rows = counts.map(|(group, counts)| {
        String::from_iter(
            ["0-9", "10-19", "20+"]
                .iter()
                .zip(counts)
                .map(|(dose, count)| format!("{group},{dose},{count}\n")),
        )
    });
    folder.write("types.csv", &format!("type,dose,n\n{}", rows.concat()));
    let command = "fit types.csv --group type --counts n --exposure dose";
    let printed = folder.text(command);
    let flat = printed.lines().rfind(|line| line.contains("Trend, per level")).unwrap();
    assert!(flat.contains(" 1.000 ") && flat.ends_with("< 0.001"), "{flat}");
    let trend = exposure(&folder, command)["trend"].take();
    assert_eq!(
        (&trend["p_value"], &trend["overall"]["degrees_of_freedom"]),
        (&trend["groups"][0]["p_value"], &json!(2))
    );
}

#[test]
fn the_script_holds_no_subjects_values() {
    let folder = Folder::new();
    let row = |at: usize| {
        let (status, dose, age) =
            (["case", "control"][at % 2], 10.0 + (at * 7 % 23) as f64, 40 + at * 5 % 17);
        format!("{status},{},{}.{:04},{}\n", dose + 0.012_345, age, 1001 + at, ["a", "b", "c"][at % 3])
    };
    folder.write("study.csv", &format!("status,dose,age,site\n{}", (0..90).map(row).collect::<String>()));
    folder
        .text("fit study.csv --group status --exposure dose,site --adjust age --by site --r-script check.R");
    let script = folder.read("check.R");
    assert!(
        script.contains("against = list(") && !script.contains("10.012345") && !script.contains("40.1001")
    );
}

#[test]
fn a_trend_follows_the_amounts_and_is_the_headline_only_for_them() {
    let folder = Folder::new();
    let table = |levels: [&str; 3]| {
        let [low, middle, high] = levels;
        folder.write(
            "doses.txt",
            &format!("dose\tcases\tcontrols\n{high}\t40\t10\n{low}\t10\t10\n{middle}\t20\t10\n"),
        );
    };
    let fit = "fit doses.txt --exposure dose --categorical dose";
    // The odds double at each level.
    table(["<500", "500-999", "1,000+"]);
    assert_agrees(&exposure(&folder, fit)["trend"]["odds_ratio"], &json!(2.0), "", &|_| 1e-9);
    assert!(folder.text(fit).contains("The test for trend gives p"));

    table(["<6 months", "6-11 months", "1+ years"]);
    assert!(exposure(&folder, fit)["trend"].is_null());
    assert!(exposure(&folder, &format!("{fit} --order dose '<6 months'"))["trend"].is_null());
    let ordered = format!("{fit} --order dose '<6 months,6-11 months,1+ years'");
    assert_agrees(&exposure(&folder, &ordered)["trend"]["odds_ratio"], &json!(2.0), "", &|_| 1e-9);
    assert!(!folder.text(&ordered).contains("The test for trend gives p"));
}

#[test]
fn percentages_are_no_counts_and_a_heading_keeps_its_name() {
    let folder = Folder::new();
    folder.write("shares.csv", "dose,cases,controls\nlow,25%,50%\nhigh,75%,50%\n");
    folder.assert_refused("fit shares.csv --exposure dose", "holds percentages");
    folder.write("sized.csv", "dose,Cases (n=40),Controls (n=30)\na,10,20\nb,30,10\n");
    let dose = exposure(&folder, "fit sized.csv --exposure dose --table 'Cases (n=40)' 'Controls (n=30)'");
    assert_agrees(&dose["odds_ratios"][0]["adjusted"]["odds_ratio"], &json!(6.0), "", &|_| 1e-9);
}

#[test]
fn the_summary_says_where_an_interaction_is_held() {
    let fit = format!("fit {DIABETES} --exposure weight --adjust age --product weight age --hold age 70");
    assert!(Folder::new().text(&fit).contains(") at age 70."));
}

#[test]
fn a_later_exposure_enters_a_model_of_chosen_terms() {
    let folder = Folder::new();
    let ratio = |flags: &str, place: usize| {
        folder.json(&format!("fit {DIABETES} --adjust age {flags}"))["exposures"][place]["odds_ratios"][0]["adjusted"].take()
    };
    let alone = ratio("--exposure height --terms 'age,age^2,height'", 0);
    assert!(alone["odds_ratio"].is_number());
    assert_agrees(&ratio("--exposure weight,height --terms 'age,age^2,weight'", 1), &alone, "", &|_| 1e-9);
}
