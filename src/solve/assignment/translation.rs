//! From the exact problem to the search's instance, and back.

use super::instance::{Choice, Depot, Instance, Solution, Way};
use super::{Assignment, Outcome, Pick, Problem, Rank};
use crate::flight::{Route, Supply};
use crate::measure::Cost;
use crate::units::Mass;

/// Visits that are left out draw on a depot of their own, where each "flight" is one visit unserved.
/// So the search branches on how many are served just as it does on stocking flights.
const UNSERVED: usize = 0;

pub(super) struct Translation<'a> {
    problem: &'a Problem,
    pub instance: Instance,
    /// The demand of each visit.
    demands: Vec<usize>,
    /// The instance's index for each of the problem's depots that has drums drawn from it.
    depots: Vec<Option<usize>>,
}

/// The price of leaving a visit out, in pounds: more than any plan burns, so that visits rank before fuel.
pub(super) fn unserved_penalty(problem: &Problem) -> f64 {
    let routes = problem.demands.iter().map(|demand| {
        f64::from(demand.visits)
            * demand
                .shortlist
                .iter()
                .map(|route| problem.depots.most_cost(route))
                .fold(0.0, f64::max)
    });
    let part_loads: Mass = problem
        .depots
        .supplies
        .iter()
        .map(|supply| supply.trip())
        .sum();
    (routes.sum::<f64>() + part_loads.pounds() + 2.0).ceil()
}

impl<'a> Translation<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let unserved = Depot {
            trip: unserved_penalty(problem),
            per_flight: 1.0,
            stock: 0.0,
        };
        let instance = Instance {
            depots: vec![unserved],
            ..Instance::default()
        };
        let mut this = Self {
            problem,
            instance,
            demands: Vec::new(),
            depots: vec![None; problem.depots.supplies.len()],
        };
        for (index, demand) in problem
            .demands
            .iter()
            .enumerate()
            .filter(|(_, demand)| !demand.shortlist.is_empty())
        {
            let mut ways: Vec<Way> = demand
                .shortlist
                .iter()
                .map(|route| this.way(route))
                .collect();
            ways.extend(
                demand
                    .may_go_without(&problem.depots)
                    .then(|| Way::at(UNSERVED, 0.0, 1.0)),
            );
            this.instance.add_visits(demand.visits as usize, ways);
            this.demands.resize(this.instance.visits.len(), index);
        }
        this
    }

    fn way(&mut self, route: &Route) -> Way {
        let problem = self.problem;
        let fuel = route.fuel.pounds();
        let mut stops = route
            .least_draws()
            .filter_map(|(stop, least)| Some((self.depot(stop)?, problem.depots.drums(least))));
        match (stops.next(), stops.next()) {
            (Some(out), Some(back)) => {
                let shared = problem
                    .depots
                    .drums(route.outbound_draw.1 - route.outbound_draw.0);
                Way {
                    fuel,
                    depots: [out.0, back.0],
                    least: [out.1, back.1],
                    shared,
                }
            }
            // If there is a station too, it gives all that it can.
            (Some((depot, least)), None) => Way::at(depot, fuel, least),
            (None, _) => Way::at(UNSERVED, fuel, 0.0),
        }
    }

    fn depot(&mut self, stop: usize) -> Option<usize> {
        let Supply::Drums {
            stock,
            per_flight,
            trip,
        } = self.problem.depots.supplies[stop]
        else {
            return None;
        };
        Some(*self.depots[stop].get_or_insert_with(|| {
            self.instance.depots.push(Depot {
                trip: trip.pounds(),
                per_flight: per_flight as f64,
                stock: stock as f64,
            });
            self.instance.depots.len() - 1
        }))
    }

    /// A plan as the search sees it. A route that the filter dropped gives way to the safest one,
    /// which costs no more.
    pub fn solution(&self, picks: &[Pick]) -> Solution {
        let mut waiting = vec![Vec::new(); self.problem.demands.len()];
        for pick in picks.iter() {
            waiting[pick.demand].push(pick.route);
        }
        let choices = self
            .demands
            .iter()
            .zip(&self.instance.visits)
            .map(|(&demand, ways)| {
                let routes = &self.problem.demands[demand].shortlist;
                let added = |&index: &usize| {
                    Mass::from_pounds(self.problem.depots.most_added(&routes[index]))
                };
                let kept = waiting[demand]
                    .pop()
                    .and_then(|route| routes.iter().position(|kept| *kept == route));
                let fallback = || {
                    if ways.len() > routes.len() {
                        Some(routes.len())
                    } else {
                        (0..routes.len()).min_by_key(added)
                    }
                };
                Choice {
                    way: ways.start + kept.or_else(fallback).unwrap_or(0),
                    share: 1.0,
                }
            });
        self.instance.solution(choices.collect())
    }

    /// A solution in exact units.
    pub fn outcome(&self, solution: &Solution) -> Outcome {
        let visits = self
            .demands
            .iter()
            .zip(&self.instance.visits)
            .zip(&solution.choices);
        // The way past the last route leaves the visit out.
        let picks = visits.filter_map(|((&demand, ways), choice)| {
            let route = *self.problem.demands[demand]
                .shortlist
                .get(choice.way - ways.start)?;
            Some(Pick { demand, route })
        });
        let flights =
            |depot: usize| self.instance.depots[depot].flights(solution.loads[depot]) as u64;
        let stocking_flights = self
            .depots
            .iter()
            .map(|depot| depot.map_or(0, flights))
            .collect();
        self.problem.outcome(Assignment {
            picks: picks.collect(),
            stocking_flights,
        })
    }

    fn never_served(&self) -> u64 {
        self.problem.visits() - self.demands.len() as u64
    }

    /// A rank as one figure, in the search's terms.
    pub fn score(&self, rank: Rank) -> f64 {
        rank.cost.0
            + (rank.unserved as f64 - self.never_served() as f64)
                * self.instance.depots[UNSERVED].trip
    }

    /// The reverse of [`Self::score`].
    pub fn rank(&self, score: f64) -> Rank {
        let penalty = self.instance.depots[UNSERVED].trip;
        // No plan burns within a pound of the penalty, so a score just short of a multiple is a rounding.
        let unserved = ((score + 1.0) / penalty).floor().max(0.0);
        Rank {
            by_priority: 0,
            unserved: self.never_served() + unserved as u64,
            cost: Cost::of_burning(Mass::at_most((score - unserved * penalty).max(0.0))),
        }
    }
}
