//! A card as an SVG document.

use plotters::prelude::SVGBackend;

use super::layout::FigureLayout;
use super::pen::{Pen, SUBPIXELS, Surface};
use super::printed::PrintedFigure;
use crate::report::Card;

impl Surface for SVGBackend<'_> {
    type Backend = Self;
    const FONT_FACTOR: f64 = 1.24;

    fn backend(&mut self) -> &mut Self {
        self
    }
}

pub fn svg(card: &Card, layout: FigureLayout) -> String {
    let figure = PrintedFigure::new(card, layout);
    let [width, height] = figure.size.map(|side| (side * SUBPIXELS).round() as u32);
    let mut text = String::new();
    figure.draw(&mut Pen {
        surface: SVGBackend::with_string(&mut text, (width, height)),
        theme: layout.theme(),
    });
    // The view box stays in subpixels; the size on paper is in millimetres.
    let height_mm = figure.size[1] * FigureLayout::mm_per_pixel();
    let size = format!(r#"width="{}mm" height="{height_mm:.2}mm" stroke-linejoin="round""#, layout.width_mm);
    text.replacen(&format!(r#"width="{width}" height="{height}""#), &size, 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{Axis, AxisRow, Chart, Dash, Ink, Key, Layer, Mark, Topic};

    fn two_groups() -> Card {
        let mut chart = Chart::new(Axis::tight("dose", [0.0, 10.0]), Axis::tight("mass", [0.0, 20.0]));
        for group in [0, 1] {
            let points = Vec::from_iter((0..=10).map(|x| [f64::from(x), f64::from(x) + group as f64]));
            chart.layers.push(Layer::line("curve", Ink::Group(group), Dash::Solid, points));
        }
        let keys = [Key::patch("Controls", Ink::Group(0)), Key::patch("Cases", Ink::Group(1))];
        Card::new(Topic::Curves, "Heading").legend(keys).charts([chart]).note("Remark.")
    }

    fn attribute<'a>(text: &'a str, name: &str) -> impl Iterator<Item = &'a str> {
        let values = Vec::from_iter(text.split(&format!(" {name}=\"")).skip(1));
        values.into_iter().map(|rest| rest.split('"').next().unwrap())
    }

    #[test]
    fn text_is_eight_points_at_every_width() {
        for width_mm in [60.0, 85.0, 180.0, 300.0] {
            let text = svg(&two_groups(), FigureLayout { width_mm, ..FigureLayout::default() });
            assert_eq!(attribute(&text, "width").next().unwrap(), format!("{width_mm}mm"));
            let view_box = attribute(&text, "viewBox").next().unwrap();
            let units: f64 = view_box.split(' ').nth(2).unwrap().parse().unwrap();
            let sizes =
                Vec::from_iter(attribute(&text, "font-size").map(|size| size.parse::<f64>().unwrap()));
            assert!(sizes.len() > 5);
            for size in sizes {
                let points = size / units * width_mm / 25.4 * 72.0;
                assert!((points - 8.0).abs() < 0.01, "{points} at {width_mm}");
            }
        }
    }

    #[test]
    fn the_title_and_the_caption_can_go_but_not_the_legend() {
        for (with_title, with_caption) in [(true, false), (false, true), (false, false)] {
            let text =
                svg(&two_groups(), FigureLayout { with_title, with_caption, ..FigureLayout::default() });
            assert_eq!((text.contains("Heading"), text.contains("Remark.")), (with_title, with_caption));
            assert!(text.contains("Controls"));
        }
    }

    #[test]
    fn a_narrow_figure_wraps_its_title_and_loses_no_letter() {
        let card = Card { title: format!("{} {}", "Q".repeat(90), "QQQ ".repeat(20)), ..two_groups() };
        let text = svg(&card, FigureLayout { width_mm: 60.0, ..FigureLayout::default() });
        assert_eq!(text.matches('Q').count(), 150);
        // 60 mm is 170 points, and a bold Q is 0.78 of the font's size.
        assert!(text.lines().all(|line| line.matches('Q').count() <= 27));
    }

    #[test]
    fn a_narrow_forest_plot_wraps_its_labels() {
        let row = AxisRow {
            label: "ethnicity: Mexican American vs Non-Hispanic White".into(),
            note: String::new(),
        };
        let chart = Chart::new(Axis::log("Odds ratio", [0.5, 2.0]), Axis::rows("", vec![row; 3]));
        let text = svg(
            &Card::new(Topic::OddsRatios, "").charts([chart]),
            FigureLayout { width_mm: 85.0, ..FigureLayout::default() },
        );
        assert!(!text.contains('…') && text.matches("Mexican").count() == 3, "{text}");
    }

    #[test]
    fn in_greyscale_labelled_groups_get_keys_and_faded_lines_no_markers() {
        let mut card = Card { legend: Vec::new(), ..two_groups() };
        let layers = &mut card.charts[0].layers;
        layers[1] = layers[1].clone().labelled("Cases").faded(&[0.16; 11]);
        let text = svg(&card, FigureLayout { greyscale: true, ..FigureLayout::default() });
        assert_eq!([text.matches("Cases").count(), text.matches("<polygon").count()], [2, 1]);
    }

    #[test]
    fn greyscale_has_no_colour_and_gives_each_group_a_tone_and_a_shape() {
        let mut card = two_groups();
        let heat =
            Mark::Heat { columns: 2, values: vec![0.0, 1.0], opacity: vec![1.0; 2], range: [0.0, 1.0] };
        card.charts[0].layers.insert(0, Layer::new("heat", Ink::Text, heat));
        card.charts[0].layers.push(Layer::new("rows", Ink::Group(1), Mark::Dots(vec![[1.0, 9.0]])));
        let text = svg(&card, FigureLayout { greyscale: true, ..FigureLayout::default() });
        for paint in
            attribute(&text, "fill").chain(attribute(&text, "stroke")).filter(|&paint| paint != "none")
        {
            assert!(paint[1..3] == paint[3..5] && paint[3..5] == paint[5..7], "{paint}");
        }
        let count = |tag: &str, paint: &str| {
            text.lines().filter(|line| line.starts_with(tag) && line.contains(paint)).count()
        };
        // One in the legend and four along the line, and for the cases a row as well.
        assert_eq!([count("<circle", "#8C8C8C"), count("<polygon", "#8C8C8C")], [5, 0]);
        assert_eq!([count("<circle", "#000000"), count("<polygon", "#000000")], [0, 6]);
    }
}
