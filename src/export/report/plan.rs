//! A season as a whole: its totals and its tables.

use super::flight::way;
use super::{Card, Reporter, Table, capitalised, unless_zero};
use crate::model::FlightKind;
use crate::plan::{CacheTally, Checked, Flight, Plan, Status, Unlocked, changes};
use crate::solve::{Method, gap_percent};
use crate::units::{clock, counted, grouped};

const PROOF: &str = "Proof";

impl Reporter {
    /// `23 of 26`, with those that have been flown.
    pub fn served(self, plan: &Plan) -> String {
        let flown = plan.scenario.past().map_or(0, |past| past.served());
        let [served, wanted] = [plan.served() + flown, plan.scenario.as_it_opened().visits()]
            .map(|visits| grouped(visits as f64));
        format!("{served} of {wanted}")
    }

    /// The season's totals.
    pub fn totals(self, plan: &Plan) -> Card {
        let (totals, scenario, mut card) = (plan.totals(), &plan.scenario, self.heading(plan));
        card.fact("Visits served", self.served(plan));
        let kinds: Vec<FlightKind> = FlightKind::ALL
            .into_iter()
            .filter(|&kind| totals.flights_of(kind) > 0)
            .collect();
        let split = |total: String, of_kind: &dyn Fn(FlightKind) -> String| {
            let parts: Vec<String> = kinds
                .iter()
                .map(|&kind| format!("{} {}", of_kind(kind), kind.word()))
                .collect();
            if parts.len() > 1 {
                format!("{total} ({})", parts.join(", "))
            } else {
                total
            }
        };
        card.fact(
            "Total fuel",
            split(self.fuel(plan.total_fuel()), &|kind| {
                self.fuel(plan.fuel_of(kind))
            }),
        );
        card.fact(PROOF, self.proof(plan));
        if let Some(cost) = self.cost_of_locks(plan) {
            card.fact("Locks", cost);
        }
        if let Some(cost) = self.cost_of_dates(plan) {
            card.fact("The dates cost", cost);
        }
        card.fact(
            "Flights",
            split(grouped(plan.in_order().count() as f64), &|kind| {
                grouped(totals.flights_of(kind) as f64)
            }),
        );
        card.fact("Flight hours", clock(totals.hours()));
        for (base, drums) in plan
            .drums_by_base()
            .into_iter()
            .filter(|&(_, drums)| drums > 0)
        {
            let name = if base.name == scenario.home.name {
                "home"
            } else {
                &base.name
            };
            card.fact(&format!("Drums to load at {name}"), grouped(drums as f64));
        }
        let (full, empty) = plan.drums_afterwards();
        let afterwards = [
            (full, format!("{} left", counted(full, "full drum"))),
            (
                empty,
                format!("{} empty to bring back", grouped(empty as f64)),
            ),
        ];
        let afterwards: Vec<String> = afterwards
            .into_iter()
            .filter_map(|(drums, text)| (drums > 0).then_some(text))
            .collect();
        if !afterwards.is_empty() {
            card.fact("After the season", afterwards.join(", "));
        }
        self.add_money(&mut card, plan);
        if let days @ 1.. = plan.days().len() {
            card.fact("Flying days", grouped(days as f64));
        }
        card.notes.extend(self.outlook(plan));
        self.add_record(&mut card, plan);
        card
    }

    /// The totals without the proof, which only a planner has a use for.
    pub fn totals_for_crews(self, plan: &Plan) -> Card {
        let mut card = self.totals(plan);
        card.facts.retain(|fact| fact.name != PROOF);
        card
    }

    /// A card that names the season and its aircraft, with the warnings that every output must carry.
    pub(super) fn heading(self, plan: &Plan) -> Card {
        let method = match plan.method {
            None => ", plan made by hand".into(),
            Some(Method::Optimal) if plan.scope.has_two_caches() => String::new(),
            Some(Method::Optimal) => ", one cache a flight".into(),
            Some(method) => format!(", {} method", method.word()),
        };
        let fleet = match &plan.scenario.settings.fleet[..] {
            [only] => only.name.clone(),
            several => format!("{} aircraft", several.len()),
        };
        let mut card = Card::new(plan.scenario.name(), format!("{fleet}{method}"));
        card.warnings.extend(
            plan.left_in_field()
                .iter()
                .map(|caution| self.caution(plan, caution)),
        );
        if plan.status() == Status::Infeasible {
            card.warnings.push(format!(
                "Do not fly this plan: it has {}.",
                counted(plan.faults().len(), "fault")
            ));
        }
        card.warnings.extend(
            plan.scenario
                .settings
                .example_aircraft
                .then(|| { let first = self.voice.either("Run `fuelcache init`", "Press Edit beside its name,");
format!("No aircraft was given, so an example Twin Otter is used. {first} and put in your operator's figures before anyone flies.") }),
        );
        card
    }

    pub fn proof(self, plan: &Plan) -> String {
        let among = if !plan.scope.has_two_caches() {
            " among plans with one cache a flight"
        } else if plan.unlocked.is_some() {
            " among plans with the locked flights"
        } else {
            ""
        };
        match (plan.status(), plan.lower_bound(), plan.method) {
            (Status::Infeasible, ..) => "None: the plan cannot be flown".into(),
            (Status::Optimal, ..) => format!("Proven least{among}"),
            _ if plan.is_beaten => "Not the least: a better plan was found".into(),
            (_, Some(bound), _) => {
                let gap = (gap_percent(plan.total_fuel(), bound) * 100.0).ceil() / 100.0;
                format!(
                    "Not proven least; the least{among} is at least {} (gap {gap:.2}%)",
                    self.fuel_down(bound)
                )
            }
            (_, None, Some(Method::ResearchOnly | Method::Independent)) => {
                "Not proven least; this method does not search for the least".into()
            }
            (_, None, None) => "Not proven least".into(),
            (_, None, _) => "Not proven least: it is the best found".into(),
        }
    }

    /// `None` for a plan that has no locks.
    pub fn cost_of_locks(self, plan: &Plan) -> Option<String> {
        let Unlocked {
            rank, is_proven, ..
        } = plan.unlocked?;
        let cost = if !rank.is_clearly_before(plan.rank()) {
            "cost nothing".into()
        } else if rank.serves_as(plan.rank()) {
            format!(
                "cost {}",
                self.least(&plan.scenario, plan.rank().cost - rank.cost)
            )
        } else {
            let visits = counted(plan.scenario.visits() - rank.unserved, "visit");
            let which = if rank.unserved < plan.rank().unserved {
                "visits"
            } else {
                "visits of a higher priority"
            };
            format!(
                "cost {which}: without them, the plan serves {visits} for {}",
                self.least(&plan.scenario, rank.cost)
            )
        };
        let locked = plan.locked_flights();
        let doubt = if is_proven {
            ""
        } else {
            " (best found, not proven)"
        };
        Some(format!(
            "{} locked. The locks {cost}{doubt}",
            counted(locked, "flight")
        ))
    }

    /// The totals with every table.
    pub fn season(self, plan: &Plan) -> Card {
        let mut card = self.totals(plan);
        card.table(self.flights(plan));
        self.tables(plan)
            .into_iter()
            .for_each(|table| card.table(table));
        card
    }

    /// All but the flights. Some may have no rows.
    pub fn tables(self, plan: &Plan) -> [Table; 9] {
        let fleet = 0..Some(plan.scenario.settings.fleet.len())
            .filter(|&count| count > 1)
            .unwrap_or(0);
        [
            self.fleet(plan, fleet),
            self.bill(plan),
            self.deadlines(plan),
            super::whereabouts::table(plan),
            self.caches(plan),
            self.camps(plan),
            self.left_out(plan),
            self.cautions_in_brief(plan, None),
            self.faults(plan),
        ]
    }

    fn caches(self, plan: &Plan) -> Table {
        let row = |cache: &CacheTally| {
            let counts = [
                cache.drums_needed,
                cache.drums_sent_on,
                cache.site.stock_drums,
                cache.drums_due,
                cache.drums_to_fly,
                if cache.stocking_flights > 0 {
                    cache.drums_per_flight
                } else {
                    0
                },
                cache.stocking_flights,
                cache.drums_left,
                cache.empties,
            ];
            let counts = counts.map(|count| {
                if cache.supply.is_bulk() {
                    String::new()
                } else {
                    unless_zero(count)
                }
            });

            let name = cache.site.name.clone()
                + if cache.supply.is_bulk() {
                    " (bulk fuel)"
                } else {
                    ""
                };
            [name, self.fuel(cache.draw)]
                .into_iter()
                .chain(counts)
                .collect()
        };
        let figures = [
            "Draw",
            "Drums needed",
            "Sent on",
            "On hand",
            "Delivered",
            "To fly",
            "Per flight",
            "Stocking flights",
            "Left",
            "Empties",
        ];
        Table::new("Caches")
            .texts(&["Cache"])
            .numbers(&figures)
            .rows(
                plan.caches()
                    .iter()
                    .filter(|cache| cache.is_used() || cache.drums_left + cache.empties > 0)
                    .map(row),
            )
            .without_blank_columns()
    }

    pub(super) fn left_out(self, plan: &Plan) -> Table {
        let rows = plan.unserved().iter().map(|unserved| {
            let (point, mut name) = (&unserved.point, unserved.point.name.clone());
            if point.visits > 1 {
                name += &format!(" ({} of {} visits)", unserved.visits, point.visits);
            }
            vec![name, self.reason(&plan.scenario, unserved)]
        });
        let title = if plan.method.is_some() {
            "Out of reach"
        } else {
            "Left out"
        };
        Table::new(title).texts(&["Point", "Why"]).rows(rows)
    }

    pub fn faults(self, plan: &Plan) -> Table {
        let rows = plan
            .faults()
            .into_iter()
            .map(|fault| vec![fault.site.name.clone(), self.fault(&fault)]);
        Table::new("Faults").texts(&["Site", "Fault"]).rows(rows)
    }

    /// A plan made by hand beside the optimum.
    pub fn beside_optimum(self, Checked { hand, optimum }: &Checked) -> Card {
        let best = if optimum.status() == Status::Optimal {
            "optimum"
        } else {
            "best plan found"
        };
        let saving = hand.rank().cost - optimum.rank().cost;
        let verdict = match optimum.served().checked_sub(hand.served()) {
            _ if hand.status() == Status::Infeasible => {
                let visits = counted(optimum.served(), "visit");
                format!(
                    "The {best} serves {visits} for {}.",
                    self.fuel(optimum.total_fuel())
                )
            }
            Some(more @ 1..) => {
                format!(
                    "The {best} serves {}, so the totals do not compare.",
                    counted(more, "more visit")
                )
            }
            _ if optimum.rank().by_priority < hand.rank().by_priority => {
                format!(
                    "The {best} serves more of the higher priorities, so the totals do not compare."
                )
            }
            _ if optimum.rank().is_clearly_before(hand.rank()) => {
                let share = saving / hand.rank().cost * 100.0;
                format!(
                    "The {best} saves {} ({share:.1}%).",
                    self.least(&hand.scenario, saving)
                )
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
        let row = |name: &str, figure: &dyn Fn(&Plan) -> String| {
            vec![name.into(), figure(plans[0].1), figure(plans[1].1)]
        };
        let mut rows = vec![
            row("Visits served", &|plan| grouped(plan.served() as f64)),
            row("Total fuel", &|plan| self.fuel(plan.total_fuel())),
            row("Stocking flights", &|plan| {
                grouped(plan.stocking_flights().len() as f64)
            }),
            row("Drums to load at home", &|plan| {
                grouped(plan.totals().drums_to_load as f64)
            }),
        ];
        if plans.iter().all(|(_, plan)| plan.totals().cost().is_some()) {
            rows.insert(
                2,
                row(super::name_of_cost(&plans[1].1.scenario), &|plan| {
                    self.costs(&plan.totals())
                }),
            );
        }
        rows.retain(|row| row[1..] != ["0", "0"]);
        if plans.iter().all(|(_, plan)| plan.scenario.has_days()) {
            rows.push(row(
                "Flying days",
                &|plan| grouped(plan.days().len() as f64),
            ));
        }
        for site in plans[1].1.scenario.fuel_sites() {
            let drums = |plan: &Plan| {
                plan.caches()
                    .iter()
                    .find(|cache| cache.site == *site)
                    .map(|cache| cache.drums_needed)
            };
            if plans.iter().any(|(_, plan)| drums(plan) > Some(0)) {
                let shown =
                    |plan: &Plan| drums(plan).map_or("-".into(), |drums| grouped(drums as f64));
                rows.push(row(&format!("Drums at {}", site.name), &shown));
            }
        }
        Table::new("")
            .texts(&[""])
            .numbers(&plans.map(|(name, _)| name))
            .rows(rows)
    }

    pub(super) fn changes(self, before: &Plan, after: &Plan) -> Table {
        let way = |flight: Option<&Flight>| flight.map_or("not flown".into(), way);
        let rows = changes(before, after)
            .into_iter()
            .map(|it| vec![it.point.name.clone(), way(it.before), way(it.after)]);
        Table::new("Flights that change")
            .texts(&["Point", "From", "To"])
            .rows(rows)
    }
}
