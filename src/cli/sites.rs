//! `sites`: shows how a site list is read, and converts it.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::flags::{ListFlags, units};
use super::terminal;
use crate::error::{Result, grouped_warnings};
use crate::export::{Card, Table, Templates, convert_sites, sites_json, write_files};
use crate::input::{Entry, SiteList, read_site_list};
use crate::model::Role;
use crate::units::{Mass, Units, counted};

#[derive(Debug, Args)]
pub(super) struct SitesFlags {
    /// A CSV, text, Excel, ODS, KML, KMZ, GPX, GeoJSON or shapefile
    file: PathBuf,
    /// Convert it to this file (repeatable): .csv .kml .kmz .gpx or .json
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    /// Show payloads in pounds or in kilograms
    #[arg(long, default_value = "aviation", value_parser = units())]
    units: Units,
    #[command(flatten)]
    list: ListFlags,
}

pub(super) fn run(flags: &SitesFlags) -> Result<()> {
    let list = read_site_list(&flags.file, &flags.list.options())?;
    let warnings = grouped_warnings([list.warnings.clone(), list.doubts()].concat());
    terminal::warn(&warnings);
    let sites: Vec<_> = list
        .entries
        .iter()
        .map(|entry| (&entry.site, entry.role))
        .collect();
    let name = flags
        .file
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(char::is_control, " ");
    let templates = Templates::load(None)?;
    let convert = |path: &PathBuf| {
        Ok((
            path.clone(),
            convert_sites(&name, &sites, path, &templates)?,
        ))
    };
    let files: Vec<_> = flags.outputs.iter().map(convert).collect::<Result<_>>()?;
    write_files(&files, std::slice::from_ref(&flags.file))?;
    if flags.json {
        let mut whole = sites_json(&sites);
        whole["read_as"] = json!(list.read_as);
        whole["columns"] = list
            .columns
            .iter()
            .map(|(field, labels)| (*field, json!(labels)))
            .collect();
        whole["unread_columns"] = json!(list.unread);
        whole["warnings"] = warnings.iter().map(ToString::to_string).collect();
        terminal::print_bytes(format!("{whole:#}\n").as_bytes())
    } else {
        terminal::print_result(&[card(&name, &list, flags.units)], "", &files)
    }
}

fn card(name: &str, list: &SiteList, units: Units) -> Card {
    let mut card = Card::new(
        name,
        format!(
            "{}, read as {}",
            counted(list.entries.len(), "site"),
            list.read_as
        ),
    );
    list.columns
        .iter()
        .for_each(|(field, labels)| card.fact(field, format!("from {}", labels.join(", "))));
    if !list.unread.is_empty() {
        card.fact("not read", list.unread.join(", "));
    }
    let row = |Entry { site, role, .. }: &Entry| {
        let payload =
            |mass: Option<Mass>, way: &str| mass.map(|mass| format!("{}{way}", units.mass(mass)));
        let visits = (site.visits != 1).then(|| counted(site.visits, "visit"));
        let stock = (site.stock_drums > 0).then(|| counted(site.stock_drums, "drum"));
        let figures = [
            payload(site.payload, ""),
            payload(site.return_payload, " back"),
            visits,
            stock,
        ];
        let figures: Vec<String> = figures.into_iter().flatten().collect();
        let [lat, lon] =
            [site.position.lat(), site.position.lon()].map(|degrees| format!("{degrees:.6}"));
        vec![
            site.name.clone(),
            role.map_or("-", Role::word).into(),
            lat,
            lon,
            site.position.to_string(),
            figures.join(", "),
        ]
    };
    let table = Table::new("").texts(&["Name", "Role"]).numbers(&[
        "Latitude",
        "Longitude",
        "Degrees and minutes",
    ]);
    card.table(table.texts(&["Figures"]).rows(list.entries.iter().map(row)));
    card
}
