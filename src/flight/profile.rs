//! A flight's legs in exact units, and the ways in which its fuel can be loaded.

use crate::model::{
    Aircraft, Call, Depot, Itinerary, LOT_LB, Scenario, Site, carries_team, leg_payloads,
};
use crate::units::{Distance, Mass};

/// One leg of a [`Profile`]. All fuel is beside the reserve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProfileLeg {
    pub distance: Distance,
    pub burn: Mass,
    pub payload: Mass,
    /// The most fuel that can be lifted.
    pub usable: Mass,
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
            burn: aircraft.leg_fuel(distance),
            payload,
            usable: aircraft.lift_at(from).usable_fuel(payload),
            depot,
            load: Mass::ZERO,
        }
    }
}

/// The least and the most fuel that may be on board at a take-off, beside the reserve.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FuelLimits {
    /// Enough to reach the next place with fuel.
    pub least: Mass,
    /// No fuel is dumped, so this is only what each later take-off can still lift.
    pub most: Mass,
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
    pub fn as_flown(scenario: &Scenario, itinerary: &Itinerary) -> Self {
        let mut profile = Self::of(scenario, itinerary);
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
        let limits = profile.fuel_limits();
        let wanted = if wanted.len() == limits.len() {
            wanted
        } else {
            &[]
        };
        let mut still_to_burn = profile.burn();
        let mut on_board = Mass::ZERO;
        for (index, (leg, limits)) in profile.legs.iter_mut().zip(limits).enumerate() {
            let most_of_use = limits.most.min(still_to_burn);
            let target = match wanted.get(index) {
                Some(&load) => (on_board + load).max(limits.least).min(most_of_use),
                None => most_of_use,
            };
            leg.load = if leg.depot.is_some() {
                (target - on_board).max(Mass::ZERO)
            } else {
                Mass::ZERO
            };
            on_board = (on_board + leg.load - leg.burn).max(Mass::ZERO);
            still_to_burn -= leg.burn;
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

    /// For each take-off, whatever was loaded before it.
    pub fn fuel_limits(&self) -> Vec<FuelLimits> {
        let mut limits: Vec<FuelLimits> = self
            .legs
            .iter()
            .map(|leg| FuelLimits {
                least: leg.burn,
                most: leg.usable,
            })
            .collect();
        for index in (1..limits.len()).rev() {
            let next = limits[index];
            let earlier = &mut limits[index - 1];
            earlier.most = earlier.most.min(next.most + self.legs[index - 1].burn);
            if self.legs[index].depot.is_none() {
                earlier.least += next.least;
            }
        }
        limits
    }

    pub fn can_be_fuelled(&self) -> bool {
        self.fuel_limits()
            .iter()
            .all(|limits| limits.least <= limits.most)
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
        let mut movable = self.legs[from].load;
        let mut on_board = Mass::ZERO;
        for (index, leg) in self.legs.iter().enumerate().take(from.max(to)) {
            on_board += leg.load;
            if index >= from.min(to) {
                // Fuel that is taken sooner must be lifted on the legs between. Fuel that is taken later is missed on them.
                let leeway = if to < from {
                    leg.usable - on_board
                } else {
                    on_board - leg.burn
                };
                movable = movable.min(leeway);
            }
            on_board -= leg.burn;
        }
        movable.max(Mass::ZERO)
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

    /// Fuel taken at each cache or station that it starts a leg from.
    pub fn draws(&self) -> impl Iterator<Item = (usize, Mass)> {
        self.legs
            .iter()
            .filter_map(|leg| Some((leg.depot.flatten()?, leg.load)))
    }

    pub fn burn(&self) -> Mass {
        self.legs.iter().map(|leg| leg.burn).sum()
    }

    /// The heaviest load that a cargo flight could carry on its route, in the place of its own.
    pub fn heaviest_load(scenario: &Scenario, flight: &Itinerary) -> Mass {
        let aircraft = scenario.aircraft(flight.aircraft);
        let profile = Self::of(scenario, &flight.clone().hauling(Mass::from_pounds(LOT_LB)));
        let takeoffs = flight.legs().zip(&profile.legs).zip(profile.fuel_limits());
        let room = takeoffs
            .filter(|((_, leg), _)| leg.payload > Mass::ZERO)
            .map(|(((from, _), _), limits)| {
                aircraft
                    .lift_at(scenario.site_of(from))
                    .payload_with(limits.least)
                    .unwrap_or_default()
            });
        room.min().unwrap_or_default()
    }
}
