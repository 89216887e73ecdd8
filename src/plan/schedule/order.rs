//! Puts each stocking flight just before the first flight that needs its drums.

use std::collections::BTreeMap;

use super::task::Task;
use crate::flight::Ledger;
use crate::units::{Margin, Mass};

struct Sequence<'a> {
    tasks: &'a [Task],
    margin: Margin,
    ledger: Ledger,
    /// By cache: the deliveries yet to fly, with the fullest last.
    waiting: BTreeMap<usize, Vec<usize>>,
    order: Vec<usize>,
}

/// Stage by stage, with each stage's moves last. The other flights keep the order that they have in `wanted`.
///
/// The weather margin arrives with the fuel that it covers.
pub(super) fn stocked_in_time(
    tasks: &[Task],
    wanted: &[usize],
    stock: &Ledger,
    margin: Margin,
) -> Vec<usize> {
    let mut sequence = Sequence {
        tasks,
        margin,
        ledger: stock.clone(),
        waiting: BTreeMap::new(),
        order: Vec::new(),
    };
    let mut wanted = wanted.to_vec();
    wanted.sort_by_key(|&task| (tasks[task].stage, tasks[task].is_move));
    for stage in wanted.chunk_by(|&a, &b| tasks[a].stage == tasks[b].stage) {
        let (round_trips, moves) =
            stage.split_at(stage.partition_point(|&task| !tasks[task].is_move));
        sequence.fly_round_trips(round_trips);
        for &task in moves {
            sequence.fly(task);
        }
    }
    sequence.order
}

impl Sequence<'_> {
    fn fly_round_trips(&mut self, wanted: &[usize]) {
        let tasks = self.tasks;
        for &task in wanted.iter().rev() {
            if let Some(delivery) = tasks[task].brings {
                self.waiting.entry(delivery.cache).or_default().push(task);
            }
        }
        for waiting in self.waiting.values_mut() {
            waiting.sort_by_key(|&task| tasks[task].brings.map(|delivery| delivery.brought.count));
        }
        for &task in wanted.iter().filter(|&&task| tasks[task].brings.is_none()) {
            self.fly(task);
        }
        while let Some(task) = self.waiting.values_mut().find_map(Vec::pop) {
            self.fly(task);
        }
    }

    /// Adds a flight, after the deliveries that it needs. Those wait only on caches nearer to home, so this ends.
    fn fly(&mut self, index: usize) {
        let task = &self.tasks[index];
        for take in &task.takes {
            self.ledger.enter([take]);
            while let Some(delivery) = self.delivery_needed_at(take.cache) {
                self.fly(delivery);
            }
        }
        self.ledger.enter(&task.brings);
        self.order.push(index);
    }

    fn delivery_needed_at(&mut self, cache: usize) -> Option<usize> {
        let is_short = self.ledger[cache].lacking(self.margin) > Mass::ZERO;
        self.waiting.get_mut(&cache)?.pop_if(|_| is_short)
    }
}
