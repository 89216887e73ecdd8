//! Puts each stocking flight just before the first flight that needs its drums.

use super::task::Task;
use crate::units::{Margin, Mass};

struct Cache {
    /// The deliveries yet to fly, with the fullest last.
    waiting: Vec<usize>,
    /// What it has had, and what has been drawn.
    held: Mass,
    drawn: Mass,
}

struct Sequence<'a> {
    tasks: &'a [Task],
    margin: Margin,
    caches: Vec<Cache>,
    order: Vec<usize>,
}

/// Stage by stage, with each stage's moves last. The other flights keep the order that they have in `wanted`.
///
/// The weather margin arrives with the fuel that it covers.
pub(super) fn stocked_in_time(
    tasks: &[Task],
    wanted: &[usize],
    stock: &[Mass],
    margin: Margin,
) -> Vec<usize> {
    let caches = stock.iter().map(|&held| Cache {
        waiting: Vec::new(),
        held,
        drawn: Mass::ZERO,
    });
    let mut sequence = Sequence {
        tasks,
        margin,
        caches: caches.collect(),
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
            if let Some((cache, _)) = tasks[task].brings {
                self.caches[cache].waiting.push(task);
            }
        }
        for cache in &mut self.caches {
            cache.waiting.sort_by_key(|&task| tasks[task].brings);
        }
        for &task in wanted.iter().filter(|&&task| tasks[task].brings.is_none()) {
            self.fly(task);
        }
        while let Some(task) = self.caches.iter_mut().find_map(|cache| cache.waiting.pop()) {
            self.fly(task);
        }
    }

    /// Adds a flight, after the deliveries that it needs. Those wait only on caches nearer to home, so this ends.
    fn fly(&mut self, index: usize) {
        let task = &self.tasks[index];
        for take in &task.takes {
            self.caches[take.cache].held -= take.sent_on;
            self.caches[take.cache].drawn += take.drawn;
            while let Some(delivery) = self.delivery_needed_at(take.cache) {
                self.fly(delivery);
            }
        }
        if let Some((cache, fuel)) = task.brings {
            self.caches[cache].held += fuel;
        }
        self.order.push(index);
    }

    fn delivery_needed_at(&mut self, cache: usize) -> Option<usize> {
        let cache = &mut self.caches[cache];
        let is_short = self.margin.added_to(cache.drawn) > cache.held;
        cache.waiting.pop_if(|_| is_short)
    }
}
