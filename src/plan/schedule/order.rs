//! Puts each stocking flight just before the first flight that needs its drums.

use super::Task;
use crate::units::{Margin, Mass};

struct Ordering<'a> {
    tasks: &'a [Task],
    margin: Margin,
    /// For each cache: the deliveries yet to fly with the fullest last, what it has had, and what has been drawn.
    waiting: Vec<Vec<usize>>,
    held: Vec<Mass>,
    drawn: Vec<Mass>,
    order: Vec<usize>,
}

/// The research flights keep the order that they have in `wanted`. The weather margin arrives with the fuel that it covers.
pub(super) fn stocked_in_time(tasks: &[Task], wanted: &[usize], stock: &[Mass], margin: Margin) -> Vec<usize> {
    let mut waiting = vec![Vec::new(); stock.len()];
    for &task in wanted.iter().rev() {
        tasks[task].brings.into_iter().for_each(|(cache, _)| waiting[cache].push(task));
    }
    waiting.iter_mut().for_each(|deliveries| deliveries.sort_by_key(|&task| tasks[task].brings));
    let mut ordering = Ordering {
        tasks,
        margin,
        waiting,
        held: stock.to_vec(),
        drawn: vec![Mass::ZERO; stock.len()],
        order: Vec::new(),
    };
    wanted.iter().filter(|&&task| tasks[task].brings.is_none()).for_each(|&task| ordering.fly(task));
    while let Some(task) = ordering.waiting.iter_mut().find_map(Vec::pop) {
        ordering.fly(task);
    }
    ordering.order
}

impl Ordering<'_> {
    /// A stocking flight waits only on caches nearer to home, so this ends.
    fn fly(&mut self, index: usize) {
        let task = &self.tasks[index];
        task.sends.into_iter().for_each(|(cache, fuel)| self.held[cache] -= fuel);
        for &(cache, draw) in &task.draws {
            self.drawn[cache] += draw;
            while self.margin.added_to(self.drawn[cache]) > self.held[cache] {
                let Some(delivery) = self.waiting[cache].pop() else { break };
                self.fly(delivery);
            }
        }
        task.brings.into_iter().for_each(|(cache, fuel)| self.held[cache] += fuel);
        self.order.push(index);
    }
}
