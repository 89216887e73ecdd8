//! A season as a whole: its totals, its assumptions and its tables.

use super::{Card, Reporter, Table};
use crate::model::Site;
use crate::plan::{CacheTally, Checked, Flight, Plan, Status, changes};
use crate::solve::{Method, gap_percent};
use crate::units::{Distance, Mass, clock, counted, grouped};

const EXAMPLE_AIRCRAFT: &str = "No aircraft was given, so an example Twin Otter stands in. \
    Run `fuelcache init` and put in your operator's figures before anyone flies.";

impl Reporter {
    /// The season's totals.
    pub fn totals(self, plan: &Plan) -> Card {
        let (units, totals, scenario) = (self.units, plan.totals(), &plan.scenario);
        let mut card = self.heading(plan);
        let served = plan.flights().len() as u64;
        card.fact("Visits served", format!("{} of {}", grouped(served as f64), grouped(scenario.visits() as f64)));
        let split = |total: String, research: String, stocking: String| {
            format!("{total} ({research} research, {stocking} stocking)")
        };
        let [total, research, stocking] =
            [plan.total_fuel(), plan.research_fuel(), plan.stocking_fuel()].map(|fuel| units.mass(fuel));
        card.fact("Total fuel", split(total, research, stocking));
        card.fact("Proof", self.proof(plan));
        let [total, research, stocking] =
            [served + totals.stocking_flights, served, totals.stocking_flights].map(|count| grouped(count as f64));
        card.fact("Flights", split(total, research, stocking));
        let [total, research, stocking] =
            [totals.research_hours + totals.stocking_hours, totals.research_hours, totals.stocking_hours].map(clock);
        card.fact("Flight hours", split(total, research, stocking));
        card.fact("Drums to load at home", grouped(totals.drums_to_load as f64));
        let left = counted(totals.drums_left, "full drum");
        card.fact("After the season", format!("{left} left, {} empty to bring back", grouped(totals.empties as f64)));
        if let Some((cost, rate)) = totals.cost.zip(scenario.settings.hourly_cost.as_ref()) {
            card.fact("Cost", format!("{} {}", grouped(cost), rate.currency).trim_end());
        }
        card
    }

    /// A card that names the season and its aircraft, with the warnings that every output must carry.
    pub(super) fn heading(self, plan: &Plan) -> Card {
        let method = match plan.method {
            None => "plan made by hand".into(),
            Some(Method::Optimal) if plan.one_cache => "optimal method, one cache a flight".into(),
            Some(method) => format!("{} method", method.word()),
        };
        let mut card = Card::new(plan.scenario.name(), format!("{}, {method}", plan.scenario.aircraft().name));
        if plan.status() == Status::Infeasible {
            card.warnings.push(format!("Do not fly this plan: it has {}.", counted(plan.faults().len(), "fault")));
        }
        card.warnings.extend(plan.scenario.settings.example_aircraft.then(|| EXAMPLE_AIRCRAFT.into()));
        card
    }

    pub fn proof(self, plan: &Plan) -> String {
        let among = if plan.one_cache { " among plans with one cache a flight" } else { "" };
        match (plan.status(), plan.lower_bound(), plan.method) {
            (Status::Infeasible, ..) => "None: the plan cannot be flown".into(),
            (Status::Optimal, ..) => format!("Proven least{among}"),
            (_, Some(bound), _) => {
                let gap = (gap_percent(plan.total_fuel(), bound) * 100.0).ceil() / 100.0;
                format!(
                    "Not proven least; the least{among} is at least {} (gap {gap:.2}%)",
                    self.units.mass_down(bound)
                )
            }
            (_, None, Some(Method::ResearchOnly | Method::Independent)) => {
                "Not proven least; this method is a rule of thumb".into()
            }
            (_, None, _) => "Not proven least".into(),
        }
    }

    /// The totals with every table.
    pub fn season(self, plan: &Plan) -> Card {
        let mut card = self.totals(plan);
        for table in [self.flights(plan), self.caches(plan), self.left_out(plan), self.faults(plan)] {
            card.table(table);
        }
        card
    }

    pub fn assumptions(self, plan: &Plan) -> Card {
        let (units, settings, aircraft) = (self.units, &plan.scenario.settings, plan.scenario.aircraft());
        let mut card = Card::new("Assumptions", "Still air, one aircraft, and one research point on each flight");
        card.fact("Aircraft", &aircraft.name);
        let hourly = units.mass(Mass::from_pounds(aircraft.burn_lb_per_nmi * aircraft.cruise_knots));
        let speed = units.distance(Distance::from_nautical_miles(aircraft.cruise_knots));
        card.fact("Cruise", format!("{speed} and {hourly} an hour"));
        card.fact("Tanks", units.mass(aircraft.fuel_capacity));
        card.fact("Reserve, never burned", units.mass(aircraft.reserve));
        let [base, most] = [aircraft.base_weight, aircraft.max_weight].map(|mass| units.mass(mass));
        card.fact("Weight", format!("{base} without fuel or payload, {most} at most"));
        card.fact("Usual payload", units.mass(settings.payload));
        card.fact(
            "Drum",
            format!("{} of fuel, {} full", units.mass(settings.drum.fuel), units.mass(settings.drum.weight)),
        );
        card.fact("Weather margin at caches", format!("{}%", settings.cache_margin.percent()));
        if aircraft.takeoff_fuel > Mass::ZERO {
            card.fact("Fuel for each take-off", units.mass(aircraft.takeoff_fuel));
        }
        aircraft.max_drums.into_iter().for_each(|drums| card.fact("Most drums on a flight", drums));
        aircraft.max_flight_hours.into_iter().for_each(|hours| card.fact("Longest round trip", clock(hours) + " h"));
        card
    }

    pub fn flights(self, plan: &Plan) -> Table {
        let row = |flight: &Flight| {
            let stop = |stop: Option<(&Site, Mass)>| {
                stop.map_or("-".into(), |(site, draw)| format!("{} ({})", site.name, self.units.mass(draw)))
            };
            let time = clock(plan.scenario.aircraft().hours(flight.distance()));
            let (distance, fuel) = (self.units.distance(flight.distance()), self.units.mass(flight.fuel()));
            vec![flight.point.name.clone(), stop(flight.outbound()), stop(flight.inbound()), distance, time, fuel]
        };
        let table = Table::new("Research flights").texts(&["Point", "Refuel going out", "Refuel coming back"]);
        table.numbers(&["Distance", "Time", "Fuel"]).rows(plan.flights().iter().map(row))
    }

    pub fn caches(self, plan: &Plan) -> Table {
        let row = |cache: &CacheTally| {
            let counts = [
                cache.drums_needed,
                cache.supply.stock(),
                cache.drums_to_fly,
                cache.drums_per_flight,
                cache.stocking_flights,
                cache.drums_left,
                cache.empties,
            ];
            let counts = counts.map(|count| if cache.supply.is_bulk() { "-".into() } else { grouped(count as f64) });
            let name = cache.site.name.clone() + if cache.supply.is_bulk() { " (bulk fuel)" } else { "" };
            [name, self.units.mass(cache.draw)].into_iter().chain(counts).collect()
        };
        let figures =
            ["Draw", "Drums needed", "On hand", "To fly", "Per flight", "Stocking flights", "Left", "Empties"];
        Table::new("Caches").texts(&["Cache"]).numbers(&figures).rows(plan.caches().iter().map(row))
    }

    pub fn left_out(self, plan: &Plan) -> Table {
        let rows = plan.unserved().iter().map(|unserved| {
            let (point, mut name) = (&unserved.point, unserved.point.name.clone());
            if point.visits > 1 {
                name += &format!(" ({} of {} visits)", unserved.visits, point.visits);
            }
            vec![name, self.reason(unserved)]
        });
        let title = if plan.method.is_some() { "Out of reach" } else { "Left out" };
        Table::new(title).texts(&["Point", "Why"]).rows(rows)
    }

    pub fn faults(self, plan: &Plan) -> Table {
        let rows = plan.faults().into_iter().map(|fault| vec![fault.site.name.clone(), self.fault(&fault)]);
        Table::new("Faults").texts(&["Site", "Fault"]).rows(rows)
    }

    /// A plan made by hand beside the optimum.
    pub fn beside_optimum(self, Checked { hand, optimum }: &Checked) -> Card {
        let best = if optimum.status() == Status::Optimal { "optimum" } else { "best plan found" };
        let saving = hand.total_fuel() - optimum.total_fuel();
        let verdict = match optimum.flights().len().checked_sub(hand.flights().len()) {
            _ if hand.status() == Status::Infeasible => {
                let visits = counted(optimum.flights().len(), "visit");
                format!("The {best} serves {visits} for {}.", self.units.mass(optimum.total_fuel()))
            }
            Some(more @ 1..) => {
                format!("The {best} serves {}, so the totals do not compare.", counted(more, "more visit"))
            }
            _ if optimum.rank().is_clearly_before(hand.rank()) => {
                let share = saving.pounds() / hand.total_fuel().pounds() * 100.0;
                format!("The {best} saves {} ({share:.1}%).", self.units.mass(saving))
            }
            _ => format!("The plan is as good as the {best}."),
        };
        let mut card = Card::new(format!("Beside the {best}"), verdict);
        if hand.status() != Status::Infeasible {
            card.table(self.side_by_side([("By hand", hand), (&capitalised(best), optimum)]));
            if optimum.rank().is_clearly_before(hand.rank()) {
                card.table(self.changes(hand, optimum));
            }
        }
        card
    }

    pub(super) fn side_by_side(self, plans: [(&str, &Plan); 2]) -> Table {
        let row =
            |name: &str, figure: &dyn Fn(&Plan) -> String| vec![name.into(), figure(plans[0].1), figure(plans[1].1)];
        let mut rows = vec![
            row("Visits served", &|plan| grouped(plan.flights().len() as f64)),
            row("Total fuel", &|plan| self.units.mass(plan.total_fuel())),
            row("Stocking flights", &|plan| grouped(plan.totals().stocking_flights as f64)),
            row("Drums to load at home", &|plan| grouped(plan.totals().drums_to_load as f64)),
        ];
        for site in plans[1].1.scenario.fuel_sites() {
            let drums =
                |plan: &Plan| plan.caches().iter().find(|cache| cache.site == *site).map(|cache| cache.drums_needed);
            if plans.iter().any(|(_, plan)| drums(plan) > Some(0)) {
                let shown = |plan: &Plan| drums(plan).map_or("-".into(), |drums| grouped(drums as f64));
                rows.push(row(&format!("Drums at {}", site.name), &shown));
            }
        }
        Table::new("").texts(&[""]).numbers(&plans.map(|(name, _)| name)).rows(rows)
    }

    pub(super) fn changes(self, before: &Plan, after: &Plan) -> Table {
        let way = |flight: Option<&Flight>| flight.map_or("not flown".into(), way);
        let rows =
            changes(before, after).into_iter().map(|it| vec![it.point.name.clone(), way(it.before), way(it.after)]);
        Table::new("Flights that change").texts(&["Point", "From", "To"]).rows(rows)
    }
}

/// Where a flight refuels, in a few words.
pub(super) fn way(flight: &Flight) -> String {
    match flight.stop_names() {
        [None, None] => "direct".into(),
        [Some(out), None] => format!("out by {out}"),
        [None, Some(back)] => format!("back by {back}"),
        [Some(out), Some(back)] if out == back => format!("out and back by {out}"),
        [Some(out), Some(back)] => format!("out by {out}, back by {back}"),
    }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
