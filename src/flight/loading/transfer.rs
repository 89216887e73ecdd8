//! Moves draws from one cache to another, along flights that call at both. This is a maximum flow by shortest paths.

use super::Loading;
use crate::flight::balances::Account;
use crate::flight::{Movement, Stock};
use crate::units::Mass;

/// Fuel that `flight` takes before leg `to_leg` rather than before leg `from_leg`.
#[derive(Clone, Copy)]
struct Shift {
    flight: usize,
    from_leg: usize,
    to_leg: usize,
    from: Account,
    to: Account,
}

/// Shifts that pass a draw on from cache to cache.
pub(super) struct Transfer {
    /// The cache that takes the draw in the end.
    pub sink: Account,
    /// The last first.
    shifts: Vec<Shift>,
}

/// A cache that the search has come to.
struct Reached {
    /// Flights up to this interval can pass the draw on.
    account: Account,
    /// The shift that led here, and the index of the cache that it came from.
    step: Option<(Shift, usize)>,
}

impl Loading<'_> {
    /// The shortest transfer of fuel that is drawn at `source` by the end of its interval, to a cache that `can_take` it.
    pub(super) fn find_transfer(
        &self,
        source: Account,
        can_take: impl Fn(Account) -> bool,
    ) -> Option<Transfer> {
        let mut latest_reached: Vec<Option<usize>> = vec![None; self.scenario.caches.len()];
        latest_reached[source.cache] = Some(source.interval);
        let mut queue = vec![Reached {
            account: source,
            step: None,
        }];
        let mut current = 0;
        while let Some(account) = queue.get(current).map(|reached| reached.account) {
            for shift in self.shifts_from(account) {
                let is_known = latest_reached[shift.to.cache] >= Some(shift.to.interval);
                if is_known || self.movable(shift) == Mass::ZERO {
                    continue;
                }
                if can_take(shift.to) {
                    let steps = std::iter::successors(Some((shift, current)), |&(_, before)| {
                        queue[before].step
                    });
                    return Some(Transfer {
                        sink: shift.to,
                        shifts: steps.map(|(shift, _)| shift).collect(),
                    });
                }
                let tight = self.balances.first_tight(shift.to);
                latest_reached[tight.cache] = Some(tight.interval);
                queue.push(Reached {
                    account: tight,
                    step: Some((shift, current)),
                });
            }
            current += 1;
        }
        None
    }

    fn shifts_from(&self, source: Account) -> impl Iterator<Item = Shift> {
        self.flights_with_choice[source.cache]
            .iter()
            .flat_map(move |&flight| {
                let period = self.flights[flight].period;
                let refuellings = self.flights[flight].profile.refuellings();
                let stops = refuellings.filter_map(move |(leg, depot)| {
                    Some((leg, self.balances.account(depot?, period)))
                });
                let at_source = stops.clone().filter(move |(_, stop)| {
                    stop.cache == source.cache && stop.interval <= source.interval
                });
                at_source.flat_map(move |(from_leg, from)| {
                    stops.clone().map(move |(to_leg, to)| Shift {
                        flight,
                        from_leg,
                        to_leg,
                        from,
                        to,
                    })
                })
            })
    }

    fn movable(&self, shift: Shift) -> Mass {
        self.flights[shift.flight]
            .profile
            .movable(shift.from_leg, shift.to_leg)
    }

    /// Moves as much as the flights and the caches on the way allow, up to `most`.
    pub(super) fn transfer(&mut self, transfer: &Transfer, most: Mass) {
        let by_flights = transfer.shifts.iter().map(|&shift| self.movable(shift));
        // A cache on the way lends its fuel from when one flight takes more until the next takes less.
        let by_caches = transfer.shifts.windows(2).filter_map(|pair| {
            let [leaving, arriving] = [pair[0].from, pair[1].to];
            self.balances.room_before(arriving, leaving.interval)
        });
        let mut amount = by_flights
            .chain(by_caches)
            .chain(self.balances.room(transfer.sink))
            .fold(most, Mass::min);
        for shift in &transfer.shifts {
            amount = self.flights[shift.flight]
                .profile
                .shift(shift.from_leg, shift.to_leg, amount);
            self.balances.apply(
                shift.from,
                &Movement::draw(shift.from.cache, amount),
                Stock::cancel,
            );
            self.balances.apply(
                shift.to,
                &Movement::draw(shift.to.cache, amount),
                Stock::enter,
            );
        }
    }
}
