//! Waypoints and routes for handheld GPS units, as GPX 1.1.

use super::Made;
use super::json::pounds;
use super::kml::as_text;
use super::map::site_figures;
use super::report::Reporter;
use super::xml::Xml;
use crate::model::{Role, Scenario, Site};
use crate::plan::{CacheTally, Flight, Plan};
use crate::units::{Mass, counted};

const ROOT: [(&str, &str); 4] = [
    ("xmlns", "http://www.topografix.com/GPX/1/1"),
    ("xmlns:fuelcache", "urn:fuelcache:gpx:1"),
    ("version", "1.1"),
    ("creator", "fuelcache"),
];

pub(super) fn plan(plan: &Plan, reporter: Reporter, notice: &str) -> Made<Vec<u8>> {
    let (scenario, card) = (&plan.scenario, reporter.totals(plan));
    let facts = card.facts.iter().map(|fact| format!("{}: {}.", fact.name, fact.value));
    let description: Vec<String> = card.warnings.iter().cloned().chain(facts).chain([notice.into()]).collect();
    document(scenario.name(), &description.join(" "), |xml| {
        scenario.sites().try_for_each(|site| waypoint(xml, Some(scenario), site, Some(site.role)))?;
        for visits in plan.flights_by_point() {
            for (index, flight) in visits.iter().enumerate() {
                research_route(xml, flight, (visits.len() > 1).then_some(index + 1), reporter)?;
            }
        }
        let mut stocked = plan.caches().iter().filter(|cache| cache.stocking_flights > 0);
        stocked.try_for_each(|cache| stocking_route(xml, scenario, cache))
    })
}

pub(super) fn sites(name: &str, sites: &[(&Site, Option<Role>)]) -> Made<Vec<u8>> {
    document(name, "A site list", |xml| sites.iter().try_for_each(|(site, role)| waypoint(xml, None, site, *role)))
}

fn document(name: &str, description: &str, content: impl FnOnce(&mut Xml) -> Made<()>) -> Made<Vec<u8>> {
    let mut xml = Xml::document()?;
    xml.element("gpx", &ROOT, |xml| {
        xml.element("metadata", &[], |xml| xml.leaves(&[("name", name), ("desc", description)]))?;
        content(xml)
    })?;
    Ok(xml.finish())
}

fn point(xml: &mut Xml, tag: &str, site: &Site, details: impl FnOnce(&mut Xml) -> Made<()>) -> Made<()> {
    // The schema allows -180 but not 180.
    let lon = if site.position.lon() == 180.0 { -180.0 } else { site.position.lon() };
    xml.element(tag, &[("lat", &site.position.lat().to_string()), ("lon", &lon.to_string())], |xml| {
        xml.leaves(&[("name", &site.name)])?;
        details(xml)
    })
}

fn waypoint(xml: &mut Xml, scenario: Option<&Scenario>, site: &Site, role: Option<Role>) -> Made<()> {
    point(xml, "wpt", site, |xml| {
        if !site.notes.is_empty() {
            xml.leaves(&[("desc", &site.notes)])?;
        }
        if let Some(role) = role {
            xml.leaves(&[("sym", symbol(role)), ("type", role.word())])?;
        }
        let figures = site_figures(scenario, site).into_iter().filter(|(name, _)| *name != "notes");
        extensions(xml, figures.map(|(name, value)| (name, as_text(&value))).collect())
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
        figures.iter().try_for_each(|(name, value)| xml.leaves(&[(&format!("fuelcache:{name}"), value)]))
    })
}

fn research_route(xml: &mut Xml, flight: &Flight, visit: Option<usize>, reporter: Reporter) -> Made<()> {
    let warning = if flight.faults.is_empty() { "" } else { "DO NOT FLY " };
    let name = format!("{warning}{}{}", flight.point.name, visit.map_or(String::new(), |visit| format!(" {visit}")));
    let mass = |mass: Mass| reporter.units.mass(mass);
    let loads = flight.legs.iter().filter(|leg| leg.load > Mass::ZERO);
    let loads: Vec<String> = loads.map(|leg| format!("{} at {}", mass(leg.load), leg.from.name)).collect();
    let description = format!("Burns {}. Load {}.", mass(flight.fuel()), loads.join(", "));
    xml.element("rte", &[], |xml| {
        xml.leaves(&[("name", &name), ("desc", &description), ("type", "research")])?;
        extensions(xml, vec![("fuel_lb", pounds(flight.fuel()).to_string())])?;
        flight.waypoints().try_for_each(|site| point(xml, "rtept", site, |_| Ok(())))
    })
}

fn stocking_route(xml: &mut Xml, scenario: &Scenario, cache: &CacheTally) -> Made<()> {
    let description =
        format!("{} in {}.", counted(cache.drums_to_fly, "drum"), counted(cache.stocking_flights, "flight"));
    let (fuel, drums) = (pounds(cache.stocking_fuel()).to_string(), cache.drums_to_fly.to_string());
    xml.element("rte", &[], |xml| {
        xml.leaves(&[("name", &format!("Stock {}", cache.site.name)), ("desc", &description), ("type", "stocking")])?;
        extensions(xml, vec![("fuel_lb", fuel), ("drums_to_fly", drums)])?;
        [&scenario.home, &cache.site, &scenario.home]
            .into_iter()
            .try_for_each(|site| point(xml, "rtept", site, |_| Ok(())))
    })
}
