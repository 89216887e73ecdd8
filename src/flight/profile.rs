//! A flight's legs in exact units, and the ways in which its fuel can be loaded.

use crate::model::{Aircraft, Call, Depot, Itinerary, Scenario};
use crate::units::{Distance, Mass};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    pub distance: Distance,
    pub burn: Mass,
    pub payload: Mass,
    /// The most fuel that can be lifted, the reserve apart.
    pub usable: Mass,
    /// Where it starts, if fuel can be had there.
    pub depot: Option<Depot>,
    pub load: Mass,
}

impl Stage {
    /// With no fuel loaded yet.
    pub fn new(aircraft: &Aircraft, distance: Distance, depot: Option<Depot>, payload: Mass) -> Self {
        let (burn, usable) = (aircraft.leg_fuel(distance), aircraft.usable_fuel(payload));
        Self { distance, burn, payload, usable, depot, load: Mass::ZERO }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub stages: Vec<Stage>,
}

/// What is on board on each leg: the team, the cargo for the points ahead, and that from the points behind.
fn payloads(scenario: &Scenario, itinerary: &Itinerary) -> Vec<Mass> {
    let settings = &scenario.settings;
    let exchange = |call: &Call| match *call {
        Call::Point(point) => {
            let payloads = scenario.payloads(&scenario.points[point]);
            (payloads.out - settings.team_payload, payloads.back - settings.team_payload)
        }
        Call::Deliver { drums, .. } => (settings.drum.weight * drums, Mass::ZERO),
        Call::Refuel(_) => (Mass::ZERO, Mass::ZERO),
    };
    let team = if itinerary.delivery().is_some() { Mass::ZERO } else { settings.team_payload };
    let mut payloads = vec![team + itinerary.calls.iter().map(|call| exchange(call).0).sum()];
    for (leg, (off, on)) in itinerary.calls.iter().map(exchange).enumerate() {
        payloads.push(payloads[leg] - off + on);
    }
    payloads
}

impl Profile {
    /// With the loading nearest to the itinerary's own that can be flown, if any can.
    pub fn of(scenario: &Scenario, itinerary: &Itinerary) -> Self {
        let (aircraft, base) =
            (scenario.aircraft(itinerary.aircraft), Call::Refuel(scenario.base(itinerary.aircraft).flatten()));
        let starts = std::iter::once(&base).chain(&itinerary.calls);
        let stage = |((&from, &to), payload): ((&Call, &Call), Mass)| {
            let distance = scenario.site_of(from).position.distance_to(scenario.site_of(to).position);
            let depot = if let Call::Refuel(depot) = from { Some(depot) } else { None };
            Stage::new(aircraft, distance, depot, payload)
        };
        let legs = starts.zip(itinerary.calls.iter().chain([&base]));
        Self::loaded(legs.zip(payloads(scenario, itinerary)).map(stage).collect(), &itinerary.loads)
    }

    /// Each load is as near to the `wanted` one as the next legs allow. With none wanted, it is all that is of use.
    pub fn loaded(mut stages: Vec<Stage>, wanted: &[Mass]) -> Self {
        let mut limits = vec![(Mass::ZERO, Mass::ZERO); stages.len() + 1];
        for (leg, stage) in stages.iter().enumerate().rev() {
            let (least, most) = limits[leg + 1];
            let can_refuel_next = stages.get(leg + 1).is_none_or(|next| next.depot.is_some());
            // No fuel is dumped, so a take-off may carry only what each later take-off can still lift.
            limits[leg] =
                (stage.burn + if can_refuel_next { Mass::ZERO } else { least }, stage.usable.min(most + stage.burn));
        }
        let (mut on_board, wanted) = (Mass::ZERO, if wanted.len() == stages.len() { wanted } else { &[] });
        for (leg, (stage, (least, most))) in stages.iter_mut().zip(limits).enumerate() {
            let target = wanted.get(leg).map_or(most, |&load| (on_board + load).max(least).min(most));
            stage.load = if stage.depot.is_some() { (target - on_board).max(Mass::ZERO) } else { Mass::ZERO };
            on_board = (on_board + stage.load - stage.burn).max(Mass::ZERO);
        }
        Self { stages }
    }

    /// The legs that start where fuel can be had.
    pub fn refuellings(&self) -> impl Iterator<Item = (usize, Depot)> + Clone {
        self.stages.iter().enumerate().filter_map(|(leg, stage)| Some((leg, stage.depot?)))
    }

    /// How much of the load before leg `from` could be taken before leg `to` instead.
    pub fn movable(&self, from: usize, to: usize) -> Mass {
        let (mut on_board, mut most) = (Mass::ZERO, self.stages[from].load);
        for (leg, stage) in self.stages.iter().enumerate().take(from.max(to)) {
            on_board += stage.load;
            if leg >= from.min(to) {
                most = most.min(if to < from { stage.usable - on_board } else { on_board - stage.burn });
            }
            on_board -= stage.burn;
        }
        most.max(Mass::ZERO)
    }

    /// Moves up to `most`, and returns what was moved.
    pub fn shift(&mut self, from: usize, to: usize, most: Mass) -> Mass {
        let amount = self.movable(from, to).min(most);
        self.stages[from].load -= amount;
        self.stages[to].load += amount;
        amount
    }

    /// Takes as little as it can at the depots that are `scarce`.
    pub fn spare(&mut self, scarce: impl Fn(Depot) -> bool) {
        let (scarce, others): (Vec<_>, Vec<_>) = self.refuellings().partition(|&(_, depot)| scarce(depot));
        for (from, _) in scarce {
            for &(to, _) in &others {
                self.shift(from, to, self.stages[from].load);
            }
        }
    }

    /// Fuel taken at each cache or station that it starts a leg from.
    pub fn draws(&self) -> impl Iterator<Item = (usize, Mass)> {
        self.stages.iter().filter_map(|stage| Some((stage.depot??, stage.load)))
    }

    pub fn burn(&self) -> Mass {
        self.stages.iter().map(|stage| stage.burn).sum()
    }
}
