//! Sites on their own, in forms that read back as a site list.

use std::path::Path;

use serde_json::{Value, json};

use super::map::{Feature, Folder, Look, Map, Shape, site_figures};
use super::{Card, Cell, Format, NOTICE, Reporter, Sheet, Templates, gpx, json, kml};
use crate::error::{Diagnostic, Result};
use crate::keys::{ALWAYS_WRITTEN, Key, SITE_COLUMNS, Stated, Subject};
use crate::model::{Role, Site};
use crate::study::Siting;

/// A site, and its role if the list gave one.
type Listed<'a> = (&'a Site, Option<Role>);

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
    let sites: Vec<Listed> = sites.into_iter().collect();
    let is_used = |key: &Key| {
        sites
            .iter()
            .any(|(site, _)| key.stated(Subject::Site(site)).is_some())
    };
    let listed = Key::in_listed_order(SITE_COLUMNS).into_iter().enumerate();
    let columns: Vec<&Key> = listed
        .filter_map(|(place, (key, _))| (place < ALWAYS_WRITTEN || is_used(key)).then_some(key))
        .collect();
    let row = |&(site, role): &Listed| {
        let cell = |key: &&Key| match key.stated(Subject::Site(site)) {
            Some(Stated::Mass(mass)) => Cell::Exact(mass.pounds()),
            Some(Stated::Figure(value, _)) => Cell::Exact(value),
            Some(Stated::Count(count)) => count.into(),
            Some(Stated::Text(text)) => text.into(),
            Some(Stated::Date(date)) => date.to_string().into(),
            _ => Cell::Empty,
        };
        let mut cells = vec![
            site.name.as_str().into(),
            role.map(Role::word).into(),
            Cell::Exact(site.position.lat()),
            Cell::Exact(site.position.lon()),
        ];
        cells.extend(columns.iter().map(cell));
        cells
    };
    let headings = ["name", "role", "lat", "lon"]
        .into_iter()
        .chain(columns.iter().map(|key| key.name));
    Sheet::new("Sites", headings, sites.iter().map(row))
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
