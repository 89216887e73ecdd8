//! Garmin flight plans, one file for each flight.

use super::waypoints::{drums_at, words};
use super::xml::Xml;
use super::{Edition, Made};
use crate::model::Site;
use crate::plan::Flight;

const NAMESPACE: (&str, &str) = ("xmlns", "http://www8.garmin.com/xmlschemas/FlightPlan/v1");
const KIND: &str = "USER WAYPOINT";
/// Garmin's schema takes two capitals or digits, or nothing.
const NO_COUNTRY: &str = "";
const LONGEST_TEXT: usize = 25;
/// A unit's catalogue has this many places.
const PLACES: usize = 98;

/// Each file's name and contents.
pub(super) fn files(edition: &Edition) -> Made<Vec<(String, Vec<u8>)>> {
    let file = |flight: &Flight| {
        Ok((
            format!(
                "{:02}-{}.fpl",
                flight.id,
                edition.idents().of(flight.point())
            ),
            write(edition, flight)?,
        ))
    };
    edition.subject.plan().in_order().map(file).collect()
}

/// As a unit can show it.
fn display(text: &str) -> String {
    words(text)
        .join(" ")
        .chars()
        .take(LONGEST_TEXT)
        .collect::<String>()
        .trim_end()
        .into()
}

fn write(edition: &Edition, flight: &Flight) -> Made<Vec<u8>> {
    let (idents, mut xml) = (edition.idents(), Xml::document()?);
    let mut sites: Vec<&Site> = flight.waypoints().collect();
    sites.sort_by_key(|site| &site.name);
    sites.dedup();
    let waypoint = |xml: &mut Xml, site: &Site| {
        let [lat, lon] =
            [site.position.lat(), site.position.lon()].map(|degrees| format!("{degrees:.6}"));
        let comment = Some(display(&format!(
            "{} {}",
            drums_at(edition.subject.plan(), site).unwrap_or_default(),
            site.name
        )))
        .filter(|name| !name.is_empty())
        .unwrap_or(idents.of(site).into());
        xml.leaves(&[
            ("identifier", idents.of(site)),
            ("type", KIND),
            ("country-code", NO_COUNTRY),
            ("lat", &lat),
            ("lon", &lon),
            ("comment", &comment),
        ])
    };
    let warning = if edition.is_faulty() {
        "DO NOT FLY"
    } else {
        ""
    };
    let (name, place) = (
        display(&format!(
            "{warning} {:02} {}",
            flight.id,
            flight.point().name
        )),
        ((flight.number - 1) % PLACES + 1).to_string(),
    );
    xml.element("flight-plan", &[NAMESPACE], |xml| {
        xml.leaves(&[("file-description", &edition.notice())])?;
        xml.element("waypoint-table", &[], |xml| {
            sites
                .iter()
                .try_for_each(|site| xml.element("waypoint", &[], |xml| waypoint(xml, site)))
        })?;
        xml.element("route", &[], |xml| {
            xml.leaves(&[("route-name", &name), ("flight-plan-index", &place)])?;
            flight.waypoints().try_for_each(|site| {
                let point = [
                    ("waypoint-identifier", idents.of(site)),
                    ("waypoint-type", KIND),
                    ("waypoint-country-code", NO_COUNTRY),
                ];
                xml.element("route-point", &[], |xml| xml.leaves(&point))
            })
        })
    })?;
    Ok(xml.finish())
}
