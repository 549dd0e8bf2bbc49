//! What each command does.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use super::arguments::{Arguments, Command, Outputs, RunFlags};
use super::files::{absent_data, load, read_options, unreadable};
use super::messages::{Stop, question_text, questions_json, with_flags};
use super::outputs::{OutputFiles, OutputKind};
use super::{answers, flags, read};
use crate::analysis::jobs::JobKind;
use crate::engine::Engine;
use crate::engine::threads::finish;
use crate::export::tables::{self, printable};
use crate::export::{self, ROWS_FILE, SpreadsheetDialect, json, saved};
use crate::input::migration::{MIGRATION_REMARK, migrated};
use crate::report::Card;
use crate::settings::{Settings, examples};
use crate::views;

/// The exit status of a command that needs an answer.
const ASKED: u8 = 3;

/// Runs the `tiltlab` command with the process's arguments. An error is one line on standard error.
pub fn run_command_line() -> ExitCode {
    let command = Arguments::parse().command;
    let wants_json = command.outputs().is_some_and(|outputs| outputs.json);
    match run(command).and_then(|output| Ok(print(&output)?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Stop::Failed(cause)) => {
            eprintln!("tiltlab: {}", printable(&cause));
            ExitCode::FAILURE
        }
        Err(Stop::Asked(questions)) => {
            questions.iter().for_each(|question| eprint!("{}", question_text(question)));
            eprintln!(
                "There are no results until each question is answered. Add the flags of one answer to each, and run the command again."
            );
            if wants_json {
                _ = print(format!("{}\n", questions_json(&questions)).as_bytes());
            }
            ASKED.into()
        }
    }
}

fn print(output: &[u8]) -> Result<(), String> {
    match std::io::stdout().write_all(output) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("The output could not be written: {error}."))
        }
        _ => Ok(()),
    }
}

fn run(command: Command) -> Result<Vec<u8>, Stop> {
    let mut engine = Engine::default();
    match command {
        Command::Fit(fit) => {
            let files = OutputFiles::check(&fit.outputs, &fit.files, None)?;
            let settings = flags::settings(&fit, &mut engine)?;
            Ok(analyse(&mut engine, &settings, &fit.outputs, files)?)
        }
        Command::Run(run) => {
            let (settings, files) = reopen(&mut engine, &run)?;
            Ok(analyse(&mut engine, &settings, &run.outputs, files)?)
        }
        Command::Read { file, sheet, read, json } => {
            Ok(read::describe(&file, &read_options(sheet.as_deref(), &read)?, json)?)
        }
        Command::Simulate { number, runs, seed, json } => {
            let number = usize::from(number);
            let settings = Settings { runs, seed, ..examples::simulation(number).unwrap_or_default() };
            finish(&mut engine, &settings, &[JobKind::PaperTables(number)])?;
            let analysis = engine.analysis(&settings)?;
            Ok(if json {
                format!("{}\n", json::simulation(&analysis, number))
            } else {
                text(&views::paper_cards(&analysis, &[number]))
            }
            .into())
        }
    }
}

fn reopen(engine: &mut Engine, run: &RunFlags) -> Result<(Settings, OutputFiles), Stop> {
    // It holds several files as base64, so the limit on one data file does not apply.
    let bytes = std::fs::read(&run.saved).map_err(|error| unreadable(&run.saved, &error))?;
    let mut settings = saved::open(engine, &run.saved.display().to_string(), &bytes)?;
    let (places, paths): (Vec<_>, Vec<_>) =
        absent_data(&settings, &run.saved, &run.files)?.into_iter().unzip();
    let files = OutputFiles::check(&run.outputs, &paths, Some(&run.saved))?;
    for (place, path) in places.into_iter().zip(&paths) {
        settings.data.files[place].content = Some(engine.input.files.add(load(path)?));
    }
    if let Some(migrated) = migrated(&mut engine.input, &settings, &mut |_, _| {}) {
        settings = migrated.settings;
        migrated.has_old_guesses.then(|| eprintln!("tiltlab: {MIGRATION_REMARK}"));
    }
    answers::set(&run.answers, &[], &mut settings, engine)?;
    engine.input.run(&settings, &mut |_, _| {}).1?;
    Ok((settings, files))
}

fn analyse(
    engine: &mut Engine,
    settings: &Settings,
    outputs: &Outputs,
    files: OutputFiles,
) -> Result<Vec<u8>, String> {
    let extra = Vec::from_iter(outputs.held_out.then_some(JobKind::HeldOut));
    finish(engine, settings, &extra).map_err(with_flags)?;
    let mut saved = files.has(OutputKind::Saved).then(|| saved::save(engine, settings, true));
    let analysis = engine.analysis(settings).map_err(with_flags)?;
    if settings.data.by.is_some() && analysis.exposure().is_none() {
        return Err(
            "--by gives an exposure's odds ratio in each stratum. Name the exposure with --exposure.".into(),
        );
    }
    let output = if outputs.json {
        json::document(&analysis)
    } else {
        let cards = views::essentials(&analysis.for_export());
        let warnings: String = views::warnings(&analysis, &cards)
            .into_iter()
            .map(|warning| format!("Warning: {}\n", printable(&with_flags(warning))))
            .collect();
        (text(&cards) + &warnings).into()
    };
    let rows_file = outputs.rows.as_ref().and_then(|path| path.file_name());
    let rows_file = rows_file.map_or(ROWS_FILE.into(), |name| name.to_string_lossy());
    files.write(|kind| match kind {
        OutputKind::Saved => saved.take().unwrap_or_default(),
        OutputKind::Report => {
            export::html::report(&export::written_report(&analysis, outputs.individuals)).into()
        }
        OutputKind::Methods => with_references(&export::methods(&analysis)).into(),
        OutputKind::Rows => export::rows(&analysis, SpreadsheetDialect::comma_if(outputs.decimal_comma)),
        OutputKind::RScript => export::r_script(&analysis, &rows_file).into(),
    })?;
    Ok(output)
}

fn with_references(paragraph: &str) -> String {
    let references: String = export::references(paragraph).map(|source| source.text() + "\n").collect();
    format!("{paragraph}\n\n{references}")
}

fn text(cards: &[Card]) -> String {
    let card = |card: &Card| {
        let line = |text: &String| format!("  {}\n", printable(text));
        let findings: String = card.findings.iter().map(|finding| line(&finding.text)).collect();
        let sheets: String = card.tables.iter().map(|sheet| tables::text(&sheet.without_buttons())).collect();
        format!(
            "{}\n{findings}{sheets}{}\n",
            printable(&card.title),
            card.notes.iter().map(line).collect::<String>()
        )
    };
    cards.iter().map(card).collect()
}
