//! The figures that a plan rests on.

use super::{Card, Reporter, Table};
use crate::keys::*;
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
        for (key, label) in Key::in_listed_order(SETTINGS) {
            let value = match *key {
                key if key == DRUM_WEIGHT => Some(format!(
                    "{} of fuel, {} full",
                    self.fuel(settings.drum.fuel),
                    units.mass(settings.drum.weight)
                )),
                _ => self.stated(key, Subject::Settings(&plan.scenario)),
            };
            if let Some(value) = value {
                card.fact(label, value);
            }
        }
        card
    }

    /// `None` where a key has its default.
    fn stated(self, key: &Key, subject: Subject) -> Option<String> {
        Some(match (key.stated(subject)?, key.kind) {
            (Stated::Mass(mass), Kind::Mass) => self.units.mass(mass),
            (Stated::Mass(Mass::ZERO), _) if !key.is_required => return None,
            (Stated::Mass(fuel), _) => self.fuel(fuel),
            (Stated::Figure(hours, _), Kind::Hours | Kind::Minutes) => clock(hours) + " h",
            (Stated::Figure(value, unit), _) => format!("{value}{unit}"),
            (Stated::Text(text), _) => text,
            (Stated::Date(date), _) => date.to_string(),
            (Stated::Count(count), _) => count.to_string(),
            (Stated::List(items), _) => items.join(", "),
            (Stated::BySurface(limits), _) => {
                let each = limits.iter().map(|(surface, &limit)| {
                    format!("{} on {surface}", self.units.mass_down(limit))
                });
                each.collect::<Vec<_>>().join(", ")
            }
        })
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
        let calls = aircraft.calls;
        let is_wider = !plan.scope.is_paper_model();
        let base_name = |base| plan.scenario.base_name(base).clone();
        // These are shown with another key, or even at their defaults.
        let composed = [
            (BASE, is_wider.then(|| base_name(&aircraft.base))),
            (
                ENDS_AT,
                aircraft.may_move().then(|| base_name(aircraft.last_base())),
            ),
            (CRUISE_SPEED, Some(format!("{speed} and {hourly} an hour"))),
            (
                BASE_WEIGHT,
                Some(format!("{base} without fuel or payload, {most} at most")),
            ),
            (MAX_POINTS, Some(calls.points.to_string())),
            (
                MAX_STOPS,
                is_wider
                    .then(|| format!("{}, or {} with drums", calls.stops, calls.stocking_stops)),
            ),
        ];
        let row = |(key, label): (&Key, _)| match composed.iter().find(|(own, _)| own == key) {
            Some((_, value)) => (label, value.clone()),
            None => (
                label,
                self.stated(key, Subject::Aircraft(&plan.scenario, aircraft)),
            ),
        };
        Key::in_listed_order(AIRCRAFT)
            .into_iter()
            .map(row)
            .collect()
    }
}
