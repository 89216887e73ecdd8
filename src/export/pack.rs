//! The field pack: what a camp needs, with the inputs that make it again.

use super::{Edition, Format, Made, archive, inputs, sheet};
use crate::error::for_shell;
use crate::model::Role;
use crate::plan::Plan;
use crate::solve::Method;
use crate::units::Units;

const CONTENTS: [(&str, Format, &str); 5] = [
    ("briefing.html", Format::Briefing, "Start here. It opens in any browser, offline, and prints."),
    ("map.kmz", Format::Kmz, "The map, for Google Earth."),
    ("workbook.xlsx", Format::Workbook, "Flights, legs and the cache tally."),
    ("waypoints.gpx", Format::Gpx, "Waypoints and routes, for a GPS unit."),
    ("user_waypoints.csv", Format::ForeFlight, "Waypoints, for ForeFlight."),
];

pub(super) fn write(edition: &Edition) -> Made<Vec<u8>> {
    let plan = edition.subject.plan();
    let mut lines = vec![plan.scenario.name().to_owned(), edition.notice(), String::new()];
    let mut entries = Vec::new();
    for (name, format, purpose) in CONTENTS {
        entries.push((name.to_owned(), edition.bytes(format)?));
        lines.push(format!("{name:20}{purpose}"));
    }
    let flights = ("flights.csv".into(), sheet::main(edition).stamped(&edition.fingerprint).to_csv()?);
    let sources = inputs::scenario_files(&plan.scenario, "scenario.toml", "sites.csv")?.into_iter().chain([flights]);
    entries.extend(sources.map(|(name, bytes)| (format!("inputs/{name}"), bytes)));

    let options = options(plan, edition.reporter.units);
    if let Some(method) = plan.method {
        let one_cache = if plan.one_cache && method == Method::Optimal { " --one-cache" } else { "" };
        lines.push("\nTo plan it again, run this in the inputs folder:".into());
        lines
            .push(format!("  fuelcache plan scenario.toml --method {}{one_cache}{options} -o pack.zip", method.word()));
    }
    lines.push("\nTo fly these very flights again, run this in the inputs folder:".into());
    lines.push(format!("  fuelcache check scenario.toml flights.csv{options} -o pack.zip\n"));
    entries.insert(0, ("README.txt".into(), lines.join("\n").replace('\n', "\r\n").into_bytes()));
    archive::zip(&entries)
}

fn options(plan: &Plan, units: Units) -> String {
    let with = plan.scenario.caches.iter().filter(|site| site.role == Role::Candidate).map(|site| ("with", site));
    let without = plan.scenario.closed.iter().filter(|site| site.role != Role::Candidate).map(|site| ("without", site));
    let sites: String =
        with.chain(without).map(|(flag, site)| format!(" --{flag}={}", for_shell(&site.name))).collect();
    sites + if units == Units::Metric { " --units metric" } else { "" }
}
