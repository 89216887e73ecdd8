//! Seeded choices that are the same on every machine. Those of `fastrand` that give a `usize` depend on its width.

use fastrand::Rng;

pub(crate) trait Draw {
    /// From 0, and under `count`. Zero if `count` is.
    fn index(&mut self, count: usize) -> usize;

    /// True with that probability.
    fn chance(&mut self, probability: f64) -> bool;

    /// Both ends count.
    fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.index(most + 1 - least)
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.index(items.len()))
    }

    fn shuffle_evenly<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.index(last + 1));
        }
    }
}

impl Draw for Rng {
    fn index(&mut self, count: usize) -> usize {
        if count == 0 {
            0
        } else {
            self.u64(..count as u64) as usize
        }
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.f64() < probability
    }
}
