//! The figures that a plan rests on.

use super::{Card, Reporter, Table};
use crate::model::Aircraft;
use crate::plan::Plan;
use crate::units::{Distance, Mass, clock};

impl Reporter {
    pub fn assumptions(self, plan: &Plan) -> Card {
        let (units, settings) = (self.units, &plan.scenario.settings);
        let wind = match settings.fleet[0].headwind_knots {
            0.0 => "Still air".into(),
            knots => format!("A headwind of {knots:.0} kt on every leg"),
        };
        let mut card = Card::new(
            "Assumptions",
            format!(
                "{wind}, and every aircraft {} after each flight",
                if plan.scenario.has_moves() {
                    "at one of its bases"
                } else {
                    "back at its base"
                }
            ),
        );
        let fleet: Vec<_> = settings
            .fleet
            .iter()
            .map(|aircraft| self.figures(plan, aircraft))
            .collect();
        if let [only] = &fleet[..] {
            card.fact("Aircraft", &settings.fleet[0].name);
            only.iter()
                .for_each(|(name, value)| value.iter().for_each(|value| card.fact(name, value)));
        } else {
            let names: Vec<&str> = settings
                .fleet
                .iter()
                .map(|aircraft| aircraft.name.as_str())
                .collect();
            let row = |at: usize| {
                [fleet[0][at].0.into()]
                    .into_iter()
                    .chain(
                        fleet
                            .iter()
                            .map(|it| it[at].1.clone().unwrap_or("-".into())),
                    )
                    .collect()
            };
            let rows = (0..fleet[0].len())
                .filter(|&at| fleet.iter().any(|it| it[at].1.is_some()))
                .map(row);
            card.table(Table::new("").texts(&["Aircraft"]).texts(&names).rows(rows));
        }
        card.fact("Usual payload", units.mass(settings.payload));
        if settings.team_payload > Mass::ZERO {
            card.fact("Of which the team", units.mass(settings.team_payload));
        }
        settings
            .ground_hours
            .into_iter()
            .for_each(|hours| card.fact("Usual time at a point", clock(hours) + " h"));
        card.fact(
            "Drum",
            format!(
                "{} of fuel, {} full",
                self.fuel(settings.drum.fuel),
                units.mass(settings.drum.weight)
            ),
        );
        card.fact(
            "Weather margin at caches",
            format!("{}%", settings.cache_margin.percent()),
        );
        card
    }

    /// The same names for every aircraft, each with a value where it has one.
    pub(in crate::export) fn figures(
        self,
        plan: &Plan,
        aircraft: &Aircraft,
    ) -> Vec<(&'static str, Option<String>)> {
        let hourly = self.fuel(Mass::from_pounds(
            aircraft.burn_lb_per_nmi * aircraft.cruise_knots,
        ));
        let speed = self
            .units
            .distance(Distance::from_nautical_miles(aircraft.cruise_knots));
        let [base, most] =
            [aircraft.base_weight, aircraft.max_weight].map(|mass| self.units.mass(mass));
        let (hours, calls) = (|hours: f64| clock(hours) + " h", aircraft.calls);
        let surface_limits: Vec<String> = aircraft
            .max_weight_on
            .iter()
            .map(|(surface, &limit)| format!("{} on {surface}", self.units.mass_down(limit)))
            .collect();
        let is_wider = !plan.scope.is_paper_model();
        let base_name = |base| plan.scenario.base_name(base).clone();
        let moves_to: Vec<String> = aircraft.moves_to.iter().map(base_name).collect();
        vec![
            ("Base", is_wider.then(|| base_name(&aircraft.base))),
            (
                "May move to",
                (!moves_to.is_empty()).then(|| moves_to.join(", ")),
            ),
            (
                "Ends at",
                aircraft.may_move().then(|| base_name(aircraft.last_base())),
            ),
            ("Cruise", Some(format!("{speed} and {hourly} an hour"))),
            ("Tanks", Some(self.fuel(aircraft.fuel_capacity))),
            ("Reserve, never burned", Some(self.fuel(aircraft.reserve))),
            (
                "Weight",
                Some(format!("{base} without fuel or payload, {most} at most")),
            ),
            (
                "Lower limits at take-off",
                (!surface_limits.is_empty()).then(|| surface_limits.join(", ")),
            ),
            (
                "Time for each take-off",
                (aircraft.takeoff_hours > 0.0).then(|| hours(aircraft.takeoff_hours)),
            ),
            (
                "Fuel for each take-off",
                (aircraft.takeoff_fuel > Mass::ZERO).then(|| self.fuel(aircraft.takeoff_fuel)),
            ),
            (
                "Most drums on a flight",
                aircraft.max_drums.map(|drums| drums.to_string()),
            ),
            ("Most points on a flight", Some(calls.points.to_string())),
            (
                "Most stops in a row",
                is_wider
                    .then(|| format!("{}, or {} with drums", calls.stops, calls.stocking_stops)),
            ),
            (
                "Lands on",
                (!aircraft.lands_on.is_empty()).then(|| aircraft.lands_on.join(", ")),
            ),
            (
                "Time to refuel",
                (aircraft.refuel_hours > 0.0).then(|| hours(aircraft.refuel_hours)),
            ),
            ("Longest round trip", aircraft.max_flight_hours.map(hours)),
            ("Duty day", aircraft.max_duty_hours.map(hours)),
            ("Hours for the season", aircraft.season_hours.map(hours)),
        ]
    }
}
