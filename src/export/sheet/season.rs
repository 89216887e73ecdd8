//! The sheets that a crew fills in, and that `--flown` and `--lock` read.

use super::results::Tables;
use super::{Cell, Sheet};
use crate::export::inputs::basis;
use crate::export::report::{Reporter, calls};
use crate::model::{
    Booking, FlightReport, History, LogEntry, NOT_YET, OVER, Report, STAYED, Scenario, Stamp,
};
use crate::plan::Flight;
use crate::units::{Mass, Units, rounded, rounded_up};

/// The decimals of a draw that a person reads, and of one that must give the very same flight again.
pub(super) const READABLE: i32 = 0;
pub(in crate::export) const EXACT: i32 = 6;

fn draws(draws: impl Iterator<Item = f64>, decimals: i32) -> Cell {
    let figures: Vec<String> = draws
        .map(|draw| rounded_up(draw, decimals).to_string())
        .collect();
    figures.join("; ").into()
}

/// Its places as they were written, with what is known of each.
fn route(scenario: &Scenario, flight: &FlightReport) -> Cell {
    let name = |(index, &call)| {
        let is_end = flight.has_stayed && index + 1 == flight.places.len();
        let mark = if flight.over.contains(&index) {
            OVER
        } else if is_end {
            STAYED
        } else {
            ""
        };
        format!("{}{mark}", scenario.site_of(call).name)
    };
    flight
        .places
        .iter()
        .enumerate()
        .map(name)
        .collect::<Vec<_>>()
        .join(" > ")
        .into()
}

fn stamp_of(report: &FlightReport) -> Stamp {
    let pounds = |mass: &Mass| rounded(mass.pounds(), EXACT);
    Stamp {
        draws: report.draws.iter().map(pounds).collect(),
        cargo: report
            .cargo
            .each_ref()
            .map(|load| load.as_ref().map(pounds)),
        ..Stamp::default()
    }
}

fn written(stamp: &Stamp) -> Cell {
    serde_json::to_string(stamp).unwrap_or_default().into()
}

/// What all the bookings of one plan are stamped with.
pub(crate) struct Issuing {
    pub basis: String,
    pub next_id: usize,
}

fn booking_stamp(opening: &Scenario, booking: &Booking, issuing: &Issuing) -> Stamp {
    let report = FlightReport::of(&booking.itinerary);
    let figures = opening.figures_digest(&Report::Flight(report.clone()));
    Stamp {
        history: History {
            issue: Some(booking.issue.clone()),
            versions: vec![figures.clone()],
            ..History::default()
        },
        figures,
        date: booking.date,
        basis: issuing.basis.clone(),
        next_id: issuing.next_id,
        ..stamp_of(&report)
    }
}

impl Sheet {
    /// Adds the draws and the cargo in the season's own units. The columns in pounds stay for programs, out of a crew's sight.
    fn in_units(
        mut self,
        reporter: Reporter,
        reports: &[Option<FlightReport>],
        decimals: i32,
    ) -> Self {
        if reporter.units == Units::Aviation || decimals == EXACT {
            return self;
        }
        let own = reports.iter().map(|report| {
            report
                .as_ref()
                .map(|report| {
                    draws(
                        report.draws.iter().map(|&draw| reporter.fuel_value(draw)),
                        decimals,
                    )
                })
                .into()
        });
        self = self.with_column(&format!("Draws ({})", reporter.fuel_unit()), own);
        for (haul, heading) in ["Put-in", "Pull-out"].into_iter().enumerate() {
            if !reporter.units.has_pounds() && self.headings.contains(&format!("{heading} (lb)")) {
                let loads = reports.iter().map(|report| {
                    report
                        .as_ref()
                        .and_then(|report| report.cargo[haul])
                        .map(|load| Cell::Figure(reporter.units.mass_value(load), 0))
                        .into()
                });
                self = self.with_column(&format!("{heading} (kg)"), loads);
            }
        }
        self.hidden.push("Draws (lb)");
        if !reporter.units.has_pounds() {
            self.hidden.extend(["Put-in (lb)", "Pull-out (lb)"]);
        }
        self
    }
}

impl Tables<'_> {
    /// Every flight in order, to tick off or to lock.
    pub fn days(&self, decimals: i32) -> Sheet {
        let (plan, scenario) = (self.plan, &self.plan.scenario);
        let flights_before = scenario.past().map(|past| past.flights as u64);
        let bookings = plan.to_bookings(self.fingerprint);
        let reports: Vec<_> = bookings
            .iter()
            .map(|booking| Some(FlightReport::of(&booking.itinerary)))
            .collect();
        let row = |(flight, booking): (&Flight, &Booking)| {
            vec![
                flight.day.map(|day| day as u64).into(),
                (flight.number as u64).into(),
                Cell::Empty,
                flight.aircraft_name().into(),
                calls(flight).into(),
                flight.delivery().map(|(_, drums)| drums).into(),
                Cell::Figure(flight.hours(), 2),
                Cell::Figure(flight.duty_hours, 2),
                self.fuel(flight.fuel()),
                draws(
                    booking.itinerary.loads.iter().map(|load| load.pounds()),
                    decimals,
                ),
                self.reporter.cautions_of(plan, flight).join(" ").into(),
                flight.is_locked().then_some("x").into(),
                flights_before.into(),
            ]
        };
        let issuing = Issuing {
            basis: basis(scenario),
            next_id: plan.next_id(),
        };
        let stamp = |(flight, booking): (&Flight, &Booking)| {
            let planned = Some([
                rounded(flight.hours(), 4),
                rounded(flight.fuel().pounds(), 3),
            ]);
            written(&Stamp {
                planned,
                ..booking_stamp(scenario.as_it_opened(), booking, &issuing)
            })
        };
        let headings = "Day|Flight|Flown|Aircraft|Calls|+Drums|+Time (h)|Duty (h)|+Fuel ({fuel})|Draws (lb)|Cautions|Lock|Flights before";
        let sheet = Sheet {
            later_columns: 2,
            has_filters: true,
            hidden: vec!["Duty (h)", "Flights before", "Issued"],
            to_fill_in: &["Flown", "Lock"],
            ..self.sheet("Days", headings, plan.in_order().zip(&bookings).map(row))
        };
        sheet
            .with_cargo(reports.iter().flatten().map(|report| report.cargo))
            .in_units(self.reporter, &reports, decimals)
            .with_identity(plan.in_order())
            .with_column("Issued", plan.in_order().zip(&bookings).map(stamp))
    }

    /// A row for each cache, for the drums that a crew counts there.
    pub fn counts(&self) -> Sheet {
        let caches = self
            .plan
            .scenario
            .fuel_sites()
            .filter(|site| !site.has_bulk_fuel());
        let mut rows: Vec<Vec<Cell>> = caches
            .map(|site| [vec![site.name.as_str().into()], vec![Cell::Empty; 4]].concat())
            .collect();
        if let Some(first) = rows.first_mut() {
            first[3] = "Count full drums only. If ticked flights came after the count, give its date, or the last number under Flight before it.".into();
        }
        Sheet {
            to_fill_in: &["Counted drums", "After flight", "Date"],
            ..self.sheet("Counts", "Cache|Counted drums|After flight|Note|Date", rows)
        }
    }

    /// A row for each delivery that is not ticked.
    pub fn deliveries(&self) -> Sheet {
        let deliveries = self.plan.scenario.settings.deliveries.iter();
        let rows = deliveries.map(|it| {
            vec![
                it.site.as_str().into(),
                it.date.to_string().into(),
                it.drums.into(),
                Cell::Empty,
            ]
        });
        Sheet {
            to_fill_in: &["Arrived"],
            ..self.sheet("Deliveries", "Cache|Due|Delivered drums|Arrived", rows)
        }
    }

    /// All that happened before this plan.
    pub fn log(&self, decimals: i32) -> Sheet {
        let scenario = &self.plan.scenario;
        log_of(
            scenario.as_it_opened(),
            scenario.log_entries(),
            self.reporter,
            decimals,
        )
    }

    /// What each name stands for, so that the workbook can be read after a site or an aircraft is renamed.
    pub fn names(&self) -> Sheet {
        let opening = self.plan.scenario.as_it_opened();
        let fleet = opening
            .settings
            .fleet
            .iter()
            .zip(1..)
            .map(|(aircraft, number)| (&aircraft.name, format!("aircraft {number}")));
        let sites = opening
            .sites()
            .map(|site| (&site.name, site.position.to_string()));
        let rows = fleet
            .chain(sites)
            .map(|(name, meaning)| vec![name.as_str().into(), meaning.into()]);
        Sheet {
            is_hidden: true,
            ..Sheet::new("Names", ["Called", "Stands for"], rows)
        }
    }
}

/// The current plan of a saved season, or its locks.
pub(in crate::export) fn bookings_of(
    opening: &Scenario,
    bookings: &[Booking],
    issuing: &Issuing,
) -> Sheet {
    let row = |(booking, number): (&Booking, u64)| {
        let report = FlightReport::of(&booking.itinerary);
        vec![
            booking.day.map(|day| day as u64).into(),
            number.into(),
            (booking.issue.id as u64).into(),
            booking.date.map(|date| date.to_string()).into(),
            opening.aircraft(report.aircraft).name.as_str().into(),
            route(opening, &report),
            booking.itinerary.delivery().map(|(_, drums)| drums).into(),
            draws(report.draws.iter().map(|draw| draw.pounds()), EXACT),
            written(&booking_stamp(opening, booking, issuing)),
        ]
    };
    let sheet = Sheet::new(
        "Days",
        "Day|Flight|Id|Date|Aircraft|Calls|Drums|Draws (lb)|Issued".split('|'),
        bookings.iter().zip(1..).map(row),
    );
    sheet.with_cargo(
        bookings
            .iter()
            .map(|booking| FlightReport::of(&booking.itinerary).cargo),
    )
}

pub(in crate::export) fn log_of(
    opening: &Scenario,
    entries: &[LogEntry],
    reporter: Reporter,
    decimals: i32,
) -> Sheet {
    let row = |entry: &LogEntry| {
        let mark = match entry.date {
            _ if entry.is_withdrawn => "no".into(),
            Some(date) => date.to_string(),
            None => "x".into(),
        };
        let mut cells = vec![mark.into()];
        cells.extend(match &entry.report {
            Report::Count { cache, drums, .. } => [
                Cell::Empty,
                opening.caches[*cache].name.as_str().into(),
                Cell::Empty,
                Cell::Empty,
                (*drums).into(),
            ],
            Report::Delivery { cache, .. } => [
                Cell::Empty,
                opening.caches[*cache].name.as_str().into(),
                Cell::Empty,
                Cell::Empty,
                Cell::Empty,
            ],
            Report::Flight(flight) => [
                opening.aircraft(flight.aircraft).name.as_str().into(),
                route(opening, flight),
                (flight.drums != 0)
                    .then_some(Cell::Figure(flight.drums as f64, 0))
                    .into(),
                draws(flight.draws.iter().map(|draw| draw.pounds()), decimals),
                Cell::Empty,
            ],
        });
        cells.push(entry.key.as_str().into());
        cells
    };
    let stamp = |(order, entry): (usize, &LogEntry)| {
        written(&Stamp {
            history: entry.history.clone(),
            figures: opening.entry_digest(entry),
            date: entry.date,
            order,
            has_place: matches!(
                entry.report,
                Report::Count {
                    has_place: true,
                    ..
                }
            ),
            ..entry.flight().map(stamp_of).unwrap_or_default()
        })
    };
    let reports: Vec<_> = entries
        .iter()
        .map(|entry| entry.flight().cloned())
        .collect();
    let of_flights = |cell: fn(&FlightReport) -> Option<Cell>| {
        reports
            .iter()
            .map(move |report| report.as_ref().and_then(cell).into())
    };
    let deliveries = || {
        entries.iter().map(|entry| match entry.report {
            Report::Delivery { due, drums, .. } => Some((due, drums)),
            _ => None,
        })
    };
    let headings = "Flown|Aircraft|Calls|Drums|Draws (lb)|Counted drums|Log id";
    Sheet {
        has_filters: true,
        hidden: vec!["Log id", "Issued"],
        ..Sheet::new("Log", headings.split('|'), entries.iter().map(row))
    }
    .with_cargo(reports.iter().map(|report| {
        report
            .as_ref()
            .map(|report| report.cargo)
            .unwrap_or_default()
    }))
    .in_units(reporter, &reports, decimals)
    .with_column(
        "Id",
        entries
            .iter()
            .map(|entry| entry.id().map(|id| id as u64).into()),
    )
    .with_column(
        "Time (h)",
        of_flights(|flight| flight.hours.map(Cell::Exact)),
    )
    .with_column(
        "Fuel (lb)",
        of_flights(|flight| Some(Cell::Exact(flight.burned?.pounds()))),
    )
    .with_column(
        "Delivered drums",
        deliveries().map(|it| {
            it.map(|(_, drums)| drums.map_or(NOT_YET.into(), Cell::from))
                .into()
        }),
    )
    .with_column(
        "Due",
        deliveries().map(|it| {
            it.and_then(|(due, _)| due)
                .map(|due| due.to_string())
                .into()
        }),
    )
    .with_column("Issued", entries.iter().enumerate().map(stamp))
}
