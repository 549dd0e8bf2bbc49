//! Telling a finger that moves a slider from one that only began its scroll there.

use web_sys::PointerEvent;

/// Pixels sideways from which a touch is a drag.
const DRAG: i32 = 6;

/// What the finger on a slider is doing.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Touch {
    /// Also where there is no finger.
    #[default]
    Sliding,
    /// It came down here. A browser may move the thumb at once, before it knows.
    Undecided([i32; 2]),
    Scrolling,
}

fn place(event: &PointerEvent) -> [i32; 2] {
    [event.client_x(), event.client_y()]
}

impl Touch {
    /// When a pointer comes down.
    pub fn begun(event: &PointerEvent) -> Self {
        if event.pointer_type() == "touch" { Self::Undecided(place(event)) } else { Self::Sliding }
    }

    /// Whether this move shows that an undecided touch is a drag.
    pub fn becomes_drag(self, event: &PointerEvent) -> bool {
        let (Self::Undecided([from_x, from_y]), [x, y]) = (self, place(event)) else { return false };
        (x - from_x).abs() > DRAG.max((y - from_y).abs())
    }
}
