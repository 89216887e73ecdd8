//! A plan made by hand: one row for each visit, with its stops.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::format::{Content, read_bytes};
use super::limits;
use super::sites::header::{Clarity, Heading, heading};
use super::table::{Row, Source, Table};
use crate::error::{Diagnostic, Error, Result, choose_from, quoted};
use crate::model::{HandFlight, Scenario, Site, name_key};
use crate::units::counted;

/// Each fault searches every name for the one that was meant, so a wrong file is not read to its end.
const MOST_FAULTS: usize = 200;

/// The flights in a fixed order, and any warnings.
pub(crate) fn read_flights(path: &Path, scenario: &Scenario) -> Result<(Vec<HandFlight>, Vec<Diagnostic>)> {
    let (flights, warnings) =
        parse(&read_bytes(path, limits::FILE_BYTES)?, scenario).map_err(|error| error.in_file(path))?;
    Ok((flights, warnings.into_iter().map(|warning| warning.in_file(path)).collect()))
}

#[derive(Clone, Copy)]
struct Layout {
    header: usize,
    site: usize,
    stops: [usize; 2],
    visits: Option<usize>,
}

fn layout(table: &Table) -> Option<Layout> {
    table.rows.iter().take(200).enumerate().find_map(|(header, row)| {
        let column = |wanted: fn(Heading) -> bool| {
            (0..row.cells.len()).find(|&at| row.text(at).and_then(heading).is_some_and(wanted))
        };
        let stops = [column(|it| it == Heading::Outbound)?, column(|it| it == Heading::Inbound)?];
        // "Visit" more likely numbers the visits than counts them.
        let visits =
            (0..row.cells.len()).find(|&at| row.text(at).is_some_and(|title| title.eq_ignore_ascii_case("visits")));
        Some(Layout {
            header,
            site: column(|it| matches!(it, Heading::Name(Clarity::Plain | Clarity::Likely)))?,
            stops,
            visits,
        })
    })
}

pub(super) fn parse(bytes: &[u8], scenario: &Scenario) -> Result<(Vec<HandFlight>, Vec<Diagnostic>)> {
    let mut warnings = Vec::new();
    let (_, tables) = Content::of(bytes, Path::new(""), None, &mut warnings)?.into_tables(&mut warnings)?;
    let no_header =
        || Diagnostic::new("no table of flights was found").fix("start it with the header site,outbound,inbound");
    let mut plans: Vec<Table> = tables.into_iter().filter(|table| layout(table).is_some()).collect();
    if let Some(named) =
        plans.iter().position(|table| matches!(&table.source, Source::Sheet(name) if name_key(name) == "flights"))
    {
        plans = vec![plans.swap_remove(named)];
    }
    let (table, layout) = match &plans[..] {
        [table] => (table, layout(table).ok_or_else(no_header)?),
        [] => return Err(no_header().into()),
        _ => {
            return Err(Diagnostic::new("several sheets hold flights").fix("call the one to check \"Flights\"").into());
        }
    };
    let index =
        |sites: &[Arc<Site>]| sites.iter().enumerate().map(|(index, site)| (name_key(&site.name), index)).collect();
    let names = Names { scenario, points: index(&scenario.points), caches: index(&scenario.caches) };
    let (mut flights, mut faults, mut planned) = (Vec::new(), Vec::new(), vec![0_u32; scenario.points.len()]);
    for (index, row) in table.rows.iter().enumerate().filter(|&(index, _)| index != layout.header) {
        let is_unnamed = row.get(layout.site).is_none() && layout.stops.iter().all(|&column| row.get(column).is_none());
        if index < layout.header || is_unnamed || row.excerpt() == table.rows[layout.header].excerpt() {
            warnings.push(table.about(row, Diagnostic::new("skipped, since it is not a flight")));
        } else if faults.len() < MOST_FAULTS {
            match names.flight(row, layout, &mut planned) {
                Ok((flight, count)) => flights.extend(std::iter::repeat_n(flight, count as usize)),
                Err(found) => faults.extend(found.into_iter().map(|fault| table.about(row, fault))),
            }
        }
    }
    Error::unless_empty(faults)?;
    flights.sort_unstable();
    Ok((flights, warnings))
}

struct Names<'a> {
    scenario: &'a Scenario,
    points: HashMap<String, usize>,
    caches: HashMap<String, usize>,
}

impl Names<'_> {
    /// A row's flight, and how many times it is flown.
    fn flight(&self, row: &Row, layout: Layout, planned: &mut [u32]) -> Result<(HandFlight, u32), Vec<Diagnostic>> {
        let [outbound, inbound] = layout.stops.map(|column| self.stop(row.text(column)));
        let (point, outbound, inbound) =
            match (self.point(row.text(layout.site).unwrap_or_default()), outbound, inbound) {
                (Ok(point), Ok(outbound), Ok(inbound)) => (point, outbound, inbound),
                (point, outbound, inbound) => {
                    return Err([point.err(), outbound.err(), inbound.err()].into_iter().flatten().collect());
                }
            };
        let written = layout.visits.and_then(|column| row.text(column)).unwrap_or("1");
        let count: u32 = written.parse().ok().filter(|&count| count > 0).ok_or_else(|| {
            vec![
                Diagnostic::new(format!("{} is not a count of visits", quoted(written)))
                    .fix("write 1 or more, or delete the row"),
            ]
        })?;
        let site = &self.scenario.points[point];
        planned[point] = planned[point].saturating_add(count);
        if planned[point] > site.visits {
            let fault = Diagnostic::new(format!(
                "{} is flown more often than its {}",
                quoted(&site.name),
                counted(site.visits, "visit")
            ));
            return Err(vec![fault.fix("delete the row, or raise `visits` in the site list")]);
        }
        Ok((HandFlight { point, outbound, inbound }, count))
    }

    fn point(&self, name: &str) -> Result<usize, Diagnostic> {
        self.points.get(&name_key(name)).copied().ok_or_else(|| {
            let known = self.scenario.points.iter().map(|site| site.name.as_str());
            Diagnostic::new(format!("{} is not a research point of the scenario", quoted(name)))
                .fix(choose_from(name, known))
        })
    }

    fn stop(&self, name: Option<&str>) -> Result<Option<usize>, Diagnostic> {
        let Some((name, key)) = name.map(|name| (name, name_key(name))) else { return Ok(None) };
        if let Some(&cache) = self.caches.get(&key) {
            return Ok(Some(cache));
        }
        if ["direct", "none"].contains(&&*key) {
            return Ok(None);
        }
        let fix = if self.scenario.closed.iter().any(|site| name_key(&site.name) == key) {
            format!("bring it into use with --with {}", quoted(name))
        } else {
            format!(
                "leave it blank for no stop, or: {}",
                choose_from(name, self.scenario.caches.iter().map(|site| site.name.as_str()))
            )
        };
        Err(Diagnostic::new(format!("the stop {} is not a cache or station in use", quoted(name))).fix(fix))
    }
}
