//! Waypoints and routes for handheld GPS units, as GPX 1.1.

use super::json::pounds;
use super::kml::as_text;
use super::map::site_figures;
use super::report::{calls, destinations};
use super::waypoints::drums_at;
use super::xml::Xml;
use super::{Edition, Made};
use crate::model::{FlightKind, Haul, Role, Scenario, Site};
use crate::plan::Flight;

/// Some handhelds hold no more routes.
pub(super) const HANDHELD_ROUTES: usize = 50;
const ROOT: [(&str, &str); 4] = [
    ("xmlns", "http://www.topografix.com/GPX/1/1"),
    ("xmlns:fuelcache", "urn:fuelcache:gpx:1"),
    ("version", "1.1"),
    ("creator", "fuelcache"),
];

/// What a pilot needs is in `cmt`, since that reaches a unit and `desc` does not.
pub(super) fn plan(edition: &Edition) -> Made<Vec<u8>> {
    let plan = edition.subject.plan();
    let (scenario, card) = (&plan.scenario, edition.reporter.totals(plan));
    let facts = card
        .facts
        .iter()
        .map(|fact| format!("{}: {}.", fact.name, fact.value));
    let description: Vec<String> = card
        .warnings
        .iter()
        .cloned()
        .chain(facts)
        .chain([edition.notice()])
        .collect();
    document(scenario.name(), &description.join(" "), |xml| {
        for site in scenario.sites() {
            let figure = match drums_at(plan, site) {
                Some(drums) => format!("{drums} needed."),
                None if scenario.closed.iter().any(|closed| **closed == *site) => {
                    "No fuel planned.".into()
                }
                None if site.has_bulk_fuel() => "Bulk fuel.".into(),
                None => "No fuel.".into(),
            };
            let comment = format!(
                "{} {}: {}. {}",
                edition.for_device(&figure),
                edition.idents().of(site),
                site.role.word(),
                site.notes
            );
            waypoint(
                xml,
                Some(scenario),
                site,
                Some(site.role),
                comment.trim_end(),
            )?;
        }
        plan.in_order()
            .try_for_each(|flight| route(xml, flight, edition))
    })
}

pub(super) fn sites(name: &str, sites: &[(&Site, Option<Role>)]) -> Made<Vec<u8>> {
    document(name, "A site list", |xml| {
        sites
            .iter()
            .try_for_each(|(site, role)| waypoint(xml, None, site, *role, &site.notes))
    })
}

fn document(
    name: &str,
    description: &str,
    content: impl FnOnce(&mut Xml) -> Made<()>,
) -> Made<Vec<u8>> {
    let mut xml = Xml::document()?;
    xml.element("gpx", &ROOT, |xml| {
        xml.element("metadata", &[], |xml| {
            xml.leaves(&[("name", name), ("desc", description)])
        })?;
        content(xml)
    })?;
    Ok(xml.finish())
}

fn point(
    xml: &mut Xml,
    tag: &str,
    site: &Site,
    details: impl FnOnce(&mut Xml) -> Made<()>,
) -> Made<()> {
    // The schema allows -180 but not 180.
    let lon = if site.position.lon() == 180.0 {
        -180.0
    } else {
        site.position.lon()
    };
    xml.element(
        tag,
        &[
            ("lat", &site.position.lat().to_string()),
            ("lon", &lon.to_string()),
        ],
        |xml| {
            xml.leaves(&[("name", &site.name)])?;
            details(xml)
        },
    )
}

fn waypoint(
    xml: &mut Xml,
    scenario: Option<&Scenario>,
    site: &Site,
    role: Option<Role>,
    comment: &str,
) -> Made<()> {
    point(xml, "wpt", site, |xml| {
        if !comment.is_empty() {
            xml.leaves(&[("cmt", comment)])?;
        }
        if !site.notes.is_empty() {
            xml.leaves(&[("desc", &site.notes)])?;
        }
        if let Some(role) = role {
            xml.leaves(&[("sym", symbol(role)), ("type", role.word())])?;
        }
        let figures = site_figures(scenario, site)
            .into_iter()
            .filter(|(name, _)| *name != "notes");
        extensions(
            xml,
            figures
                .map(|(name, value)| (name, as_text(&value)))
                .collect(),
        )
    })
}

/// Garmin's names for its symbols.
fn symbol(role: Role) -> &'static str {
    match role {
        Role::Home => "Airport",
        Role::Cache | Role::Station => "Gas Station",
        Role::Candidate => "Flag, Green",
        Role::Research => "Flag, Blue",
    }
}

fn extensions(xml: &mut Xml, figures: Vec<(&str, String)>) -> Made<()> {
    if figures.is_empty() {
        return Ok(());
    }
    xml.element("extensions", &[], |xml| {
        figures
            .iter()
            .try_for_each(|(name, value)| xml.leaves(&[(&format!("fuelcache:{name}"), value)]))
    })
}

fn route(xml: &mut Xml, flight: &Flight, edition: &Edition) -> Made<()> {
    let (reporter, warning) = (
        edition.reporter,
        if flight.faults.is_empty() {
            ""
        } else {
            "DO NOT FLY "
        },
    );
    let verb = match flight.kind() {
        FlightKind::Research => "",
        FlightKind::Stocking => "Stock ",
        FlightKind::Ferry => "Ferry to ",
        FlightKind::Cargo
            if flight
                .cargo()
                .is_some_and(|cargo| cargo.haul == Haul::PutIn) =>
        {
            "Put in "
        }
        FlightKind::Cargo => "Pull out ",
    };
    let (name, number) = (
        format!("{warning}{:02} {verb}{}", flight.id, flight.point().name),
        flight.id.to_string(),
    );
    let loads = flight
        .legs
        .iter()
        .filter(|leg| leg.draw.is_some())
        .map(|leg| {
            format!(
                "{} at {}",
                reporter.on_board(leg).join(" to "),
                leg.from.name
            )
        });
    let loads = format!(
        "{}, as fuel on board.",
        loads.collect::<Vec<_>>().join(", ")
    );
    let cargo = flight.cargo().map_or(String::new(), |cargo| {
        format!(", {}", reporter.units.mass(cargo.load))
    });
    let cautions = reporter
        .cautions_of(edition.subject.plan(), flight)
        .join(" ");
    let comment = format!(
        "{} {}: {}{cargo}. {cautions}",
        edition.for_device(&loads),
        flight.aircraft_name(),
        destinations(flight)
    );
    let description = format!(
        "{}: {}. Burns {}. {loads}",
        flight.aircraft_name(),
        calls(flight),
        reporter.fuel(flight.fuel())
    );
    let drums = flight
        .delivery()
        .map(|(_, drums)| ("drums_to_fly", drums.to_string()));
    xml.element("rte", &[], |xml| {
        xml.leaves(&[
            ("name", &name),
            ("cmt", comment.trim_end()),
            ("desc", &description),
            ("number", &number),
            ("type", flight.kind().word()),
        ])?;
        extensions(
            xml,
            [("fuel_lb", pounds(flight.fuel()).to_string())]
                .into_iter()
                .chain(drums)
                .collect(),
        )?;
        flight.waypoints().try_for_each(|site| {
            point(xml, "rtept", site, |xml| {
                xml.leaves(&[("cmt", edition.idents().of(site))])
            })
        })
    })
}
