//! Finds the research flights whose reduced cost is under a threshold: a depth-first search over points in order,
//! each order then given its stops by the router.

use std::collections::BTreeMap;

use super::master::DualPrices;
use crate::flight::routing::{
    Breadth, Prices, ProblemData, RouteRequest, Router, Sortie, VehicleType,
};
use crate::measure::{Cost, Hours, Pounds};
use crate::model::{Call, LegCost};
use crate::solve::Effort;

/// Flights kept for each vehicle and first point when only the best are wanted.
const BEST_FROM_EACH_POINT: usize = 4;
/// The steps that it takes to work out a sortie's loadings, and to compare it with one rival.
const STEPS_PER_SORTIE: usize = 80;
const STEPS_PER_RIVAL: usize = 2;

#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    /// A few with the least reduced cost, from all over the map.
    Best,
    /// Every one that is not dominated. Past so many, the threshold is lowered.
    All(usize),
}

pub(crate) struct Listing {
    pub sorties: Vec<Sortie>,
    /// With `Wanted::All`, no flight under this is left out.
    pub threshold: f64,
    /// False if the work or the router's memory ran out.
    pub is_complete: bool,
}

/// It stops once `effort` reaches `work`.
pub(crate) fn list(
    data: &ProblemData,
    duals: &DualPrices,
    wanted: Wanted,
    threshold: f64,
    effort: &mut Effort,
    work: u64,
) -> Listing {
    let mut pricer = Pricer {
        data,
        wanted,
        threshold,
        effort,
        work,
        router: Router::default(),
        calls: Vec::new(),
        best: Vec::new(),
        all: BTreeMap::new(),
        listed: 0,
        is_complete: true,
    };
    let mut sorties = Vec::new();
    for vehicle in data
        .fleet()
        .filter(|vehicle| vehicle.takes_points && duals.tolls[vehicle.index].flat.is_finite())
    {
        let tables = VehicleTables::new(data, duals, vehicle);
        pricer
            .effort
            .spend(tables.completion.len() * tables.points.len().pow(2) / 2);
        for first in 0..tables.points.len() {
            let at_base = Prefix {
                prizes: -duals.tolls[vehicle.index].flat,
                ..Prefix::default()
            };
            pricer.visit(&tables, first, tables.start, at_base);
            if matches!(wanted, Wanted::Best) {
                sorties.extend(
                    pricer
                        .best
                        .drain(..)
                        .map(|(_, calls)| Sortie::new(data, vehicle, calls)),
                );
                pricer.threshold = threshold;
            }
        }
    }
    sorties.extend(pricer.all.into_values().flatten().map(|(sortie, _)| sortie));
    let is_complete = pricer.is_complete
        && !pricer.router.has_overflowed
        && !sorties.iter().any(|sortie| sortie.is_partial);
    Listing {
        sorties,
        threshold: pricer.threshold,
        is_complete,
    }
}

/// What is fixed while one vehicle's flights are searched.
struct VehicleTables<'a> {
    vehicle: &'a VehicleType,
    prices: &'a Prices,
    /// The places that its flights leave and end at.
    start: usize,
    end: usize,
    /// The points that it can call at, and their prizes.
    points: Vec<(usize, f64)>,
    /// The least that a pound of its fuel can cost.
    cheapest_fuel: f64,
    /// For so many further points, and each point: the least that the rest of a flight from there can add.
    completion: Vec<Vec<f64>>,
    is_reversible: bool,
}

impl<'a> VehicleTables<'a> {
    fn new(data: &ProblemData, duals: &'a DualPrices, vehicle: &'a VehicleType) -> Self {
        let prices = &duals.prices[vehicle.stage];
        let [start, end] = data.ends_of(vehicle);
        let can_call = |&(point, _): &(usize, f64)| {
            let direct = data.leg(vehicle, start, point) + data.leg(vehicle, point, end);
            data.may_serve(vehicle, point)
                && direct.hours
                    <= vehicle
                        .time_limits
                        .most_air_hours(data.points[point].ground_hours)
        };
        let mut points: Vec<(usize, f64)> = duals.prizes.iter().copied().filter(can_call).collect();
        for &(point, toll) in &duals.tolls[vehicle.index].points {
            if let Ok(index) = points.binary_search_by_key(&point, |&(point, _)| point) {
                points[index].1 -= toll;
            }
        }
        let mut tables = Self {
            vehicle,
            prices,
            start,
            end,
            cheapest_fuel: prices
                .cheapest_of(&vehicle.stops)
                .min(prices.depots[vehicle.start]),
            completion: Vec::new(),
            is_reversible: data.is_reversible(vehicle, points.iter().map(|&(point, _)| point)),
            points,
        };
        tables.completion = tables.completion_bounds(data);
        tables
    }

    /// No choice of stops makes these direct legs cost less.
    fn least_cost(&self, legs: LegCost) -> f64 {
        (self.prices.of_flying(self.vehicle, legs) + legs.burn.at(self.cheapest_fuel)).0
    }

    /// These are sound because they allow any point again but the last, and mind neither range nor time.
    fn completion_bounds(&self, data: &ProblemData) -> Vec<Vec<f64>> {
        let leg = |from: usize, to: usize| self.least_cost(data.leg(self.vehicle, from, to));
        let mut bounds: Vec<Vec<f64>> = vec![
            self.points
                .iter()
                .map(|&(point, _)| leg(point, self.end))
                .collect(),
        ];
        for fewer in 0..self
            .vehicle
            .calls
            .points
            .min(self.points.len())
            .saturating_sub(1)
        {
            let with_fewer = || self.points.iter().zip(&bounds[fewer]);
            let with_one_more = with_fewer().map(|(&(from, _), &least)| {
                let others = with_fewer().filter(|((to, _), _)| *to != from);
                others
                    .map(|(&(to, prize), rest)| leg(from, to) - prize + rest)
                    .fold(least, f64::min)
            });
            bounds.push(with_one_more.collect());
        }
        bounds
    }
}

/// A flight so far, with no stop.
#[derive(Clone, Copy, Default)]
struct Prefix {
    legs: LegCost,
    prizes: f64,
    ground_hours: Hours,
    /// The cargo for its points, and the cargo from them.
    cargo_out: Pounds,
    cargo_back: Pounds,
}

struct Pricer<'a, 'b> {
    data: &'a ProblemData,
    wanted: Wanted,
    threshold: f64,
    effort: &'a mut Effort<'b>,
    work: u64,
    router: Router,
    /// The points of the prefix.
    calls: Vec<Call>,
    /// For `Wanted::Best`: reduced costs and calls.
    best: Vec<(f64, Vec<Call>)>,
    /// For `Wanted::All`: sorties by their points, each with its reduced cost, and how many there are.
    all: BTreeMap<Vec<usize>, Vec<(Sortie, f64)>>,
    listed: usize,
    is_complete: bool,
}

impl Pricer<'_, '_> {
    /// Goes on from the place `from` to the `next` of the table's points.
    fn visit(&mut self, tables: &VehicleTables, next: usize, from: usize, before: Prefix) {
        let (point, prize) = tables.points[next];
        let site = &self.data.points[point];
        let prefix = Prefix {
            legs: before.legs + self.data.leg(tables.vehicle, from, point),
            prizes: before.prizes + prize,
            ground_hours: before.ground_hours + site.ground_hours,
            cargo_out: before.cargo_out + site.cargo.off,
            cargo_back: before.cargo_back + site.cargo.on,
        };
        let least_so_far = tables.least_cost(prefix.legs) - prefix.prizes;
        let further_points = tables.completion.len() - self.calls.len() - 1;
        if least_so_far + tables.completion[further_points][next] >= self.threshold
            || !self.may_add(tables, point, prefix)
        {
            return;
        }
        let onward = 0..if further_points > 0 {
            tables.points.len()
        } else {
            0
        };
        self.effort
            .spend(std::mem::take(&mut self.router.work) + onward.len());
        if !self.effort.is_under(self.work) {
            self.is_complete = false;
            return;
        }

        self.calls.push(Call::Point(point));
        let is_mirror_image = tables.is_reversible && self.calls[0] > Call::Point(point);
        if least_so_far + tables.completion[0][next] < self.threshold && !is_mirror_image {
            self.route(tables, prefix.prizes);
        }
        for next in onward {
            self.visit(tables, next, point, prefix);
        }
        self.calls.pop();
    }

    /// Whether the calls so far and `point`, which make `prefix`, could start a flight.
    fn may_add(&self, tables: &VehicleTables, point: usize, prefix: Prefix) -> bool {
        let (data, vehicle) = (self.data, tables.vehicle);
        let air_hours = prefix.legs.hours + data.leg(vehicle, point, tables.end).hours;
        let heaviest = data.team_payload + prefix.cargo_out.max(prefix.cargo_back);
        air_hours <= vehicle.time_limits.most_air_hours(prefix.ground_hours)
            && vehicle.best_lift.usable_fuel(heaviest) > Pounds::ZERO
            && !self.calls.contains(&Call::Point(point))
            && data.may_share(point, self.calls.iter().map(|&call| data.place_of(call)))
    }

    /// Gives the calls so far their stops, and keeps the flights that are under the threshold.
    fn route(&mut self, tables: &VehicleTables, prizes: f64) {
        let request = RouteRequest {
            vehicle: tables.vehicle,
            calls: &self.calls,
            stops: &tables.vehicle.stops,
            prices: tables.prices,
            breadth: if matches!(self.wanted, Wanted::Best) {
                Breadth::Cheapest
            } else {
                Breadth::All
            },
            limit: Cost::new(self.threshold + prizes),
        };
        let mut found = Vec::new();
        self.router.route(self.data, request, |cost, calls| {
            found.push((cost.0 - prizes, calls))
        });
        match self.wanted {
            Wanted::Best => self.keep_best(found),
            Wanted::All(most) => {
                for (reduced_cost, calls) in found {
                    self.keep(Sortie::new(self.data, tables.vehicle, calls), reduced_cost);
                }
                if self.listed > most {
                    self.keep_only(most * 3 / 4);
                }
            }
        }
    }

    fn keep_best(&mut self, found: Vec<(f64, Vec<Call>)>) {
        self.best.extend(found);
        if self.best.len() >= BEST_FROM_EACH_POINT {
            self.best.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.best.truncate(BEST_FROM_EACH_POINT);
            self.threshold = self.best[BEST_FROM_EACH_POINT - 1].0;
        }
    }

    fn keep(&mut self, sortie: Sortie, reduced_cost: f64) {
        let mut points: Vec<usize> = sortie.itinerary.points().collect();
        points.sort_unstable();
        let rivals = self.all.entry(points).or_default();
        self.effort
            .spend(STEPS_PER_SORTIE + STEPS_PER_RIVAL * rivals.len());
        self.listed -= rivals.len();
        sortie.join(reduced_cost, rivals, self.data);
        self.listed += rivals.len();
    }

    /// Lowers the threshold until at most `count` sorties are under it.
    fn keep_only(&mut self, count: usize) {
        let mut costs: Vec<f64> = self
            .all
            .values()
            .flatten()
            .map(|&(_, reduced_cost)| reduced_cost)
            .collect();
        self.threshold = *costs.select_nth_unstable_by(count, f64::total_cmp).1;
        self.all.retain(|_, rivals| {
            rivals.retain(|&(_, reduced_cost)| reduced_cost < self.threshold);
            !rivals.is_empty()
        });
        self.listed = self.all.values().map(Vec::len).sum();
    }
}
