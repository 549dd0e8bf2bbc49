//! A chart on a canvas that follows its size, with values under the pointer.

use leptos::prelude::*;
use web_sys::{HtmlCanvasElement, MouseEvent};

use super::basics::rich;
use super::overlay::{self, Tooltip, frame};
use super::pointing::pointing;
use super::resizing::on_resize;
use crate::figure::{self, Area};
use crate::report::{Chart, Mark};
use crate::settings::Edit;
use crate::text::{exact, rounded};
use crate::ui::browser::{now, unique_id};
use crate::ui::canvas;
use crate::ui::state::app;

/// In bytes. A row with a longer label needs two lines on a phone, and may need three.
const LONG_LABEL: usize = 32;

fn size_of(element: &HtmlCanvasElement) -> [f64; 2] {
    [element.client_width(), element.client_height()].map(f64::from)
}

/// The chart with the axes that it had when a slider was taken hold of, until that is let go.
fn steady(source: Memo<Chart>) -> Memo<Chart> {
    Memo::new(move |last: Option<&Chart>| {
        let mut chart = source.get();
        // A heat map's cells are placed by its axes.
        let is_heat = chart.layers.iter().any(|layer| matches!(layer.mark, Mark::Heat { .. }));
        let is_dragging = pointing().is_dragging.get();
        if let Some(last) = last.filter(|_| is_dragging && !is_heat) {
            for (axis, before) in [(&mut chart.x, &last.x), (&mut chart.y, &last.y)] {
                if axis.title == before.title && axis.rows.is_empty() {
                    axis.clone_from(before);
                }
            }
        }
        chart
    })
}

/// The canvas's size in CSS pixels and the screen's density, kept up to date.
fn watch_size(element: NodeRef<leptos::html::Canvas>) -> RwSignal<([f64; 2], f64)> {
    let size = RwSignal::new(([0.0; 2], 1.0));
    let measure = move || {
        let current = element
            .try_get_untracked()
            .flatten()
            .map(|element| (size_of(&element), window().device_pixel_ratio()));
        if current.is_some() && current != size.try_get_untracked() {
            current.map(|current| size.try_set(current));
        }
    };
    Effect::new(move |_| _ = element.get().map(|element| on_resize(&element, measure)));
    size
}

/// A chart on a canvas, with its tooltip.
pub fn chart(source: Memo<Chart>) -> AnyView {
    let (chart, element) = (steady(source), NodeRef::<leptos::html::Canvas>::new());
    let (size, shown) = (watch_size(element), RwSignal::new(None::<Tooltip>));
    let show = move |tip: Option<Tooltip>| {
        if shown.try_with_untracked(|shown| *shown != tip) == Some(true) {
            pointing().point_at_row(tip.as_ref().and_then(|tip| tip.row));
            shown.set(tip);
        }
    };
    on_cleanup(|| pointing().point_at_row(None));
    Effect::new(move |labelled: Option<Option<_>>| {
        let ((size, density), theme) = (size.get(), app().theme.get());
        let mut pen = canvas::pen(&element.get().filter(|_| size[0] > 0.0)?, size, density, theme)?;
        let labels = chart.with(|chart| {
            let colours = chart
                .layers
                .iter()
                .find_map(|layer| if let Mark::Heat { range, .. } = layer.mark { Some(range) } else { None });
            let (labels, whole) = (
                (
                    chart.x.clone(),
                    chart.y.clone(),
                    frame(chart, size).plot.right,
                    size,
                    density,
                    theme,
                    colours,
                ),
                Area::new([0.0; 2], size),
            );
            if labelled.flatten().as_ref() == Some(&labels) {
                let frame = frame(chart, size);
                pen.surface.clear(frame.interior(theme));
                figure::draw_interior(&mut pen, chart, &frame);
            } else {
                pen.surface.clear(whole);
                figure::draw(&mut pen, chart, whole);
            }
            labels
        });
        show(None);
        app().drawn_at.set(now());
        Some(labels)
    });
    let pointer = |event: &MouseEvent| [event.offset_x(), event.offset_y()].map(f64::from);
    let hover = move |event: &MouseEvent| {
        _ = chart
            .try_with_untracked(|chart| show(overlay::tip(chart, size.get_untracked().0, pointer(event))))
    };
    let pick = move |event: &MouseEvent| {
        hover(event);
        let edit = chart.with_untracked(|chart| {
            let x = frame(chart, size.get_untracked().0).x_at(pointer(event)[0]);
            let scale = if chart.x.log { x } else { chart.x.range[1] - chart.x.range[0] };
            Some(Edit::Enter(chart.pick.clone()?, exact(rounded(x, scale))))
        });
        edit.into_iter().for_each(|edit| app().edit(edit));
    };
    let text = move |pick: fn(&Chart) -> String| Memo::new(move |_| chart.with(pick));
    // A finger that moves up or down scrolls the page, and the browser then sends no more moves.
    let is_dragging =
        |event: &MouseEvent| event.buttons() == 1 && event.movement_x().abs() > event.movement_y().abs();

    let (title, caption, description) =
        (text(|chart| chart.title.clone()), text(|chart| chart.caption.clone()), text(Chart::description));
    let name = text(|chart| format!("Plot of {} against {}", chart.y.title, chart.x.title));
    let rows = Memo::new(move |_| chart.with(|chart| chart.y.rows.len()));
    let is_wordy = move || chart.with(|chart| chart.y.rows.iter().any(|row| row.label.len() > LONG_LABEL));
    let is_named_at_length =
        move || chart.with(|chart| chart.layers.iter().any(|layer| layer.label.len() > LONG_LABEL));
    // It changes with every move of a slider, and only hidden text does that without the page being laid out again.
    let description_id = unique_id("plot");
    view! {
        <figure class="chart" class:square=move || chart.with(|chart| chart.square) class:wordy=is_wordy class:named-at-length=is_named_at_length class:listed=move || rows.get() != 0 style=move || format!("--rows: {}", rows.get()) class:pickable=move || chart.with(|chart| chart.pick.is_some())>
            <p class="chart-title">{move || rich(&title.get())}</p>
            <div class="plot">
                <canvas node_ref=element role="img" aria-label=name aria-describedby=description_id.clone() on:pointermove=move |event| if is_dragging(&event) { pick(&event) } else { hover(&event) } on:mouseleave=move |_| show(None) on:click=move |event| pick(&event)></canvas>
                {move || chart.with(|chart| overlay::kernel(chart, size.get().0))}
                {move || chart.with(|chart| overlay::pointed(chart, size.get().0, shown.get()))}
            </div>
            <figcaption>{move || rich(&caption.get())}<span id=description_id hidden>{description}</span></figcaption>
        </figure>
    }
    .into_any()
}
