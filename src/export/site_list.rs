//! Sites on their own, in forms that read back as a site list.

use std::path::Path;

use serde_json::{Value, json};

use super::map::{Feature, Folder, Look, Map, Shape, site_figures};
use super::{Card, Cell, Format, NOTICE, Reporter, Sheet, Templates, gpx, json, kml};
use crate::error::{Diagnostic, Result};
use crate::model::{Role, Site};
use crate::study::Siting;
use crate::units::Mass;

/// A site, and its role if the list gave one.
type Listed<'a> = (&'a Site, Option<Role>);

const HEADINGS: [&str; 9] = [
    "name",
    "role",
    "lat",
    "lon",
    "payload_lb",
    "return_payload_lb",
    "visits",
    "stock_drums",
    "notes",
];

pub(crate) fn convert_sites(
    name: &str,
    sites: &[Listed],
    path: &Path,
    templates: &Templates,
) -> Result<Vec<u8>> {
    let made = match Format::of(path, Format::OF_SITE_LISTS)? {
        Format::Kml => kml::standalone(&map(name, sites), templates, NOTICE),
        Format::Kmz => kml::zipped(&map(name, sites), templates, NOTICE),
        Format::Gpx => gpx::sites(name, sites),
        Format::Json => json::to_bytes(&sites_json(sites)),
        _ => sheet(sites.iter().copied()).to_csv(),
    };
    made.map_err(|cause| {
        Diagnostic::new(format!("the output cannot be made: {cause}"))
            .in_file(path)
            .into()
    })
}

pub(crate) fn sites_json(sites: &[Listed]) -> Value {
    let describe = |(site, role): &Listed| {
        let (lat, lon) = (site.position.lat(), site.position.lon());
        let mut entry =
            json!({ "name": site.name, "role": role.map(Role::word), "lat": lat, "lon": lon });
        site_figures(None, site)
            .into_iter()
            .for_each(|(name, value)| entry[name] = value);
        entry
    };
    let mut whole = json!({ "format": json::FORMAT });
    whole["sites"] = sites.iter().map(describe).collect();
    whole
}

pub(super) fn sheet<'a>(sites: impl IntoIterator<Item = Listed<'a>>) -> Sheet {
    let row = |(site, role): Listed| {
        let pounds = |mass: Option<Mass>| mass.map(|mass| Cell::Exact(mass.pounds())).into();
        vec![
            site.name.as_str().into(),
            role.map(Role::word).into(),
            Cell::Exact(site.position.lat()),
            Cell::Exact(site.position.lon()),
            pounds(site.payload),
            pounds(site.return_payload),
            (site.visits != 1).then_some(u64::from(site.visits)).into(),
            (site.stock_drums > 0).then_some(site.stock_drums).into(),
            site.notes.as_str().into(),
        ]
    };
    let sites: Vec<Listed> = sites.into_iter().collect();
    let mut sheet = Sheet::new("Sites", HEADINGS, sites.iter().copied().map(row));
    // The columns of the wider model, where some site has a use for them.
    let figures: Vec<_> = sites
        .iter()
        .map(|(site, _)| site_figures(None, site))
        .collect();
    for heading in [
        "open_drum_lb",
        "ground_time_h",
        "team",
        "surface",
        "priority",
        "supply_base",
        "put_in_lb",
        "pull_out_lb",
    ] {
        let cell = |figures: &Vec<(&str, Value)>| {
            figures.iter().find(|it| it.0 == heading).map(|(_, value)| {
                value
                    .as_f64()
                    .map_or_else(|| kml::as_text(value).into(), Cell::Exact)
            })
        };
        if figures.iter().any(|figures| cell(figures).is_some()) {
            sheet.headings.push(heading.into());
            sheet
                .rows
                .iter_mut()
                .zip(&figures)
                .for_each(|(row, figures)| row.push(cell(figures).into()));
        }
    }
    sheet
}

pub(super) fn suggestions(siting: &Siting, notice: &str) -> Sheet {
    let notes = format!("Not checked for landing. {notice}");
    let sites: Vec<Site> = siting
        .suggestions
        .iter()
        .map(|it| Site {
            notes: notes.clone(),
            ..Site::clone(&it.site)
        })
        .collect();
    sheet(sites.iter().map(|site| (site, Some(Role::Candidate))))
}

pub(super) fn map(name: &str, sites: &[Listed]) -> Map {
    let place = |(site, role): &Listed| {
        let look = match role {
            Some(Role::Home) => Look::Home,
            Some(Role::Cache) => Look::Cache,
            Some(Role::Station) => Look::Station,
            Some(Role::Candidate) => Look::Candidate,
            _ if site.is_camp() => Look::Camp,
            Some(Role::Research) | None => Look::Research,
        };
        let feature = Feature::new(
            role.map_or("site", Role::word),
            &site.name,
            Shape::Point(site.position),
            look.plain(),
        );
        let (card, role) = (
            Some(Reporter::IN_POUNDS.listed(site, *role)),
            role.map(|role| ("role", json!(role.word()))),
        );
        Feature {
            card,
            figures: role.into_iter().chain(site_figures(None, site)).collect(),
            ..feature
        }
    };
    Map {
        card: Card::new(name, "A site list"),
        legend: Vec::new(),
        layers: Folder::of("", sites.iter().map(place)),
    }
}
