//! A flight's legs in exact units, and the ways in which its fuel can be loaded.

use crate::model::{
    Aircraft, Call, Depot, FuelNeed, Gauge, Itinerary, Lift, Scenario, Site, Stretch, carries_team,
    leg_payloads, whole_pounds,
};
use crate::units::{Distance, Mass};

/// One leg of a [`Profile`]. All fuel is beside the reserve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProfileLeg {
    pub distance: Distance,
    pub need: FuelNeed<Mass>,
    pub payload: Mass,
    lift: Lift<Mass>,
    /// Where it starts, if fuel can be had there.
    pub depot: Option<Depot>,
    /// The fuel that is taken on before it.
    pub load: Mass,
}

impl ProfileLeg {
    /// With no fuel loaded yet.
    pub fn new(
        aircraft: &Aircraft,
        from: &Site,
        distance: Distance,
        depot: Option<Depot>,
        payload: Mass,
    ) -> Self {
        Self {
            distance,
            need: aircraft.leg_need(distance),
            payload,
            lift: aircraft.lift_at(from),
            depot,
            load: Mass::ZERO,
        }
    }

    /// The most fuel that can be lifted.
    pub fn usable(&self) -> Mass {
        self.lift.usable_fuel(self.payload)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub legs: Vec<ProfileLeg>,
}

impl Profile {
    /// With the loading nearest to the itinerary's own that can be flown, if any can.
    pub fn of(scenario: &Scenario, itinerary: &Itinerary) -> Self {
        let aircraft = scenario.aircraft(itinerary.aircraft);
        let team = if carries_team(&itinerary.calls) {
            scenario.settings.team_payload
        } else {
            Mass::ZERO
        };
        let payloads = leg_payloads(
            team,
            itinerary
                .calls
                .iter()
                .map(|&call| scenario.exchange_at(call)),
        );
        let legs = itinerary.legs().zip(payloads).map(|((from, to), payload)| {
            let start = scenario.site_of(from);
            let distance = start.position.distance_to(scenario.site_of(to).position);
            ProfileLeg::new(aircraft, start, distance, from.depot(), payload)
        });
        Self::loaded(legs.collect(), &itinerary.loads)
    }

    /// With exactly the itinerary's own loads, possible or not. Without any, it takes bulk fuel before drums.
    /// It takes nothing at the calls that it flew `over`.
    pub fn as_flown(scenario: &Scenario, itinerary: &Itinerary, over: &[usize]) -> Self {
        let mut legs = Self::of(scenario, itinerary).legs;
        for &call in over {
            legs[call + 1].depot = None;
        }
        let mut profile = Self::loaded(legs, &itinerary.loads);
        profile.spare(|depot| !scenario.depot(depot).has_bulk_fuel());
        for ((leg, (from, _)), &load) in profile
            .legs
            .iter_mut()
            .zip(itinerary.legs())
            .zip(&itinerary.loads)
        {
            // A crew may fill up where it leaves drums, though no plan does.
            if let Call::Deliver { cache, .. } = from {
                leg.depot = Some(Some(cache));
            }
            leg.load = load;
        }
        profile
    }

    /// Each load is as near to the `wanted` one as the next legs allow. With none wanted, it is all that is of use.
    pub fn loaded(legs: Vec<ProfileLeg>, wanted: &[Mass]) -> Self {
        let mut profile = Self { legs };
        let stretches = profile.stretches();
        let wanted = if wanted.len() == stretches.len() {
            wanted
        } else {
            &[]
        };
        let mut still_to_burn = profile.burn();
        let mut gauge = Gauge::default();
        for (index, (leg, stretch)) in profile.legs.iter_mut().zip(stretches).enumerate() {
            let most_of_use = stretch.most.min(still_to_burn.max(stretch.need.least));
            let level = match wanted.get(index) {
                Some(&load) => gauge
                    .taking_on(load)
                    .on_board
                    .max(stretch.need.least)
                    .min(most_of_use),
                None => most_of_use,
            };
            leg.load = leg.depot.map_or(Mass::ZERO, |_| gauge.load_for(level));
            gauge = gauge.taking_on(leg.load).after(leg.need);
            still_to_burn -= leg.need.burn;
        }
        profile
    }

    /// `itinerary` with these loads.
    pub fn loading_of(&self, itinerary: &Itinerary) -> Itinerary {
        Itinerary {
            loads: self.legs.iter().map(|leg| leg.load).collect(),
            ..itinerary.clone()
        }
    }

    /// From each take-off to the next place with fuel, whatever was loaded before.
    pub fn stretches(&self) -> Vec<Stretch<Mass>> {
        let mut stretches: Vec<_> = self
            .legs
            .iter()
            .map(|leg| leg.need.within(leg.usable()))
            .collect();
        for index in (1..stretches.len()).rev() {
            let [leg, next] = [stretches[index - 1], stretches[index]];
            stretches[index - 1] = match self.legs[index].depot {
                Some(_) => leg.before_refuelling(next),
                None => leg.then(next),
            };
        }
        stretches
    }

    /// Each leg, with the fuel on board at its take-off.
    pub fn takeoffs(&self) -> impl Iterator<Item = (&ProfileLeg, Gauge<Mass>)> {
        self.legs.iter().scan(Gauge::default(), |arrived, leg| {
            let takeoff = arrived.taking_on(leg.load);
            *arrived = takeoff.after(leg.need);
            Some((leg, takeoff))
        })
    }

    /// Each leg, with the most payload that leaves room for its least fuel. `None` if even that fuel cannot be lifted.
    pub fn most_payloads(&self) -> impl Iterator<Item = (&ProfileLeg, Option<Mass>)> {
        let stretches = self.legs.iter().zip(self.stretches());
        stretches.map(|(leg, stretch)| (leg, leg.lift.payload_with(stretch.need.least)))
    }

    pub fn can_be_fuelled(&self) -> bool {
        self.stretches().into_iter().all(Stretch::has_range)
    }

    /// The legs that start where fuel can be had.
    pub fn refuellings(&self) -> impl Iterator<Item = (usize, Depot)> + Clone {
        self.legs
            .iter()
            .enumerate()
            .filter_map(|(index, leg)| Some((index, leg.depot?)))
    }

    /// How much of the load before leg `from` could be taken before leg `to` instead.
    pub fn movable(&self, from: usize, to: usize) -> Mass {
        let between = self.takeoffs().take(from.max(to)).skip(from.min(to));
        // Fuel that is taken sooner must be lifted on the legs between. Fuel that is taken later is missed on them.
        let leeways = between.map(|(leg, gauge)| {
            if to < from {
                gauge.load_for(leg.usable())
            } else {
                gauge.spare_for(leg.need)
            }
        });
        leeways
            .fold(self.legs[from].load, Mass::min)
            .max(Mass::ZERO)
    }

    /// Moves up to `most` of the load before leg `from` to before leg `to`, and returns what was moved.
    pub fn shift(&mut self, from: usize, to: usize, most: Mass) -> Mass {
        let amount = self.movable(from, to).min(most);
        self.legs[from].load -= amount;
        self.legs[to].load += amount;
        amount
    }

    /// Takes as little as it can at the depots that are scarce.
    pub fn spare(&mut self, is_scarce: impl Fn(Depot) -> bool) {
        let (scarce, others): (Vec<_>, Vec<_>) =
            self.refuellings().partition(|&(_, depot)| is_scarce(depot));
        for (from, _) in scarce {
            for &(to, _) in &others {
                self.shift(from, to, self.legs[from].load);
            }
        }
    }

    /// Moves its loads until no depot gives more than its `limit` in pounds, as far as that can be done. Bulk fuel has none.
    pub fn draw_at_most(&mut self, limit: impl Fn(Depot) -> Option<f64>) {
        self.spare(|depot| limit(depot).is_some());
        let stops: Vec<(usize, Depot)> = self.refuellings().collect();
        let excess = |profile: &Self, depot: Depot| {
            let drawn: Mass = stops
                .iter()
                .filter(|stop| stop.1 == depot)
                .map(|stop| profile.legs[stop.0].load)
                .sum();
            limit(depot).map_or(Mass::ZERO, |pounds| drawn - Mass::at_most(pounds))
        };
        // One shift can make room for another.
        for _ in 0..stops.len() {
            for &(from, giver) in &stops {
                for &(to, taker) in &stops {
                    let amount = excess(self, giver).min(Mass::ZERO - excess(self, taker));
                    self.shift(from, to, amount.max(Mass::ZERO));
                }
            }
        }
    }

    /// Fuel taken at each cache or station that it starts a leg from.
    pub fn draws(&self) -> impl Iterator<Item = (usize, Mass)> {
        self.legs
            .iter()
            .filter_map(|leg| Some((leg.depot.flatten()?, leg.load)))
    }

    pub fn burn(&self) -> Mass {
        self.legs.iter().map(|leg| leg.need.burn).sum()
    }

    /// The heaviest load that a cargo flight could carry on its route, in the place of its own.
    pub fn heaviest_load(scenario: &Scenario, flight: &Itinerary) -> Mass {
        let profile = Self::of(scenario, &flight.clone().hauling(whole_pounds(1)));
        let laden = profile
            .most_payloads()
            .filter(|(leg, _)| leg.payload > Mass::ZERO);
        laden
            .map(|(_, most)| most.unwrap_or_default())
            .min()
            .unwrap_or_default()
    }
}
