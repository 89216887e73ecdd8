//! The rules that Google Earth needs, checked on the KML that is written.

use geo::{Bearing, Destination, Distance, Geodesic, Point};
use roxmltree::{Document, Node};

use crate::desk::*;

/// The most that a line drawn straight in longitude and latitude may stray, in metres.
const STRAY: f64 = 250.0;

fn named<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |it| it.has_tag_name(name))
}

pub fn field<'a>(placemark: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let data = named(placemark, "Data").find(|it| it.attribute("name") == Some(name))?;
    named(data, "value").next()?.text()
}

pub fn of_kind<'a, 'x>(
    map: &'a Document<'x>,
    kind: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    named(map.root(), "Placemark").filter(move |&it| field(it, "kind") == Some(kind))
}

/// The points of each line or ring under `node`.
fn shapes(node: Node) -> Vec<Vec<Point>> {
    let point = |tuple: &str| {
        let (lon, lat) = tuple.split_once(',').unwrap();
        Point::new(lon.parse().unwrap(), lat.parse().unwrap())
    };
    named(node, "coordinates")
        .map(|it| it.text().unwrap().split_whitespace().map(point).collect())
        .collect()
}

/// Every vertex, and places between them as they are drawn.
fn drawn(placemark: Node) -> Vec<Point> {
    let lines = named(placemark, "LineString")
        .flat_map(shapes)
        .collect::<Vec<_>>();
    let segments = lines.iter().flat_map(|line| line.windows(2));
    segments
        .flat_map(|ends| [0.0, 0.25, 0.5, 0.75].map(|share| ends[0] + (ends[1] - ends[0]) * share))
        .collect()
}

/// Metres from `place` to the geodesic between two sites.
fn off_course(place: Point, from: Point, to: Point) -> f64 {
    let (from, to) = if from.y().abs() == 90.0 {
        (to, from)
    } else {
        (from, to)
    };
    let along = Geodesic
        .distance(from, place)
        .min(Geodesic.distance(from, to));
    Geodesic.distance(
        place,
        Geodesic.destination(from, Geodesic.bearing(from, to), along),
    )
}

fn assert_flat_drawing_is_sound(map: &Document) {
    for line in named(map.root(), "LineString") {
        assert_eq!(named(line, "tessellate").next().unwrap().text(), Some("1"));
    }
    for shape in shapes(map.root()) {
        assert!(
            shape
                .iter()
                .all(|point| point.x().abs() <= 180.0 && point.y().abs() <= 90.0)
        );
        assert!(
            shape
                .windows(2)
                .all(|ends| (ends[0].x() - ends[1].x()).abs() <= 180.0),
            "a jump: {shape:?}"
        );
    }
    for ring in named(map.root(), "outerBoundaryIs").flat_map(shapes) {
        let area: f64 = ring
            .windows(2)
            .map(|ends| ends[0].x() * ends[1].y() - ends[1].x() * ends[0].y())
            .sum();
        assert!(
            area > 0.0 && ring.first() == ring.last(),
            "not closed and counter-clockwise: {ring:?}"
        );
    }
}

fn assert_geometry_is_true(desk: &Desk, scenario: &str) {
    let plan = desk.json(&["plan", scenario, "-o", "map.kml"]);
    let text = desk.text("map.kml");
    let map = Document::parse(&text).unwrap();
    assert_flat_drawing_is_sound(&map);
    let place = |name: &str| {
        let pin = named(map.root(), "Point")
            .find(|pin| field(pin.parent().unwrap(), "site") == Some(name));
        shapes(pin.unwrap())[0][0]
    };
    assert!(of_kind(&map, "range").count() > 1 && of_kind(&map, "route").count() > 1);
    for circle in of_kind(&map, "range").chain(of_kind(&map, "stocking_range")) {
        let (centre, radius) = (
            place(field(circle, "site").unwrap()),
            field(circle, "radius_nmi").unwrap(),
        );
        let radius = radius.parse::<f64>().unwrap() * 1852.0;
        assert!(
            drawn(circle)
                .iter()
                .all(|&it| (Geodesic.distance(centre, it) - radius).abs() < STRAY)
        );
    }
    for route in of_kind(&map, "route") {
        let flights = list(&plan["flights"])
            .iter()
            .filter(|it| it["site"] == field(route, "site").unwrap());
        let legs = flights.flat_map(|flight| list(&flight["legs"]));
        let legs: Vec<[Point; 2]> = legs
            .map(|leg| ["from", "to"].map(|end| place(leg[end].as_str().unwrap())))
            .collect();
        for point in drawn(route) {
            assert!(
                legs.iter()
                    .any(|&[from, to]| off_course(point, from, to) < STRAY),
                "{point:?} of {legs:?}"
            );
        }
    }
}

fn polar_desk(sites: &str) -> Desk {
    let desk = Desk::holding(ROSS);
    desk.write("sites.csv", format!("name,role,lat,lon\n{sites}"));
    desk
}

const AT_THE_POLE: &str = "H,home,-90,0\nC,cache,-87,180\nA,research,-83.5,-175\nB,research,-87,10";
const OVER_THE_POLE: &str = "H,home,-88,20\nC,cache,-89.99,-100\nA,research,-86,-160\nB,research,-90,0\nD,research,-88.5,-159.9";

#[test]
fn lines_are_true_across_the_180th_meridian() {
    assert_geometry_is_true(&Desk::new(), ROSS);
}

#[test]
fn lines_are_true_at_and_over_both_poles() {
    for sites in [AT_THE_POLE, OVER_THE_POLE] {
        assert_geometry_is_true(&polar_desk(sites), "scenario.toml");
        assert_geometry_is_true(
            &polar_desk(&sites.replace(",-8", ",8").replace(",-90", ",90")),
            "scenario.toml",
        );
    }
}

#[test]
fn a_savings_map_is_sound_across_the_meridian_and_over_the_pole() {
    for sites in [AT_THE_POLE, OVER_THE_POLE] {
        let desk = polar_desk(&sites.replace("C,cache", "C,candidate"));
        desk.ok(&["suggest", "scenario.toml", "-o", "map.kml"]);
        let text = desk.text("map.kml");
        let map = Document::parse(&text).unwrap();
        assert!(named(map.root(), "Polygon").count() > 3);
        assert_flat_drawing_is_sound(&map);
    }
}

#[test]
fn the_map_holds_every_layer_and_a_second_reader_opens_it() {
    let desk = Desk::new();
    desk.ok(&["plan", ROSS, "-o", "map.kml", "-o", "map.kmz"]);
    let text = desk.text("map.kml");
    let map = Document::parse(&text).unwrap();
    let kinds = [
        "home",
        "cache",
        "candidate",
        "research",
        "unreachable",
        "route",
        "stocking_route",
        "range",
    ];
    assert_eq!(
        kinds.map(|kind| of_kind(&map, kind).count()),
        [1, 3, 2, 23, 3, 23, 3, 6]
    );
    assert_says(
        &text,
        &[
            "<name>South 200: 15 drums</name>",
            "<LookAt>",
            "<ScreenOverlay>",
            "not for navigation",
        ],
    );
    assert!(named(map.root(), "href").all(|link| link.text().unwrap().starts_with("data:")));

    let entries = unzipped(&desk.bytes("map.kmz"));
    assert_eq!(entries[0].0, "doc.kml");
    let packed = std::str::from_utf8(&entries[0].1).unwrap();
    let links = Document::parse(packed).unwrap();
    assert!(
        named(links.root(), "href")
            .all(|link| entries.iter().any(|(name, _)| link.text() == Some(name)))
    );
    assert!(packed.parse::<kml::Kml>().is_ok());
}

#[test]
fn a_metric_map_shows_no_pounds() {
    let desk = Desk::new();
    desk.ok(&[
        "plan",
        ROSS_SEASON,
        "--units",
        "metric",
        "-o",
        "map.kml",
        "-o",
        "map.html",
        "-o",
        "map.svg",
    ]);
    for text in ["map.kml", "map.html", "map.svg"].map(|file| desk.text(file)) {
        assert!(text.contains(" km") && !text.contains(" lb") && !text.contains(" nmi"));
    }
}
