//! Where a flight should refuel, given the places that it is for: a labelling search over the stops between them.

use super::tank::Tank;
use super::{Atlas, Craft};
use crate::model::Call;

/// Labels kept at each step of a quick search.
const BEAM: usize = 10;
/// An exact search gives up past this many labels.
const MOST_LABELS: usize = 4_000;

/// What a flight is charged.
#[derive(Clone, Debug)]
pub(crate) struct Tariff {
    /// For each pound burned.
    pub burn: f64,
    /// For each pound drawn at each depot. Infinite where it must not stop.
    pub depots: Vec<f64>,
    /// For each hour of each aircraft.
    pub hours: Vec<f64>,
}

impl Tariff {
    pub fn per_mile(&self, craft: &Craft) -> f64 {
        self.burn * craft.burn_per_mile + self.hours[craft.index] / craft.knots
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breadth {
    /// One cheap way, found quickly.
    Quick,
    Cheapest,
    /// Every way that could be the best at some prices.
    All,
}

/// What a flight is for: the calls that it must make, in order.
pub(crate) struct Errand<'a> {
    pub craft: &'a Craft,
    pub calls: &'a [Call],
    pub stops: &'a [usize],
}

/// A way to reach a place.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    /// The cost, and the least that the rest can add.
    bound: f64,
    miles: f64,
    stops: u32,
    tank: Tank,
    place: usize,
    call: Option<Call>,
    parent: usize,
    /// It has been to no cache, so it costs the same at any prices.
    is_free: bool,
}

/// What lies between one of the errand's calls and the next.
#[derive(Clone, Copy)]
struct Gap {
    target: usize,
    usable: f64,
    /// From the target to the end, with no stop.
    miles_after: f64,
}

/// Its memory is kept from one flight to the next.
#[derive(Default)]
pub(crate) struct Router {
    labels: Vec<Label>,
    gaps: Vec<Gap>,
    lists: [Vec<usize>; 4],
    /// Steps taken, for the caller to count and reset.
    pub work: usize,
    /// Set once an exact search has had to leave something out.
    pub has_overflowed: bool,
}

struct Search<'a> {
    atlas: &'a Atlas,
    errand: &'a Errand<'a>,
    tariff: &'a Tariff,
    breadth: Breadth,
    limit: f64,
    ground_hours: f64,
    cheapest_stop: f64,
}

impl Atlas {
    /// The usable fuel before each of `calls` and after the last. Stops are passed over.
    pub(super) fn ceilings(&self, craft: &Craft, calls: &[Call]) -> impl Iterator<Item = f64> {
        let exchange = |call: &Call| match *call {
            Call::Point(point) => (self.points[point].out, self.points[point].back),
            Call::Deliver { drums, .. } => (self.drum_weight * drums as f64, 0.0),
            Call::Refuel(_) => (0.0, 0.0),
        };
        let team = if calls.iter().any(|call| matches!(call, Call::Deliver { .. })) { 0.0 } else { self.team_payload };
        let first = team + calls.iter().map(|call| exchange(call).0).sum::<f64>();
        let later = calls.iter().map(exchange).scan(first, |payload, (off, on)| {
            *payload += on - off;
            Some(*payload)
        });
        std::iter::once(first).chain(later).map(|payload| craft.usable(payload))
    }
}

impl Router {
    /// Gives `found` the cost and the calls of ways that cost under `limit`.
    pub fn route(
        &mut self,
        atlas: &Atlas,
        errand: &Errand,
        tariff: &Tariff,
        breadth: Breadth,
        limit: f64,
        mut found: impl FnMut(f64, Vec<Call>),
    ) {
        let Errand { craft, calls, stops } = *errand;
        let Some(base) = craft.base.filter(|&base| tariff.depots[base].is_finite()) else { return };
        let home = atlas.place_of_depot(base);
        let targets = calls.iter().map(|&call| atlas.place_of(call)).chain([home]);
        self.gaps.clear();
        self.gaps.extend(targets.zip(atlas.ceilings(craft, calls)).map(|(target, usable)| Gap {
            target,
            usable,
            miles_after: 0.0,
        }));
        for gap in (0..calls.len()).rev() {
            let next = self.gaps[gap + 1];
            self.gaps[gap].miles_after = next.miles_after + atlas.miles(self.gaps[gap].target, next.target);
        }
        let (mut ground_hours, mut in_a_row) = (0.0, craft.calls.stops);
        for call in calls {
            match *call {
                Call::Point(point) => ground_hours += atlas.points[point].ground_hours,
                _ => (ground_hours, in_a_row) = (craft.refuel_hours, craft.calls.stocking_stops),
            }
        }
        let cheapest_stop = stops.iter().map(|&stop| tariff.depots[stop]).fold(f64::INFINITY, f64::min);
        let search = Search { atlas, errand, tariff, breadth, limit, ground_hours, cheapest_stop };
        let mut tank = Tank::default();
        tank.fill(base, &tariff.depots, self.gaps[0].usable);
        self.labels.clear();
        self.labels.push(Label {
            cost: 0.0,
            bound: 0.0,
            miles: 0.0,
            stops: 0,
            tank,
            place: home,
            call: None,
            parent: 0,
            is_free: atlas.is_bulk(base),
        });
        self.work += 8 + 2 * calls.len() + stops.len() / 2;

        let mut ends = self.search(&search, in_a_row);
        if breadth != Breadth::All {
            let best = ends.iter().copied().min_by(|&a, &b| self.labels[a].cost.total_cmp(&self.labels[b].cost));
            ends.retain(|&end| Some(end) == best);
        }
        for &end in &ends {
            let trail = std::iter::successors(Some(end), |&label| (label > 0).then(|| self.labels[label].parent));
            let mut calls: Vec<Call> = trail.filter_map(|label| self.labels[label].call).collect();
            calls.reverse();
            found(self.labels[end].cost, calls);
        }
        self.lists[0] = ends;
    }

    /// The labels that get back to base.
    fn search(&mut self, search: &Search, in_a_row: usize) -> Vec<usize> {
        let [mut frontier, mut arrived, mut refuelled, mut next] = std::mem::take(&mut self.lists);
        frontier.clear();
        frontier.push(0);
        for gap in 0..self.gaps.len() {
            arrived.clear();
            refuelled.clear();
            for depth in 0..=in_a_row {
                next.clear();
                for &from in &frontier {
                    self.extend(search, from, gap, None, &mut arrived);
                    for &stop in search.errand.stops.iter().filter(|_| depth < in_a_row) {
                        if self.extend(search, from, gap, Some(stop), &mut refuelled) {
                            next.push(self.labels.len() - 1);
                        }
                    }
                    self.work += 1 + if depth < in_a_row { search.errand.stops.len() / 2 } else { 0 };
                }
                next.retain(|label| refuelled.binary_search(label).is_ok());
                self.narrow(search, &mut next);
                std::mem::swap(&mut frontier, &mut next);
            }
            self.narrow(search, &mut arrived);
            std::mem::swap(&mut frontier, &mut arrived);
        }
        self.lists = [Vec::new(), arrived, refuelled, next];
        frontier
    }

    /// Flies on to a stop, or else to the gap's target. Whether that gave a label that none of `rivals` beats.
    #[inline]
    fn extend(
        &mut self,
        search: &Search,
        from: usize,
        gap: usize,
        stop: Option<usize>,
        rivals: &mut Vec<usize>,
    ) -> bool {
        let (Search { atlas, errand, tariff, .. }, before) = (search, &self.labels[from]);
        let (craft, Gap { target, usable, miles_after }) = (errand.craft, self.gaps[gap]);
        let place = stop.map_or(target, |stop| atlas.place_of_depot(stop));
        let leg = atlas.miles(before.place, place);
        let burn = craft.burn(leg, 1);
        let (to_go, stops) = (atlas.miles(place, target) + miles_after, before.stops + u32::from(stop.is_some()));
        if burn > before.tank.total
            || before.miles + leg + to_go
                > craft.most_miles(search.ground_hours + craft.refuel_hours * f64::from(stops))
            || stop.is_some_and(|stop| place == before.place || tariff.depots[stop].is_infinite())
        {
            return false;
        }
        let legs_to_go = self.gaps.len() - gap - usize::from(stop.is_none());
        let flying =
            |miles: f64, legs: usize| tariff.per_mile(craft) * miles + tariff.burn * craft.takeoff * legs as f64;
        let (mut cost, rest) = (before.cost + flying(leg, 1), flying(to_go, legs_to_go));
        if cost + rest >= search.limit {
            return false;
        }
        let mut tank = before.tank;
        tank.burn(burn, |depot, pounds| cost += pounds * tariff.depots[depot]);
        match (stop, self.gaps.get(gap + 1)) {
            (Some(stop), _) => tank.fill(stop, &tariff.depots, usable),
            (None, Some(next)) => tank.cut_to(next.usable),
            (None, None) => tank = Tank::default(),
        }
        let bound = cost + rest + tank.least_cost(craft.burn(to_go, legs_to_go), &tariff.depots, search.cheapest_stop);
        self.work += 3 + rivals.len() / 4;
        if bound >= search.limit {
            return false;
        }
        let call = stop.map(|stop| atlas.refuel_call(stop)).or(errand.calls.get(gap).copied());
        let is_free = before.is_free && stop.is_none_or(|stop| atlas.is_bulk(stop));
        let label = Label { cost, bound, miles: before.miles + leg, stops, tank, place, call, parent: from, is_free };
        if rivals.iter().any(|&rival| search.dominates(&self.labels[rival], &label)) {
            return false;
        }
        if self.labels.len() >= MOST_LABELS {
            self.has_overflowed = true;
            return false;
        }
        // A stop that was reached with fewer stops in a row has been flown on from already.
        rivals.retain(|&rival| !search.dominates(&label, &self.labels[rival]) || (stop.is_some() && rival <= from));
        rivals.push(self.labels.len());
        self.labels.push(label);
        true
    }

    /// Keeps the most promising labels of a quick search, and the one with most fuel.
    fn narrow(&self, search: &Search, labels: &mut Vec<usize>) {
        if search.breadth == Breadth::Quick && labels.len() > BEAM {
            labels.sort_by(|&a, &b| self.labels[a].bound.total_cmp(&self.labels[b].bound));
            let range = |label: usize| self.labels[label].tank.total;
            labels[BEAM - 1] = labels[BEAM - 1..]
                .iter()
                .copied()
                .fold(labels[BEAM - 1], |a, b| if range(b) > range(a) { b } else { a });
            labels.truncate(BEAM);
        }
    }
}

impl Search<'_> {
    /// Whether `one` can do whatever `other` can from here, for no more.
    fn dominates(&self, one: &Label, other: &Label) -> bool {
        let craft = self.errand.craft;
        let duty = |label: &Label| label.miles + craft.refuel_hours * craft.knots * f64::from(label.stops);
        if one.place != other.place
            || (self.breadth == Breadth::All && !one.is_free)
            || one.tank.total < other.tank.total
            || duty(one) > duty(other)
        {
            return false;
        }
        match self.breadth {
            Breadth::Quick => one.bound <= other.bound,
            Breadth::Cheapest => {
                one.miles <= other.miles
                    && one.cost + one.tank.least_cost(other.tank.total, &self.tariff.depots, f64::MAX) <= other.cost
            }
            Breadth::All => {
                one.miles <= other.miles
                    && craft.burn(one.miles, one.stops as usize) <= craft.burn(other.miles, other.stops as usize)
            }
        }
    }
}
