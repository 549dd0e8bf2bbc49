//! Which card is meant, in a way that outlasts a change of the cards around it.

use serde::{Deserialize, Serialize};

use super::card::Topic;
use super::screen::Report;
use crate::settings::Tab;
use crate::text::serde_name;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CardPlace {
    pub tab: Tab,
    pub topic: Topic,
    /// How many cards of the same topic come before it.
    pub earlier: usize,
}

impl CardPlace {
    /// That of the report's `index`-th card.
    pub fn of(report: &Report, index: usize) -> Option<Self> {
        let topic = report.cards.get(index)?.topic;
        let earlier = report.cards[..index].iter().filter(|card| card.topic == topic).count();
        Some(Self { tab: report.tab, topic, earlier })
    }

    /// Where it is among the report's cards, if it is there.
    pub fn index(self, report: &Report) -> Option<usize> {
        (0..report.cards.len()).find(|&index| Self::of(report, index) == Some(self))
    }

    /// For an address: `overview/curves`, or `groups/density/2` for the second of a topic.
    pub fn text(self) -> String {
        let number = if self.earlier == 0 { String::new() } else { format!("/{}", self.earlier + 1) };
        format!("{}/{}{number}", serde_name(self.tab), serde_name(self.topic))
    }

    /// Reads what `text` writes.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split('/');
        let (tab, topic) = (Tab::named(parts.next()?)?, serde_json::from_value(parts.next()?.into()).ok()?);
        let earlier = parts.next().map_or(Some(0), |number| number.parse::<usize>().ok()?.checked_sub(1))?;
        Some(Self { tab, topic, earlier })
    }
}
