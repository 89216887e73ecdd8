//! What could strand a crew on a plan that has no fault. A least-fuel plan has no slack by its nature.

use std::sync::Arc;

use jiff::civil::Date;

use super::diversion::{Escape, Escapes};
use super::{Deadline, Flight, Leg, Plan};
use crate::flight::Profile;
use crate::geodesy::is_open_sea;
use crate::model::Site;
use crate::units::{Distance, Margin, Mass};

/// A draw is small under this share of a drum.
const SMALL_DRAW_DRUMS: f64 = 0.25;
/// A date is in doubt if the chance of meeting it is under this.
const SAFE_CHANCE: f64 = 0.8;
const SPARE_PERCENT: f64 = 10.0;
pub(crate) const LITTLE_HEADWIND_KNOTS: f64 = 5.0;

#[derive(Clone, Debug)]
pub(crate) struct Caution {
    pub site: Arc<Site>,
    pub flight: Option<usize>,
    pub kind: CautionKind,
}

#[derive(Clone, Debug)]
pub(crate) enum CautionKind {
    /// If the cache is buried, the crew cannot get to bulk fuel and keep its reserve.
    NoWayBack {
        /// `None` where the aircraft starts the season there.
        on_board: Option<Mass>,
        nearest: Option<(Arc<Site>, Distance)>,
    },
    /// With the payload to shed to fly past, which is `None` where the tanks cannot hold the fuel.
    SmallDraw {
        draw: Mass,
        shed: Option<Mass>,
    },
    NoSpare {
        draw: Mass,
        spare: Mass,
    },
    AtSea,
    /// The numbers of the flights that stand no more than [`LITTLE_HEADWIND_KNOTS`].
    LittleHeadwind(Vec<usize>),
    /// A camp with people in it is not pulled out.
    CampLeft,
    /// The aircraft with that index cannot get to the base of that name.
    AircraftLeft(usize, String),
    /// So much of a camp's put-in is not flown, so that the camp can be pulled out.
    PutInCutShort(Mass),
    MayMiss(Deadline),
    /// The season's `end`, the chance of finishing by then, and the plan's last date.
    MayOverrun {
        end: Date,
        chance: f64,
        last: Date,
    },
}

impl CautionKind {
    pub fn word(&self) -> &'static str {
        match self {
            Self::NoWayBack { .. } => "no_way_back",
            Self::SmallDraw { .. } => "small_draw",
            Self::NoSpare { .. } => "no_spare",
            Self::AtSea => "at_sea",
            Self::LittleHeadwind(_) => "little_headwind",
            Self::CampLeft | Self::AircraftLeft(..) => "left_in_field",
            Self::PutInCutShort(_) => "put_in_cut_short",
            Self::MayMiss(_) | Self::MayOverrun { .. } => "may_miss_date",
        }
    }
}

/// Where a flight can go if it finds a cache buried.
#[derive(Clone, Debug)]
pub(crate) struct Diversion {
    pub flight: usize,
    pub from: Arc<Site>,
    pub to: Arc<Site>,
    pub distance: Distance,
}

/// Each list is in order of the flight's number, and cautions about no one flight come first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Risks {
    pub cautions: Vec<Caution>,
    pub diversions: Vec<Diversion>,
}

impl Risks {
    pub(super) fn of(plan: &Plan) -> Self {
        let mut risks = Self {
            cautions: plan.left_in_field(),
            ..Self::default()
        };
        for (camp, load) in &plan.given_up {
            risks.add(camp, None, CautionKind::PutInCutShort(*load));
        }
        risks.add_dates(plan);
        let tight = plan.in_order().filter(|flight| {
            flight.faults.is_empty()
                && flight.strongest_headwind(|most| Mass::from_pounds(most.pounds().floor()))
                    <= LITTLE_HEADWIND_KNOTS
        });
        let tight: Vec<usize> = tight.map(Flight::number).collect();
        if !tight.is_empty() {
            risks.add(
                &plan.scenario.home,
                None,
                CautionKind::LittleHeadwind(tight),
            );
        }
        for cache in plan.caches().iter().filter(|cache| !cache.supply.is_bulk()) {
            let (draw, spare) = (cache.draw, cache.spare);
            if is_open_sea(cache.site.position) {
                risks.add(&cache.site, None, CautionKind::AtSea);
            }
            if spare >= Mass::ZERO
                && Margin::from_percent(SPARE_PERCENT).added_to(draw) > draw + spare
            {
                risks.add(&cache.site, None, CautionKind::NoSpare { draw, spare });
            }
        }
        let escapes = Escapes::new(plan);
        let mut has_flown = vec![false; plan.scenario.settings.fleet.len()];
        for flight in plan.in_order() {
            if !std::mem::replace(&mut has_flown[flight.aircraft_index()], true) {
                risks.add_escape(plan, &escapes, flight, None);
            }
            for leg in 0..flight.legs.len() {
                risks.add_landing(plan, &escapes, flight, leg);
            }
        }
        risks
    }

    fn add(&mut self, site: &Arc<Site>, flight: Option<usize>, kind: CautionKind) {
        self.cautions.push(Caution {
            site: Arc::clone(site),
            flight,
            kind,
        });
    }

    fn add_dates(&mut self, plan: &Plan) {
        let home = &plan.scenario.home;
        let Some((outlook, last)) = plan.outlook().zip(plan.last_date()) else {
            return;
        };
        let (end, chance) = (plan.scenario.calendar().end, outlook.chance_by_end);
        let doubtful = || {
            outlook
                .deadlines
                .iter()
                .filter(|deadline| deadline.chance < SAFE_CHANCE)
        };
        let is_said = doubtful().any(|deadline| (deadline.date, deadline.chance) == (end, chance));
        if last > end || (chance < SAFE_CHANCE && !is_said) {
            self.add(home, None, CautionKind::MayOverrun { end, chance, last });
        }
        for deadline in doubtful() {
            self.add(
                deadline.site.as_ref().unwrap_or(home),
                None,
                CautionKind::MayMiss(deadline.clone()),
            );
        }
    }

    /// The risks at the end of one leg, if the flight counts on fuel there.
    fn add_landing(&mut self, plan: &Plan, escapes: &Escapes, flight: &Flight, leg: usize) {
        let arrival = &flight.legs[leg];
        let draw = flight.legs.get(leg + 1).and_then(|onward| onward.draw);
        // A move counts on the fuel at its new base.
        let ends_a_move = flight.is_move() && leg + 1 == flight.legs.len();
        if draw.is_none() && !ends_a_move {
            return;
        }
        let small = SMALL_DRAW_DRUMS * plan.scenario.settings.drum.fuel.pounds();
        if let Some(draw) = draw.filter(|draw| draw.pounds() < small && flight.faults.is_empty()) {
            let shed = shed_to_fly_past(plan, flight, leg);
            self.add(
                &arrival.to,
                Some(flight.number),
                CautionKind::SmallDraw { draw, shed },
            );
        }
        self.add_escape(plan, escapes, flight, Some(arrival));
    }

    /// What the crew can do if it finds no fuel after `arrival`, or with none, where it starts the season.
    fn add_escape(
        &mut self,
        plan: &Plan,
        escapes: &Escapes,
        flight: &Flight,
        arrival: Option<&Leg>,
    ) {
        let site = arrival.map_or(flight.base(), |leg| &leg.to);
        let Some(cache) = plan.scenario.drum_cache(site) else {
            return;
        };
        match escapes.from(cache, flight, arrival) {
            Escape::To((to, distance)) => self.diversions.push(Diversion {
                flight: flight.number,
                from: Arc::clone(site),
                to,
                distance,
            }),
            Escape::None(nearest) => {
                let on_board = arrival.map(Leg::landing_fuel);
                self.add(
                    site,
                    Some(flight.number),
                    CautionKind::NoWayBack { on_board, nearest },
                );
            }
        }
    }

    pub fn of_flight(&self, number: usize) -> (&[Caution], &[Diversion]) {
        let cautions = [number, number + 1]
            .map(|next| self.cautions.partition_point(|it| it.flight < Some(next)));
        let diversions =
            [number, number + 1].map(|next| self.diversions.partition_point(|it| it.flight < next));
        (
            &self.cautions[cautions[0]..cautions[1]],
            &self.diversions[diversions[0]..diversions[1]],
        )
    }
}

impl Plan {
    /// The cautions that head every output.
    pub(crate) fn left_in_field(&self) -> Vec<Caution> {
        let scenario = &self.scenario;
        let camps = self.camps_left().map(|camp| (camp, CautionKind::CampLeft));
        let stranded = scenario.past().into_iter().flat_map(|past| &past.stranded);
        let aircraft = stranded.map(|(index, end)| {
            (
                scenario.depot(scenario.base(*index).flatten()),
                CautionKind::AircraftLeft(*index, end.clone()),
            )
        });
        camps
            .chain(aircraft)
            .map(|(site, kind)| Caution {
                site: Arc::clone(site),
                flight: None,
                kind,
            })
            .collect()
    }
}

/// What must come off for the flight to go on without the stop at the end of `leg`.
fn shed_to_fly_past(plan: &Plan, flight: &Flight, leg: usize) -> Option<Mass> {
    let mut itinerary = flight.itinerary.clone();
    itinerary.calls.remove(leg);
    let profile = Profile::of(&plan.scenario, &itinerary);
    profile
        .most_payloads()
        .try_fold(Mass::ZERO, |shed, (leg, most)| {
            Some(shed.max(leg.payload - most?))
        })
}
