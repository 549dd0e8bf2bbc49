//! A chart on a canvas that follows its size, with values under the pointer.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, MouseEvent, ResizeObserver};

use super::basics::rich;
use crate::figure::{self, Area, Frame};
use crate::report::{Chart, Mark, Point};
use crate::settings::Edit;
use crate::text::{exact, rounded, significant};
use crate::ui::browser::now;
use crate::ui::canvas;
use crate::ui::state::app;

/// In pixels.
const POINTER_REACH: f64 = 24.0;

#[derive(Clone)]
struct Tip {
    at: Point,
    text: String,
}

fn size_of(element: &HtmlCanvasElement) -> [f64; 2] {
    [element.client_width(), element.client_height()].map(f64::from)
}

fn frame(chart: &Chart, size: [f64; 2]) -> Frame<'_> {
    Frame::new(chart, Area::new([0.0; 2], size), app().theme.get_untracked())
}

fn tip(chart: &Chart, size: [f64; 2], pointer: Point) -> Option<Tip> {
    let frame = frame(chart, size);
    let readings = chart
        .layers
        .iter()
        .flat_map(|layer| chart.readings(layer).into_iter().map(move |reading| (layer, reading)));
    let distances = readings.filter(|(_, reading)| chart.holds(reading.at)).map(|(layer, reading)| {
        let [x, y] = frame.place(reading.at);
        // In a crowd there is always a dot nearer than the curve that the user is after.
        let handicap = if matches!(layer.mark, Mark::Dots(_) | Mark::Band(_)) { 6.0 } else { 0.0 };
        ((x - pointer[0]).hypot(y - pointer[1]) + handicap, layer, reading)
    });
    let (_, layer, reading) =
        distances.filter(|(distance, ..)| *distance < POINTER_REACH).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let vertical = reading.interval.map_or(chart.y.format(reading.at[1]), |[low, high]| {
        format!("{} to {}", chart.y.format(low), chart.y.format(high))
    });
    let value = reading.value.map_or(String::new(), |value| format!(": {}", significant(value, 4)));
    let text = format!(
        "{}{value}\n{}: {}\n{}: {vertical}",
        layer.name,
        chart.x.title,
        chart.x.format(reading.at[0]),
        chart.y.title
    );
    Some(Tip { at: frame.place(reading.at), text })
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
    Effect::new(move |_| {
        let Some(element) = element.get() else { return };
        measure();
        let Ok(observer) =
            ResizeObserver::new(Closure::<dyn Fn()>::new(measure).into_js_value().unchecked_ref())
        else {
            return;
        };
        observer.observe(&element);
        let (observer, zoom) =
            (StoredValue::new_local(observer), window_event_listener(leptos::ev::resize, move |_| measure()));
        on_cleanup(move || {
            observer.try_with_value(ResizeObserver::disconnect);
            zoom.remove();
        });
    });
    size
}

pub fn chart(chart: Memo<Chart>) -> AnyView {
    let element = NodeRef::<leptos::html::Canvas>::new();
    let (size, shown) = (watch_size(element), RwSignal::new(None::<Tip>));
    Effect::new(move |labelled: Option<Option<_>>| {
        let ((size, density), theme) = (size.get(), app().theme.get());
        let mut pen = canvas::pen(&element.get().filter(|_| size[0] > 0.0)?, size, density, theme)?;
        let labels = chart.with(|chart| {
            let colours = chart
                .layers
                .iter()
                .find_map(|layer| if let Mark::Heat { range, .. } = layer.mark { Some(range) } else { None });
            let (labels, whole) = (
                (chart.x.clone(), chart.y.clone(), size, density, theme, colours),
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
        if shown.with_untracked(Option::is_some) {
            shown.set(None);
        }
        app().drawn_at.set(now());
        Some(labels)
    });
    let pointer = |event: &MouseEvent| [event.offset_x(), event.offset_y()].map(f64::from);
    let hover = move |event: &MouseEvent| {
        _ = chart.try_with_untracked(|chart| shown.set(tip(chart, size.get_untracked().0, pointer(event))))
    };
    let pick = move |event: MouseEvent| {
        hover(&event);
        let edit = chart.with_untracked(|chart| {
            let x = frame(chart, size.get_untracked().0).x_at(pointer(&event)[0]);
            let scale = if chart.x.log { x } else { chart.x.range[1] - chart.x.range[0] };
            Some(Edit::Enter(chart.pick.clone()?, exact(rounded(x, scale))))
        });
        edit.into_iter().for_each(|edit| app().edit(edit));
    };
    let tip_view = move |Tip { at: [x, y], text }| {
        let [width, height] = size.get_untracked().0;
        let class = format!(
            "tip {} {}",
            if x > width / 2.0 { "left" } else { "" },
            if y > height / 2.0 { "up" } else { "" }
        );
        view! { <span class=class aria-hidden="true" style=format!("left: {x}px; top: {y}px")><span>{text}</span></span> }
    };
    let text = move |pick: fn(&Chart) -> String| Memo::new(move |_| chart.with(pick));
    let (title, caption, description) =
        (text(|chart| chart.title.clone()), text(|chart| chart.caption.clone()), text(Chart::description));
    let name = text(|chart| format!("Plot of {} against {}", chart.y.title, chart.x.title));
    let rows = Memo::new(move |_| chart.with(|chart| chart.y.rows.len()));
    view! {
        <figure class="chart" class:listed=move || rows.get() != 0 style=move || format!("--rows: {}", rows.get()) class:pickable=move || chart.with(|chart| chart.pick.is_some())>
            <p class="chart-title" title=title>{title}</p>
            <div class="plot">
                <canvas node_ref=element role="img" aria-label=name on:mousemove=move |event| hover(&event) on:mouseleave=move |_| _ = shown.try_set(None) on:click=pick></canvas>
                {move || shown.get().map(tip_view)}
            </div>
            <figcaption>{move || rich(&caption.get())}<span class="unseen">{description}</span></figcaption>
        </figure>
    }
    .into_any()
}
