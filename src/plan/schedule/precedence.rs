//! Which flights may go next, so that each aircraft keeps to its sequence of bases, no earlier stage is left short, and
//! no camp is pulled out before it is in.

use std::collections::BTreeMap;

use super::task::Task;
use crate::flight::Ledger;

/// The default lets every flight go, as an order that was given by hand needs.
#[derive(Clone, Default)]
pub(super) struct Precedence {
    /// For each aircraft: its moves so far, and before each move, the flights that are yet to fly.
    moves_made: Vec<usize>,
    waiting: Vec<Vec<usize>>,
    /// For each stage: what will be left once that stage and all before it are flown.
    slack: Vec<Ledger>,
    /// By camp, its put-ins that are yet to fly.
    put_ins: BTreeMap<usize, usize>,
}

impl Precedence {
    pub fn new(tasks: &[Task], aircraft_count: usize, stock: &Ledger) -> Self {
        let last_stage = tasks.iter().map(|task| task.stage).max().unwrap_or(0);
        let most_moves = tasks
            .iter()
            .map(|task| task.moves_before)
            .max()
            .unwrap_or(0);
        let mut precedence = Self {
            moves_made: vec![0; aircraft_count],
            waiting: vec![vec![0; most_moves + 1]; aircraft_count],
            slack: vec![stock.clone(); last_stage],
            put_ins: BTreeMap::new(),
        };
        for task in tasks {
            if let Some(camp) = task.puts_in {
                *precedence.put_ins.entry(camp).or_default() += 1;
            }
            precedence.waiting[task.aircraft][task.moves_before] += 1;
            enter(&mut precedence.slack[task.stage..], task);
        }
        precedence
    }

    pub fn allows(&self, task: &Task) -> bool {
        let Some(&moves_made) = self.moves_made.get(task.aircraft) else {
            return true;
        };
        let waits_for_put_in = task
            .pulls_out
            .and_then(|camp| self.put_ins.get(&camp))
            .is_some_and(|&left| left > 0);
        let is_its_turn = !waits_for_put_in
            && task.moves_before == moves_made
            && (!task.is_move || self.waiting[task.aircraft][moves_made] == 1);
        // A flight that goes before its stage may take only what the earlier stages can spare.
        is_its_turn
            && self.slack[..task.stage]
                .iter()
                .all(|slack| task.finds_its_fuel(slack))
    }

    pub fn fly(&mut self, task: &Task) {
        let Some(moves_made) = self.moves_made.get_mut(task.aircraft) else {
            return;
        };
        *moves_made += usize::from(task.is_move);
        self.waiting[task.aircraft][task.moves_before] -= 1;
        if let Some(left) = task.puts_in.and_then(|camp| self.put_ins.get_mut(&camp)) {
            *left -= 1;
        }
        enter(&mut self.slack[..task.stage], task);
    }
}

fn enter(stages: &mut [Ledger], task: &Task) {
    for slack in stages {
        slack.enter(task.movements());
    }
}
