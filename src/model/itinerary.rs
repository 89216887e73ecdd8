//! A flight before it is flown: an aircraft and its calls.

use jiff::civil::Date;

use super::{Cargo, Scenario};
use crate::units::Mass;

/// Where fuel is loaded: an index of a scenario's caches and stations, or `None` for home.
pub(crate) type Depot = Option<usize>;

/// One landing away from the base. Points and caches are indexed as the scenario's are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Call {
    Point(usize),
    Refuel(Depot),
    Deliver { cache: usize, drums: u64 },
    Cargo(Cargo),
}

impl Call {
    pub fn point_or_camp(self) -> Option<usize> {
        match self {
            Self::Point(point) | Self::Cargo(Cargo { camp: point, .. }) => Some(point),
            Self::Refuel(_) | Self::Deliver { .. } => None,
        }
    }
    /// Where the fuel comes from, if any can be taken at this call.
    pub fn depot(self) -> Option<Depot> {
        match self {
            Self::Refuel(depot) => Some(depot),
            _ => None,
        }
    }
}

/// What a flight is for. A move that calls at points is a research flight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FlightKind {
    Research,
    Stocking,
    Ferry,
    Cargo,
}

impl FlightKind {
    pub const ALL: [Self; 4] = [Self::Research, Self::Stocking, Self::Ferry, Self::Cargo];

    pub fn word(self) -> &'static str {
        match self {
            Self::Research => "research",
            Self::Stocking => "stocking",
            Self::Ferry => "ferry",
            Self::Cargo => "cargo",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Itinerary {
    pub calls: Vec<Call>,
    /// An index of the scenario's fleet.
    pub aircraft: usize,
    /// The base that it leaves, and the base that it ends at.
    pub from: Depot,
    pub to: Depot,
    /// The stages of those two. The flight is in the first.
    pub stages: [usize; 2],
    /// Fuel taken on before each leg, the reserve apart. Empty takes all that is of use as early as it can.
    pub loads: Vec<Mass>,
    /// It has been promised, so its calls and its drums must stay as they are.
    pub is_locked: bool,
    /// Set where a search or a person has chosen its day.
    pub date: Option<Date>,
}

impl Itinerary {
    /// A flight that comes back to the `base` that it left.
    pub fn round_trip(aircraft: usize, base: Depot, calls: Vec<Call>) -> Self {
        Self {
            calls,
            aircraft,
            from: base,
            to: base,
            ..Self::default()
        }
    }

    /// The paper's flight: one point, and at most one stop each way.
    pub fn of_paper(
        aircraft: usize,
        outbound: Option<usize>,
        point: usize,
        inbound: Option<usize>,
    ) -> Self {
        let stop = |stop: Option<usize>| stop.map(|cache| Call::Refuel(Some(cache)));
        let calls = [stop(outbound), Some(Call::Point(point)), stop(inbound)];
        Self::round_trip(aircraft, None, calls.into_iter().flatten().collect())
    }

    /// Its aircraft, its bases and its calls, with no amount of anything.
    pub fn route(&self) -> Self {
        let route = Self {
            calls: self.calls.clone(),
            aircraft: self.aircraft,
            from: self.from,
            to: self.to,
            ..Self::default()
        };
        route.carrying(0).hauling(Mass::ZERO)
    }

    pub fn undated(&self) -> Self {
        Self {
            date: None,
            ..self.clone()
        }
    }

    pub fn is_move(&self) -> bool {
        self.from != self.to
    }

    pub fn kind(&self) -> FlightKind {
        let of_call = |call: &Call| match call {
            Call::Point(_) => Some(FlightKind::Research),
            Call::Deliver { .. } => Some(FlightKind::Stocking),
            Call::Cargo(_) => Some(FlightKind::Cargo),
            Call::Refuel(_) => None,
        };
        self.calls
            .iter()
            .find_map(of_call)
            .unwrap_or(FlightKind::Ferry)
    }

    /// Its calls, between the base that it leaves and the base that it ends at.
    pub fn places(&self) -> impl Iterator<Item = Call> {
        std::iter::once(Call::Refuel(self.from)).chain(self.legs().map(|(_, to)| to))
    }

    /// Where each leg starts and ends. A base counts as a place to refuel.
    pub fn legs(&self) -> impl Iterator<Item = (Call, Call)> + Clone {
        let calls = self.calls.iter().copied();
        let starts = std::iter::once(Call::Refuel(self.from)).chain(calls.clone());
        starts.zip(calls.chain([Call::Refuel(self.to)]))
    }

    pub fn points(&self) -> impl Iterator<Item = usize> + Clone {
        self.calls.iter().filter_map(|call| {
            if let Call::Point(point) = call {
                Some(*point)
            } else {
                None
            }
        })
    }

    /// The cache that it stocks, and the drums that it leaves there.
    pub fn delivery(&self) -> Option<(usize, u64)> {
        self.calls.iter().find_map(|call| {
            if let Call::Deliver { cache, drums } = *call {
                Some((cache, drums))
            } else {
                None
            }
        })
    }

    /// The same flight with another count of drums.
    pub fn carrying(mut self, count: u64) -> Self {
        for call in &mut self.calls {
            if let Call::Deliver { drums, .. } = call {
                *drums = count;
            }
        }
        self
    }

    pub fn cargo(&self) -> Option<Cargo> {
        self.calls.iter().find_map(|call| match *call {
            Call::Cargo(cargo) => Some(cargo),
            _ => None,
        })
    }

    /// The same flight with another load for its camp.
    pub fn hauling(mut self, load: Mass) -> Self {
        for call in &mut self.calls {
            if let Call::Cargo(cargo) = call {
                cargo.load = load;
            }
        }
        self
    }
}

/// Flights that a person wrote down.
#[derive(Clone, Debug, Default)]
pub(crate) struct HandPlan {
    pub flights: Vec<Itinerary>,
    /// Whether they are in the order in which they are to be flown.
    pub is_ordered: bool,
    /// Its dates are those of a plan of ours, and leave room only for that plan's own stocking.
    pub has_borrowed_dates: bool,
}

impl Scenario {
    /// A flight of the scenario `other`, in the terms of this one. `None` if this lacks its aircraft or one of its sites.
    pub(crate) fn same_flight(&self, other: &Self, flight: &Itinerary) -> Option<Itinerary> {
        let calls = flight.calls.iter().map(|&call| self.same_call(other, call));
        Some(Itinerary {
            calls: calls.collect::<Option<_>>()?,
            loads: flight.loads.clone(),
            is_locked: flight.is_locked,
            date: flight.date,
            ..self.same_bases(other, flight)?
        })
    }

    /// The same, whether or not its aircraft may still fly between those bases.
    pub(crate) fn same_route(&self, other: &Self, flight: &Itinerary) -> Option<Itinerary> {
        let depot = |depot: Depot| self.same_call(other, Call::Refuel(depot))?.depot();
        let calls = flight.calls.iter().map(|&call| self.same_call(other, call));
        let mut same = Itinerary {
            calls: calls.collect::<Option<_>>()?,
            from: depot(flight.from)?,
            to: depot(flight.to)?,
            ..flight.clone()
        };
        same.stages = self.stages_for(&same).unwrap_or_default();
        Some(same)
    }

    /// Only its aircraft and its bases. `None` if this scenario does not allow them.
    pub(crate) fn same_bases(&self, other: &Self, flight: &Itinerary) -> Option<Itinerary> {
        let name = &other.aircraft(flight.aircraft).name;
        let (aircraft, ..) = self.fleet().find(|(_, own, _)| own.name == *name)?;
        let depot = |depot: Depot| self.same_call(other, Call::Refuel(depot))?.depot();
        let mut blank = Itinerary {
            aircraft,
            from: depot(flight.from)?,
            to: depot(flight.to)?,
            stages: flight.stages,
            ..Itinerary::default()
        };
        blank.stages = self.stages_for(&blank)?;
        Some(blank)
    }

    pub(crate) fn same_call(&self, other: &Self, call: Call) -> Option<Call> {
        let name = &other.site_of(call).name;
        Some(match call {
            Call::Point(_) => Call::Point(self.point_called(name)?),
            Call::Refuel(None) => call,
            Call::Refuel(_) => Call::Refuel(Some(self.cache_called(name)?)),
            Call::Deliver { drums, .. } => Call::Deliver {
                cache: self.cache_called(name)?,
                drums,
            },
            Call::Cargo(cargo) => Call::Cargo(Cargo {
                camp: self.point_called(name)?,
                ..cargo
            }),
        })
    }
}
