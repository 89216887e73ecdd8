//! A scenario's dates as numbers of days: when each aircraft may fly, when each place is open, and what must come how long after what.

use std::collections::HashMap;
use std::sync::Arc;

use jiff::civil::Date;

use super::{
    Call, DateRange, Haul, Itinerary, MOST_DATED_DAYS, Scenario, Site, When, days_after,
    days_between,
};

/// Days since the first date that the rules know of.
pub(crate) type Day = i32;

/// Both ends count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub first: Day,
    pub last: Day,
}

impl Span {
    pub const ALWAYS: Self = Self {
        first: Day::MIN,
        last: Day::MAX,
    };

    pub fn only(day: Day) -> Self {
        Self {
            first: day,
            last: day,
        }
    }

    pub fn since(first: Day) -> Self {
        Self {
            first,
            ..Self::ALWAYS
        }
    }

    pub fn until(last: Day) -> Self {
        Self {
            last,
            ..Self::ALWAYS
        }
    }

    /// The days that are in both.
    pub fn and(self, other: Self) -> Self {
        Self {
            first: self.first.max(other.first),
            last: self.last.min(other.last),
        }
    }

    pub fn has(self, day: Day) -> bool {
        (self.first..=self.last).contains(&day)
    }

    pub fn is_empty(self) -> bool {
        self.first > self.last
    }
}

/// A landing at a point: a visit, or a haul for its camp.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Event {
    pub point: usize,
    pub haul: Option<Haul>,
}

impl Event {
    pub fn of(call: Call) -> Option<Self> {
        match call {
            Call::Point(point) => Some(Self { point, haul: None }),
            Call::Cargo(cargo) => Some(Self {
                point: cargo.camp,
                haul: Some(cargo.haul),
            }),
            Call::Refuel(_) | Call::Deliver { .. } => None,
        }
    }
}

/// Every `later` event comes at least so many `days` after every `earlier` one. Where the two are the same, either may be first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spacing {
    pub earlier: Event,
    pub later: Event,
    pub days: Day,
}

/// What a point's `after_site` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prerequisite {
    Nothing,
    /// Every visit to that point, or the whole of that camp.
    Point(usize),
    /// A site that is neither in the scenario nor in its log.
    Missing,
}

/// One aircraft's limits. Times are in hours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CrewRules {
    pub hire: Span,
    pub duty: Option<f64>,
    pub weekly_duty: Option<f64>,
    /// Between two flights of one day.
    pub turnaround: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DayKind {
    Off,
    /// A working day that is held back for weather.
    Spare,
    Flying,
}

/// Points are the scenario's own, and then those that its log has finished.
#[derive(Clone, Debug)]
pub(crate) struct DateRules {
    origin: Date,
    has_season: bool,
    /// The days that a plan may use, and the last that the season aims for.
    pub left: Span,
    pub target: Day,
    kinds: Vec<DayKind>,
    pub points: Vec<Arc<Site>>,
    point_spans: Vec<Span>,
    /// The caches, and then home.
    depot_spans: Vec<Span>,
    /// For each point: whether its own dates hold no flying day.
    lacks_flying_day: Vec<bool>,
    pub crews: Vec<CrewRules>,
    /// For each point, those that it has a part in.
    pub(super) spacings: Vec<Vec<Spacing>>,
    pub prerequisites: Vec<Prerequisite>,
}

impl DateRules {
    /// `other_dates` are any before the season's start that will be asked about.
    pub fn new(scenario: &Scenario, other_dates: impl IntoIterator<Item = Date>) -> Self {
        let window = scenario.calendar();
        let logged = scenario
            .past()
            .into_iter()
            .flat_map(|past| &past.sorties)
            .filter_map(|(work, _)| work.date);
        let origin = other_dates
            .into_iter()
            .chain(logged)
            .fold(window.start, Date::min);
        let day = |date| days_between(origin, date);
        let span = |range: DateRange| Span {
            first: range.from.map_or(Day::MIN, day),
            last: range.until.map_or(Day::MAX, day),
        };

        let first = day(scenario
            .today
            .map_or(window.start, |today| today.max(window.start)));
        let left = Span {
            first,
            last: first + MOST_DATED_DAYS,
        };
        let mut kinds = vec![DayKind::Off; left.last as usize + 1];
        for (date, k) in window
            .working_days()
            .zip(1..)
            .take_while(|&(date, _)| day(date) <= left.last)
        {
            kinds[day(date) as usize] = if window.is_flying_day(k) {
                DayKind::Flying
            } else {
                DayKind::Spare
            };
        }

        let points = with_finished_points(scenario);
        let point_spans: Vec<Span> = points.iter().map(|point| span(point.dates.open)).collect();
        let lacks_flying_day = |open: &Span| {
            let own = open.and(Span {
                first: 0,
                last: left.last,
            });
            (own.first..=own.last).all(|day| kinds[day as usize] != DayKind::Flying)
        };
        let crews = scenario.settings.fleet.iter().map(|aircraft| CrewRules {
            hire: span(aircraft.hire),
            duty: aircraft.max_duty_hours,
            weekly_duty: aircraft.max_weekly_duty_hours,
            turnaround: aircraft.refuel_hours,
        });
        let mut rules = Self {
            origin,
            has_season: scenario.settings.window.is_some(),
            left,
            target: day(window.end),
            lacks_flying_day: point_spans.iter().map(lacks_flying_day).collect(),
            point_spans,
            depot_spans: scenario
                .caches
                .iter()
                .chain([&scenario.home])
                .map(|site| span(site.dates.open))
                .collect(),
            crews: crews.collect(),
            spacings: vec![Vec::new(); points.len()],
            prerequisites: vec![Prerequisite::Nothing; points.len()],
            points,
            kinds,
        };
        rules.add_spacings(scenario.points.len());
        rules
    }

    /// The first `unfinished` points are those that a plan may serve.
    fn add_spacings(&mut self, unfinished: usize) {
        let points = self.points.clone();
        let by_name: HashMap<&str, usize> = points
            .iter()
            .enumerate()
            .map(|(index, point)| (point.name.as_str(), index))
            .collect();
        for (point, site) in points.iter().enumerate() {
            let event = |haul| Event { point, haul };
            let stay = site.dates.stay_days as Day;
            if site.is_camp() {
                self.space(
                    event(Some(Haul::PutIn)),
                    event(Some(Haul::PullOut)),
                    stay.max(1),
                );
            } else if stay > 0 {
                self.space(event(None), event(None), stay);
            }

            let Some(name) = &site.dates.after_site else {
                continue;
            };
            let Some(&before) = by_name.get(name.as_str()) else {
                self.prerequisites[point] = Prerequisite::Missing;
                continue;
            };
            if before < unfinished {
                self.prerequisites[point] = Prerequisite::Point(before);
            }
            let of_before = |haul| Event {
                point: before,
                haul,
            };
            let arrival = |site: &Site| site.is_camp().then_some(Haul::PutIn);
            let days = (site.dates.after_days as Day).max(1);
            self.space(
                of_before(arrival(&points[before])),
                event(arrival(site)),
                days,
            );
            if site.is_camp() {
                self.space(
                    of_before(arrival(&points[before])),
                    event(Some(Haul::PullOut)),
                    days,
                );
            }
            if points[before].is_camp() {
                self.space(event(arrival(site)), of_before(Some(Haul::PullOut)), 1);
            }
        }
    }

    fn space(&mut self, earlier: Event, later: Event, days: Day) {
        let spacing = Spacing {
            earlier,
            later,
            days,
        };
        self.spacings[earlier.point].push(spacing);
        if later.point != earlier.point {
            self.spacings[later.point].push(spacing);
        }
    }

    pub fn day(&self, date: Date) -> Day {
        days_between(self.origin, date)
    }

    pub fn date(&self, day: Day) -> Date {
        days_after(self.origin, day)
    }

    pub fn when(&self, day: Day) -> When {
        if self.has_season {
            When::Date(self.date(day))
        } else {
            When::Day(day + 1)
        }
    }

    fn kind_of(&self, day: Day) -> DayKind {
        self.kinds
            .get(day as usize)
            .copied()
            .unwrap_or(DayKind::Off)
    }

    /// Whether something must come some days after a landing at `point`.
    pub fn leads_anything(&self, point: usize) -> bool {
        self.spacings[point]
            .iter()
            .any(|spacing| spacing.earlier.point == point)
    }

    /// When the place of `call` is open.
    pub fn span_at(&self, call: Call) -> Span {
        match call {
            Call::Point(point) => self.point_spans[point],
            Call::Cargo(cargo) => self.point_spans[cargo.camp],
            Call::Refuel(depot) => self.depot_spans[depot.unwrap_or(self.depot_spans.len() - 1)],
            Call::Deliver { cache, .. } => self.depot_spans[cache],
        }
    }

    /// The days that are left on which its aircraft is hired and all its places are open.
    pub fn span_of(&self, flight: &Itinerary) -> Span {
        let hired = self.left.and(self.crews[flight.aircraft].hire);
        flight
            .places()
            .fold(hired, |span, call| span.and(self.span_at(call)))
    }

    /// The last day for `flight` that leaves room for what must come straight after it.
    pub fn deadline_of(&self, flight: &Itinerary) -> Day {
        let hired = self.left.and(self.crews[flight.aircraft].hire);
        let events = flight.calls.iter().copied().filter_map(Event::of);
        let led = events.flat_map(|event| {
            let spacings = self.spacings[event.point].iter();
            spacings.filter(move |spacing| spacing.earlier == event)
        });
        led.map(|spacing| hired.and(self.point_spans[spacing.later.point]).last - spacing.days)
            .fold(self.span_of(flight).last, Day::min)
    }

    /// Whether a search may give `flight` that day. A plan made by hand may have any.
    pub fn is_day_for(&self, flight: &Itinerary, day: Day) -> bool {
        match self.kind_of(day) {
            DayKind::Flying => true,
            DayKind::Spare => flight
                .calls
                .iter()
                .filter_map(|call| call.point_or_camp())
                .any(|point| self.lacks_flying_day[point]),
            DayKind::Off => false,
        }
    }
}

fn with_finished_points(scenario: &Scenario) -> Vec<Arc<Site>> {
    let mut points = scenario.points.to_vec();
    if let Some(past) = scenario.past() {
        let opening = scenario.as_it_opened().points.iter().zip(&past.visits);
        let finished = opening.filter(|&(point, &visits)| {
            visits >= point.visits && scenario.point_called(&point.name).is_none()
        });
        points.extend(finished.map(|(point, _)| Arc::clone(point)));
    }
    points
}
