//! Colours and sizes. The page's style sheet has the same colours.

use super::marker::Marker;
use crate::report::Ink;

/// Red, green and blue.
pub type Colour = [u8; 3];

/// Okabe and Ito's, the reference's blue first, then darker ones for the rare study with more groups.
const LIGHT_GROUPS: [Colour; 12] = [
    [0x00, 0x72, 0xB2],
    [0xD5, 0x5E, 0x00],
    [0x00, 0x9E, 0x73],
    [0xCC, 0x79, 0xA7],
    [0xE6, 0x9F, 0x00],
    [0x56, 0xB4, 0xE9],
    [0x33, 0x22, 0x88],
    [0x88, 0x22, 0x55],
    [0x99, 0x99, 0x33],
    [0x11, 0x77, 0x33],
    [0x8C, 0x51, 0x0A],
    [0x66, 0x66, 0x66],
];
/// Far enough apart to survive a photocopier. With the six markers they make twelve different groups.
const GREY_GROUPS: [u8; 4] = [0x8C, 0x00, 0x50, 0xA8];
const HEAT: [Colour; 5] = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

/// The colours and sizes to draw with.
#[derive(Clone, Copy, PartialEq)]
pub struct Theme {
    pub dark: bool,
    /// For print without colour.
    pub grey: bool,
    /// Multiplies text and lines; above 1 for a projector.
    pub scale: f64,
}

/// The colour that lies `share` of the way from one to the other.
pub fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    [0, 1, 2].map(|channel| {
        (f64::from(from[channel]) * (1.0 - share) + f64::from(to[channel]) * share).round() as u8
    })
}

impl Theme {
    /// Exported figures are light and of normal size, whatever the page shows.
    pub const PRINT: Self = Self { dark: false, grey: false, scale: 1.0 };

    pub fn background(self) -> Colour {
        if self.dark { [0x1B, 0x1F, 0x26] } else { [0xFF; 3] }
    }

    /// What an ink looks like in this theme. Groups' colours repeat when they run out.
    pub fn colour(self, ink: Ink) -> Colour {
        match (ink, self.dark) {
            (Ink::Group(group), _) if self.grey => [GREY_GROUPS[group % GREY_GROUPS.len()]; 3],
            (Ink::Text, _) if self.grey => [0x00; 3],
            (Ink::Muted, _) if self.grey => [0x62; 3],
            (Ink::Group(group), false) => LIGHT_GROUPS[group % LIGHT_GROUPS.len()],
            (Ink::Group(group), true) => mix(
                LIGHT_GROUPS[group % LIGHT_GROUPS.len()],
                [0xFF; 3],
                if (1..6).contains(&group) { 0.2 } else { 0.35 },
            ),
            (Ink::Text, false) => [0x1D, 0x24, 0x2E],
            (Ink::Text, true) => [0xE6, 0xE9, 0xEE],
            (Ink::Muted, false) => [0x5A, 0x64, 0x72],
            (Ink::Muted, true) => [0xA3, 0xAC, 0xB9],
        }
    }

    /// The shape of an ink's dots. Only in grey does it differ between groups.
    pub fn marker(self, ink: Ink) -> Marker {
        match ink {
            Ink::Group(group) if self.grey => Marker::ALL[group % Marker::ALL.len()],
            _ => Marker::Circle,
        }
    }

    /// A viridis-like ramp, from dark to light.
    pub fn heat(self, share: f64) -> Colour {
        let share = share.clamp(0.0, 1.0);
        if self.grey {
            return mix([0x14; 3], [0xE6; 3], share);
        }
        let position = share * (HEAT.len() - 1) as f64;
        mix(HEAT[position.floor() as usize], HEAT[position.ceil() as usize], position.fract())
    }

    /// An ink's colour as `#rrggbb`.
    pub fn css(self, ink: Ink) -> String {
        let [red, green, blue] = self.colour(ink);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    /// The size of a chart's text, in pixels.
    pub fn font(self) -> f64 {
        12.0 * self.scale
    }

    /// About how wide `text` is in common fonts, erring wide. Measuring would need the page.
    pub fn width(self, text: &str) -> f64 {
        let ems = |letter: char| match letter {
            '\u{300}'..='\u{36F}' => 0.0,
            ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | '(' | ')' => 0.36,
            'm' | 'w' | 'M' | 'W' | '%' | '\u{2E80}'.. => 1.0,
            'A'..='Z' | '−' => 0.75,
            _ => 0.62,
        };
        text.chars().map(ems).sum::<f64>() * self.font()
    }
}
