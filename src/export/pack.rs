//! The field pack: what a camp needs, with the inputs that make it again.

use std::path::Path;

use serde_json::{Value, json};

use super::waypoints::words;
use super::{Edition, Format, Made, Team, archive, fpl, inputs, json, kml, sheet, slug};
use crate::error::for_shell;
use crate::input::saved::{PACK, PackSettings};
use crate::model::Role;
use crate::plan::Plan;
use crate::solve::Method;
use crate::units::Units;

const CONTENTS: [(&str, Format, &str); 5] = [
    (
        "briefing.html",
        Format::Briefing,
        "Start here. It opens in any browser, offline, and prints.",
    ),
    ("map.kmz", Format::Kmz, "The map, for Google Earth."),
    (
        "workbook.xlsx",
        Format::Workbook,
        "Flights, days to tick off, and each cache's ledger.",
    ),
    (
        "waypoints.gpx",
        Format::Gpx,
        "Waypoints and routes, for a GPS unit.",
    ),
    (
        "user_waypoints.csv",
        Format::ForeFlight,
        "Waypoints, for ForeFlight.",
    ),
];

pub(super) fn write(edition: &Edition) -> Made<Vec<u8>> {
    let plan = edition.subject.plan();
    let mut lines = vec![
        plan.scenario.name().to_owned(),
        edition.notice(),
        String::new(),
    ];
    let mut entries = Vec::new();
    for (name, format, purpose) in CONTENTS {
        entries.push((name.to_owned(), edition.bytes(format)?));
        lines.push(format!("{name:20}{purpose}"));
    }
    for (team, number) in Team::names(&plan.scenario).iter().zip(1..) {
        let own = Edition::new(
            edition.subject,
            Some(edition.reporter.units),
            edition.templates,
        )?
        .for_team(Some(team))?;
        let name = format!("teams/{}.txt", slug(team));
        let is_taken = slug(team).is_empty() || entries.iter().any(|(other, _)| *other == name);
        entries.push((
            if is_taken {
                format!("teams/{}_{number}.txt", slug(team))
            } else {
                name
            },
            own.bytes(Format::Text)?,
        ));
        lines.extend((number == 1).then(|| {
            format!(
                "{:20}Each team's flights, as text for a satellite phone.",
                "teams"
            )
        }));
    }
    // These three are what make the pack a ForeFlight content pack too.
    let manifest = json!({
        "name": format!("{} {}", plan.scenario.name(), edition.fingerprint),
        "abbreviation": format!("fuelcache.{}", words(plan.scenario.name()).concat()),
        "version": pack_version(plan, edition.last_pack),
    });
    entries.push(("manifest.json".into(), json::to_bytes(&manifest)?));
    entries.push((
        "navdata/user_waypoints.csv".into(),
        edition.bytes(Format::ForeFlight)?,
    ));
    entries.push((
        "layers/map.kml".into(),
        kml::flat(edition.map(), edition.templates, &edition.notice())?,
    ));
    entries.extend(
        fpl::files(edition)?
            .into_iter()
            .map(|(name, bytes)| (format!("fpl/{name}"), bytes)),
    );
    lines.push(format!(
        "{:20}A flight plan for each flight, for Garmin units such as the G1000 and aera.",
        "fpl"
    ));
    lines.push(format!(
        "{:20}For ForeFlight, which can take this whole zip as a content pack.",
        "navdata, layers"
    ));

    let flights = (
        "flights.csv".into(),
        sheet::main(edition).stamped(edition).to_csv()?,
    );
    let days = (
        "days.csv".into(),
        sheet::days(edition).stamped(edition).to_csv()?,
    );
    let settings = settings_of(plan, edition.reporter.units);
    let mut tables = vec![
        flights,
        days,
        (PACK.into(), toml::to_string(&settings)?.into_bytes()),
    ];
    if plan.scenario.past().is_some() {
        tables.push(("log.csv".into(), sheet::log(edition).to_csv()?));
    }
    let sources =
        inputs::scenario_files(plan.scenario.as_it_opened(), "scenario.toml", "sites.csv")?
            .into_iter()
            .chain(tables);
    entries.extend(sources.map(|(name, bytes)| (format!("inputs/{name}"), bytes)));

    let options = flags(plan, &settings);
    if let Some(method) = plan.method {
        let one_cache = if !plan.scope.has_two_caches() && method == Method::Optimal {
            " --one-cache"
        } else {
            ""
        };
        let locks = if settings.lock.is_some() {
            " --lock days.csv"
        } else {
            ""
        };
        lines.push("\nTo plan it again, run this in the inputs folder:".into());
        lines.push(format!(
            "  fuelcache plan scenario.toml --method {}{one_cache}{options}{locks} -o pack.zip",
            method.word()
        ));
    }
    lines.push("\nTo fly these very flights again, run this in the inputs folder:".into());
    lines.push(format!(
        "  fuelcache check scenario.toml days.csv{options} -o pack.zip\n"
    ));
    entries.insert(
        0,
        (
            "README.txt".into(),
            lines.join("\n").replace('\n', "\r\n").into_bytes(),
        ),
    );
    archive::zip(&entries)
}

/// ForeFlight replaces a pack of the same season that has a lower version. So it grows with the record, and passes the `last`.
pub(crate) fn pack_version(plan: &Plan, last: u64) -> u64 {
    let issued = plan
        .scenario
        .log
        .as_ref()
        .map_or(1, |log| log.entries.len() + plan.next_id());
    (issued as u64).max(last.saturating_add(1))
}

/// What a pack that is written over the one at `path` must pass. The same plan keeps its version, and so its bytes.
pub(crate) fn version_to_pass(path: &Path, fingerprint: &str) -> Option<u64> {
    const MOST_BYTES: u64 = 10_000;
    let mut zip = zip::ZipArchive::new(std::fs::File::open(path).ok()?).ok()?;
    let manifest: Value = serde_json::from_reader(std::io::Read::take(
        zip.by_name("manifest.json").ok()?,
        MOST_BYTES,
    ))
    .ok()?;
    let is_same_plan = manifest["name"].as_str()?.ends_with(fingerprint);
    manifest["version"]
        .as_u64()?
        .checked_sub(u64::from(is_same_plan))
}

fn settings_of(plan: &Plan, units: Units) -> PackSettings {
    let scenario = &plan.scenario;
    let with = scenario
        .caches
        .iter()
        .filter(|site| site.role == Role::Candidate);
    let without = scenario
        .closed
        .iter()
        .filter(|site| site.role != Role::Candidate);
    let has_locks = plan.method.is_some() && plan.in_order().any(|flight| flight.is_locked());
    PackSettings {
        with: with.map(|site| site.name.clone()).collect(),
        without: without.map(|site| site.name.clone()).collect(),
        units: (units != scenario.settings.units).then(|| units.word().into()),
        today: scenario.today,
        plan: scenario.log.is_some().then(|| "days.csv".into()),
        lock: has_locks.then(|| "days.csv".into()),
        ..PackSettings::default()
    }
}

/// Those that `plan` and `check` share.
fn flags(plan: &Plan, settings: &PackSettings) -> String {
    let mut flags = String::new();
    for (flag, names) in [("with", &settings.with), ("without", &settings.without)] {
        flags.extend(
            names
                .iter()
                .map(|name| format!(" --{flag}={}", for_shell(name))),
        );
    }
    if plan.scenario.past().is_some() {
        flags += " --flown log.csv";
    }
    // Its own flights are the current plan, so that they keep their ids.
    if plan.scenario.log.is_some() {
        flags += " --flown days.csv";
    }
    flags.extend(settings.today.map(|today| format!(" --today {today}")));
    flags.extend(
        settings
            .units
            .iter()
            .map(|units| format!(" --units {units}")),
    );
    flags
}
