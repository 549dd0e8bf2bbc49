//! A page that opens on the stage: a hand-out, or one card or lesson step in a frame.

use leptos::prelude::window;

use crate::export::hand_out::{HAND_OUT_FILE, HandOut};
use crate::report::CardPlace;
use crate::session::link;
use crate::settings::{DataFile, Settings};

/// Opens the query of an address for a frame. A card's place may follow it.
const EMBED: &str = "?embed";

#[derive(Clone, Default, PartialEq)]
pub struct Exhibit {
    pub title: String,
    pub note: String,
    /// The card that it opens on.
    pub card: Option<CardPlace>,
    /// Whether it shows that card or step alone, as a guest in another page.
    pub is_framed: bool,
}

impl Exhibit {
    /// None for the ordinary page.
    pub(super) fn of_this_page(hand_out: Option<&HandOut>) -> Option<Self> {
        let query = window().location().search().unwrap_or_default();
        match (query.strip_prefix(EMBED), hand_out) {
            (Some(rest), _) => {
                let named = rest.strip_prefix('=').and_then(CardPlace::parse);
                Some(Self {
                    card: named.or(hand_out.map(|own| own.card)),
                    is_framed: true,
                    ..Self::default()
                })
            }
            (None, Some(HandOut { title, note, card, .. })) => {
                Some(Self { title: title.clone(), note: note.clone(), card: Some(*card), is_framed: false })
            }
            (None, None) => None,
        }
    }
}

/// Whether a frame can show these settings only from a hand-out, since no address holds the user's rows.
pub fn needs_hand_out(settings: &Settings) -> bool {
    !settings.data.files.iter().all(DataFile::is_bundled)
}

/// The address of a frame with one `card` of these settings, or with none, their lesson's step.
pub fn embed_address(settings: &Settings, card: Option<CardPlace>) -> String {
    let query = card.map_or(EMBED.into(), |card| format!("{EMBED}={}", card.text()));
    if needs_hand_out(settings) {
        format!("{HAND_OUT_FILE}{query}")
    } else {
        format!("{}{query}#{}", super::address_bar::page_address(), link::encode(settings))
    }
}
