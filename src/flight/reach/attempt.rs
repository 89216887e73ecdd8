//! A flight to one point, out by one approach and back by another, and how far it is from being in range.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Obstacles;
use crate::flight::routing::Approach;
use crate::flight::{Profile, ProfileLeg};
use crate::measure::Hours;
use crate::model::{
    Aircraft, FuelNeed, Haul, Lift, Payloads, Scenario, Site, TimeLimits, whole_pounds, within,
};
use crate::units::{Distance, Mass};

/// What some take-offs, all with one payload, come to.
#[derive(Clone, Copy)]
struct Takeoffs {
    /// The most fuel that any of them lacks, and the index of its leg. Zero if none does.
    shortfall: Mass,
    worst_leg: usize,
    /// The most payload with which none lacks any.
    most_payload: Option<Mass>,
}

impl Takeoffs {
    fn none(payload: Mass) -> Self {
        Self {
            shortfall: Mass::ZERO,
            worst_leg: 0,
            most_payload: Some(payload),
        }
    }

    /// With one more, at the start of `leg`, which must carry the fuel for `need`.
    fn and(self, leg: usize, lift: Lift<Mass>, need: FuelNeed<Mass>, payload: Mass) -> Self {
        let shortfall = need.within(lift.usable_fuel(payload)).shortfall();
        Self {
            shortfall: self.shortfall.max(shortfall),
            worst_leg: if shortfall > self.shortfall {
                leg
            } else {
                self.worst_leg
            },
            most_payload: self.most_payload.min(lift.payload_with(need.least)),
        }
    }
}

/// An approach, and the leg between its end and the point. Its figures are worked out once for all its pairings.
#[derive(Clone, Copy)]
pub(super) struct Half<'a> {
    pub approach: &'a Approach,
    last_leg: Distance,
    last_need: FuelNeed<Mass>,
    lift_at_end: Lift<Mass>,
    air_hours: f64,
    /// Those between its depots, when it is flown out and when it is flown back.
    outward: Takeoffs,
    homeward: Takeoffs,
}

impl<'a> Half<'a> {
    pub fn new(
        scenario: &Scenario,
        aircraft: &Aircraft,
        approach: &'a Approach,
        last_leg: Distance,
        target: &Target,
    ) -> Self {
        let payloads = target.needed;
        let lift_at = |index: usize| aircraft.lift_at(scenario.depot(approach.depots[index]));
        let mut outward = Takeoffs::none(target.wanted.out);
        let mut homeward = Takeoffs::none(target.wanted.back);
        for (index, &leg) in approach.legs.iter().enumerate() {
            let need = aircraft.leg_need(leg);
            outward = outward.and(index, lift_at(index), need, payloads.out);
            homeward = homeward.and(
                approach.legs.len() - index,
                lift_at(index + 1),
                need,
                payloads.back,
            );
        }
        Self {
            approach,
            last_leg,
            last_need: aircraft.leg_need(last_leg),
            lift_at_end: lift_at(approach.legs.len()),
            air_hours: approach
                .legs
                .iter()
                .chain([&last_leg])
                .map(|&leg| aircraft.leg_hours(leg))
                .sum(),
            outward,
            homeward,
        }
    }
}

/// How far an attempt is from being in range. The lesser is nearer, and the default is in range.
///
/// A lighter load is the fix that a planner can most easily make, then a longer day, and last another surface.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct RangeDeficit {
    cannot_land: bool,
    fails_with_no_payload: bool,
    needs_longer_day: bool,
    /// The payload to shed, or else the fuel that is lacking.
    weight: Mass,
    hours_over: f64,
}

/// The point that attempts are made on, with one aircraft.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    scenario: &'a Scenario,
    pub aircraft: usize,
    site: &'a Arc<Site>,
    /// What the point asks to have carried, what one flight must carry to be of use, and the least that it could be cut to.
    pub wanted: Payloads,
    needed: Payloads,
    least: Payloads,
    lift: Lift<Mass>,
    can_land: bool,
}

impl<'a> Target<'a> {
    pub fn new(scenario: &'a Scenario, aircraft: usize, point: usize) -> Self {
        let site = &scenario.points[point];
        let team = scenario.settings.team_payload;
        let of_camp = |most: Mass| Payloads {
            out: site.camp[Haul::PutIn].min(most),
            back: site.camp[Haul::PullOut].min(most),
        };
        let [wanted, needed, least] = match site.is_camp() {
            true => [
                Mass::from_pounds(f64::INFINITY),
                site.least_useful_load(),
                site.least_useful_load(),
            ]
            .map(of_camp),
            false => [
                scenario.payloads(site),
                scenario.payloads(site),
                Payloads {
                    out: team,
                    back: team,
                },
            ],
        };
        Self {
            scenario,
            aircraft,
            site,
            wanted,
            needed,
            least,
            lift: scenario.aircraft(aircraft).lift_at(site),
            can_land: scenario.can_land(scenario.aircraft(aircraft), site),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub target: &'a Target<'a>,
    pub out: &'a Half<'a>,
    pub back: &'a Half<'a>,
}

impl Attempt<'_> {
    fn aircraft(&self) -> &Aircraft {
        self.target.scenario.aircraft(self.target.aircraft)
    }

    pub fn air_hours(&self) -> f64 {
        self.out.air_hours + self.back.air_hours
    }

    pub fn length(&self) -> Distance {
        self.out.approach.length()
            + self.back.approach.length()
            + self.out.last_leg
            + self.back.last_leg
    }

    fn duty_hours(&self) -> f64 {
        let stops = self.out.approach.legs.len() + self.back.approach.legs.len();
        let at_point = self.target.scenario.ground_hours(self.target.site);
        TimeLimits::duty_hours(
            Hours::new(self.air_hours()),
            Hours::new(at_point) + self.aircraft().time_limits().stop_hours(stops as u32),
        )
        .0
    }

    /// The take-offs before the point, and those from the point on. Each group counts its legs from 0.
    fn takeoffs(&self) -> [Takeoffs; 2] {
        let payloads = self.target.needed;
        // The point has no fuel, so the take-off before it carries both of its legs.
        let there_and_on = self.out.last_need.then(self.back.last_need);
        [
            self.out.outward.and(
                self.out.approach.legs.len(),
                self.out.lift_at_end,
                there_and_on,
                payloads.out,
            ),
            self.back
                .homeward
                .and(0, self.target.lift, self.back.last_need, payloads.back),
        ]
    }

    /// The most that could be carried each way, up to what is wanted. `None` if even the least is too heavy.
    pub fn workable_payloads(&self) -> Option<Payloads> {
        let least = self.target.least;
        let [out, back] = self.takeoffs().map(|takeoffs| takeoffs.most_payload);
        Some(Payloads {
            out: out.filter(|&most| most >= least.out)?,
            back: back.filter(|&most| most >= least.back)?,
        })
    }

    /// The payloads of the flights that serve the point once, each with how often it is flown.
    pub fn flights(&self) -> Option<Vec<(Payloads, u64)>> {
        let most = self.workable_payloads()?;
        if !self.target.site.is_camp() {
            return Some(vec![(most, 1)]);
        }
        let count = |load: Mass, most: Mass| {
            if most >= load {
                u64::from(load > Mass::ZERO)
            } else {
                load.count_to_cover(whole_pounds(most.count_within(whole_pounds(1))))
            }
        };
        let wanted = self.target.wanted;
        Some(vec![
            (
                Payloads {
                    back: Mass::ZERO,
                    ..most
                },
                count(wanted.out, most.out),
            ),
            (
                Payloads {
                    out: Mass::ZERO,
                    ..most
                },
                count(wanted.back, most.back),
            ),
        ])
    }

    pub fn deficit(&self) -> RangeDeficit {
        let needed = self.target.needed;
        let to_shed = self
            .workable_payloads()
            .map(|most| (needed.out + needed.back - most.out - most.back).max(Mass::ZERO));
        let over = |hours: f64, limit: Option<f64>| match limit {
            Some(most) if !within(hours, limit) => hours - most,
            _ => 0.0,
        };
        let aircraft = self.aircraft();
        let hours_over = over(self.air_hours(), aircraft.max_flight_hours)
            .max(over(self.duty_hours(), aircraft.max_duty_hours));
        RangeDeficit {
            cannot_land: !self.target.can_land,
            fails_with_no_payload: to_shed.is_none(),
            needs_longer_day: to_shed.is_some() && hours_over > 0.0,
            weight: to_shed.unwrap_or_else(|| self.worst_stretch().1),
            hours_over,
        }
    }

    /// The waypoints from one refuelling to the next that lack most fuel, by their indices, and the fuel.
    fn worst_stretch(&self) -> (RangeInclusive<usize>, Mass) {
        let [out, back] = self.takeoffs();
        let point = self.out.approach.depots.len();
        if back.shortfall > out.shortfall {
            let start = point + back.worst_leg;
            return (start..=start + 1, back.shortfall);
        }
        let passes_point = out.worst_leg + 1 == point;
        (
            out.worst_leg..=out.worst_leg + 1 + usize::from(passes_point),
            out.shortfall,
        )
    }

    fn waypoints(&self) -> Vec<Arc<Site>> {
        let scenario = self.target.scenario;
        let out = self
            .out
            .approach
            .depots
            .iter()
            .map(|&depot| scenario.depot(depot));
        let back = self
            .back
            .approach
            .depots
            .iter()
            .rev()
            .map(|&depot| scenario.depot(depot));
        out.chain([self.target.site]).chain(back).cloned().collect()
    }

    /// The obstacles that no other flight has a part in.
    pub fn range_obstacles(&self) -> Obstacles {
        let aircraft = self.aircraft();
        let (stretch, shortfall) = self.worst_stretch();
        Obstacles {
            aircraft: self.target.aircraft,
            cannot_land: !self.target.can_land,
            fuel: (shortfall > Mass::ZERO).then(|| (self.waypoints()[stretch].to_vec(), shortfall)),
            workable: self.workable_payloads(),
            flight_hours: Some(self.air_hours())
                .filter(|&hours| !within(hours, aircraft.max_flight_hours)),
            duty_hours: Some(self.duty_hours())
                .filter(|&hours| !within(hours, aircraft.max_duty_hours)),
            ..Obstacles::default()
        }
    }

    /// Its legs with `payloads` on board.
    pub fn profile(&self, payloads: Payloads) -> Profile {
        let aircraft = self.aircraft();
        let from_depot = |(&distance, &depot), payload| {
            ProfileLeg::new(
                aircraft,
                self.target.scenario.depot(depot),
                distance,
                Some(depot),
                payload,
            )
        };
        let [out, back] = [self.out.approach, self.back.approach];
        let going = out.legs.iter().chain([&self.out.last_leg]).zip(&out.depots);
        let coming = back.legs.iter().zip(&back.depots[1..]).rev();

        let mut legs: Vec<ProfileLeg> = going.map(|leg| from_depot(leg, payloads.out)).collect();
        legs.push(ProfileLeg::new(
            aircraft,
            self.target.site,
            self.back.last_leg,
            None,
            payloads.back,
        ));
        legs.extend(coming.map(|leg| from_depot(leg, payloads.back)));
        Profile::loaded(legs, &[])
    }
}
