//! The season in time: a row for each aircraft, camp and cache. The chart, the page's slider and the map's folder by date are all made from it.

mod axis;

use jiff::civil::Date;
use serde::Serialize;

use self::axis::Axis;
use super::map::Cartographer;
use super::report::Team;
use crate::model::{DateRange, Site};
use crate::plan::Plan;

/// Days after the last flight that are shown, if the season runs so long.
const DAYS_AFTER: i32 = 14;
/// Of the points that have dates of their own, those that close first get a row.
const MOST_POINTS: usize = 12;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Timeline {
    pub steps: Vec<Step>,
    pub today: Option<usize>,
    pub rows: Vec<Row>,
}

/// A date. Where the season has none it is a flying day, and with no days a flight.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Step {
    pub label: String,
    #[serde(skip)]
    pub date: Option<Date>,
    /// A day off, or one that is held back for weather.
    pub is_spare: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) enum RowKind {
    Aircraft,
    Camp,
    Point,
    Cache,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Row {
    pub kind: RowKind,
    pub name: String,
    pub colour: Option<String>,
    pub spells: Vec<Spell>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) enum SpellKind {
    /// A site is closed, or an aircraft is not hired.
    Closed,
    Base,
    Stay,
    Stock,
}

/// What holds from the end of one step to the end of another.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Spell {
    pub kind: SpellKind,
    pub first: usize,
    pub last: usize,
    /// For a base.
    pub site: String,
    /// For a stock: those with any fuel in them.
    pub drums: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) enum MarkKind {
    Planned,
    Flown,
    Delivery,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Mark {
    pub kind: MarkKind,
    pub step: usize,
    /// The number of a planned flight.
    pub flight: Option<usize>,
    pub text: String,
}

impl Timeline {
    /// It has no rows where there is nothing to show.
    pub(super) fn of(plan: &Plan, team: Option<&Team>, colours: &Cartographer) -> Self {
        let axis = Axis::of(plan);
        let (scenario, opening) = (&plan.scenario, plan.scenario.as_it_opened());
        let is_wanted = |site: &Site| team.is_none_or(|team| team.has_site(&site.name));
        let mut rows: Vec<Row> = scenario
            .fleet()
            .map(|(index, aircraft, _)| Row {
                colour: colours
                    .colour_of_aircraft(&aircraft.name)
                    .map(|colour| colour.to_string()),
                ..axis.aircraft(index, team)
            })
            .collect();
        rows.retain(|row| !row.marks.is_empty());
        let points = || opening.points.iter().filter(|point| is_wanted(point));
        let mut dated: Vec<_> = points()
            .filter(|point| !point.is_camp() && point.dates.open != DateRange::default())
            .collect();
        dated.sort_by_key(|point| point.dates.open.until.unwrap_or(Date::MAX));
        dated.truncate(MOST_POINTS);
        let camps = points()
            .filter(|point| point.is_camp())
            .map(|camp| axis.point(camp));
        rows.extend(
            camps
                .filter(|row| !row.marks.is_empty())
                .chain(dated.into_iter().map(|point| axis.point(point))),
        );
        for (index, cache) in plan.caches().iter().enumerate() {
            if is_wanted(&cache.site) && !plan.ledgers[index].is_empty() {
                rows.push(Row {
                    colour: colours.colour(&cache.site).map(|colour| colour.to_string()),
                    ..axis.cache(index)
                });
            }
        }
        Self {
            steps: axis.steps(),
            today: axis.today(),
            rows,
        }
    }
}
