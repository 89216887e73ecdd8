//! One depot's choice of visits when only the waste in its last, part-used flight is counted.
//!
//! That waste depends on the depot's draw modulo a flight's load, which is held in buckets. A draw
//! that falls between two buckets may go to either, so the result is never above the true least.

/// Buckets in one flight's load.
pub(crate) const BUCKETS: usize = 256;
const LANES: usize = 8;

/// A table is stored twice over, so that it can be read from any bucket without wrapping round.
type Table = [f32; 2 * BUCKETS];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    /// Pounds for taking it. It may be negative.
    pub cost: f32,
    /// The whole buckets in its draw.
    pub shift: usize,
}

/// The bucket of a load, in flights: bucket 0 ends at a whole number of them.
pub(crate) fn bucket(flights: f64) -> usize {
    ((flights * BUCKETS as f64 - 1e-4).ceil() as i64).rem_euclid(BUCKETS as i64) as usize
}

/// The whole buckets in a draw, in flights.
pub(crate) fn shift(flights: f64) -> usize {
    (flights * BUCKETS as f64) as usize % BUCKETS
}

#[derive(Default)]
pub(crate) struct Knapsack {
    /// For each item, the least cost of it and all after it, and of the waste, from each bucket.
    ahead: Vec<Table>,
}

impl Knapsack {
    /// The least cost of any subset of `items` and its waste, starting in bucket `start`.
    pub fn solve(&mut self, items: &[Item], start: usize, trip: f32) -> f32 {
        if self.ahead.len() <= items.len() {
            self.ahead.resize(items.len() + 1, [0.0; 2 * BUCKETS]);
        }
        for (bucket, waste) in (0_i32..).zip(&mut self.ahead[items.len()]) {
            *waste = (-bucket & (BUCKETS as i32 - 1)) as f32 * (trip / BUCKETS as f32);
        }
        for (index, item) in items.iter().enumerate().rev() {
            let (before, after) = self.ahead.split_at_mut(index + 1);
            extend(&after[0], item.shift, item.cost, &mut before[index]);
        }
        self.ahead[0][start]
    }

    /// The items of a best subset, after [`Self::solve`].
    pub fn taken(&self, items: &[Item], start: usize) -> impl Iterator<Item = usize> {
        let mut at = start;
        (0..items.len()).filter(move |&index| {
            let next = &self.ahead[index + 1];
            let is_taken = self.ahead[index][at] < next[at];
            if is_taken {
                let near = at + items[index].shift;
                at = (near + usize::from(next[near + 1] < next[near])) % BUCKETS;
            }
            is_taken
        })
    }

    /// For each item, how much the least cost rises if it must be left, and if it must be taken.
    /// Call it after [`Self::solve`].
    pub fn penalties(&self, items: &[Item], start: usize) -> impl Iterator<Item = [f32; 2]> {
        let mut behind = [f32::INFINITY; 2 * BUCKETS];
        let mut spare = [0.0; 2 * BUCKETS];
        behind[start] = 0.0;
        behind[start + BUCKETS] = 0.0;
        let least = self.ahead[0][start];
        items
            .iter()
            .zip(&self.ahead[1..])
            .map(move |(item, ahead)| {
                let through =
                    |shift: usize| least_sum(&behind[..BUCKETS], &ahead[shift..shift + BUCKETS]);
                let rises = [
                    through(0),
                    item.cost + lesser(through(item.shift), through(item.shift + 1)),
                ];
                extend(&behind, BUCKETS - 1 - item.shift, item.cost, &mut spare);
                behind = spare;
                rises.map(|cost| (cost - least).max(0.0))
            })
    }
}

/// Fills `into` with the better of leaving an item, and of taking it to move `shift` buckets or one more.
fn extend(from: &Table, shift: usize, cost: f32, into: &mut Table) {
    let near = &from[shift..shift + BUCKETS];
    let far = &from[shift + 1..=shift + BUCKETS];
    let (first, second) = into.split_at_mut(BUCKETS);
    for bucket in 0..BUCKETS {
        let least = lesser(from[bucket], cost + lesser(near[bucket], far[bucket]));
        first[bucket] = least;
        second[bucket] = least;
    }
}

fn least_sum(a: &[f32], b: &[f32]) -> f32 {
    let mut least = [f32::INFINITY; LANES];
    for (a, b) in a.chunks_exact(LANES).zip(b.chunks_exact(LANES)) {
        for lane in 0..LANES {
            least[lane] = lesser(least[lane], a[lane] + b[lane]);
        }
    }
    least.into_iter().fold(f32::INFINITY, lesser)
}

/// Unlike `f32::min`, this is one vector instruction.
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
