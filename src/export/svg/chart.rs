//! Line charts of the experiments.

use super::frame::{Spot, span};
use super::{FAINT_INK, number, page, text};
use crate::export::Made;
use crate::export::xml::Xml;

const SIZE: Spot = [720.0, 470.0];
/// The plot's left, top, right and bottom.
const PLOT: [f64; 4] = [64.0, 64.0, 696.0, 350.0];
const TICKS: f64 = 6.0;
/// Each series has its own dash as well as its own colour.
const PENS: [(&str, &str); 5] = [
    ("#D55E00", "2 4"),
    ("#E69F00", "9 4"),
    ("#009E73", "9 3 2 3"),
    ("#0072B2", "none"),
    ("#56B4E9", "4 4"),
];

#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub name: &'static str,
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub title: String,
    pub subtitle: String,
    /// The names of the horizontal and the vertical axis.
    pub axes: [&'static str; 2],
    pub series: Vec<Series>,
}

impl Chart {
    pub fn to_svg(&self) -> Made<Vec<u8>> {
        let [left, top, right, bottom] = PLOT;
        let values = |axis: usize| {
            self.series
                .iter()
                .flat_map(move |series| series.points.iter().map(move |it| it[axis]))
        };
        let ((first, last), (low, high)) = (span(values(0)), span(values(1)));
        let step = tick_step((high - low).max(1.0) / TICKS);
        let (lowest, highest) = (
            (low / step).floor() as i32,
            (high / step).floor() as i32 + 1,
        );
        let x = |value: f64| {
            left + 16.0 + (right - left - 32.0) * (value - first) / (last - first).max(1.0)
        };
        let y = |value: f64| {
            bottom
                - (bottom - top) * (value / step - f64::from(lowest)) / f64::from(highest - lowest)
        };
        let (centred, faint) = (("text-anchor", "middle"), ("fill", FAINT_INK));

        let mut xml = Xml::document()?;
        page(&mut xml, SIZE, &self.title, |xml| {
            text(
                xml,
                [left, 22.0],
                15.0,
                &[("font-weight", "bold")],
                &self.title,
            )?;
            text(xml, [left, 43.0], 11.5, &[faint], &self.subtitle)?;
            for value in (lowest..=highest).map(|tick| f64::from(tick) * step) {
                xml.empty(
                    "path",
                    &[
                        ("d", &format!("M{left} {}H{right}", number(y(value)))),
                        ("stroke", "#dde3e8"),
                    ],
                )?;
                text(
                    xml,
                    [left - 8.0, y(value)],
                    11.0,
                    &[("text-anchor", "end"), faint],
                    &number(value),
                )?;
            }
            for [size, _] in self.series.first().map_or(&[][..], |series| &series.points) {
                text(
                    xml,
                    [x(*size), bottom + 14.0],
                    11.0,
                    &[centred, faint],
                    &number(*size),
                )?;
            }
            text(
                xml,
                [f64::midpoint(left, right), bottom + 36.0],
                12.0,
                &[centred],
                self.axes[0],
            )?;
            let upright = format!("translate(16 {}) rotate(-90)", f64::midpoint(top, bottom));
            text(
                xml,
                [0.0, 0.0],
                12.0,
                &[centred, ("transform", &upright)],
                self.axes[1],
            )?;
            self.series
                .iter()
                .zip(PENS)
                .zip(0..)
                .try_for_each(|((series, pen), index)| {
                    line(
                        xml,
                        &series
                            .points
                            .iter()
                            .map(|&[size, value]| [x(size), y(value)])
                            .collect::<Vec<_>>(),
                        pen,
                        true,
                    )?;
                    let [x, y] = [
                        left + 320.0 * f64::from(index % 2),
                        bottom + 64.0 + 19.0 * f64::from(index / 2),
                    ];
                    line(xml, &[[x, y], [x + 34.0, y]], pen, false)?;
                    text(xml, [x + 42.0, y], 11.5, &[], series.name)
                })
        })?;
        Ok(xml.finish())
    }
}

fn line(xml: &mut Xml, spots: &[Spot], (colour, dash): (&str, &str), has_dots: bool) -> Made<()> {
    let spots: Vec<[String; 2]> = spots.iter().map(|spot| spot.map(number)).collect();
    let points = spots
        .iter()
        .map(|spot| spot.join(","))
        .collect::<Vec<_>>()
        .join(" ");
    let look = [
        ("fill", "none"),
        ("stroke", colour),
        ("stroke-width", "2.2"),
        ("stroke-dasharray", dash),
    ];
    xml.empty("polyline", &[&[("points", &*points)][..], &look].concat())?;
    let mut dots = spots.iter().filter(|_| has_dots);
    dots.try_for_each(|[x, y]| {
        xml.empty(
            "circle",
            &[("cx", x), ("cy", y), ("r", "3"), ("fill", colour)],
        )
    })
}

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
fn tick_step(rough: f64) -> f64 {
    let magnitude = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .find(|figure| figure * magnitude >= rough)
        .unwrap_or(10.0)
        * magnitude
}
