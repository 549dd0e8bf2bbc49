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

/// In pixels from the top of the card.
#[derive(Clone, Copy)]
pub struct Page {
    top: f64,
    /// Where the part begins that no longer fits.
    end: f64,
}

/// There is always the first.
fn pages_of(holder: &Element) -> Vec<Page> {
    let height = f64::from(holder.client_height().max(1));
    let origin = holder.get_bounding_client_rect().top() - f64::from(holder.scroll_top());
    let parts = holder.query_selector_all(PARTS).expect("the selector is valid");
    let (mut pages, mut start) = (Vec::new(), 0.0);
    for part in (0..parts.length()).filter_map(|index| parts.get(index)?.dyn_into::<Element>().ok()) {
        let bounds = part.get_bounding_client_rect();
        let (top, bottom) = (bounds.top() - origin - heading_height(&part), bounds.bottom() - origin);
        let is_divisible = part.tag_name() == "TABLE";
        if bottom > start + height + 1.0 && top > start && (bottom - top <= height || !is_divisible) {
            let end = if part.previous_element_sibling().is_none() { top } else { bounds.top() - origin };
            // The start of a tall plot is better than a page with only a title.
            pages.push(Page {
                top: start,
                end: if end - start < height / 3.0 { start + height } else { end },
            });
            start = top;
        }
        while !is_divisible && bottom > start + height + 1.0 {
            pages.push(Page { top: start, end: start + height });
            start += STRIDE * height;
        }
    }
    pages.push(Page { top: start, end: start + height });
    pages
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
    /// How many pixels at the bottom belong to the next page.
    pub surplus: RwSignal<f64>,
}

impl Pages {
    /// `contents` is the holder's one child.
    pub fn new(contents: NodeRef<Div>) -> Self {
        let pages =
            Self { holder: NodeRef::new(), place: RwSignal::new([0, 1]), surplus: RwSignal::new(0.0) };
        Effect::new(move |_| {
            for element in [pages.holder, contents].iter().filter_map(|own| own.get()) {
                // A frame later, since a browser objects to an element that changes size while it reports sizes.
                on_resize(&element, move || request_animation_frame(move || _ = pages.count()));
            }
        });
        pages
    }

    /// Brings the count up to date. Returns the pages.
    pub fn count(self) -> Option<Vec<Page>> {
        let holder = self.holder.try_get_untracked()??;
        let (pages, scrolled) = (pages_of(&holder), f64::from(holder.scroll_top()));
        let place = [pages.iter().rposition(|page| page.top <= scrolled + 1.0).unwrap_or(0), pages.len()];
        if self.place.get_untracked() != place {
            self.place.set(place);
        }
        // Between two pages the user is scrolling by hand, and sees everything.
        let page = Some(pages[place[0]]).filter(|page| scrolled <= page.top + 1.0);
        self.surplus
            .set(page.map_or(0.0, |page| (page.top + f64::from(holder.client_height()) - page.end).max(0.0)));
        Some(pages)
    }

    /// To the neighbouring page. False if there is none.
    pub fn turn(self, is_forward: bool) -> bool {
        let Some(pages) = self.count() else { return false };
        let next = self.place.get_untracked()[0].checked_add_signed(if is_forward { 1 } else { -1 });
        next.and_then(|next| pages.get(next))
            .inspect(|page| self.scroll_to(page.top.round() as i32))
            .is_some()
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
