//! Where a flight should refuel, given the places that it is for: a labelling search over the stops between them.

use super::ProblemData;
use super::labelling::{Breadth, Label, Labelling, RouteRequest, Segment};
use crate::measure::Cost;
use crate::model::Call;

/// Labels kept at each step of a quick search.
const BEAM: usize = 10;
/// An exact search gives up past this many labels.
const MOST_LABELS: usize = 4_000;

// What each part of the search counts as, in the steps of `solve::Effort`.
const STEPS_TO_START: usize = 8;
const STEPS_PER_CALL: usize = 2;
const STEPS_PER_LABEL: usize = 3;
const STOPS_TRIED_PER_STEP: usize = 2;
const RIVALS_COMPARED_PER_STEP: usize = 4;

/// Indices of labels.
#[derive(Default)]
struct Lists {
    /// Those to fly on from.
    frontier: Vec<usize>,
    /// Those of this segment that are at its target, and those that are at each of the stops.
    arrived: Vec<usize>,
    refuelled: Vec<Vec<usize>>,
    /// Those with one more stop in a row than the frontier.
    next: Vec<usize>,
}

/// Its memory is kept from one flight to the next.
#[derive(Default)]
pub(crate) struct Router {
    labels: Vec<Label>,
    segments: Vec<Segment>,
    lists: Lists,
    /// Steps taken, for the caller to count and reset.
    pub work: usize,
    /// Set once an exact search has had to leave something out.
    pub has_overflowed: bool,
}

impl Router {
    /// Gives `found` the cost and the calls of each route that the request wants.
    pub fn route(
        &mut self,
        data: &ProblemData,
        request: RouteRequest,
        mut found: impl FnMut(Cost, Vec<Call>),
    ) {
        if request.prices.depots[request.vehicle.start].is_infinite() {
            return;
        }
        self.work += STEPS_TO_START
            + STEPS_PER_CALL * request.calls.len()
            + request.stops.len() / STOPS_TRIED_PER_STEP;
        let labelling = Labelling::new(data, request, std::mem::take(&mut self.segments));
        let mut lists = std::mem::take(&mut self.lists);
        self.labels.clear();
        self.labels.push(labelling.first_label());
        lists.frontier.clear();
        lists.frontier.push(0);
        for segment in 0..labelling.segments.len() {
            self.cross(&labelling, segment, &mut lists);
        }

        let ends = lists.frontier.iter().copied();
        let cheapest = ends
            .clone()
            .min_by(|&a, &b| self.labels[a].cost.total_cmp(&self.labels[b].cost));
        for end in ends.filter(|&end| request.breadth == Breadth::All || Some(end) == cheapest) {
            found(self.labels[end].cost, self.calls_up_to(end));
        }
        self.lists = lists;
        self.segments = labelling.segments;
    }

    /// Takes the frontier from the start of a segment to its target, by way of any stops.
    fn cross(&mut self, labelling: &Labelling, segment: usize, lists: &mut Lists) {
        let Lists {
            frontier,
            arrived,
            refuelled,
            next,
        } = lists;
        arrived.clear();
        refuelled.resize(labelling.request.stops.len(), Vec::new());
        refuelled.iter_mut().for_each(Vec::clear);
        for stops_made in 0..=labelling.most_stops_in_a_row {
            let stops = if stops_made < labelling.most_stops_in_a_row {
                labelling.request.stops
            } else {
                &[]
            };
            let first_new = self.labels.len();
            for &from in frontier.iter() {
                self.extend(labelling, from, segment, None, arrived);
                for (&stop, rivals) in stops.iter().zip(refuelled.iter_mut()) {
                    self.extend(labelling, from, segment, Some(stop), rivals);
                }
                self.work += 1 + stops.len() / STOPS_TRIED_PER_STEP;
            }
            next.clear();
            next.extend(
                refuelled[..stops.len()]
                    .iter()
                    .flatten()
                    .filter(|&&label| label >= first_new),
            );
            next.sort_unstable();
            self.narrow(labelling, next);
            std::mem::swap(frontier, next);
        }
        self.narrow(labelling, arrived);
        std::mem::swap(frontier, arrived);
    }

    /// Extends a label by one leg. If none of `rivals` dominates the new label, it joins them.
    #[inline]
    fn extend(
        &mut self,
        labelling: &Labelling,
        from: usize,
        segment: usize,
        stop: Option<usize>,
        rivals: &mut Vec<usize>,
    ) {
        let Some(label) = labelling.extend(&self.labels[from], from, segment, stop) else {
            return;
        };
        self.work += STEPS_PER_LABEL + rivals.len() / RIVALS_COMPARED_PER_STEP;
        if label.bound >= labelling.request.limit
            || rivals
                .iter()
                .any(|&rival| labelling.dominates(&self.labels[rival], &label))
        {
            return;
        }
        if self.labels.len() >= MOST_LABELS {
            self.has_overflowed = true;
            return;
        }
        // A stop that was reached with fewer stops in a row has been flown on from already.
        let is_flown_on_from = |rival: usize| stop.is_some() && rival <= from;
        rivals.retain(|&rival| {
            is_flown_on_from(rival) || !labelling.dominates(&label, &self.labels[rival])
        });
        rivals.push(self.labels.len());
        self.labels.push(label);
    }

    /// Keeps the most promising labels of a quick search, and of the rest the one with most fuel.
    fn narrow(&self, labelling: &Labelling, kept: &mut Vec<usize>) {
        if labelling.request.breadth != Breadth::Quick || kept.len() <= BEAM {
            return;
        }
        kept.sort_by(|&a, &b| self.labels[a].bound.total_cmp(&self.labels[b].bound));
        let fuel = |label: usize| self.labels[label].tank.gauge;
        let fullest = kept
            .drain(BEAM - 1..)
            .reduce(|a, b| if fuel(b) > fuel(a) { b } else { a });
        kept.extend(fullest);
    }

    fn calls_up_to(&self, end: usize) -> Vec<Call> {
        let trail = std::iter::successors(Some(end), |&label| {
            (label > 0).then(|| self.labels[label].parent)
        });
        let mut calls: Vec<Call> = trail.filter_map(|label| self.labels[label].call).collect();
        calls.reverse();
        calls
    }
}
