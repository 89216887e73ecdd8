//! The season's record: what has been flown, what is left, and what has changed.

use super::flight::destinations;
use super::season::in_brief;
use super::{Card, Reporter, Table};
use crate::error::{Diagnostic, in_prose};
use crate::model::{Call, FlightReport, Haul, LogEntry, NOT_YET, OVER, Report, Scenario};
use crate::plan::{Plan, Revision};
use crate::units::{clock, counted, grouped};
use crate::wording::Wording;

impl Reporter {
    /// Flown, still to fly and the whole season. It has no rows while nothing is logged.
    pub fn books(self, plan: &Plan) -> Table {
        let table =
            Table::new("The season")
                .texts(&[""])
                .numbers(&["Flown", "To fly", "Whole season"]);
        let Some(past) = plan.scenario.past() else {
            return table;
        };
        let totals = plan.totals();
        let row = |name: &str, [flown, left]: [f64; 2], shown: &dyn Fn(f64) -> String| {
            vec![name.into(), shown(flown), shown(left), shown(flown + left)]
        };
        let count =
            |name: &str, counts: [u64; 2]| row(name, counts.map(|count| count as f64), &grouped);
        let empties: u64 = plan
            .scenario
            .fuel_sites()
            .map(|site| site.empty_drums)
            .sum();
        let mut rows = vec![
            count("Visits", [past.served(), plan.served()]),
            count(
                "Flights",
                [past.flights as u64, plan.in_order().count() as u64],
            ),
            row("Hours", [past.total_hours(), totals.hours()], &clock),
            row(
                "Fuel",
                [past.total_fuel(), plan.total_fuel()].map(|fuel| self.fuel_value(fuel)),
                &|value| format!("{} {}", grouped(value), self.fuel_unit()),
            ),
            count(
                "Drums flown out",
                [
                    past.drums_loaded,
                    plan.drums_by_base().iter().map(|&(_, drums)| drums).sum(),
                ],
            ),
            count("Empties", [empties, plan.drums_afterwards().1 - empties]),
        ];
        if let Some((left, currency)) = totals.cost() {
            rows.push(row(
                super::name_of_cost(&plan.scenario),
                [totals.spent.total(), *left],
                &|sum| super::money(sum, currency),
            ));
        }
        rows.retain(|row| row[3] != "0");
        table.rows(rows)
    }

    /// Adds the books, the short counts and the changes to a plan's totals.
    pub(super) fn add_record(self, card: &mut Card, plan: &Plan) {
        card.table(self.books(plan));
        card.notes.extend(short_counts(&plan.scenario));
        let Some(revisions) = plan.revisions() else {
            return;
        };
        if let Some((fresh, _)) = plan
            .fresh
            .filter(|(fresh, _)| fresh.is_clearly_before(plan.rank()))
        {
            let gain = if fresh.serves_as(plan.rank()) {
                format!(
                    "save {}",
                    self.least(&plan.scenario, plan.rank().cost - fresh.cost)
                )
            } else {
                "serve more".into()
            };
            card.fact(
                "A fresh plan",
                format!(
                    "would {gain}. {}",
                    self.voice
                        .either("--fresh makes it", "Plan afresh makes it")
                ),
            );
        }
        let bookings = plan.scenario.bookings();
        let first_slid = plan.in_order().find_map(|flight| {
            Some([bookings[flight.booking?].date?, flight.date?]).filter(|[old, new]| old != new)
        });
        card.notes.extend(first_slid.map(|[old, new]| {
            format!(
                "The dates have moved: what was planned for {} is now on {}.",
                in_brief(old),
                in_brief(new)
            )
        }));
        if revisions.is_empty() && plan.scenario.past().is_some() {
            card.fact("Changes", "None");
        }
        card.table(self.revisions(plan, revisions));
    }

    pub(super) fn revisions(self, plan: &Plan, revisions: Vec<Revision>) -> Table {
        let rows = revisions
            .into_iter()
            .map(|revision| vec![revision.id().to_string(), self.revision(plan, revision)]);
        Table::new("What has changed")
            .numbers(&["Flight"])
            .texts(&["Change"])
            .rows(rows)
    }

    pub fn revision(self, plan: &Plan, revision: Revision) -> String {
        let opening = plan.scenario.as_it_opened();
        let when = |flight: &crate::plan::Flight| match (flight.date, flight.day) {
            (Some(date), _) => format!(", on {}", in_brief(date)),
            (None, Some(day)) => format!(", on day {day}"),
            (None, None) => String::new(),
        };
        match revision {
            Revision::New(flight) => format!("New: {}{}", destinations(flight), when(flight)),
            Revision::Moved(flight) => format!("Moved: {}{}", destinations(flight), when(flight)),
            Revision::Dropped(booking) => format!(
                "Dropped: {}",
                self.reported(opening, &FlightReport::of(&booking.itinerary))
            ),
            Revision::Altered(booking, flight) => {
                let [before, after] = [&booking.itinerary, &flight.itinerary]
                    .map(|flight| self.amounts(&FlightReport::of(flight)));
                format!(
                    "Altered: {after} for {}, in place of {before}",
                    flight.point().name
                )
            }
        }
    }

    /// Its drums and its cargo.
    fn amounts(self, flight: &FlightReport) -> String {
        let drums = (flight.drums != 0).then(|| {
            counted(flight.drums.unsigned_abs(), "drum")
                + if flight.drums < 0 { " taken away" } else { "" }
        });
        let loads = Haul::BOTH
            .into_iter()
            .zip(["in", "out"])
            .filter_map(|(haul, way)| {
                Some(format!(
                    "{} {way}",
                    self.units.mass(flight.cargo[haul as usize]?)
                ))
            });
        in_prose(drums.into_iter().chain(loads), usize::MAX)
    }

    fn reported(self, opening: &Scenario, flight: &FlightReport) -> String {
        let name = |(index, &call): (usize, &Call)| {
            format!(
                "{}{}",
                opening.site_of(call).name,
                if flight.over.contains(&index) {
                    OVER
                } else {
                    ""
                }
            )
        };
        let names: Vec<String> = flight.places.iter().enumerate().map(name).collect();
        let names = if names.len() > 2 && names.first() == names.last() {
            &names[1..names.len() - 1]
        } else {
            &names
        };
        let parts = [names.join(" → "), self.amounts(flight)];
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// One line of the log.
    pub fn entry(self, opening: &Scenario, entry: &LogEntry) -> String {
        let what = match &entry.report {
            Report::Count { cache, drums, .. } => format!(
                "Count at {}: {}",
                opening.caches[*cache].name,
                counted(*drums, "drum")
            ),
            Report::Delivery { cache, drums, .. } => format!(
                "Delivery to {}: {}",
                opening.caches[*cache].name,
                drums.map_or(NOT_YET.into(), |drums| counted(drums, "drum"))
            ),
            Report::Flight(flight) => {
                let aircraft = (opening.settings.fleet.len() > 1)
                    .then(|| opening.aircraft(flight.aircraft).name.clone());
                let who: Vec<String> = entry
                    .id()
                    .map(|id| format!("Flight {id}"))
                    .into_iter()
                    .chain(aircraft)
                    .collect();
                let taken = (!flight.draws.is_empty())
                    .then(|| format!(", {} taken", self.fuel(flight.draws.iter().copied().sum())));
                format!(
                    "{}{}{}{}",
                    who.join(", "),
                    if who.is_empty() { "" } else { ": " },
                    self.reported(opening, flight),
                    taken.unwrap_or_default()
                )
            }
        };
        let date = entry
            .date
            .map(|date| in_brief(date) + ". ")
            .unwrap_or_default();
        format!(
            "{date}{what}{}",
            if entry.is_withdrawn { " (removed)" } else { "" }
        )
    }

    /// Where the log leaves the season.
    pub fn remarks_on_log(self, rest: &Scenario) -> Vec<Diagnostic> {
        let opening = rest.as_it_opened();
        let fleet = rest.settings.fleet.iter().zip(&opening.settings.fleet);
        let away = fleet.filter(|(now, before)| before.bases().all(|base| *base != now.base));
        let mut remarks: Vec<Diagnostic> = away
            .map(|(aircraft, _)| {
                let remark = Diagnostic::new(format!(
                    "the log leaves {} at {}, which is not one of its bases",
                    aircraft.name,
                    rest.base_name(&aircraft.base)
                ));
                remark.fix("if it flew on, write the rest of that flight's calls")
            })
            .collect();
        remarks.extend(short_counts(rest).map(|text| Diagnostic::new(text.trim_end_matches('.'))));
        if rest.settings.window.is_some()
            && rest.today.is_none()
            && rest.past().is_some_and(|past| past.flights > 0)
        {
            let remark = Diagnostic::new(
                "the log has no dates, so the rest of the season is dated from its first day",
            );
            remarks.push(remark.fix(Wording::either(
                "give the real day with --today, like --today 2026-12-14",
                "fill in Today",
            )));
        }
        remarks
    }

    /// The season as it was flown.
    pub fn closing(self, rest: &Scenario) -> Card {
        let opening = rest.as_it_opened();
        let mut card = Card::new(opening.name(), "As flown");
        let past = rest.past().cloned().unwrap_or_default();
        card.fact(
            "Visits served",
            format!(
                "{} of {}",
                grouped(past.served() as f64),
                grouped(opening.visits() as f64)
            ),
        );
        card.fact("Flights", grouped(past.flights as f64));
        card.fact("Flight hours", clock(past.total_hours()));
        card.fact("Total fuel", self.fuel(past.total_fuel()));
        card.fact("Drums flown out", grouped(past.drums_loaded as f64));
        let spent: f64 = (0..rest.settings.fleet.len())
            .map(|aircraft| rest.spent_on(aircraft).total())
            .sum();
        if rest.settings.has_whole_bill() {
            card.fact("Spent", super::money(spent, rest.settings.currency()));
        }
        let camps = rest.points.iter().filter(|point| point.is_occupied);
        card.warnings.extend(camps.map(|camp| {
            format!(
                "{} is left in the field: the log does not pull it out.",
                camp.name
            )
        }));
        let away = rest
            .settings
            .fleet
            .iter()
            .zip(&opening.settings.fleet)
            .filter(|(now, before)| now.base != *before.last_base());
        card.warnings.extend(away.map(|(aircraft, _)| {
            format!(
                "{} is left in the field at {}.",
                aircraft.name,
                rest.base_name(&aircraft.base)
            )
        }));
        let caches = rest
            .fuel_sites()
            .filter(|site| site.stock_drums + site.empty_drums > 0);
        let rows = caches.map(|site| {
            vec![
                site.name.clone(),
                grouped(site.stock_drums as f64),
                self.fuel_down(site.open_drum),
                grouped(site.empty_drums as f64),
            ]
        });
        card.table(
            Table::new("Closing stock")
                .texts(&["Cache"])
                .numbers(&["Full drums", "In an open drum", "Empties"])
                .rows(rows),
        );
        card.table(
            Table::new("Not served")
                .texts(&["Point"])
                .rows(rest.points.iter().map(|point| vec![point.name.clone()])),
        );
        card.notes.extend(short_counts(rest));
        card
    }
}

fn short_counts(rest: &Scenario) -> impl Iterator<Item = String> {
    let short = rest.past().into_iter().flat_map(|past| &past.short_counts);
    short.map(|&(cache, drums)| {
        format!(
            "A count at {} was {} short.",
            rest.as_it_opened().caches[cache].name,
            counted(drums, "drum")
        )
    })
}
