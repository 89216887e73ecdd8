//! A small part of a large instance: some visits set free, and the rest held where they are.

use std::collections::BTreeMap;

use crate::solve::assignment::instance::{Choice, Instance, Solution, Way};

pub(crate) struct Neighbourhood {
    pub instance: Instance,
    /// The whole instance's index of each depot, and of each free visit's ways.
    pub depots: Vec<usize>,
    ways: Vec<usize>,
    /// The free visits, which come first.
    free: Vec<usize>,
    /// Held visits that share a draw between the same two depots still move it, as one visit.
    pools: Vec<Vec<usize>>,
    /// The fuel of the current plan that lies outside.
    pub held_fuel: f64,
}

impl Neighbourhood {
    /// Frees `free` (in order) to take any way through `depots`, which must include those that they use now.
    pub fn new(whole: &Instance, current: &Solution, depots: Vec<usize>, free: Vec<usize>) -> Self {
        let mut local_index = vec![None; whole.depots.len()];
        for (index, &depot) in depots.iter().enumerate() {
            local_index[depot] = Some(index);
        }
        let instance = Instance {
            depots: depots.iter().map(|&depot| whole.depots[depot]).collect(),
            ..Instance::default()
        };
        let mut part = Self {
            instance,
            depots,
            ways: Vec::new(),
            free,
            pools: Vec::new(),
            held_fuel: 0.0,
        };
        let mut choices = part.add_free_visits(whole, current, &local_index);
        choices.extend(part.add_pools(whole, current, &local_index));

        // What the visits outside draw comes off the stock.
        let drawn_inside = part.instance.loads(&choices);
        for ((depot, &index), inside) in part
            .instance
            .depots
            .iter_mut()
            .zip(&part.depots)
            .zip(drawn_inside)
        {
            depot.stock -= current.loads[index] - inside;
        }
        part.held_fuel = current.fuel - part.instance.solution(choices).fuel;
        part
    }

    /// Returns the choices that they have now, in local terms.
    fn add_free_visits(
        &mut self,
        whole: &Instance,
        current: &Solution,
        local_index: &[Option<usize>],
    ) -> Vec<Choice> {
        let localised = |way: &Way| {
            // Any depot will do for an end that draws nothing.
            let depot = |end: usize| {
                local_index[way.depots[end]].or((way.draws(0.5)[end] == 0.0).then_some(0))
            };
            Some(Way {
                depots: [depot(0)?, depot(1)?],
                ..*way
            })
        };
        let mut choices = Vec::new();
        for twins in self
            .free
            .chunk_by(|&a, &b| whole.visits[a] == whole.visits[b])
        {
            let first = self.ways.len();
            let open = whole.visits[twins[0]]
                .clone()
                .filter_map(|index| Some((index, localised(&whole.ways[index])?)));
            let (indices, ways): (Vec<usize>, Vec<Way>) = open.unzip();
            self.instance.add_visits(twins.len(), ways);
            for choice in twins.iter().map(|&visit| current.choices[visit]) {
                choices.push(Choice {
                    way: first + indices.partition_point(|&way| way < choice.way),
                    ..choice
                });
            }
            self.ways.extend(indices);
        }
        choices
    }

    /// Adds one visit for each pair of depots that held visits share a draw between. Returns their choices now.
    fn add_pools(
        &mut self,
        whole: &Instance,
        current: &Solution,
        local_index: &[Option<usize>],
    ) -> Vec<Choice> {
        let mut pairs: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
        for (visit, choice) in current.choices.iter().enumerate() {
            let way = &whole.ways[choice.way];
            if way.shared > 0.0
                && let [Some(first), Some(second)] = way.depots.map(|depot| local_index[depot])
                && self.free.binary_search(&visit).is_err()
            {
                pairs
                    .entry([first.min(second), first.max(second)])
                    .or_default()
                    .push(visit);
            }
        }
        let mut choices = Vec::new();
        for (pair, members) in pairs {
            let mut shared = 0.0;
            let mut at_first = 0.0;
            for choice in members.iter().map(|&visit| current.choices[visit]) {
                let way = &whole.ways[choice.way];
                let is_same_order = way.depots[0] == self.depots[pair[0]];
                shared += way.shared;
                at_first += way.shared
                    * if is_same_order {
                        choice.share
                    } else {
                        1.0 - choice.share
                    };
            }
            choices.push(Choice {
                way: self.instance.ways.len(),
                share: at_first / shared,
            });
            self.instance.add_visits(
                1,
                [Way {
                    fuel: 0.0,
                    depots: pair,
                    least: [0.0; 2],
                    shared,
                }],
            );
            self.pools.push(members);
        }
        choices
    }

    /// The current plan with this part replaced.
    pub fn merged(&self, whole: &Instance, current: &Solution, part: &Solution) -> Solution {
        let mut choices = current.choices.clone();
        for (&visit, choice) in self.free.iter().zip(&part.choices) {
            choices[visit] = Choice {
                way: self.ways[choice.way],
                ..*choice
            };
        }
        for (members, pooled) in self.pools.iter().zip(&part.choices[self.free.len()..]) {
            let first = self.depots[self.instance.ways[pooled.way].depots[0]];
            for &visit in members {
                let same_order = whole.ways[choices[visit].way].depots[0] == first;
                choices[visit].share = if same_order {
                    pooled.share
                } else {
                    1.0 - pooled.share
                };
            }
        }
        whole.solution(choices)
    }
}
