//! A figure's size and contents, with a preview.

use std::ops::RangeInclusive;
use std::sync::Arc;

use leptos::prelude::*;

use super::fields::{checkbox, number_box};
use crate::figure::FigureLayout;
use crate::figure::printed::{PrintedFigure, caption};
use crate::figure::svg::svg;
use crate::report::Card;
use crate::report::subscript::plain;
use crate::text::{count, exact, fixed};
use crate::ui::downloads;
use crate::ui::state::app;
use crate::ui::widgets::basics::button;

const COLUMN_WIDTHS_MM: [(&str, f64); 3] =
    [("One column", 85.0), ("1½ columns", 120.0), ("Two columns", 180.0)];
const DOTS_PER_INCH: RangeInclusive<f64> = 72.0..=1200.0;
const PREVIEW_DENSITY: f64 = 2.0;

fn set_width(width_mm: f64) {
    app().figure_layout.update(|layout| layout.width_mm = width_mm);
}

fn size_controls() -> AnyView {
    let width = Signal::derive(|| app().figure_layout.get().width_mm);
    let preset = |(name, width_mm): (&'static str, f64)| {
        let is_chosen = move || (width.get() == width_mm).to_string();
        view! { <button type="button" aria-pressed=is_chosen on:click=move |_| set_width(width_mm)>{name}</button> }
    };
    view! {
        <div class="controls">
            <div class="presets" role="group" aria-label="Usual widths">{COLUMN_WIDTHS_MM.map(preset)}</div>
            {number_box("Width in mm", width, FigureLayout::WIDTHS_MM, set_width)}
            {number_box("PNG dpi", app().figure_dpi.into(), DOTS_PER_INCH, |dpi| app().figure_dpi.set(dpi.round()))}
        </div>
    }
    .into_any()
}

fn content_controls() -> AnyView {
    let switch = |label, part: fn(&mut FigureLayout) -> &mut bool| {
        let is_on = *part(&mut app().figure_layout.get_untracked());
        checkbox(label, is_on, move |on| app().figure_layout.update(|layout| *part(layout) = on))
    };
    view! {
        <div class="controls">
            {switch("Title", |layout| &mut layout.with_title)}
            {switch("Caption", |layout| &mut layout.with_caption)}
            {switch("Greyscale, with a shape for each group", |layout| &mut layout.greyscale)}
        </div>
    }
    .into_any()
}

fn preview(card: Signal<Arc<Card>>) -> AnyView {
    let (element, label) =
        (NodeRef::<leptos::html::Canvas>::new(), format!("Preview of {}", card.get_untracked().title));
    Effect::new(move |_| {
        let (Some(element), layout) = (element.get(), app().figure_layout.get()) else { return };
        downloads::paint(&element, &PrintedFigure::new(&card.get(), layout), layout, PREVIEW_DENSITY);
    });
    view! { <div class="preview"><canvas node_ref=element role="img" aria-label=label></canvas></div> }
        .into_any()
}

/// "85 × 64 mm, with 8 pt text. The PNG has 2,008 × 1,512 pixels."
fn measurements(card: &Card) -> String {
    let (layout, density) = (app().figure_layout.get(), FigureLayout::density(app().figure_dpi.get()));
    let size = PrintedFigure::new(card, layout).size;
    let [across, down] = size.map(|side| count((side * density).round() as usize));
    format!(
        "{} × {} mm, with {} pt text. The PNG has {across} × {down} pixels.",
        exact(layout.width_mm),
        fixed(size[1] * FigureLayout::mm_per_pixel(), 0),
        FigureLayout::TEXT_POINTS,
    )
}

fn cut_labels(card: &Card) -> Option<AnyView> {
    let bare = FigureLayout { with_title: false, with_caption: false, ..app().figure_layout.get() };
    let is_cut = svg(card, bare).contains('…');
    is_cut.then(|| view! { <p class="warning">"Some labels are cut short. A wider figure has more room for them."</p> }.into_any())
}

fn copy_caption(card: &Card) {
    let stop = if card.title.ends_with(['.', '?']) { "" } else { "." };
    downloads::copy(format!("{}{stop} {}", plain(&card.title), caption(card)).trim_end(), None);
}

/// The part of a card's dialog that lays out and saves its figure.
pub fn figure(card: Signal<Arc<Card>>) -> AnyView {
    let action = |label, act: fn(&Card)| button("", label, move || act(&card.get_untracked()));
    let actions = (
        action("Download SVG", downloads::figure_svg),
        action("Download PNG", downloads::figure_png),
        action("Copy the caption", copy_caption),
    );
    view! {
        <h3>"Figure"</h3>
        {size_controls()}
        {content_controls()}
        {preview(card)}
        <p class="notes">{move || measurements(&card.get())}</p>
        {move || cut_labels(&card.get())}
        <div class="actions">{actions}</div>
    }
    .into_any()
}
