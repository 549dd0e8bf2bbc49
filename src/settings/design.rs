//! How the subjects were sampled, and the columns that say so.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DesignKind {
    /// A row is one subject.
    #[default]
    Independent,
    Matched,
    /// A row stands for a number of identical subjects.
    Counts,
    /// A row has a number of cases and a number of controls, which are the two groups.
    Table,
    Survey,
}

/// What a column can say about the design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DesignPart {
    Sets,
    Counts,
    Cases,
    Controls,
    Weights,
    Strata,
    Clusters,
}

impl DesignKind {
    /// In the order of the menu.
    pub const ALL: [Self; 5] = [Self::Independent, Self::Matched, Self::Counts, Self::Table, Self::Survey];

    /// Its name in menus and tables.
    pub fn label(self) -> &'static str {
        match self {
            Self::Independent => "Independent subjects",
            Self::Matched => "Matched sets",
            Self::Counts => "Rows with counts",
            Self::Table => "Table of cases and controls",
            Self::Survey => "Survey with weights",
        }
    }

    /// What is wrong with the complete rows that this design cannot use.
    pub fn why_unusable(self) -> &'static str {
        match self {
            Self::Matched => "in a matched set that lacks a case or a control",
            Self::Survey => "with no positive weight, stratum or cluster",
            Self::Independent | Self::Counts | Self::Table => "without a count",
        }
    }

    /// The columns that this design can be given.
    pub fn parts(self) -> &'static [DesignPart] {
        match self {
            Self::Independent => &[],
            Self::Matched => &[DesignPart::Sets],
            Self::Counts => &[DesignPart::Counts],
            Self::Table => &[DesignPart::Cases, DesignPart::Controls],
            Self::Survey => &[DesignPart::Weights, DesignPart::Strata, DesignPart::Clusters],
        }
    }
}

impl DesignPart {
    /// A survey is often adjusted for what it was stratified by.
    pub fn can_be_variable(self) -> bool {
        self == Self::Strata
    }

    /// What the column holds.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Sets => "matched sets",
            Self::Counts => "counts",
            Self::Cases => "counts of cases",
            Self::Controls => "counts of controls",
            Self::Weights => "sampling weights",
            Self::Strata => "strata",
            Self::Clusters => "clusters",
        }
    }

    /// Whether the column holds amounts, and not labels.
    pub fn is_amount(self) -> bool {
        matches!(self, Self::Counts | Self::Cases | Self::Controls | Self::Weights)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StudyDesign {
    pub kind: DesignKind,
    /// Only those of the kind's own parts count.
    pub columns: BTreeMap<DesignPart, String>,
}

impl StudyDesign {
    /// The column chosen for a part. One left from another kind of design does not count.
    pub fn column(&self, part: DesignPart) -> Option<&String> {
        self.columns.get(&part).filter(|_| self.kind.parts().contains(&part))
    }

    /// Each column in use, with its part.
    pub fn used(&self) -> impl Iterator<Item = (DesignPart, &String)> {
        self.kind.parts().iter().filter_map(|&part| Some((part, self.column(part)?)))
    }

    /// What one row of the files is.
    pub fn row_noun(&self) -> &'static str {
        if self.has_counts() { "row" } else { "subject" }
    }

    /// Whether a row stands for a number of subjects.
    pub fn has_counts(&self) -> bool {
        matches!(self.kind, DesignKind::Counts | DesignKind::Table)
    }

    /// A part that still needs its column. A survey can do with any one of its three.
    pub fn lacking(&self) -> Option<DesignPart> {
        let is_enough = self.kind == DesignKind::Survey && self.used().next().is_some();
        self.kind.parts().iter().copied().find(|&part| !is_enough && self.column(part).is_none())
    }
}
