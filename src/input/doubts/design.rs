//! Signs that the rows are not independent subjects: in a file's own words, a column's name, or its values.

use std::collections::{HashMap, HashSet};

use super::repeats;
use super::scope::DoubtScope;
use crate::input::columns::MAX_GROUPS;
use crate::input::doubt::Doubt;
use crate::input::profile::{ColumnGuess, ColumnProfile};
use crate::input::proposal::Candidates;
use crate::settings::{DesignKind, DesignPart, Edit, Message, StudyDesign};
use crate::table::CellKey;
use crate::text::{counted, listed, quoted};

/// A longer file is a list of subjects, and not a table of counts.
const MOST_CELLS: usize = 5_000;
const FEWEST_SETS: usize = 10;

/// All the signs make one question, since a study has one design.
pub fn about_sampling(scope: &DoubtScope) -> Option<Doubt> {
    let (data, columns) = (scope.data, scope.columns);
    let is_chosen = |name: &str| {
        !scope.has_default_variables
            && data.in_models().chain(&data.by).any(|own| columns.spelled(own) == name)
    };
    let mut unused = Candidates { columns, profiles: scope.profiles }.free(data);
    unused.retain(|profile| !is_chosen(&profile.name));

    let mut signs = Vec::from_iter(stated_by_file(scope));
    signs.extend(DesignKind::ALL.into_iter().filter_map(|kind| named_columns(scope, &unused, kind)));
    if signs.is_empty() && data.design.kind == DesignKind::Independent {
        signs.extend(
            unused.iter().filter_map(|profile| counts(scope, profile).or_else(|| sets(scope, profile))),
        );
    }
    signs.extend(repeats::evidence(scope));
    let mut evidence = Message::new(Vec::from_iter(signs.iter().map(|sign| sign.text.as_str())).join(" "));
    for action in signs.into_iter().flat_map(|sign| sign.actions) {
        if !evidence.actions.contains(&action) {
            evidence.actions.push(action);
        }
    }
    let as_it_is = match data.design.kind {
        DesignKind::Independent => "Each row is one independent subject",
        _ => "The design is right as it is",
    };
    let as_read = Edit::Independent(true);
    (!evidence.actions.is_empty()).then(|| {
        Doubt::ask(evidence.offer(as_it_is, as_read.clone()), "How were the subjects sampled?", as_read)
    })
}

/// Whether the design is of this kind, or can become so.
fn allows(scope: &DoubtScope, kind: DesignKind) -> bool {
    [DesignKind::Independent, kind].contains(&scope.data.design.kind)
        && (kind != DesignKind::Table || scope.data.group_column.is_none())
}

fn offer_parts(message: Message, kind: DesignKind, parts: &[(DesignPart, &String)]) -> Message {
    let label = listed(parts.iter().map(|(part, name)| format!("the {} in {}", part.noun(), quoted(name))));
    let columns = parts.iter().map(|&(part, name)| (part, name.clone())).collect();
    message.offer_if(
        !parts.is_empty(),
        format!("Use {label}"),
        Edit::AddToDesign(StudyDesign { kind, columns }),
    )
}

fn stated_by_file(scope: &DoubtScope) -> Option<Message> {
    let (design, file) = (&scope.data.design, &scope.columns.files[0]);
    let stated = &file.table.stated_design;
    let parts = [
        (DesignPart::Weights, &stated.weights),
        (DesignPart::Strata, &stated.strata),
        (DesignPart::Clusters, &stated.clusters),
    ];
    let mut parts = Vec::from_iter(parts.into_iter().filter_map(|(part, name)| Some((part, name.as_ref()?))));
    parts.retain(|(part, name)| design.column(*part).is_none() && scope.columns.require(name).is_ok());
    if parts.is_empty() || !allows(scope, DesignKind::Survey) {
        return None;
    }
    let roles = listed(parts.iter().map(|(part, name)| {
        format!(
            "{} as its {}",
            quoted(name),
            if *part == DesignPart::Weights { "weights" } else { part.noun() }
        )
    }));
    let mut message = Message::new(format!("{} itself names {roles}.", file.file.name));
    if let [(DesignPart::Weights, name)] = parts[..]
        && stated.may_be_counts
        && design.kind == DesignKind::Independent
        && scope.columns.are_counts(name)
    {
        message = offer_parts(message, DesignKind::Counts, &[(DesignPart::Counts, name)]);
    }
    Some(offer_parts(message, DesignKind::Survey, &parts))
}

fn named_columns(scope: &DoubtScope, unused: &[&ColumnProfile], kind: DesignKind) -> Option<Message> {
    let open =
        kind.parts().iter().filter(|&&part| allows(scope, kind) && scope.data.design.column(part).is_none());
    let column_for =
        |&part| Some((part, &unused.iter().find(|profile| profile.look == ColumnGuess::Design(part))?.name));
    let parts: Vec<(DesignPart, &String)> = open.filter_map(column_for).collect();
    let looks =
        listed(parts.iter().map(|(part, name)| format!("{} looks like {}", quoted(name), part.noun())));
    let is_enough = !parts.is_empty() && (kind != DesignKind::Table || parts.len() == 2);
    let total = match parts[..] {
        [(DesignPart::Counts, name)] => scope.columns.numbers(name).ok().map(|counts| {
            let subjects: f64 = counts.iter().filter(|count| !count.is_nan()).sum();
            format!(
                ", by which {} stand for {}",
                counted(counts.len(), "row"),
                counted(subjects as usize, "subject")
            )
        }),
        _ => None,
    };
    is_enough
        .then(|| offer_parts(Message::new(format!("{looks}{}.", total.unwrap_or_default())), kind, &parts))
}

/// The other columns are categories, and the rows list their combinations, each once.
fn counts(scope: &DoubtScope, profile: &ColumnProfile) -> Option<Message> {
    let (columns, name) = (scope.columns, &profile.name);
    let is_number = matches!(profile.look, ColumnGuess::Measurement | ColumnGuess::Codes(_));
    if columns.rows() > MOST_CELLS || !is_number || !scope.columns.are_counts(name) {
        return None;
    }
    let mut cells: Vec<Vec<Option<u32>>> =
        (0..columns.rows()).map(|row| vec![Some(columns.origin(row).0.index as u32)]).collect();
    let mut combinations = columns.files.len();
    let is_factor = |other: &&ColumnProfile| {
        other.name != *name && other.look != ColumnGuess::Identifier && !columns.is_new(&other.name)
    };
    for other in scope.profiles.iter().filter(is_factor) {
        let labels = columns.labels(&other.name, MAX_GROUPS).ok()??;
        combinations = combinations.saturating_mul(labels.names.len());
        cells.iter_mut().zip(labels.codes).for_each(|(cell, code)| cell.push(code));
    }
    let is_table =
        combinations <= 2 * cells.len() && cells.iter().collect::<HashSet<_>>().len() == cells.len();
    let text = format!(
        "Each row is another combination of categories, as in a table, and {} may count its subjects.",
        quoted(name)
    );
    is_table.then(|| offer_parts(Message::new(text), DesignKind::Counts, &[(DesignPart::Counts, name)]))
}

/// Each case has a value of its own, which one or more controls share.
fn sets(scope: &DoubtScope, profile: &ColumnProfile) -> Option<Message> {
    let (columns, grouping, name) = (scope.columns, scope.grouping?, &profile.name);
    let [first, second] = grouping.order(scope.data).ok()?[..] else { return None };
    let [fewer, more] =
        if grouping.sizes[first] <= grouping.sizes[second] { [first, second] } else { [second, first] };
    if profile.look == ColumnGuess::Date || grouping.sizes[fewer] < FEWEST_SETS {
        return None;
    }
    let keys_of = |group: usize| {
        let keys = columns
            .in_files(name)
            .flat_map(|(file, column)| (0..file.table.rows).map(move |row| column.key_at(row)));
        keys.enumerate().filter(move |&(row, _)| grouping.holds(Some(group), row))
    };
    // A tenth may be out of place. Most columns pass that within their first rows.
    let tolerated = |rows: usize| rows / 10;
    let mut partners: HashMap<CellKey, usize> = HashMap::new();
    for (seen, (_, key)) in keys_of(fewer).enumerate() {
        partners.extend(key.map(|key| (key, 0)));
        if seen - partners.len().min(seen) > FEWEST_SETS + tolerated(seen) {
            return None;
        }
    }
    let mut strays = 0;
    for (seen, (_, key)) in keys_of(more).enumerate() {
        match key.and_then(|key| partners.get_mut(&key)) {
            Some(count) => *count += 1,
            None => strays += 1,
        }
        if strays > FEWEST_SETS + tolerated(seen) {
            return None;
        }
    }
    let complete = partners.values().filter(|&&count| count > 0).count();
    let are_sets = grouping.sizes[fewer] - complete <= tolerated(grouping.sizes[fewer])
        && strays <= tolerated(grouping.sizes[more]);
    // Two lists that are each numbered from the top share their numbers, and are not matched.
    let [last_rows, first_rows] = [
        [fewer, more].map(|group| keys_of(group).last().map(|(row, _)| row)),
        [more, fewer].map(|group| keys_of(group).next().map(|(row, _)| row)),
    ];
    let are_two_lists = (last_rows[0] < first_rows[0] || last_rows[1] < first_rows[1])
        && keys_of(fewer).zip(keys_of(more)).all(|((_, key), (_, other))| key == other);
    let text = format!(
        "The rows that share a value of {} are one case and its controls, as in matched sets.",
        quoted(name)
    );
    (are_sets && !are_two_lists)
        .then(|| offer_parts(Message::new(text), DesignKind::Matched, &[(DesignPart::Sets, name)]))
}
