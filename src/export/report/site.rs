//! One site.

use super::{Card, Reporter, Table, capitalised, in_prose, stays_at};
use crate::flight::Supply;
use crate::model::{Haul, Role, Scenario, Site};
use crate::plan::{CacheTally, Flight, Plan, Unserved};
use crate::units::{Mass, counted, grouped};

fn about(site: &Site, subtitle: &str) -> Card {
    let mut card = Card::new(&site.name, subtitle);
    card.fact("Position", site.position);
    super::dates::add_dates(&mut card, site);
    card.notes
        .extend((!site.notes.is_empty()).then(|| site.notes.clone()));
    card
}

/// Names the aircraft whose base it is, in a fleet or where they move.
fn add_based(card: &mut Card, plan: &Plan, site: &Site) {
    let scenario = &plan.scenario;
    let based = scenario.fleet().filter(|&(_, aircraft, base)| {
        **scenario.depot(base) == *site
            && (aircraft.base.is_some() || scenario.settings.fleet.len() > 1)
    });
    let names = match scenario.has_moves() {
        true => stays_at(plan, site).join("; "),
        false => in_prose(
            based.map(|(_, aircraft, _)| aircraft.name.clone()),
            usize::MAX,
        ),
    };
    if !names.is_empty() {
        card.fact(
            if scenario.has_moves() {
                "Stays"
            } else {
                "Base of"
            },
            names,
        );
    }
}

impl Reporter {
    pub fn home(self, plan: &Plan) -> Card {
        let mut card = about(&plan.scenario.home, "Home base");
        add_based(&mut card, plan, &plan.scenario.home);
        card.facts.extend(self.totals_for_crews(plan).facts);
        card
    }

    /// A site of a list, with no plan.
    pub fn listed(self, site: &Site, role: Option<Role>) -> Card {
        let mut card = about(
            site,
            &role.map_or("No role is given".into(), |role| capitalised(role.word())),
        );
        for (name, payload) in [
            ("Payload", site.payload),
            ("Return payload", site.return_payload),
        ] {
            payload
                .into_iter()
                .for_each(|payload| card.fact(name, self.units.mass(payload)));
        }
        self.add_camp_loads(&mut card, site);
        if site.visits != 1 {
            card.fact("Visits", site.visits);
        }
        if site.stock_drums > 0 {
            card.fact("Drums on hand", site.stock_drums);
        }
        card
    }

    pub fn cache(self, plan: &Plan, cache: &CacheTally) -> Card {
        let mut card = about(
            &cache.site,
            if cache.supply.is_bulk() {
                "Station with bulk fuel"
            } else {
                "Fuel cache"
            },
        );
        card.fact("From home", self.units.distance(cache.from_home));
        add_based(&mut card, plan, &cache.site);
        card.fact("Fuel drawn", self.fuel(cache.draw));
        if !cache.supply.is_bulk() {
            let margin = plan.scenario.settings.cache_margin.percent();
            let margin = if margin > 0.0 {
                format!(", with a {margin}% margin")
            } else {
                String::new()
            };
            card.fact("Drums needed", grouped(cache.drums_needed as f64) + &margin);
            if cache.drums_sent_on > 0 {
                card.fact(
                    "Drums sent on",
                    grouped(cache.drums_sent_on as f64) + " more, to other caches",
                );
            }
            let open = Some(cache.site.open_drum)
                .filter(|&open| open > Mass::ZERO)
                .map(|open| format!(", and {} in an open one", self.fuel_down(open)));
            card.fact(
                "Drums on hand",
                grouped(cache.site.stock_drums as f64) + &open.unwrap_or_default(),
            );
            for (_, delivery) in plan
                .scenario
                .deliveries_due()
                .filter(|(_, it)| it.site == cache.site.name)
            {
                card.fact(
                    &format!("Delivery on {}", super::in_brief(delivery.date)),
                    counted(delivery.drums, "drum"),
                );
            }
            card.fact("Drums to deliver", grouped(cache.drums_to_fly as f64));
            card.fact("Stocking flights", self.stocking(plan, cache));
            card.fact(
                "After the season",
                format!(
                    "{}, {} empty",
                    counted(cache.drums_left, "full drum"),
                    grouped(cache.empties as f64)
                ),
            );
        }
        card.warnings
            .extend(cache.fault().map(|fault| self.fault(&fault)));
        card.warnings.extend(
            self.cautions_in_brief(plan, Some(&cache.site.name))
                .rows
                .into_iter()
                .filter_map(|mut row| row.pop()),
        );
        let rows = cache
            .users
            .iter()
            .map(|(point, draw)| vec![point.name.clone(), self.fuel(*draw)]);
        card.table(
            Table::new("")
                .texts(&["Flights to"])
                .numbers(&["Draw"])
                .rows(rows),
        );
        card
    }

    /// Who brings the drums, and from where.
    fn stocking(self, plan: &Plan, cache: &CacheTally) -> String {
        let mut flights: Vec<&Flight> = plan
            .stocking_flights()
            .iter()
            .filter(|flight| flight.point().name == cache.site.name)
            .collect();
        flights.sort_by_key(|flight| flight.aircraft_index());
        let by_one = |own: &[&Flight]| {
            let most = own
                .iter()
                .filter_map(|flight| Some(flight.delivery()?.1))
                .max()
                .unwrap_or(0);
            format!(
                "{} by {} from {}, each with up to {}",
                grouped(own.len() as f64),
                own[0].aircraft_name(),
                own[0].base().name,
                counted(most, "drum")
            )
        };
        match flights.is_empty() {
            true if cache.supply.is_stock_only() => "none can reach it".into(),
            true => format!(
                "none; one would carry {} and burn {}",
                counted(cache.drums_per_flight, "drum"),
                self.fuel(cache.supply.trip())
            ),
            false => flights
                .chunk_by(|a, b| a.aircraft_index() == b.aircraft_index())
                .map(by_one)
                .collect::<Vec<_>>()
                .join("; "),
        }
    }

    /// A candidate, or a cache that the plan may not use.
    pub fn closed(self, scenario: &Scenario, site: &Site) -> Card {
        let mut card = about(
            site,
            &capitalised(&format!("{}, not used in this plan", site.role.word())),
        );
        card.fact(
            "From home",
            self.units
                .distance(scenario.home.position.distance_to(site.position)),
        );
        let supply = Supply::at(scenario, site);
        if !supply.is_bulk() {
            let load = format!(
                "{}, burning {}",
                counted(supply.drums_per_flight(), "drum"),
                self.fuel(supply.trip())
            );
            card.fact(
                "Each stocking flight",
                if supply.is_stock_only() {
                    "none can reach it without a stop"
                } else {
                    &load
                },
            );
        }
        if site.stock_drums > 0 {
            card.fact("Drums on hand", grouped(site.stock_drums as f64));
        }
        card
    }

    /// What a research point or a camp asks for.
    pub(super) fn point(self, plan: &Plan, point: &Site) -> Card {
        let scenario = &plan.scenario;
        let mut card = about(
            point,
            if point.is_camp() {
                "Camp"
            } else {
                "Research point"
            },
        );
        if point.is_camp() {
            self.add_camp_loads(&mut card, point);
            card.table(self.heaviest_loads(plan, point));
        } else {
            let payloads = scenario.payloads(point);
            let [out, back] = [payloads.out, payloads.back].map(|mass| self.units.mass(mass));
            card.fact(
                "Payload",
                if out == back {
                    out
                } else {
                    format!("{out} out, {back} back")
                },
            );
        }
        if !point.team.is_empty() {
            card.fact("Team", &point.team);
        }
        if let Some(priority) = point.priority {
            card.fact("Priority", priority);
        }
        if let Some(base) = scenario.supply_base(point) {
            card.fact("Supply base", base);
        }
        card
    }

    fn add_camp_loads(self, card: &mut Card, site: &Site) {
        for haul in Haul::BOTH
            .into_iter()
            .filter(|&haul| site.camp[haul] > Mass::ZERO)
        {
            card.fact(
                &capitalised(&format!("{} load", haul.word())),
                self.units.mass(site.camp[haul]),
            );
        }
    }

    pub fn unserved(self, plan: &Plan, unserved: &Unserved) -> Card {
        let scenario = &plan.scenario;
        let point = &unserved.point;
        let mut card = self.point(plan, point);
        card.fact(
            "From home",
            self.units
                .distance(scenario.home.position.distance_to(point.position)),
        );
        card.fact(
            "Visits left out",
            format!("{} of {}", unserved.visits, point.visits),
        );
        card.warnings.push(self.reason(scenario, unserved));
        card
    }

    /// Every visit to a point, narrow enough for a balloon.
    pub fn visits(self, plan: &Plan, point: &Site, flights: &[&Flight]) -> Card {
        let mut card = self.point(plan, point);
        if point.visits > 1 {
            card.fact(
                "Visits flown",
                format!("{} of {}", flights.len(), point.visits),
            );
        }
        card.fact(
            "Fuel burned",
            self.fuel(flights.iter().map(|flight| flight.fuel()).sum()),
        );
        self.add_legs(&mut card, plan, flights);
        card
    }
}
