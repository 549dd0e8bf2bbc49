//! Why the model cannot be fitted, in the user's own names, with a way on.

use super::formula::{quoted_label, written_name};
use super::grouping::group_name;
use super::sample::{GroupAccount, Sample};
use crate::model::error::{EmptyCell, FitError};
use crate::model::study::Study;
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::numeric::summary::Location;
use crate::settings::{DesignPart, Edit, Field, Message, Role, Scalar, Settings, StudyDesign};
use crate::text::{count, counted, exact, listed, some_of};

/// Quoted, for a message.
fn term_list(terms: &[Term], study: &Study) -> String {
    some_of(terms.iter().map(|term| term.named(study).label()))
}

/// A fit that was tried and failed.
pub struct Refusal<'a> {
    pub sample: &'a Sample,
    pub settings: &'a Settings,
    pub terms: &'a [Term],
}

impl Refusal<'_> {
    /// Says in the study's own names why the fit failed, and offers the changes that might let it through.
    pub fn explain(&self, error: &FitError) -> Message {
        let is_plain =
            matches!(self.settings.basis, Basis::Auto | Basis::Linear) && self.settings.forms.is_empty();
        let is_infinite =
            matches!(error, FitError::EmptyCells(_) | FitError::Separated { .. } | FitError::NoConvergence);
        let can_penalise = is_infinite && !self.settings.firth && !self.sample.study.has_design();
        let mut message = self.cause(error).offer_if(
            can_penalise,
            "Use Firth's penalty",
            Edit::switch(Scalar::Firth, true),
        );
        if can_penalise {
            message.text += " Or use Firth's penalty, which keeps every estimate finite.";
        }
        message.offer_if(!is_plain, "Use the linear basis", Edit::Basis(Basis::Linear))
    }

    fn cause(&self, error: &FitError) -> Message {
        let study = &self.sample.study;
        let list = |terms: &[Term]| term_list(terms, study);
        match error {
            FitError::NoTerms => {
                Message::new("The tilt has no term of these variables. Choose at least one.")
            }
            FitError::TooManyColumns { columns, limit } => Message::new(format!(
                "The tilt has {columns} terms, and with this many groups and subjects the limit is {limit}. Use fewer variables or a smaller basis."
            )),
            FitError::SmallGroup { group, rows } => self.small_group(*group, *rows),
            FitError::FewRows { rows, columns } => {
                let text = format!(
                    "There are too few subjects: {rows} cannot determine an intercept and {} ({}). Add subjects, or use fewer variables or terms.",
                    counted(*columns, "term"),
                    list(self.terms),
                );
                self.with_losses(Message::new(text), "The groups", &self.sample.groups)
            }
            FitError::Constant(term) => {
                let text = format!(
                    "{} is constant: it has the same value for every subject, so its effect cannot be estimated. Leave it out.",
                    list(&[*term])
                );
                self.offer_to_drop(Message::new(text), *term)
            }
            FitError::Magnitude { variable } => {
                let text = format!(
                    "“{}” is out of range: its values must be below 1e24, and vary by more than 1e−18. Change its units.",
                    study.name(*variable)
                );
                self.offer_to_drop(Message::new(text), Term::Linear(*variable))
            }
            FitError::Domain { term, row } => {
                let variable = *term.variables()[0];
                let text = format!(
                    "{} does not exist where “{}” is {}, as it is in data row {} ({}). Use another basis, or keep only rows above zero.",
                    list(&[*term]),
                    study.name(variable),
                    exact(study.column(variable)[*row]),
                    self.sample.file_rows[*row],
                    self.name(study.group_of(*row)),
                );
                self.offer_to_drop(Message::new(text), *term)
            }
            FitError::Collinear { term, with } => {
                let text = format!(
                    "{} is collinear with {}: it adds no information, so no estimate is unique. Leave one out.",
                    list(&[*term]),
                    if with.is_empty() { "the intercept".into() } else { list(with) },
                );
                self.offer_to_drop(Message::new(text), *term)
            }
            FitError::EmptyCells(cells) => self.empty_cells(cells),
            FitError::Separated { terms, pairs, wholly } => self.separated(terms, pairs, *wholly),
            FitError::FirthWithDesign => Message::new(
                "Firth's penalty is defined for independent subjects, and not for matched sets or a survey.",
            )
            .offer("Fit without it", Edit::switch(Scalar::Firth, false)),
            FitError::SetsNeedTwoGroups { groups } => {
                let message = Message::new(format!(
                    "Matched sets compare two groups, and there are {groups}. Leave the others out."
                ));
                study.cases().fold(message, |message, group| self.offer_to_leave_out(message, group))
            }
            FitError::WeightedSets => Message::new("Matched sets cannot have counts or weights."),
            FitError::NoUsableSet { sets } => Message::new(format!(
                "None of the {} has both a case and a control.",
                counted(*sets, "matched set")
            )),
            FitError::LargeSet { set, cases, controls, limit } => Message::new(format!(
                "The set “{}” has {} and {}, and their product may be {} at most. Sets this large need no matching: adjust for their column instead.",
                self.sample.design_names[*set as usize],
                counted(*cases, "case"),
                counted(*controls, "control"),
                count(*limit),
            )),
            FitError::OnlyMatchedTerms(terms) => Message::new(format!(
                "No variable differs within a matched set: {} must have been matched on, and so can have no odds ratio. Add a variable that was not.",
                list(terms)
            )),
            FitError::PartlyMatched(term) => {
                let text = format!(
                    "{} differs too little within the matched sets for all its odds ratios, as when some of its levels were matched on. Merge those levels, or leave it out.",
                    list(&[*term])
                );
                self.offer_to_drop(Message::new(text), *term)
            }
            FitError::LoneClusters { strata } => self.lone_clusters(strata),
            FitError::FewDegrees { degrees, slopes } => Message::new(format!(
                "The survey has {degrees} degrees of freedom (its clusters minus its strata), which is too few for {}. Use fewer variables or terms.",
                counted(*slopes, "coefficient")
            )),
            FitError::NoConvergence => self.far_row().unwrap_or_else(|| Message::new(format!(
                "The fit did not converge: on {} the groups are all but separated, or the terms all but collinear. Use fewer variables or terms.",
                list(self.terms),
            ))),
        }
    }

    /// A value so far from the rest that it can stall the fit.
    fn far_row(&self) -> Option<Message> {
        let study = &self.sample.study;
        study.variables().find_map(|variable| {
            let values = &study.measurement(variable)?.values;
            let location = Location::of(values);
            let row = values.iter().position(|&value| location.is_far(value))?;
            let text = format!(
                "The fit did not converge, and “{}” is {} in data row {} ({}), far from all other values. Correct that value, or declare it missing.",
                study.name(variable),
                exact(values[row]),
                self.sample.file_rows[row],
                self.name(study.group_of(row)),
            );
            Some(self.offer_to_drop(Message::new(text), Term::Linear(variable)))
        })
    }

    fn name(&self, group: usize) -> String {
        group_name(&self.sample.groups[group].key, &self.settings.data)
    }

    fn small_group(&self, group: usize, rows: usize) -> Message {
        let text = format!(
            "The group “{}” has {}, and needs at least 2.",
            self.name(group),
            counted(rows, "complete subject")
        );
        let message = self.offer_to_leave_out(Message::new(text), group);
        self.with_losses(message, "It", &self.sample.groups[group..=group])
    }

    /// Adds how `who`, the groups with these `accounts`, lost rows, and the ways to get them back.
    fn with_losses(&self, mut message: Message, who: &str, accounts: &[GroupAccount]) -> Message {
        const NOTES: usize = 2;
        let study = &self.sample.study;
        let total = |count: &dyn Fn(&GroupAccount) -> usize| accounts.iter().map(count).sum::<usize>();
        let missing = |variable: usize| total(&|account| account.missing[variable]);
        let (incomplete, filtered) =
            (total(&|account| account.incomplete), total(&|account| account.filtered));
        let lacking: Vec<usize> = study.variables().filter(|&variable| missing(variable) > 0).collect();
        let worst = lacking.iter().copied().max_by_key(|&variable| missing(variable));
        if let Some(worst) = worst {
            let names = some_of(lacking.iter().map(|&variable| study.name(variable)));
            message.text +=
                &format!(" {who} lost {} to a missing value, in {names}.", counted(incomplete, "row"));
            for note in self.sample.reader_notes[worst].iter().take(NOTES) {
                message.text += &format!(" {note}");
            }
        }
        if filtered > 0 {
            message.text += &format!(" {who} lost {} to the filter.", counted(filtered, "row"));
        }
        let unusable = total(&|account| account.unusable);
        if unusable > 0 {
            let rows = counted(unusable, "row");
            message.text +=
                &format!(" {who} lost {rows} for lacking a weight, a count, or a set, stratum or cluster.");
        }
        if self.sample.unlabelled > 0 {
            message.text +=
                &format!(" Left out for having no group: {}.", counted(self.sample.unlabelled, "row"));
        }
        message =
            message.offer_if(filtered > 0, "Remove the filter", Edit::Enter(Field::Keep, String::new()));
        match worst {
            Some(worst) => self.offer_to_drop(message, Term::Linear(worst)),
            None => message,
        }
    }

    fn lone_clusters(&self, strata: &[u32]) -> Message {
        let mut design: StudyDesign = self.settings.data.design.clone();
        let Some(column) = design.columns.remove(&DesignPart::Strata) else {
            return Message::new("The survey has only one cluster, which gives no variance.");
        };
        let names = some_of(strata.iter().map(|&stratum| &self.sample.design_names[stratum as usize]));
        // Cluster numbers repeat from stratum to stratum, so dropping the strata alone would merge clusters.
        let can_drop_strata = design.column(DesignPart::Clusters).is_none();
        Message::new(format!(
            "In “{column}”, only one cluster was sampled from {names}, which gives no variance. Join such a stratum to a like one, as a cluster of its own, or leave its rows out."
        ))
        .offer("Leave those rows out", Edit::Enter(Field::Keep, self.without_strata(&column, strata)))
        .offer_if(can_drop_strata, "Ignore the strata", Edit::Design(design))
    }

    /// The conditions on rows, with more that leave out these `strata`.
    fn without_strata(&self, column: &str, strata: &[u32]) -> String {
        let data = &self.settings.data;
        // Each file may have strata of its own, and these are named as the files name them.
        let needs_original = data.study_files().count() > 1 || data.levels.contains_key(column);
        let name = written_name(column);
        let name = if needs_original { format!("original({name})") } else { name };
        let unequal = |&stratum: &u32| match &self.sample.design_names[stratum as usize] {
            label if label.bytes().all(|byte| byte.is_ascii_digit()) => format!("{name} != {label}"),
            label => format!("{name} != {}", quoted_label(label)),
        };
        let kept = Some(data.keep.clone()).filter(|keep| !keep.is_empty());
        // A comma binds less tightly than any `or` before it.
        Vec::from_iter(kept.into_iter().chain(strata.iter().map(unequal))).join(", ")
    }

    /// The same where the counts were given all the same, and the other odds ratios if the fit `has_others`.
    pub fn explain_limit(&self, error: &FitError, has_others: bool) -> Message {
        let cause = match error {
            FitError::EmptyCells(cells) => format!("There is no subject {}", self.places(cells)),
            FitError::Separated { terms, .. } => {
                format!(
                    "The cases and the controls differ in {} in only one direction",
                    term_list(terms, &self.sample.study)
                )
            }
            other => return self.explain(other),
        };
        let can_penalise = !self.settings.firth && !self.sample.study.has_design();
        let others =
            if has_others { "The other odds ratios stand." } else { "The model gives no other odds ratio." };
        let message = Message::new(format!(
            "{cause}, so an odds ratio there is zero, infinite or unknown, and the tilt has no estimate. {others}"
        ))
        .offer_if(can_penalise, "Use Firth's penalty", Edit::switch(Scalar::Firth, true));
        match error {
            FitError::EmptyCells(cells) if cells[0].group != self.sample.study.reference() => {
                self.offer_to_leave_out(message, cells[0].group)
            }
            _ => message,
        }
    }

    /// Such as "in Controls where “site” is “north”". A cell that every group lacks names none.
    fn places(&self, cells: &[EmptyCell]) -> String {
        const NAMED: usize = 3;
        let study = &self.sample.study;
        let level = |&(variable, level): &(usize, u16)| {
            let category = study.category(variable).expect("only a category has levels");
            format!("“{}” is “{}”", category.name, category.levels[usize::from(level)])
        };
        let place = |cell: &EmptyCell| {
            let levels = listed(cell.levels.iter().map(level));
            match cells.iter().filter(|other| other.levels == cell.levels).count() < study.groups().len() {
                true => Some(format!("in {} where {levels}", self.name(cell.group))),
                false => (cell.group == 0).then(|| format!("where {levels}")),
            }
        };
        let mut places = Vec::from_iter(cells.iter().filter_map(place));
        let more = places.split_off(NAMED.min(places.len())).len();
        listed(places.into_iter().chain((more > 0).then(|| format!("in {} more", counted(more, "cell")))))
    }

    fn empty_cells(&self, cells: &[EmptyCell]) -> Message {
        let text = format!(
            "No finite estimate exists, because of an empty cell: there is no subject {}. Merge that level with another, or leave out the variable.",
            self.places(cells),
        );
        let term = match cells[0].levels[..] {
            [(first, _), (second, _)] => Term::Product(first, second),
            _ => Term::Linear(cells[0].levels[0].0),
        };
        self.offer_to_drop(Message::new(text), term)
    }

    fn separated(&self, terms: &[Term], pairs: &[[usize; 2]], wholly: bool) -> Message {
        let mut message = Message::new(format!(
            "No finite estimate exists, because the groups are separated: {} {} {} {}. The model needs groups that overlap. Leave out a variable{}.",
            term_list(terms, &self.sample.study),
            if terms.len() == 1 { "divides" } else { "together divide" },
            listed(pairs.iter().map(|&[a, b]| format!("{} from {}", self.name(a), self.name(b)))),
            if wholly { "completely" } else { "except for ties on the boundary" },
            if self.sample.groups.len() > 2 { " or a group" } else { "" },
        ));
        for &term in terms {
            message = self.offer_to_drop(message, term);
        }
        for group in self.sample.study.groups().filter(|group| pairs.iter().all(|pair| pair.contains(group)))
        {
            message = self.offer_to_leave_out(message, group);
        }
        message
    }

    fn offer_to_leave_out(&self, message: Message, group: usize) -> Message {
        let edit = Edit::Include(self.sample.groups[group].key.clone(), false);
        message.offer_if(self.sample.groups.len() > 2, format!("Leave out {}", self.name(group)), edit)
    }

    /// A linear term goes with its variable; any other goes alone.
    fn offer_to_drop(&self, message: Message, term: Term) -> Message {
        let study = &self.sample.study;
        match term.named(study) {
            Term::Linear(name) => {
                let is_possible = study.variables().len() > 1 && self.settings.data.simulation.is_none();
                message.offer_if(is_possible, format!("Leave out {name}"), Edit::Role(name, Role::Unused))
            }
            term => {
                let current = self.terms.iter().map(|term| term.named(study)).collect();
                message
                    .offer(format!("Drop the term {}", term.label()), Edit::Term { term, on: false, current })
            }
        }
    }
}
