//! An empty cell, or a divided stratum, costs only the odds ratios that rest on it. Expected values are R's.

use serde_json::json;

use super::exposures::{exposure, figures, joined};
use super::*;

/// That of one case group, in a stratum of an exposure with one odds ratio.
fn adjusted(strata: &Value, stratum: usize, group: usize) -> &Value {
    &strata["levels"][stratum]["odds_ratios"][group]["adjusted"]
}

fn interaction(strata: &Value) -> Value {
    json!([strata["interaction"]["degrees_of_freedom"], strata["interaction"]["statistic"]])
}

#[test]
fn a_level_that_one_of_three_groups_lacks_leaves_the_others_odds_ratio() {
    let folder = Folder::new();
    folder.write("types.csv", "type,drug,n\na,yes,10\na,no,84\nb,no,110\ncontrol,yes,19\ncontrol,no,177\n");
    let found = folder.json("fit types.csv --group type --counts n --exposure drug");
    assert_warns(&found, "The other odds ratios stand.");
    let ratio = &found["exposures"][0]["odds_ratios"][0]["adjusted"]["odds_ratio"];
    assert_agrees(ratio, &json!(10.0 * 177.0 / (84.0 * 19.0)), "", &|_| 1e-9);
}

#[test]
fn among_three_groups_the_strata_keep_their_adjusted_odds_ratios_and_their_test() {
    let folder = Folder::new();
    if !folder.has_r(&[]) {
        return;
    }
    // A multinomial model of counts is a Poisson one, with a term for each pattern of the variables.
    let expected = folder.numbers_from_r(
        "cells <- expand.grid(type = c('control', 'a', 'b'), drug = c('no', 'yes'), sex = c('f', 'm'), age = c('old', 'young'))
        cells$n <- 3 + (seq_len(24)^2 * 7) %% 23
        cells$n[with(cells, type == 'b' & drug == 'yes' & sex == 'm')] <- 0
        write.csv(cells, 'cells.csv', row.names = FALSE)
        fit <- function(formula) glm(formula, poisson, cells, epsilon = 1e-11, maxit = 100)
        both <- fit(n ~ drug * sex * age + type * (sex / drug + age))
        test <- anova(fit(n ~ drug * sex * age + type * (sex + drug + age)), both)
        terms <- c('drugyes:sexf:typea', 'drugyes:sexf:typeb', 'drugyes:sexm:typea')
        c(sapply(terms, or, fit = both), test[2, 3:4], recursive = TRUE)",
    );
    let command = "fit cells.csv --group type --counts n --exposure drug --adjust age --by sex";
    let strata = exposure(&folder, command)["strata"].take();
    let ratios = [(0, 0), (0, 1), (1, 0)].map(|(stratum, group)| figures(adjusted(&strata, stratum, group)));
    assert_agrees(&joined(ratios.into_iter().chain([interaction(&strata)])), &expected, "", &|_| 1e-6);
    assert!(adjusted(&strata, 1, 1).is_null());
    folder.assert_script_repeats(command, &["by sex"]);
}

/// In the two sets of the last site, each case has a higher dose than its controls.
const DIVIDED: &str = "rows <- transform(infert, dose = spontaneous + (seq_along(case) * 7) %% 11 / 4,
        site = ifelse(stratum <= 2, 'west', ifelse(stratum %% 2 == 0, 'east', 'north')))
    rows$dose[rows$site == 'west' & rows$case == 1] <- c(6, 7)
    write.csv(rows[c('case', 'stratum', 'dose', 'site', 'induced')], 'doses.csv', row.names = FALSE)
    others <- subset(rows, site != 'west')";
const BY_SITE: &str =
    "fit doses.csv --group case --exposure dose --adjust induced --numeric induced --by site";

#[test]
fn a_stratum_that_a_measurement_divides_costs_the_others_nothing() {
    let folder = Folder::new();
    if !folder.has_r(&["survival"]) {
        return;
    }
    for (design, fit) in [
        (
            "--independent",
            "function(terms, rows) glm(update(terms, case ~ . + site), binomial, rows, epsilon = 1e-12)",
        ),
        (
            "--matched stratum",
            "function(terms, rows) clogit(update(terms, case ~ . + strata(stratum)), rows)",
        ),
    ] {
        let expected = folder.numbers_from_r(&format!(
            "{DIVIDED}
            library(survival)
            fit <- {fit}
            both <- fit(~ dose:site + induced, others)
            statistic <- 2 * (logLik(both) - logLik(fit(~ dose + induced, rows)))
            c(sapply(grep(':', names(coef(both))), or, fit = both), 2, statistic)"
        ));
        let command = format!("{BY_SITE} {design}");
        let strata = exposure(&folder, &command)["strata"].take();
        let ratios = [0, 1].map(|stratum| figures(adjusted(&strata, stratum, 0)));
        assert_agrees(&joined(ratios.into_iter().chain([interaction(&strata)])), &expected, design, &|_| {
            1e-6
        });
        assert!(adjusted(&strata, 2, 0).is_null());
        folder.assert_script_repeats(&command, &["by site"]);
    }
}

#[test]
fn a_surveys_other_strata_keep_the_errors_of_svyglm() {
    let folder = Folder::new();
    if !folder.has_r(&["survey"]) {
        return;
    }
    let expected = folder.numbers_from_r(
        "rows <- read.csv('data/health_survey.csv', na.strings = '')
        rows <- subset(rows, !(diabetes %in% 'yes' & ever_smoked %in% 'yes' & sex == 'male'))
        write.csv(rows, 'survey.csv', row.names = FALSE, na = '')
        design <- survey::svydesign(~cluster, strata = ~stratum, weights = ~sampling_weight, data = rows, nest = TRUE)
        fit <- survey::svyglm(diabetes == 'yes' ~ sex / ever_smoked + age, design, family = quasibinomial, epsilon = 1e-12, maxit = 100)
        term <- 'sexfemale:ever_smokedyes'
        exp(c(coef(fit)[term], confint(fit)[term, ]))",
    );
    let command =
        format!("fit survey.csv --group diabetes {SURVEY} --exposure ever_smoked --adjust age --by sex");
    let strata = exposure(&folder, &command)["strata"].take();
    assert_agrees(&figures(adjusted(&strata, 0, 0)), &expected, "", &|_| 1e-6);
    folder.assert_script_repeats(&command, &["by sex"]);
}

#[test]
fn the_script_repeats_strata_that_a_confounder_duplicates() {
    let folder = Folder::new();
    if folder.has_r(&[]) {
        let twin = "--column twin 'sex = male' --adjust age,twin";
        folder.assert_script_repeats(&format!("fit {HEALTH} --exposure weight {twin} --by sex"), &["by sex"]);
    }
}

#[test]
fn the_summary_names_a_level_with_only_cases_and_the_rest_goes_by_those_with_estimates() {
    let folder = Folder::new();
    let rows = "old,a,10,30\nold,b,20,20\nold,c,9,0\nyoung,a,5,60\nyoung,b,10,40\nyoung,c,4,0\n";
    folder.write("table.csv", &format!("age,dose,cases,controls\n{rows}"));
    let printed = folder.text("fit table.csv --exposure dose --adjust age");
    assert!(printed.contains("The odds ratio for dose: c vs a is ∞"), "{printed}");
    assert!(printed.contains("gives the odds ratio for dose: b vs a under"), "{printed}");
    assert!(!printed.contains("Attributable"), "{printed}");

    // With only controls at that level, Bruzzi's formula does not need it: 2/3 of the cases have an odds ratio of 3.
    folder.write(
        "table.csv",
        &format!("age,dose,cases,controls\n{}", rows.replace("9,0", "0,9").replace("4,0", "0,4")),
    );
    let fraction = &exposure(&folder, "fit table.csv --exposure dose --adjust age")["attributable_fraction"];
    assert_agrees(&fraction["estimate"], &json!(2.0 / 3.0 * (1.0 - 1.0 / 3.0)), "", &|_| 1e-9);
}
