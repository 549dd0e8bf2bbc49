//! Reading a batch of files into the engine, and placing them in the settings.

use js_sys::Uint8Array;

use super::app::App;
use super::incoming::Incoming;
use crate::settings::{DataFile, Settings, Slot};
use crate::worker::{Answer, Request};

/// None if it broke off, which the user has then been told.
pub async fn take_files(app: &'static App, slot: Slot, incoming: Vec<Incoming>) -> Option<()> {
    let (mut files, mut saved) = (Vec::new(), None);
    for item in incoming {
        let (name, bytes) = item.contents().await.inspect_err(|message| app.complain(message)).ok()?;
        let load = Request::Load { name: name.clone(), saved: slot == Slot::Saved };
        let (answer, _) = app.ask(&load, Some(&bytes)).await?;
        match answer {
            Answer::Loaded(content) => {
                store(app, content.clone(), bytes);
                files.push(DataFile { name, content: Some(content), ..DataFile::default() });
            }
            Answer::Opened(settings) => {
                copy_saved_data(app, &settings).await?;
                if saved.replace(*settings).is_some() {
                    app.complain(
                        "There is more than one saved analysis among these files. Open one at a time.",
                    );
                    return None;
                }
            }
            _ => return None,
        }
    }
    let mut placing = match saved {
        Some(saved) => match app.read(|session| saved.for_loaded_files(&session.settings().data)) {
            Some(applied) if files.is_empty() => return try_on_loaded_files(app, saved, applied).await,
            _ => app.change(|session| session.open_saved(saved, files)),
        },
        None => app.change(|session| session.begin_placing(slot, files)),
    };
    while let Some(placement) = placing {
        let report = app.report_for(placement.candidate()).await?;
        placing = app.change(|session| session.continue_placing(placement, report));
    }
    Some(())
}

async fn try_on_loaded_files(app: &'static App, saved: Settings, applied: Settings) -> Option<()> {
    let mut report = app.report_for(&applied).await?;
    if let Some(migrated) = report.migrated {
        report = app.report_for(&migrated.settings).await?;
    }
    app.change(|session| session.open_on_loaded_files(saved, applied, &report));
    Some(())
}

/// The engine has unpacked the saved data, and the page needs its own copy.
async fn copy_saved_data(app: &'static App, settings: &Settings) -> Option<()> {
    for file in settings.data.files.iter().filter(|file| !file.is_bundled()) {
        let Some(content) = &file.content else { continue };
        let (_, bytes) = app.ask(&Request::Content(content.clone()), None).await?;
        store(app, content.clone(), bytes?);
    }
    Some(())
}

fn store(app: &'static App, content: String, bytes: Uint8Array) {
    app.change(|session| session.store_file(content.clone(), bytes.length() as usize));
    app.engine.keep(content, bytes);
}
