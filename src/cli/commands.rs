//! What each command does.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use super::arguments::{Arguments, Command, Outputs};
use super::files::{read_options, supply_data, unreadable};
use super::messages::with_flags;
use super::{flags, read};
use crate::export::tables::{self, printable};
use crate::export::{self, ROWS_FILE, SpreadsheetDialect, json, saved};
use crate::report::Card;
use crate::results::engine::Engine;
use crate::results::jobs::JobKind;
use crate::results::threads::finish;
use crate::settings::{Settings, examples};
use crate::views;

/// Runs the `tiltlab` command with the process's arguments. An error is one line on standard error.
pub fn run_command_line() -> ExitCode {
    let printed =
        run(Arguments::parse().command).and_then(|output| match std::io::stdout().write_all(&output) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(format!("The output could not be written: {error}."))
            }
            _ => Ok(()),
        });
    printed
        .inspect_err(|message| eprintln!("tiltlab: {}", printable(message)))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Result<Vec<u8>, String> {
    let mut engine = Engine::default();
    match command {
        Command::Fit(fit) => {
            let settings = flags::settings(&fit, &mut engine)?;
            analyse(&mut engine, &settings, &fit.outputs)
        }
        Command::Run { saved, files, outputs } => {
            // It holds several files as base64, so the limit on one data file does not apply.
            let bytes = std::fs::read(&saved).map_err(|error| unreadable(&saved, &error))?;
            let mut settings = saved::open(&mut engine, &saved.display().to_string(), &bytes)?;
            supply_data(&mut engine, &mut settings, &saved, files)?;
            analyse(&mut engine, &settings, &outputs)
        }
        Command::Read { file, sheet, read, json } => {
            read::describe(&file, &read_options(sheet.as_deref(), &read)?, json)
        }
        Command::Simulate { number, runs, seed, json } => {
            let number = usize::from(number);
            let settings = Settings { runs, seed, ..examples::simulation(number).unwrap_or_default() };
            finish(&mut engine, &settings, &[JobKind::PaperTables(number)]).map_err(with_flags)?;
            let analysis = engine.analysis(&settings).map_err(with_flags)?;
            Ok(if json {
                format!("{}\n", json::simulation(&analysis, number))
            } else {
                text(&views::paper_cards(&analysis, &[number]))
            }
            .into())
        }
    }
}

fn analyse(engine: &mut Engine, settings: &Settings, outputs: &Outputs) -> Result<Vec<u8>, String> {
    let write = |path: &Option<PathBuf>, make: &mut dyn FnMut() -> Vec<u8>| match path {
        Some(path) => std::fs::write(path, make())
            .map_err(|error| format!("{} could not be written: {error}.", path.display())),
        None => Ok(()),
    };
    let extra = Vec::from_iter(outputs.held_out.then_some(JobKind::HeldOut));
    finish(engine, settings, &extra).map_err(with_flags)?;
    write(&outputs.save, &mut || saved::save(engine, settings, true))?;
    let analysis = engine.analysis(settings).map_err(with_flags)?;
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
    let report = || export::written_report(&analysis, outputs.individuals);
    write(&outputs.report, &mut || export::html::report(&report()).into())?;
    write(&outputs.methods, &mut || with_references(&export::methods(&analysis)).into())?;
    write(&outputs.rows, &mut || {
        export::rows(&analysis, SpreadsheetDialect::comma_if(outputs.decimal_comma))
    })?;
    let rows_file = outputs.rows.as_ref().map_or(ROWS_FILE.into(), |path| path.to_string_lossy());
    write(&outputs.r_script, &mut || export::r_script(&analysis, &rows_file).into())?;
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
