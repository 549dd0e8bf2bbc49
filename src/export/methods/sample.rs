//! The sentences about who was studied, how they were sampled, and who was left out.

use crate::input::sample::GroupAccount;
use crate::results::analysis::Analysis;
use crate::settings::{DesignKind, DesignPart};
use crate::text::{count, counted, listed};

/// They open the paragraph.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let study = analysis.study();
    let size = |group: usize| {
        format!("{} (n = {})", analysis.group_name(group), count(analysis.sample().groups[group].used))
    };
    let mut sentences = vec![format!(
        "We fitted a semiparametric density ratio model (Voulgaraki, Kedem and Graubard 2012) to {} in {}, with {} as the reference.",
        listed(study.names(study.variables())),
        listed(analysis.groups().map(size)),
        analysis.group_name(study.reference()),
    )];
    sentences.extend(design(analysis));
    sentences.extend(restrictions(analysis));
    sentences.extend(losses(analysis));
    let new_columns = &analysis.settings.data.new_columns;
    if !new_columns.is_empty() {
        let definitions = new_columns.iter().map(|column| format!("{} as {}", column.name, column.formula));
        sentences.push(format!("We computed {}.", listed(definitions)));
    }
    sentences
}

fn design(analysis: &Analysis) -> Option<String> {
    let (study, design) = (analysis.study(), &analysis.settings.data.design);
    let columns = listed(design.used().map(|(_, column)| format!("“{column}”")));
    Some(match design.kind {
        DesignKind::Independent => return None,
        DesignKind::Matched => {
            format!(
                "The subjects were matched in {}, as given by {columns}.",
                counted(study.usable_sets().count(), "set")
            )
        }
        DesignKind::Counts | DesignKind::Table => {
            format!("The data were tabulated, with the numbers of subjects in {columns}.")
        }
        DesignKind::Survey => {
            let survey = study.survey()?;
            let strata = survey.strata();
            let clusters: usize = strata.iter().map(|stratum| stratum.clusters.len()).sum();
            let part = |part, what: String| Some(format!("{what} (“{}”)", design.column(part)?));
            let parts = [
                part(DesignPart::Weights, "sampling weights".into()),
                part(
                    DesignPart::Strata,
                    format!(
                        "{} {}",
                        count(strata.len()),
                        if strata.len() == 1 { "stratum" } else { "strata" }
                    ),
                ),
                part(DesignPart::Clusters, counted(clusters, "cluster")),
            ];
            format!(
                "The analysis allowed for the survey's {}, taking the sampling as with replacement. Subjects who were left out kept their place in the design.",
                listed(parts.into_iter().flatten())
            )
        }
    })
}

fn restrictions(analysis: &Analysis) -> Vec<String> {
    let (data, mut sentences) = (&analysis.settings.data, Vec::new());
    if !data.keep.is_empty() {
        sentences.push(format!("The analysis was restricted to rows with {}.", data.keep));
    }
    if !data.left_out.is_empty() {
        let groups = data.left_out.iter().map(|group| format!("the group “{group}”"));
        sentences.push(format!("We left out {}.", listed(groups)));
    }
    sentences
}

fn losses(analysis: &Analysis) -> Option<String> {
    let sample = analysis.sample();
    let total = |part: fn(&GroupAccount) -> usize| sample.groups.iter().map(part).sum::<usize>();
    let outside_the_design = match analysis.settings.data.design.kind {
        DesignKind::Matched => "outside a set with both a case and a control",
        DesignKind::Survey => "without a weight above zero or a place in the design",
        _ => "without a count",
    };
    let losses = [
        (sample.unlabelled, "without a group"),
        (total(|group| group.incomplete), "with a missing value in these variables"),
        (total(|group| group.unusable), outside_the_design),
    ];
    let lost = losses.iter().filter(|(subjects, _)| *subjects > 0);
    let lost = listed(lost.map(|(subjects, cause)| format!("{} {cause}", counted(*subjects, "subject"))));
    (!lost.is_empty()).then(|| format!("We excluded {lost}; nothing was imputed."))
}
