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

/// The research flights keep the order that they have in `wanted`. The weather margin arrives with the fuel that it covers.
pub(super) fn stocked_in_time(
    tasks: &[Task],
    wanted: &[usize],
    stock: &[Mass],
    margin: Margin,
) -> Vec<usize> {
    let mut caches: Vec<Cache> = stock
        .iter()
        .map(|&held| Cache {
            waiting: Vec::new(),
            held,
            drawn: Mass::ZERO,
        })
        .collect();
    for &task in wanted.iter().rev() {
        if let Some((cache, _)) = tasks[task].brings {
            caches[cache].waiting.push(task);
        }
    }
    for cache in &mut caches {
        cache.waiting.sort_by_key(|&task| tasks[task].brings);
    }

    let mut sequence = Sequence {
        tasks,
        margin,
        caches,
        order: Vec::new(),
    };
    for &task in wanted.iter().filter(|&&task| tasks[task].brings.is_none()) {
        sequence.fly(task);
    }
    while let Some(task) = sequence
        .caches
        .iter_mut()
        .find_map(|cache| cache.waiting.pop())
    {
        sequence.fly(task);
    }
    sequence.order
}

impl Sequence<'_> {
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
