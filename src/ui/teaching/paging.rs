//! A card that is taller than the stage, a page at a time.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::Element;

use crate::ui::widgets::resizing::on_resize;

/// What a page's end should not cut, where it is small enough to fit on one.
const PARTS: &str = "figure, table, tbody tr, .records > *, .findings > *, .notes";
/// Of the stage's height: how far to go through a part that is taller than it.
const STRIDE: f64 = 0.85;

/// How far to scroll for each page. There is always the first.
fn page_tops(holder: &Element) -> Vec<i32> {
    let height = f64::from(holder.client_height().max(1));
    let origin = holder.get_bounding_client_rect().top() - f64::from(holder.scroll_top());
    let parts = holder.query_selector_all(PARTS).expect("the selector is valid");
    let (mut tops, mut start) = (vec![0.0], 0.0);
    for part in (0..parts.length()).filter_map(|index| parts.get(index)?.dyn_into::<Element>().ok()) {
        let bounds = part.get_bounding_client_rect();
        let (top, bottom) = (bounds.top() - origin - heading_height(&part), bounds.bottom() - origin);
        let is_divisible = part.tag_name() == "TABLE";
        if bottom > start + height + 1.0 && top > start && (bottom - top <= height || !is_divisible) {
            start = top;
            tops.push(start);
        }
        while !is_divisible && bottom > start + height + 1.0 {
            start += STRIDE * height;
            tops.push(start);
        }
    }
    let furthest = holder.scroll_height() - holder.client_height();
    let mut tops = Vec::from_iter(tops.into_iter().map(|top| (top as i32).min(furthest)));
    tops.dedup();
    tops
}

/// For a table's row, that of the headings, which stay in view above it.
fn heading_height(part: &Element) -> f64 {
    let table = part.closest("table").ok().flatten().filter(|table| table != part);
    let headings = table.and_then(|table| table.query_selector("thead").ok().flatten());
    headings.map_or(0.0, |headings| headings.get_bounding_client_rect().height())
}

/// The element that scrolls, and which of how many pages it shows.
#[derive(Clone, Copy)]
pub struct Pages {
    pub holder: NodeRef<Div>,
    place: RwSignal<[usize; 2]>,
}

impl Pages {
    /// `contents` is the holder's one child.
    pub fn new(contents: NodeRef<Div>) -> Self {
        let pages = Self { holder: NodeRef::new(), place: RwSignal::new([0, 1]) };
        Effect::new(move |_| {
            for element in [pages.holder, contents].iter().filter_map(|own| own.get()) {
                // A frame later, since a browser objects to an element that changes size while it reports sizes.
                on_resize(&element, move || request_animation_frame(move || _ = pages.count()));
            }
        });
        pages
    }

    /// Brings the count up to date. Returns the pages' tops.
    pub fn count(self) -> Option<Vec<i32>> {
        let holder = self.holder.try_get_untracked()??;
        let tops = page_tops(&holder);
        let place = [tops.iter().rposition(|&top| top <= holder.scroll_top() + 1).unwrap_or(0), tops.len()];
        if self.place.get_untracked() != place {
            self.place.set(place);
        }
        Some(tops)
    }

    /// To the neighbouring page. False if there is none.
    pub fn turn(self, is_forward: bool) -> bool {
        let Some(tops) = self.count() else { return false };
        let next = self.place.get_untracked()[0].checked_add_signed(if is_forward { 1 } else { -1 });
        next.and_then(|next| tops.get(next)).inspect(|&&top| self.scroll_to(top)).is_some()
    }

    pub fn scroll_to(self, top: i32) {
        self.holder.get_untracked().inspect(|holder| holder.set_scroll_top(top));
        self.count();
    }

    /// None while there is only one.
    pub fn label(self) -> Option<String> {
        let [page, pages] = self.place.get();
        (pages > 1).then(|| format!("Page {} of {pages}", page + 1))
    }
}
