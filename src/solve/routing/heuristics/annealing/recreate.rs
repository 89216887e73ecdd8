//! Puts visits back, each where it costs least: the greedy insertion with blinks of Christiaens and Vanden Berghe (2020).

use super::Annealing;
use super::costing::Trip;
use crate::chance::Draw;
use crate::measure::{Cost, Hours, Pounds};
use crate::model::LegCost;
use crate::solve::routing::heuristics::visits::NEIGHBOURS;

/// One position in so many is overlooked, which varies the insertion.
const BLINK: u8 = 100;
/// Places for a visit that are costed in full, of those that look best with no stop.
const TRIED: usize = 5;
/// A flight that has stops goes out of its way already, so a visit adds about this share of its detour.
const DETOUR_SHARE_WITH_STOPS: f64 = 0.7;
/// The steps that it takes to look at one flight, beside one for each of its visits.
const STEPS_PER_FLIGHT: usize = 4;

/// A place for a visit, and about what it would cost there.
struct Insertion {
    estimate: Cost,
    slot: usize,
    position: usize,
}

impl Annealing<'_> {
    /// Inserts `visits` by priority, and within one in an order that is picked at random. Returns those that found no place.
    pub(super) fn recreate(&mut self, mut visits: Vec<usize>) -> Vec<usize> {
        self.random.shuffle_evenly(&mut visits);
        let order = self.random.u8(..11);
        visits.sort_by_cached_key(|&visit| {
            let key = match order {
                0..4 => 0.0,
                4..7 => -self.point_of(visit).cargo.off.0,
                7..10 => -self.miles_from_base(visit),
                _ => self.miles_from_base(visit),
            };
            (self.point_of(visit).class, (key * 100.0) as i64)
        });
        visits.retain(|&visit| !self.insert(visit));
        visits
    }

    /// Puts a visit on a flight of its own, on one nearby, or on a move. Returns whether it found a place.
    pub(super) fn insert(&mut self, visit: usize) -> bool {
        let insertions = self.likely_insertions(visit);
        let mut best: Option<(Option<usize>, Trip)> = None;
        let mut least_added = Cost::INFINITY;
        for &vehicle in &self.day_trips_to[self.visits.point(visit)] {
            let alone = self.costing.trip(vehicle, vec![visit], least_added);
            if let Some(trip) = alone.filter(|trip| self.state.fits(None, trip)) {
                least_added = trip.cost;
                best = Some((None, trip));
            }
        }
        for Insertion {
            estimate,
            slot,
            position,
        } in insertions
        {
            if estimate >= least_added {
                break;
            }
            let old = &self.state.trips[slot];
            let visits = [&old.visits[..position], &[visit], &old.visits[position..]].concat();
            let longer = self.costing.trip(
                &self.data.vehicles[old.vehicle],
                visits,
                old.cost + least_added,
            );
            if let Some(trip) = longer.filter(|trip| self.state.fits(Some(slot), trip)) {
                least_added = trip.cost - old.cost;
                best = Some((Some(slot), trip));
            }
        }
        let Some((slot, trip)) = best else {
            return false;
        };
        self.state.put(slot, trip);
        true
    }

    /// The cheapest first.
    fn likely_insertions(&mut self, visit: usize) -> Vec<Insertion> {
        let point = self.visits.point(visit);
        let mut insertions = Vec::with_capacity(2 * TRIED);
        self.last_seen.resize(self.state.trips.len(), 0);
        self.insertions_tried += 1;
        for slot in 0..self.ferries.len() {
            self.last_seen[slot] = self.insertions_tried;
            self.add_insertions(point, slot, &mut insertions);
        }
        for &neighbour in self.visits.near[point].iter().take(NEIGHBOURS) {
            let Some(slot) = self.state.slot_of[neighbour] else {
                continue;
            };
            if std::mem::replace(&mut self.last_seen[slot], self.insertions_tried)
                != self.insertions_tried
            {
                self.add_insertions(point, slot, &mut insertions);
            }
        }
        self.costing.add_work(NEIGHBOURS / 2);
        insertions.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        insertions.truncate(TRIED);
        insertions
    }

    pub(super) fn may_join(&self, point: usize, trip: &Trip) -> bool {
        let vehicle = &self.data.vehicles[trip.vehicle];
        let site = &self.data.points[point];
        trip.visits.len() < vehicle.calls.points
            && self.data.may_serve(vehicle, point)
            && self.data.may_share(
                point,
                trip.visits.iter().map(|&visit| self.visits.point(visit)),
            )
            && (site.visits == 1
                || trip
                    .visits
                    .iter()
                    .all(|&other| self.visits.point(other) != point))
    }

    /// Adds the one or two positions in the trip in `slot` where `point` is the shortest detour.
    fn add_insertions(&mut self, point: usize, slot: usize, insertions: &mut Vec<Insertion>) {
        let data = self.data;
        let trip = &self.state.trips[slot];
        if !self.may_join(point, trip) {
            return;
        }
        let vehicle = &data.vehicles[trip.vehicle];
        let site = &data.points[point];
        let [start, end] = data.ends_of(vehicle);
        let stop_price = self.costing.cheapest_stop[trip.vehicle];
        let spare_hours = vehicle
            .time_limits
            .most_air_hours(trip.ground_hours + site.ground_hours)
            - trip.direct.hours;
        let spare_fuel =
            vehicle.usable_fuel(start, trip.payload + site.cargo.off) - trip.direct.burn;
        let most_burn = if stop_price.is_finite() {
            Pounds::INFINITY
        } else {
            spare_fuel
        };
        if spare_hours < Hours::ZERO || most_burn < Pounds::ZERO {
            return;
        }
        self.costing.add_work(STEPS_PER_FLIGHT + trip.visits.len());

        // A call adds one leg's worth of burn and hours for the extra miles, so detours are compared by length.
        let longest_detour = vehicle.leg_rule.longest_leg(LegCost {
            burn: most_burn,
            hours: spare_hours,
        });
        // The two shortest, with their positions.
        let mut shortest = [(longest_detour, None); 2];
        let (mut before, mut from_before) = (start, data.miles(point, start));
        let places = trip.visits.iter().map(|&visit| self.visits.point(visit));
        for (position, after) in places.chain([end]).enumerate() {
            let to_after = data.miles(point, after);
            let detour = from_before + to_after - data.miles(before, after);
            if detour <= shortest[1].0 && self.random.u8(..BLINK) > 0 {
                shortest[1] = (detour, Some(position));
                if detour <= shortest[0].0 {
                    shortest.swap(0, 1);
                }
            }
            (before, from_before) = (after, to_after);
        }
        let least = shortest.map(|(miles, position)| (vehicle.leg_rule.cost(miles).burn, position));

        // Stops, or cargo that comes aboard, can make the second shortest the better.
        let is_plain = least[0].0 <= spare_fuel
            && trip.refuelling.is_none()
            && site.cargo.off == site.cargo.on;
        for &(burn, position) in &least[..if is_plain { 1 } else { 2 }] {
            let Some(position) = position else { continue };
            let drawn = (burn - spare_fuel).min(burn);
            let cost = Cost::of_burning(burn)
                + if drawn > Pounds::ZERO {
                    drawn.at(stop_price)
                } else {
                    Cost::ZERO
                };
            let share = if trip.refuelling.is_some() {
                DETOUR_SHARE_WITH_STOPS
            } else {
                1.0
            };
            insertions.push(Insertion {
                estimate: cost * share,
                slot,
                position,
            });
        }
    }
}
