//! The files that a command is to write, and what each may take the place of.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::arguments::Outputs;
use super::destination::Destination;
use crate::export::saved::looks_saved;

/// Every kind of output shows what it is within this many bytes.
const HEAD_BYTES: u64 = 1 << 16;

/// A kind of file that a flag asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum OutputKind {
    Saved,
    Report,
    Methods,
    Rows,
    RScript,
}

impl OutputKind {
    fn flag(self) -> &'static str {
        match self {
            Self::Saved => "--save",
            Self::Report => "--report",
            Self::Methods => "--methods",
            Self::Rows => "--rows",
            Self::RScript => "--r-script",
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Saved => "a saved analysis",
            Self::Report => "a report",
            Self::Methods => "a methods paragraph",
            Self::Rows => "a file of rows",
            Self::RScript => "an R script",
        }
    }

    /// These signs hold for what every release has written.
    fn begins_with(self, head: &[u8]) -> bool {
        let text = String::from_utf8_lossy(head);
        match self {
            Self::Saved => looks_saved(head),
            Self::Report => {
                text.starts_with("<!doctype html>")
                    && text.contains("<p class=\"note\">A density ratio analysis, made with Tiltlab ")
            }
            Self::Methods => text.starts_with("We fitted ") && text.contains(" Computations used Tiltlab "),
            Self::Rows => {
                let header = text.trim_start_matches('\u{FEFF}').replace(';', ",");
                header.starts_with("group_number,group,row,") && header.contains("mass_")
            }
            Self::RScript => text.starts_with("# Repeats a Tiltlab "),
        }
    }

    /// An empty file, such as `mktemp` makes, has nothing to lose.
    fn may_replace(self, path: &Path) -> bool {
        let mut head = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
        read.is_ok() && (head.is_empty() || self.begins_with(&head))
    }
}

struct OutputFile {
    kind: OutputKind,
    /// As it was typed.
    path: PathBuf,
    destination: Destination,
}

/// The files that the flags name, each known to be safe to write.
pub struct OutputFiles(Vec<OutputFile>);

impl OutputFiles {
    /// `data` and `saved` are what the command reads. Only `--save` may replace the saved analysis.
    pub fn check(flags: &Outputs, data: &[PathBuf], saved: Option<&Path>) -> Result<Self, String> {
        let asked = [
            (OutputKind::Saved, &flags.save),
            (OutputKind::Report, &flags.report),
            (OutputKind::Methods, &flags.methods),
            (OutputKind::Rows, &flags.rows),
            (OutputKind::RScript, &flags.r_script),
        ];
        let mut files: Vec<OutputFile> = Vec::new();
        for (kind, path) in asked.into_iter().filter_map(|(kind, path)| Some((kind, path.as_ref()?))) {
            let refusal = |cause: &str| Err(format!("{}: {} {cause}", kind.flag(), path.display()));
            let mut inputs =
                data.iter().map(PathBuf::as_path).chain(saved.filter(|_| kind != OutputKind::Saved));
            if inputs.any(|input| is_one_file(input, path)) {
                return refusal("is read by this command, so it cannot be written. Choose another name.");
            }
            let destination = Destination::of(path).map_err(|error| unwritable(path, &error))?;
            if let Destination::File(file) = &destination {
                let is_same = |other: &&OutputFile| matches!(&other.destination, Destination::File(own) if own == file || is_one_file(own, file));
                if let Some(other) = files.iter().find(is_same) {
                    return refusal(&format!(
                        "is also the file of {}. Give each its own.",
                        other.kind.flag()
                    ));
                }
                if file.exists() && !flags.overwrite && !kind.may_replace(file) {
                    return refusal(&format!(
                        "exists, and is not {} that Tiltlab wrote. Choose another name, or add --overwrite.",
                        kind.noun()
                    ));
                }
            }
            files.push(OutputFile { kind, path: path.clone(), destination });
        }
        Ok(Self(files))
    }

    /// Whether this kind was asked for.
    pub fn has(&self, kind: OutputKind) -> bool {
        self.0.iter().any(|file| file.kind == kind)
    }

    /// No file is replaced until all of them are whole on the disk.
    pub fn write(self, mut contents: impl FnMut(OutputKind) -> Vec<u8>) -> Result<(), String> {
        let made = Vec::from_iter(self.0.into_iter().map(|file| (contents(file.kind), file)));
        let mut prepared = Vec::new();
        for (bytes, OutputFile { path, destination, .. }) in made {
            prepared.push((destination.prepare(bytes).map_err(|error| unwritable(&path, &error))?, path));
        }
        prepared
            .into_iter()
            .try_for_each(|(file, path)| file.commit().map_err(|error| unwritable(&path, &error)))
    }
}

/// It opens only plain files, since opening a pipe would wait for its other end.
fn is_one_file(first: &Path, second: &Path) -> bool {
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}

fn unwritable(path: &Path, error: &std::io::Error) -> String {
    format!("{} could not be written: {error}.", path.display())
}
