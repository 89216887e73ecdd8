//! A small part of a large instance: some visits set free, and the rest held where they are.

use std::collections::BTreeMap;

use crate::solve::assignment::instance::{Choice, Depot, Instance, Solution, Way};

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
        let mut local = vec![None; whole.depots.len()];
        depots.iter().enumerate().for_each(|(index, &depot)| local[depot] = Some(index));
        let localised = |way: &Way| {
            let depot = |end: usize| local[way.depots[end]].or((way.draws(0.5)[end] == 0.0).then_some(0));
            Some(Way { depots: [depot(0)?, depot(1)?], ..*way })
        };
        let (mut instance, mut ways) = (Instance::default(), Vec::new());
        let mut now = Vec::new();
        for twins in free.chunk_by(|&a, &b| whole.visits[a] == whole.visits[b]) {
            let first = ways.len();
            let open = whole.visits[twins[0]].clone().filter_map(|way| Some((way, localised(&whole.ways[way])?)));
            instance.add_visits(twins.len(), open.map(|(index, way)| (ways.push(index), way).1));
            now.extend(twins.iter().map(|&visit| {
                let choice = current.choices[visit];
                Choice { way: first + ways[first..].partition_point(|&way| way < choice.way), ..choice }
            }));
        }
        let mut pairs: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
        for (visit, choice) in current.choices.iter().enumerate() {
            let way = &whole.ways[choice.way];
            if let (true, [Some(first), Some(second)]) = (way.shared > 0.0, way.depots.map(|depot| local[depot]))
                && free.binary_search(&visit).is_err()
            {
                pairs.entry([first.min(second), first.max(second)]).or_default().push(visit);
            }
        }
        for (&pair, members) in &pairs {
            let (mut shared, mut at_first) = (0.0, 0.0);
            for choice in members.iter().map(|&visit| current.choices[visit]) {
                let way = &whole.ways[choice.way];
                shared += way.shared;
                at_first +=
                    way.shared * if way.depots[0] == depots[pair[0]] { choice.share } else { 1.0 - choice.share };
            }
            now.push(Choice { way: instance.ways.len(), share: at_first / shared });
            instance.add_visits(1, [Way { fuel: 0.0, depots: pair, least: [0.0; 2], shared }]);
        }
        instance.depots = depots.iter().map(|&depot| whole.depots[depot]).collect();
        let inside = instance.loads(&now);
        for ((depot, &index), inside) in instance.depots.iter_mut().zip(&depots).zip(inside) {
            *depot = Depot { stock: depot.stock - (current.loads[index] - inside), ..*depot };
        }
        let held_fuel = current.fuel - instance.solution(now).fuel;
        Self { instance, depots, ways, free, pools: pairs.into_values().collect(), held_fuel }
    }

    /// The current plan with this part replaced.
    pub fn merged(&self, whole: &Instance, current: &Solution, part: &Solution) -> Solution {
        let mut choices = current.choices.clone();
        for (&visit, choice) in self.free.iter().zip(&part.choices) {
            choices[visit] = Choice { way: self.ways[choice.way], ..*choice };
        }
        for (members, pooled) in self.pools.iter().zip(&part.choices[self.free.len()..]) {
            let first = self.depots[self.instance.ways[pooled.way].depots[0]];
            for &visit in members {
                let same_order = whole.ways[choices[visit].way].depots[0] == first;
                choices[visit].share = if same_order { pooled.share } else { 1.0 - pooled.share };
            }
        }
        whole.solution(choices)
    }
}
