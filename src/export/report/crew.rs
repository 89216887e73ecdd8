//! What a crew or a team needs first, and what a manager does.

use super::season::in_brief;
use super::{Card, Reporter, Table, Team, calls, capitalised, name_of_cost};
use crate::model::Role;
use crate::plan::{Caution, Flight, Plan, Revision};

/// The next flights are those of so many flying days, or where there are no days, so many flights.
const NEXT_DAYS: usize = 2;
const NEXT_FLIGHTS: usize = 6;

impl Reporter {
    /// The next flights, what has changed, and the cautions.
    pub fn opening(self, plan: &Plan, team: Option<&Team>) -> Card {
        let flights = flights_of(plan, team);
        let days = flights.chunk_by(|a, b| a.day.is_some() && a.day == b.day);
        // A fleet's first day is enough, so that the cautions stay near the top.
        let is_busy = days
            .clone()
            .next()
            .is_some_and(|day| day.len() >= NEXT_FLIGHTS);
        let next = days.take(match plan.scenario.has_days() {
            true if is_busy => 1,
            true => NEXT_DAYS,
            false => NEXT_FLIGHTS,
        });
        self.for_crew(
            plan,
            team,
            "Next flights",
            &next.flatten().copied().collect::<Vec<_>>(),
        )
    }

    /// The same with every flight, and the sites that are missed.
    pub fn sheet(self, plan: &Plan, team: Option<&Team>) -> Card {
        let flights = flights_of(plan, team);
        let mut card = self.for_crew(plan, team, "Flights", &flights);
        card.table(self.missed(
            plan,
            |site| team.is_none_or(|team| team.has_site(&site.name)),
            "Not served",
        ));
        card.notes
            .extend(flights.is_empty().then(|| "No flight is planned.".into()));
        card
    }

    fn for_crew(self, plan: &Plan, team: Option<&Team>, title: &str, flights: &[&Flight]) -> Card {
        let mut card = self.heading(plan);
        if let Some(team) = team {
            card.subtitle = format!("Team {}", team.name);
        }
        let row = |flight: &&Flight| {
            vec![
                flight
                    .date
                    .map(in_brief)
                    .or(flight.day.map(|day| format!("Day {day}")))
                    .unwrap_or_default(),
                format!("Flight {}", flight.id),
                flight.aircraft_name().into(),
                flight
                    .team()
                    .filter(|_| team.is_none())
                    .unwrap_or_default()
                    .into(),
                calls(flight),
                capitalised(&self.load(flight)),
            ]
        };
        let table =
            Table::new(title).texts(&["When", "Flight", "Aircraft", "Team", "Calls", "Load"]);
        card.table(table.rows(flights.iter().map(row)).without_blank_columns());
        card.table(self.changes_for(plan, team));
        let all = plan.risks().cautions.iter();
        let cautions: Vec<Caution> = all
            .filter_map(|caution| team.map_or(Some(caution.clone()), |team| team.part_of(caution)))
            .collect();
        card.table(
            self.caution_table(plan, cautions.iter().collect())
                .without_blank_columns(),
        );
        card.table(self.faults(plan));
        card
    }

    /// A day that only slides is no change to the plan, but a team must hear of its new date.
    fn changes_for(self, plan: &Plan, team: Option<&Team>) -> Table {
        let mut revisions = plan.revisions().unwrap_or_default();
        let Some(team) = team else {
            return self.revisions(plan, revisions);
        };
        revisions.retain(|revision| team.has_revision(plan, revision));
        let revised: Vec<usize> = revisions.iter().copied().map(Revision::id).collect();
        let mut table = self.revisions(plan, revisions);
        table.rows.extend(
            flights_of(plan, Some(team))
                .into_iter()
                .filter(|flight| !revised.contains(&flight.id))
                .filter_map(|flight| {
                    let [old, new] = [
                        plan.scenario.bookings()[flight.booking?].date?,
                        flight.date?,
                    ];
                    (old != new).then(|| {
                        vec![
                            flight.id.to_string(),
                            format!("Now on {}, not {}", in_brief(new), in_brief(old)),
                        ]
                    })
                }),
        );
        table
            .rows
            .iter_mut()
            .for_each(|row| row[0].insert_str(0, "Flight "));
        table
    }

    /// Its cargo, its drums or its heaviest payload.
    fn load(self, flight: &Flight) -> String {
        let heaviest = flight
            .legs
            .iter()
            .map(|leg| leg.payload)
            .max()
            .filter(|_| flight.calls().any(|site| site.role == Role::Research));
        match (flight.cargo(), flight.delivery()) {
            (Some(cargo), _) => self.cargo_work(cargo),
            (_, Some((_, drums))) => crate::units::counted(drums, "drum"),
            _ => heaviest
                .map(|payload| self.units.mass(payload))
                .unwrap_or_default(),
        }
    }

    fn missed(
        self,
        plan: &Plan,
        is_wanted: impl Fn(&crate::model::Site) -> bool,
        title: &str,
    ) -> Table {
        let all = self.left_out(plan);
        let rows = all
            .rows
            .iter()
            .zip(plan.unserved())
            .filter(|(_, left_out)| is_wanted(&left_out.point));
        Table {
            title: title.into(),
            rows: rows.map(|(row, _)| row.clone()).collect(),
            columns: all.columns,
        }
    }

    /// The main totals, the bill, the chance, and any site of the first priority that is missed.
    pub fn overview(self, plan: &Plan) -> Card {
        let mut card = self.totals(plan);
        let main = [
            "Visits served",
            "Total fuel",
            "With the weather",
            name_of_cost(&plan.scenario),
        ];
        card.facts
            .retain(|fact| main.iter().any(|name| fact.name.starts_with(name)));
        card.warnings.clear();
        card.tables.clear();
        card.notes = Vec::from_iter(self.outlook(plan));
        card.table(self.bill(plan));
        let first = plan
            .scenario
            .as_it_opened()
            .points
            .iter()
            .filter_map(|point| point.priority)
            .min();
        card.table(self.missed(
            plan,
            |site| first.is_some() && site.priority == first,
            "First priority, and missed",
        ));
        card
    }
}

fn flights_of<'a>(plan: &'a Plan, team: Option<&Team>) -> Vec<&'a Flight> {
    plan.in_order()
        .filter(|flight| team.is_none_or(|team| team.has_flight(flight.number)))
        .collect()
}
