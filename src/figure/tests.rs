use super::clip::{dashes, stretches};
use super::labels::spread;
use super::ticks::ticks;
use super::wrapping::{whole_lines, wrap, wrap_apart};
use super::*;
use crate::report::{Axis, Card, Dash, Ink, Key, LabelPlace, Layer, Topic};

fn labels(axis: &Axis, most: usize) -> Vec<String> {
    ticks(axis, most).into_iter().map(|(_, label)| label).collect()
}

#[test]
fn ticks_are_round_at_any_magnitude() {
    assert_eq!(labels(&Axis::tight("", [-0.04, 1.04]), 4), ["0.0", "0.5", "1.0"]);
    assert_eq!(
        labels(&Axis::tight("", [1e12 - 1.2, 1e12 + 1.2]), 3),
        ["999999999999", "1000000000000", "1000000000001"]
    );
    assert_eq!(labels(&Axis::tight("", [0.9e-9, 3.1e-9]), 3), ["1e−9", "2e−9", "3e−9"]);
    assert_eq!(labels(&Axis::log("", [0.08, 12.0]), 4), ["0.1", "1", "10"]);
}

#[test]
fn lines_stop_at_the_plot() {
    let area = Area::new([0.0; 2], [10.0; 2]);
    let cut = stretches(&[[5.0, 5.0], [5.0, 25.0], [8.0, 25.0], [8.0, 5.0]], area);
    let rounded: Vec<Vec<[f64; 2]>> =
        cut.iter().map(|line| line.iter().map(|point| point.map(f64::round)).collect()).collect();
    assert_eq!(rounded, [[[5.0, 5.0], [5.0, 10.0]], [[8.0, 10.0], [8.0, 5.0]]]);
}

#[test]
fn dashes_follow_the_pattern_round_corners() {
    let pieces = dashes(vec![[0.0, 0.0], [8.0, 0.0], [8.0, 4.0]], &[4.0, 2.0], 1.0);
    assert_eq!(pieces, [vec![[0.0, 0.0], [4.0, 0.0]], vec![[6.0, 0.0], [8.0, 0.0], [8.0, 2.0]]]);
}

#[test]
fn svg_has_the_legend_and_titles_as_text() {
    let line =
        Layer::line("line", Ink::Group(1), Dash::Dashed, vec![[0.0, 0.0], [1.0, 1e300], [2.0, f64::NAN]]);
    let chart =
        Chart::new(Axis::tight("<script>", [0.0, 1.0]), Axis::tight("a_b & 5%\u{1}", [f64::NAN, 1.0]))
            .with([line]);
    let text = svg::svg(
        &Card::new(Topic::Curves, "=1+1").legend([Key::patch("x\"); y", Ink::Group(1))]).charts([chart]),
        FigureLayout::default(),
    );
    for wanted in ["&lt;script&gt;", "a_b &amp; 5%", "=1+1", "x&quot;); y", "width=\"180mm\"", "</svg>"] {
        assert!(text.contains(wanted), "{wanted} is not in {text}");
    }
    assert!(!text.contains("<script") && !text.contains("NaN") && !text.contains('\u{1}'));
}

#[test]
fn labels_that_would_overlap_part_evenly_and_stay_in_the_plot() {
    assert_eq!(spread(&[20.0, 50.0, 52.0], &[10.0; 3], [0.0, 100.0]), [20.0, 46.0, 56.0]);
    assert_eq!(
        spread(&[0.0, 0.0, 99.0, 100.0], &[10.0, 20.0, 10.0, 10.0], [0.0, 100.0]),
        [5.0, 20.0, 85.0, 95.0]
    );
}

#[test]
fn long_names_break_at_underscores_and_keep_their_ends() {
    let lines = wrap(Theme::PRINT, "systolic_pressure_at the second visit", 110.0, 3);
    assert_eq!(lines, ["systolic_", "pressure_at the", "second visit"]);
    let [first, second] = ["A", "B"]
        .map(|arm| wrap(Theme::PRINT, &format!("{} arm {arm}", "long".repeat(10)), 90.0, 1).concat());
    assert!(first.ends_with("arm A") && second.ends_with("arm B") && Theme::PRINT.width(&first) <= 90.0);
}

#[test]
fn labels_that_differ_only_in_the_middle_stay_apart_in_any_room() {
    for pattern in ["Patients given # mg daily at the hospital", "PatientsWhoWereGiven#mgDailyAtTheHospital"]
    {
        let names = ["10", "20", "40"].map(|dose| pattern.replace('#', dose));
        for (width, most) in [(70.0, 1), (70.0, 2), (110.0, 1), (110.0, 2), (200.0, 1)] {
            let labels = wrap_apart(Theme::PRINT, &names, width, most);
            for (lines, digit) in labels.iter().zip(['1', '2', '4']) {
                assert!(lines.concat().contains(digit) && lines.len() <= most, "{labels:?}");
                assert!(lines.iter().all(|line| Theme::PRINT.width(line) <= width), "{labels:?}");
            }
        }
    }
}

#[test]
fn a_word_longer_than_a_line_is_broken_before_it_is_cut() {
    let name = "SystolicBloodPressureAtTheSecondVisitmmHg";
    let lines = wrap(Theme::PRINT, name, 130.0, 3);
    assert_eq!((lines.concat(), lines.len()), (name.into(), 3));
    assert_eq!(whole_lines(Theme::PRINT, name, 130.0), lines);
}

#[test]
fn labels_beside_lines_that_meet_lie_on_their_own_sides_and_take_no_margin() {
    let rising = |shift: f64| {
        Vec::from_iter((0..=100).map(|x| [x.into(), 1.0 / (1.0 + ((shift - f64::from(x)) / 6.0).exp())]))
    };
    let lines = [
        Layer::line("a", Ink::Group(0), Dash::Solid, rising(48.0)),
        Layer::line("b", Ink::Group(1), Dash::Solid, rising(53.0)),
    ];
    let bare = Chart::new(Axis::tight("x", [0.0, 100.0]), Axis::around("y", [0.0, 1.0]));
    let chart = bare
        .clone()
        .with(lines.map(|line| Layer { label_place: LabelPlace::Beside, ..line.labelled("A group") }));
    let [bare_frame, frame] =
        [&bare, &chart].map(|chart| Frame::new(chart, Area::new([0.0; 2], [320.0, 220.0]), Theme::PRINT));
    assert_eq!(frame.plot.right, bare_frame.plot.right);
    let [(_, first), (_, second)] = beside::places(&chart, &frame, Theme::PRINT)[..] else {
        panic!("not two labels")
    };
    let pixels = |shift: f64| rising(shift).into_iter().map(|point| frame.place(point));
    assert!(pixels(48.0).all(|[x, y]| x > first.right || y > first.bottom), "{first:?}");
    assert!(pixels(53.0).all(|[x, y]| x < second.left || y < second.top), "{second:?}");
}

#[test]
fn labels_at_a_shared_end_are_stacked_as_their_lines_are() {
    let line = |name: &str, middle: f64, end: f64| {
        let line = Layer::line(name, Ink::Text, Dash::Solid, vec![[0.0, 0.0], [0.5, middle], [1.0, end]]);
        Layer { label_place: LabelPlace::SharedEnd, ..line.labelled(name) }
    };
    let lines = [line("low", 0.2, 1.0), line("high", 0.8, 0.98), line("middle", 0.5, 0.99)];
    let chart = Chart::new(Axis::tight("x", [0.0, 1.0]), Axis::tight("y", [0.0, 1.0])).with(lines);
    let order = Vec::from_iter(labels::line_ends(&chart).into_iter().map(|(layer, _)| layer.name.as_str()));
    assert_eq!(order, ["high", "middle", "low"]);
}

#[test]
fn a_long_title_stays_inside_a_plot_that_labels_push_to_the_left() {
    let line = Layer::line("a", Ink::Text, Dash::Solid, vec![[0.0, 0.0], [1.0, 1.0]]);
    let across = Axis::tight("standing_height_measured_without_shoe_cm", [0.0, 1.0]);
    let chart =
        Chart::new(across, Axis::tight("y", [0.0, 1.0])).with([line.labelled("The university hospital")]);
    let (outer, theme) = (Area::new([0.0; 2], [300.0, 220.0]), Theme::PRINT);
    let centre = Frame::new(&chart, outer, theme).x_title_centre(theme);
    assert!(centre - theme.width(&chart.x.title) / 2.0 >= 0.0, "{centre}");
}

#[test]
fn a_square_plot_is_square_in_any_area() {
    let chart =
        Chart { square: true, ..Chart::new(Axis::tight("x", [0.0, 1.0]), Axis::tight("y", [0.0, 1.0])) };
    for size in [[600.0, 200.0], [180.0, 500.0]] {
        let plot = Frame::new(&chart, Area::new([0.0; 2], size), Theme::PRINT).plot;
        assert!((plot.width() - plot.height()).abs() < 1e-9 && plot.width() > 110.0, "{plot:?}");
    }
}

#[test]
fn accents_are_strokes_and_not_left_to_the_font() {
    let drawn = |title: &str| {
        let chart = Chart::new(Axis::tight(title, [0.0, 1.0]), Axis::tight("y", [0.0, 1.0]));
        svg::svg(&Card::new(Topic::Agreement, "Fit").charts([chart]), FigureLayout::default())
    };
    let (accented, bare) = (drawn("Ĝ − G̃"), drawn("G − G"));
    assert!(!accented.contains(['Ĝ', '\u{303}']));
    assert_eq!(accented.matches("<polyline").count(), bare.matches("<polyline").count() + 2);
}
