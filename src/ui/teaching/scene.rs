//! A scene's plot as SVG. Everything is placed in shares of its box, so it needs no redrawing when that changes.

use leptos::prelude::*;
use web_sys::PointerEvent;

use crate::report::scene::{Dot, Paint, Painted, Plot, Ruler, Shape, Side, Spot, Stroke};
use crate::settings::{Edit, Field};
use crate::text::{exact, fixed};
use crate::ui::state::app;
use crate::ui::widgets::basics::rich;

fn paint_class(paint: Paint) -> &'static str {
    match paint {
        Paint::Cases => "paint-cases",
        Paint::Controls => "paint-controls",
        Paint::Third => "paint-third",
        Paint::Text => "paint-text",
        Paint::Muted => "paint-muted",
    }
}

fn shape_class(Painted { paint, shape, .. }: &Painted) -> String {
    let look = match shape {
        Shape::Dots(_) => "as-dots",
        Shape::Rings(_) => "as-rings",
        Shape::Area(_) => "as-area",
        Shape::Line(Stroke::Bold, _) => "as-line",
        Shape::Line(Stroke::Dashed, _) => "as-line dashed",
        Shape::Line(Stroke::Thin, _) => "as-line thin",
        Shape::Line(Stroke::Trace, _) => "as-line trace",
        Shape::Label(_, Side::Above, _) => "as-label above",
        Shape::Label(_, Side::Left, _) => "as-label to-left",
        Shape::Label(_, Side::Right, _) => "as-label to-right",
    };
    format!("{} {look}", paint_class(*paint))
}

fn number(value: f32) -> String {
    fixed(f64::from(value), 2).replace('−', "-")
}

fn percentage(share: f32) -> String {
    number(100.0 * share) + "%"
}

fn circle(&Dot { at: [x, y], radius, opacity }: &Dot) -> impl IntoView + use<> {
    view! { <circle cx=percentage(x) cy=percentage(1.0 - y) r=number(radius) + "%" fill-opacity=number(opacity) /> }
}

fn outline(spots: &[Spot]) -> String {
    let corner = |(index, &[x, y]): (usize, &Spot)| {
        format!("{}{} {}", if index == 0 { 'M' } else { 'L' }, number(100.0 * x), number(100.0 * (1.0 - y)))
    };
    spots.iter().enumerate().map(corner).collect()
}

/// An element stays while its place in the list does, so the style sheet can ease it to its new size.
fn drawn(painted: &Painted) -> Option<AnyView> {
    let class = shape_class(painted);
    match &painted.shape {
        Shape::Dots(dots) | Shape::Rings(dots) => {
            Some(view! { <g class=class>{dots.iter().map(circle).collect_view()}</g> }.into_any())
        }
        Shape::Line(_, spots) | Shape::Area(spots) => Some(
            view! { <svg class=class viewBox="0 0 100 100" preserveAspectRatio="none"><path d=outline(spots) /></svg> }
                .into_any(),
        ),
        Shape::Label(..) => None,
    }
}

fn placed(class: String, [x, y]: Spot, text: &str) -> AnyView {
    let style = format!("left: {}; bottom: {}", percentage(x), percentage(y));
    view! { <span class=class style=style>{rich(text)}</span> }.into_any()
}

/// The ticks' labels and the plot's own.
fn writing(plot: &Plot) -> Vec<AnyView> {
    let across = plot.x.ticks.iter().map(|(share, text)| placed("tick across".into(), [*share, 0.0], text));
    let up = plot.y.ticks.iter().map(|(share, text)| placed("tick up".into(), [0.0, *share], text));
    let label = |painted: &Painted| match &painted.shape {
        Shape::Label(at, _, text) => Some(placed(shape_class(painted), *at, text)),
        _ => None,
    };
    across.chain(up).chain(plot.shapes.iter().filter_map(label)).collect()
}

fn key(plot: &Plot) -> Vec<AnyView> {
    let entry = |painted: &Painted| {
        view! { <span><i class=shape_class(painted)></i>{rich(&painted.name)}</span> }.into_any()
    };
    plot.shapes.iter().filter(|painted| !painted.name.is_empty()).map(entry).collect()
}

/// Moves the plot's dial to the stop nearest to a pressed pointer.
fn drag(plot: &Plot, field: &web_sys::Element, event: &PointerEvent) -> Option<Edit> {
    let (grip, bounds) =
        (plot.grip.as_ref().filter(|_| event.buttons() == 1)?, field.get_bounding_client_rect());
    let across = (f64::from(event.client_x()) - bounds.left()) / bounds.width();
    let up = (bounds.bottom() - f64::from(event.client_y())) / bounds.height();
    let value =
        grip.value_near([across as f32, up as f32], [bounds.width() as f32, bounds.height() as f32])?;
    let current = app().read(|session| Some(session.settings().lesson.as_ref()?.value(grip.dial)))?;
    (value != current).then(|| Edit::Enter(Field::Dial(grip.dial), exact(value)))
}

/// A lesson's picture as SVG, which follows a drag if it has a handle.
pub fn scene(plot: Memo<Plot>) -> AnyView {
    let field = NodeRef::<leptos::html::Div>::new();
    let follow = move |event: PointerEvent| {
        let edit = plot.try_with_untracked(|plot| drag(plot, &*field.get_untracked()?, &event)).flatten();
        edit.into_iter().for_each(|edit| app().edit(edit));
    };
    let title = move |ruler: fn(&Plot) -> &Ruler| move || plot.with(|plot| rich(&ruler(plot).title));
    view! {
        <div class="scene" role="img" aria-label=move || plot.with(|plot| plot.description.clone())
            class:gripped=move || plot.with(|plot| plot.grip.is_some())
            class:ruled=move || plot.with(|plot| !plot.y.ticks.is_empty())>
            <div class="scene-key">{move || plot.with(key)}</div>
            <div class="scene-y">{title(|plot| &plot.y)}</div>
            <div class="scene-field" node_ref=field on:pointerdown=follow on:pointermove=follow>
                <svg>{move || plot.with(|plot| plot.shapes.iter().filter_map(drawn).collect_view())}</svg>
                {move || plot.with(writing)}
            </div>
            <div class="scene-x">{title(|plot| &plot.x)}</div>
        </div>
    }
    .into_any()
}
