//! A small map of one flight, for its card.

use super::frame::{Frame, Spot, span};
use super::{FONT, INK, number, text};
use crate::export::Made;
use crate::export::waypoints::Idents;
use crate::export::xml::Xml;
use crate::geodesy::Position;
use crate::model::Site;
use crate::plan::{Flight, Leg};

const SIZE: Spot = [200.0, 150.0];
/// Room for the labels, across and down.
const MARGINS: Spot = [28.0, 20.0];
const LETTERS: f64 = 11.0;
const LINE: &str = "#0072b2";
/// Each leg bends this share of its length to the right, so that the way out and the way back are both seen.
const BEND: f64 = 0.06;
const ARROWHEAD: &str = "M4 0-4 3.5V-3.5z";

/// It is turned as the large map in `frame` is.
pub(in crate::export) fn route_map(
    flight: &Flight,
    frame: &Frame,
    idents: &Idents,
) -> Made<String> {
    let mut sites: Vec<&Site> = flight.waypoints().collect();
    sites.sort_by_key(|site| &site.name);
    sites.dedup();
    let spans = [0, 1].map(|axis| span(sites.iter().map(|site| frame.spot(site.position)[axis])));
    let scale_along = |axis: usize| {
        (SIZE[axis] - 2.0 * MARGINS[axis]) / (spans[axis].1 - spans[axis].0).max(1e-6)
    };
    let scale = scale_along(0).min(scale_along(1));
    let spot = |position: Position| {
        let on_large_map = frame.spot(position);
        [0, 1].map(|axis| {
            SIZE[axis] / 2.0
                + scale * (on_large_map[axis] - f64::midpoint(spans[axis].0, spans[axis].1))
        })
    };

    let view = format!("0 0 {} {}", SIZE[0], SIZE[1]);
    let title = format!("The route of flight {}", flight.id);
    let mut xml = Xml::fragment();
    xml.element(
        "svg",
        &[
            ("viewBox", &view),
            FONT,
            ("fill", INK),
            ("role", "img"),
            ("aria-label", &title),
        ],
        |xml| {
            for Leg { from, to, .. } in &flight.legs {
                leg(xml, spot(from.position), spot(to.position))?;
            }
            let mut labels: Vec<Spot> = Vec::new();
            for site in &sites {
                let [x, y] = spot(site.position);
                let has_fuel = flight.draws().any(|(stop, _)| stop.name == site.name);
                let mark = [
                    ("cx", &*number(x)),
                    ("cy", &number(y)),
                    ("r", "3.5"),
                    ("stroke", INK),
                    ("fill", if has_fuel { INK } else { "#fff" }),
                ];
                xml.empty("circle", &mark)?;
                let place = free_place([x, y], &labels);
                labels.push(place);
                text(
                    xml,
                    place,
                    LETTERS,
                    &[
                        ("text-anchor", "middle"),
                        ("stroke", "#fff"),
                        ("stroke-width", "3"),
                        ("paint-order", "stroke"),
                    ],
                    idents.of(site),
                )?;
            }
            Ok(())
        },
    )?;
    Ok(String::from_utf8(xml.finish())?)
}

fn leg(xml: &mut Xml, from: Spot, to: Spot) -> Made<()> {
    let [across, down] = [to[0] - from[0], to[1] - from[1]];
    let beside_middle = |share: f64| {
        let [x, y] = [0, 1].map(|axis| f64::midpoint(from[axis], to[axis]));
        format!(
            "{} {}",
            number(x - share * down),
            number(y + share * across)
        )
    };
    let [start, end] = [from, to].map(|spot| spot.map(number).join(" "));
    let curve = format!("M{start}Q{} {end}", beside_middle(2.0 * BEND));
    xml.empty(
        "path",
        &[
            ("d", &curve),
            ("fill", "none"),
            ("stroke", LINE),
            ("stroke-width", "1.5"),
        ],
    )?;
    let place = format!(
        "translate({}) rotate({})",
        beside_middle(BEND),
        number(down.atan2(across).to_degrees())
    );
    xml.empty(
        "path",
        &[("d", ARROWHEAD), ("fill", LINE), ("transform", &place)],
    )
}

/// The nearest line over or under a site that no other label has taken.
fn free_place([x, y]: Spot, taken: &[Spot]) -> Spot {
    const LABEL_WIDTH: f64 = 4.5 * LETTERS;
    let is_free = |&[x, y]: &Spot| {
        taken
            .iter()
            .all(|other| (other[0] - x).abs() > LABEL_WIDTH || (other[1] - y).abs() >= LETTERS)
    };
    let places = [-1.0, 1.0, -2.0, 2.0].map(|lines| {
        [
            x,
            (y + lines * (LETTERS + 1.0)).clamp(LETTERS / 2.0, SIZE[1] - LETTERS / 2.0),
        ]
    });
    places.into_iter().find(is_free).unwrap_or(places[0])
}
