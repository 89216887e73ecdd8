//! What each cache has held and given so far, at each time when it could run dry.
//!
//! Between two deliveries a cache only loses fuel. So it never runs dry if it is not overdrawn just before each
//! delivery, nor at the end. Those times divide its season into intervals.

use super::{Movement, Stock};
use crate::model::{Itinerary, Scenario};
use crate::units::{Margin, Mass};

/// Which drums a flight may draw on: those that arrive in its own period, or in an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Periods {
    /// The order of flying is still open, so each stage is a period. Where no aircraft moves, there is one.
    Stages,
    /// The flights are in the order of flying, so each is a period. Only the season's total must leave the margin.
    EachFlight,
}

impl Periods {
    pub(super) fn of(self, place_in_order: usize, flight: &Itinerary) -> usize {
        match self {
            Self::Stages => flight.stages[0],
            Self::EachFlight => place_in_order,
        }
    }
}

/// [`Stock::enter`] or [`Stock::cancel`].
pub(super) type Change = fn(&mut Stock, &Movement);

/// One cache, in one of its intervals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Account {
    pub cache: usize,
    pub interval: usize,
}

#[derive(Clone)]
struct CacheBalances {
    is_bulk: bool,
    /// In rising order. Each starts a new interval.
    delivery_periods: Vec<usize>,
    /// The stock at the end of each, and the margin that it must leave.
    intervals: Vec<(Stock, Margin)>,
}

#[derive(Clone)]
pub(super) struct Balances(Vec<CacheBalances>);

impl Balances {
    /// With only the opening stock and the deliveries entered.
    pub fn new(scenario: &Scenario, flights: &[Itinerary], periods: Periods) -> Self {
        let mut delivery_periods = vec![Vec::new(); scenario.caches.len()];
        for (place, flight) in flights.iter().enumerate() {
            if let Some((cache, _)) = flight.delivery() {
                delivery_periods[cache].push(periods.of(place, flight));
            }
        }
        // Where flights have dates, a delivery serves those from its own date on. Otherwise it counts as stock.
        let has_dates =
            periods == Periods::EachFlight && flights.iter().all(|flight| flight.date.is_some());
        let period_of = |date| flights.partition_point(|flight| flight.date < Some(date));
        let arrivals: Vec<(usize, Movement)> = scenario
            .deliveries_due()
            .filter(|_| has_dates)
            .map(|(cache, delivery)| {
                (
                    period_of(delivery.date),
                    Movement::arrival(scenario, cache, delivery.drums),
                )
            })
            .collect();
        for (period, arrival) in &arrivals {
            delivery_periods[arrival.cache].push(*period);
        }
        let caches =
            scenario
                .caches
                .iter()
                .zip(delivery_periods)
                .map(|(site, mut delivery_periods)| {
                    delivery_periods.sort_unstable();
                    delivery_periods.dedup();
                    let margin = scenario.settings.cache_margin;
                    let opening = Stock::holding(scenario.stock_with_tanks(site));
                    let margin_meanwhile = if periods == Periods::EachFlight {
                        Margin::default()
                    } else {
                        margin
                    };
                    let mut intervals = vec![(opening, margin_meanwhile); delivery_periods.len()];
                    intervals.push((opening, margin));
                    CacheBalances {
                        is_bulk: site.has_bulk_fuel(),
                        delivery_periods,
                        intervals,
                    }
                });
        let mut balances = Self(caches.collect());
        for (period, arrival) in &arrivals {
            let cache = arrival.cache;
            balances.apply(Account { cache, interval: 0 }, arrival, Stock::cancel);
            balances.apply(balances.account(cache, *period), arrival, Stock::enter);
        }
        balances
    }

    pub fn account(&self, cache: usize, period: usize) -> Account {
        Account {
            cache,
            interval: self.0[cache]
                .delivery_periods
                .partition_point(|&delivery| delivery <= period),
        }
    }

    pub fn last_account(&self, cache: usize) -> Account {
        self.account(cache, usize::MAX)
    }

    /// Over the whole season.
    pub fn total(&self, cache: usize) -> Stock {
        self.onward(self.last_account(cache))[0].0
    }

    fn onward(&self, account: Account) -> &[(Stock, Margin)] {
        &self.0[account.cache].intervals[account.interval..]
    }

    /// Enters or cancels a `movement`, as `change` says, from the interval of `account` on.
    pub fn apply(&mut self, account: Account, movement: &Movement, change: Change) {
        for (stock, _) in &mut self.0[account.cache].intervals[account.interval..] {
            change(stock, movement);
        }
    }

    /// What could be drawn then, with nothing lacking later. A station has no limit.
    pub fn room(&self, account: Account) -> Option<Mass> {
        self.room_before(account, usize::MAX)
    }

    /// The same, if the fuel is given back in the `end` interval.
    pub fn room_before(&self, account: Account, end: usize) -> Option<Mass> {
        if self.0[account.cache].is_bulk {
            return None;
        }
        self.onward(account)
            .iter()
            .take(end.saturating_sub(account.interval))
            .map(|&(stock, margin)| stock.room(margin))
            .min()
    }

    /// By how much the cache is overdrawn at the end of this interval, if it is.
    pub fn overdraft(&self, account: Account) -> Option<Mass> {
        let (stock, margin) = self.onward(account)[0];
        let slack = stock.room(margin);
        (slack < Mass::ZERO && !self.0[account.cache].is_bulk).then(|| slack.abs())
    }

    /// The first interval from this one on that has no slack, or else the last.
    pub fn first_tight(&self, account: Account) -> Account {
        let onward = self.onward(account);
        let tight = onward
            .iter()
            .position(|&(stock, margin)| stock.room(margin) <= Mass::ZERO);
        Account {
            interval: account.interval + tight.unwrap_or(onward.len() - 1),
            ..account
        }
    }

    /// The fuel that need not be delivered in this interval.
    pub fn surplus(&self, account: Account) -> Mass {
        let surplus = |&(stock, margin): &(Stock, Margin)| Mass::ZERO - stock.lacking(margin);
        self.onward(account)
            .iter()
            .map(surplus)
            .min()
            .unwrap_or_default()
    }
}
