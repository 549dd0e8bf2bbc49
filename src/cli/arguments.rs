//! The command line's flags.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches, Parser, Subcommand};

use crate::settings::{Scalar, Settings};

/// The density ratio model of Voulgaraki, Kedem and Graubard (2012), for case-control data.
#[derive(Parser)]
#[command(name = "tiltlab", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

/// The subcommands of `tiltlab`. The comments on its variants and flags are the help text.
#[derive(Subcommand)]
pub enum Command {
    /// Fit the model to data files
    Fit(Box<FitFlags>),
    /// Show how a file is read
    Read {
        /// Text, a workbook, or an SPSS, Stata or SAS file
        file: PathBuf,
        /// The sheet of a workbook
        #[arg(long, value_name = "NAME")]
        sheet: Option<String>,
        /// Override a guess, such as decimal=comma
        #[arg(long, value_name = "KEY=VALUE")]
        read: Vec<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Repeat one of the paper's simulations
    Simulate {
        /// Which of the four
        #[arg(value_parser = clap::value_parser!(u8).range(1..=4), value_name = "1|2|3|4")]
        number: u8,
        /// How many samples to draw
        #[arg(long, default_value_t = 100, value_name = "N")]
        runs: usize,
        /// The seed of the random draws
        #[arg(long, default_value_t = 1, value_name = "S")]
        seed: u64,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Run a saved analysis
    Run(Box<RunFlags>),
}

impl Command {
    /// Those of a command that analyses data.
    pub fn outputs(&self) -> Option<&Outputs> {
        match self {
            Self::Fit(fit) => Some(&fit.outputs),
            Self::Run(run) => Some(&run.outputs),
            Self::Read { .. } | Self::Simulate { .. } => None,
        }
    }
}

#[derive(Args)]
pub struct RunFlags {
    /// A file from --save, or from the page's Export
    pub saved: PathBuf,
    /// Its data, if it was saved without. By default, the files of the saved names beside it
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub answers: AnswerFlags,
    #[command(flatten)]
    pub outputs: Outputs,
}

/// The flags of `tiltlab fit` that say what to analyse.
#[derive(Args)]
pub struct FitFlags {
    /// One file for each group, with the controls last. With --group or --table, files that hold every group
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// How many of the last files are controls
    #[arg(long, default_value_t = 1, value_name = "N")]
    pub controls: usize,
    /// What to adjust for. A measured exposure's curves run along the first two measurements among them
    #[arg(long, value_name = "Z1,Z2", allow_hyphen_values = true)]
    pub adjust: Vec<String>,
    /// Compute a new column, such as bmi "weight / (height / 100)^2"
    #[arg(long, num_args = 2, value_names = ["NAME", "FORMULA"], allow_hyphen_values = true)]
    pub column: Vec<String>,
    /// The column of case status, which names each subject's group
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub group: Option<String>,
    /// Leave a group out
    #[arg(long, value_name = "GROUP", allow_hyphen_values = true)]
    pub leave_out: Vec<String>,
    /// Rename a group
    #[arg(long, num_args = 2, value_names = ["GROUP", "NAME"], allow_hyphen_values = true)]
    pub name: Vec<String>,
    /// State a variable's unit
    #[arg(long, num_args = 2, value_names = ["VARIABLE", "UNIT"], allow_hyphen_values = true)]
    pub unit: Vec<String>,
    /// What tables, figures and warnings call a column
    #[arg(long, num_args = 2, value_names = ["COLUMN", "LABEL"], allow_hyphen_values = true)]
    pub label: Vec<String>,
    /// The sheet of every workbook
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Override a guess in every file, such as decimal=comma
    #[arg(long, value_name = "KEY=VALUE")]
    pub read: Vec<String>,
    /// How much to smooth: amise, cv, cv-simple, held-out, or a number for each variable. Give numbers once, or once for each group
    #[arg(long, value_name = "RULE|H1,H2,HY", allow_hyphen_values = true)]
    pub bandwidth: Vec<String>,
    /// One bandwidth for all variables
    #[arg(long)]
    pub common: bool,
    /// One group's own rule, such as cv, or cv,common for one bandwidth
    #[arg(long, num_args = 2, value_names = ["GROUP", "RULE"], allow_hyphen_values = true)]
    pub rule: Vec<String>,
    /// Set one bandwidth by hand, and leave the others to the rule
    #[arg(long, num_args = 3, value_names = ["GROUP", "VARIABLE", "H"], allow_hyphen_values = true)]
    pub fix: Vec<String>,
    /// Give all groups the geometric means of their bandwidths
    #[arg(long)]
    pub link: bool,
    /// The model's terms: auto (the simplest of linear, spline and flexible that fits), linear, quadratic, log, spline,
    /// flexible, crossing (adds each x*y) or second-order (all squares and products)
    #[arg(long, default_value = "auto")]
    pub basis: String,
    /// The tilt's terms, from x, x^2, log(x), sqrt(x), spline(x), x*y, bend(y), bend(x)*y and curve(x)*category
    #[arg(long, conflicts_with = "basis", allow_hyphen_values = true)]
    pub terms: Option<String>,
    /// One measurement's form, whatever the basis: linear, log, quadratic or spline
    #[arg(long, num_args = 2, value_names = ["VARIABLE", "FORM"], allow_hyphen_values = true)]
    pub form: Vec<String>,
    /// Add an interaction between two variables
    #[arg(long, num_args = 2, value_names = ["VARIABLE", "VARIABLE"], allow_hyphen_values = true)]
    pub product: Vec<String>,
    /// The increase that a measurement's odds ratio is given for: a number, or SD [default: a round one, and 1 in the JSON]
    #[arg(long, num_args = 2, value_names = ["VARIABLE", "STEP"], allow_hyphen_values = true)]
    pub per: Vec<String>,
    #[command(flatten)]
    pub scalars: ScalarFlags,
    /// Run this many bootstrap samples, for the goodness-of-fit test, bands and CIs
    #[arg(long, value_name = "DRAWS")]
    pub bootstrap: Option<usize>,
    /// The covariate along which curves run [default: the last]
    #[arg(long, value_name = "COVARIATE", allow_hyphen_values = true)]
    pub along: Option<String>,
    /// Where curves hold a covariate or a measured adjustment variable [default: its median]
    #[arg(long, num_args = 2, value_names = ["VARIABLE", "VALUE"], allow_hyphen_values = true)]
    pub hold: Vec<String>,
    /// Draw curves for one level of a category
    #[arg(long, num_args = 2, value_names = ["COLUMN", "LEVEL"], allow_hyphen_values = true, action = ArgAction::Set)]
    pub at_level: Vec<String>,
    /// Bounds of a joint probability, such as "age <= 40, 170 < height <= 180"
    #[arg(long = "box", value_name = "BOUNDS", allow_hyphen_values = true)]
    pub boxes: Vec<String>,
    #[command(flatten)]
    pub answers: AnswerFlags,
    #[command(flatten)]
    pub outputs: Outputs,
}

/// The flags that can answer a question. A saved analysis takes them too, since new data can raise one.
#[derive(Args)]
pub struct AnswerFlags {
    /// What the study asks about. Each of several gets its own model, on the subjects with complete data for it
    #[arg(long, value_name = "E1,E2", allow_hyphen_values = true)]
    pub exposure: Vec<String>,
    /// Also give the exposure's odds ratio in each level of this column
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub by: Option<String>,
    /// Covariates, then the response [default: the files' measurements, if they hold at most three and nothing else]
    #[arg(long, value_name = "X1,X2,Y", allow_hyphen_values = true)]
    pub vars: Option<String>,
    /// The reference group, or the file that holds the controls
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub reference: Option<String>,
    /// Include only some subjects, such as "sex = Male, age >= 40"
    #[arg(long, value_name = "CONDITIONS", allow_hyphen_values = true)]
    pub keep: Option<String>,
    /// Override a guess, or answer a question, about the Nth file
    #[arg(long, num_args = 3, value_names = ["N", "KEY", "VALUE"], allow_hyphen_values = true)]
    pub read_file: Vec<String>,
    /// In the Nth file, take a variable from a column of another name
    #[arg(long, num_args = 3, value_names = ["N", "VARIABLE", "COLUMN"], allow_hyphen_values = true)]
    pub pair: Vec<String>,
    #[command(flatten)]
    pub categories: CategoryFlags,
    #[command(flatten)]
    pub design: DesignFlags,
}

/// The flags that tell categories from measurements, and arrange their levels.
#[derive(Args)]
#[command(next_help_heading = "Categories")]
pub struct CategoryFlags {
    /// Variables whose numbers are codes. Text is a category without this
    #[arg(long, value_name = "C1,C2", allow_hyphen_values = true)]
    pub categorical: Vec<String>,
    /// Variables whose numbers are measurements, though they look like codes
    #[arg(long, value_name = "X1,X2", allow_hyphen_values = true)]
    pub numeric: Vec<String>,
    /// The reference level, which the others are compared with [default: one such as no or never, or else the first]
    #[arg(long, num_args = 2, value_names = ["COLUMN", "LEVEL"], allow_hyphen_values = true)]
    pub baseline: Vec<String>,
    /// The levels that come first
    #[arg(long, num_args = 2, value_names = ["COLUMN", "L1,L2"], allow_hyphen_values = true)]
    pub order: Vec<String>,
    /// Rename a level. Levels that get the same name are merged
    #[arg(long, num_args = 3, value_names = ["COLUMN", "LEVEL", "NAME"], allow_hyphen_values = true)]
    pub level: Vec<String>,
}

/// The flags that say how rows were sampled.
#[derive(Args)]
#[command(next_help_heading = "Design")]
pub struct DesignFlags {
    /// The column that names each row's matched set
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub matched: Option<String>,
    /// The column that says how many subjects a row stands for
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub counts: Option<String>,
    /// In place of --group, the columns that count each row's cases and controls
    #[arg(long, num_args = 2, value_names = ["CASES", "CONTROLS"], allow_hyphen_values = true, action = ArgAction::Set)]
    pub table: Vec<String>,
    /// A survey's sampling weights
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub weights: Option<String>,
    /// A survey's strata
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub strata: Option<String>,
    /// A survey's clusters, numbered within strata
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub clusters: Option<String>,
    /// The rows are independent subjects, apart from what the flags above say
    #[arg(long)]
    pub independent: bool,
}

/// The flags that say what to print and which files to write.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Outputs {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Add held-out errors to the tables and the report
    #[arg(long)]
    pub held_out: bool,
    /// Write the report, as HTML
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Put individuals' values in the report: dots in plots, residuals, predictions at the rows, and cells in warnings
    #[arg(long, requires = "report")]
    pub individuals: bool,
    /// Write the methods paragraph and its references, as text
    #[arg(long, value_name = "FILE")]
    pub methods: Option<PathBuf>,
    /// Write each subject's masses, fitted values and residuals, as CSV
    #[arg(long, value_name = "FILE")]
    pub rows: Option<PathBuf>,
    /// Write the rows with decimal commas and semicolons, for an Excel that expects them
    #[arg(long, requires = "rows")]
    pub decimal_comma: bool,
    /// Write an R script that repeats the analysis from the file of --rows, or else from tiltlab-rows.csv
    #[arg(long, value_name = "FILE")]
    pub r_script: Option<PathBuf>,
    /// Save the analysis with its data
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Replace files that Tiltlab did not write. A file that the command reads is never replaced
    #[arg(long)]
    pub overwrite: bool,
}

/// The flags that [`Scalar`] declares. Each that was given has its setting, its name and its text.
pub struct ScalarFlags(pub Vec<(Scalar, &'static str, String)>);

impl Args for ScalarFlags {
    fn augment_args(mut command: clap::Command) -> clap::Command {
        for scalar in Scalar::ALL {
            let Some((flag, help)) = scalar.entry().flag else { continue };
            let argument = Arg::new(flag).long(flag);
            command = command.arg(if scalar.is_switch() {
                argument.help(help).action(ArgAction::SetTrue)
            } else {
                let default = scalar.get(&Settings::default());
                argument
                    .help(if default.is_empty() {
                        help.into()
                    } else {
                        format!("{help} [default: {default}]")
                    })
                    .allow_hyphen_values(true)
            });
        }
        command
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ScalarFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |scalar: Scalar| {
            let (flag, _) = scalar.entry().flag?;
            let text = if scalar.is_switch() {
                Scalar::switch_text(matches.get_flag(flag))
            } else {
                matches.get_one::<String>(flag)?
            };
            Some((scalar, flag, text.to_owned()))
        };
        Ok(Self(Scalar::ALL.into_iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}
