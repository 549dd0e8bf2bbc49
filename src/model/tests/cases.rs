//! The fits that `scripts/expected/designs.R` describes, and their studies.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::Command;

use serde::Deserialize;

use crate::model::fit::fitter::Specification;
use crate::model::study::{Category, Groups, Measurement, Sampling, Sets, Study, Survey, Variable, Weights};
use crate::model::terms::basis::{Basis, VariableForm};

pub const HEALTH_SURVEY: &str = include_str!("../../../data/health_survey.csv");
pub const MATCHED_SETS: &str = include_str!("../../../data/matched_sets.csv");
/// The script's exit status when R lacks a package.
const PACKAGE_MISSING: i32 = 3;

type Row = BTreeMap<String, String>;

/// The columns that hold a design.
#[derive(Deserialize)]
pub struct DesignColumns {
    counts: Option<String>,
    sets: Option<String>,
    weights: Option<String>,
    strata: Option<String>,
    clusters: Option<String>,
    /// A column, and the value that a row must have there.
    #[serde(rename = "where")]
    filter: Option<[String; 2]>,
}

/// A model, and what R makes of it.
#[derive(Deserialize)]
pub struct Case {
    outcome: String,
    groups: Vec<String>,
    variables: Vec<String>,
    /// For each variable, with the baseline first. A measurement has none.
    levels: Vec<Vec<String>>,
    products: Vec<[String; 2]>,
    pub splines: Vec<String>,
    firth: bool,
    design: DesignColumns,
    /// Whether its rows are [`MATCHED_SETS`].
    #[serde(default)]
    pub matched: bool,
    /// Group by group, without the columns of variables that have splines.
    pub beta: Vec<f64>,
    pub error: Vec<f64>,
    /// The first group's log odds ratios of these rows against its first.
    pub contrast_rows: Vec<usize>,
    pub contrast: Vec<f64>,
    pub contrast_error: Vec<f64>,
    /// For each variable: the statistic, its degrees of freedom and the p-value.
    pub tests: Vec<Option<[f64; 3]>>,
    pub equality: [f64; 3],
    /// A β's number, the ends of its interval and its p-value.
    pub intervals: Vec<[f64; 4]>,
    pub degrees: Option<usize>,
    /// AIC and BIC.
    pub criteria: Option<[f64; 2]>,
}

/// The cases on the data that the project ships.
pub fn shipped() -> BTreeMap<String, Case> {
    serde_json::from_str(include_str!("../../../tests/expected/designs.json")).unwrap()
}

/// One of R's own data sets, with its cases.
#[derive(Deserialize)]
pub struct Textbook {
    pub csv: String,
    pub cases: BTreeMap<String, Case>,
}

/// Asks R. None, with a notice, where R or a package is not installed.
pub fn textbook(name: &str) -> Option<Textbook> {
    let mut command = Command::new("Rscript");
    command.args(["scripts/expected/designs.R", name]).current_dir(env!("CARGO_MANIFEST_DIR"));
    let Some(output) = command.output().ok().filter(|output| output.status.code() != Some(PACKAGE_MISSING))
    else {
        // Unlike `eprintln!`, this is not hidden when the test passes.
        let notice = format!("skipped: {name} needs R and the packages of scripts/expected/designs.R\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        return None;
    };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(serde_json::from_slice(&output.stdout).unwrap())
}

impl Case {
    /// The complete rows of `csv` that pass the filter, with every variable an adjustment variable.
    pub fn study(&self, csv: &str) -> Study {
        let all: Vec<Row> =
            csv::Reader::from_reader(csv.as_bytes()).deserialize().map(Result::unwrap).collect();
        let is_complete = |row: &Row| self.variables.iter().all(|name| !row[name].is_empty());
        let (mut places, mut sizes) = (Vec::new(), Vec::new());
        for group in &self.groups {
            let before = places.len();
            places.extend(
                (0..all.len()).filter(|&at| all[at][&self.outcome] == *group && is_complete(&all[at])),
            );
            sizes.push(places.len() - before);
        }
        let rows: Vec<&Row> = places.iter().map(|&at| &all[at]).collect();
        let numbers = |name: &String| rows.iter().map(|row| row[name].parse().unwrap()).collect::<Vec<f64>>();
        let variable = |(name, levels): (&String, &Vec<String>)| {
            if levels.is_empty() {
                return Variable::Measurement(Measurement { name: name.clone(), values: numbers(name) });
            }
            let code = |row: &&Row| levels.iter().position(|level| *level == row[name]).unwrap() as u16;
            let codes = rows.iter().map(code).collect();
            Variable::Category(Category { name: name.clone(), levels: levels.clone(), baseline: 0, codes })
        };
        let mut study = Study::of_measurements(Vec::new(), Groups::of_sizes(sizes));
        study.adjustments = self.variables.iter().zip(&self.levels).map(variable).collect();

        let DesignColumns { counts, sets, weights, strata, clusters, filter } = &self.design;
        if let Some(counts) = counts {
            study.weights = Weights::Counts(numbers(counts));
        }
        if let Some(sets) = sets {
            study.sampling =
                Sampling::Matched(Sets::new(numbers(sets).into_iter().map(|set| set as u32).collect()));
        }
        if let Some(weights) = weights {
            study.weights = Weights::survey(&numbers(weights));
        }
        if let Some(strata) = strata {
            let first_like = |at: usize, name| all.iter().position(|row| row[name] == all[at][name]).unwrap();
            let labels = |at: usize| {
                [
                    first_like(at, strata) as u32,
                    clusters.as_ref().map_or(at, |name| first_like(at, name)) as u32,
                ]
            };
            let pooled: Vec<[u32; 2]> = places.iter().map(|&at| labels(at)).collect();
            study.sampling = Sampling::Survey(Survey::new((0..all.len()).map(labels), &pooled));
        }
        study.filtered(|row| filter.as_ref().is_none_or(|[name, value]| rows[row][name] == *value))
    }

    pub fn specification(&self, study: &Study) -> Specification {
        let forms = self.splines.iter().map(|name| (name.clone(), VariableForm::Spline)).collect();
        let terms = Basis::Linear.terms_with(study, &forms, &self.products);
        Specification { firth: self.firth, ..Specification::new(study, terms) }
    }
}
