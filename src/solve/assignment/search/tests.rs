//! Each prover alone against brute force. In a race, the quickest would hide the faults of the others.

use super::*;
use crate::flight::Network;
use crate::plan::list_routes as pose;
use crate::solve::Method;
use crate::solve::assignment::instance::Instance;
use crate::study::Synthetic;
use crate::testing::oracle::brute_force;
use crate::testing::season::{Size, season};

/// The best plan that `root` leads to, and the highest bound claimed on the way.
fn prove(
    instance: &Instance,
    root: impl Node<Instance = Instance, Solution = Solution>,
    mut best: Solution,
) -> (Solution, f64) {
    let mut proof = Proof::new(root);
    while !proof.is_over {
        best = proof
            .advance(instance, best.fuel, &Budget::default(), 50_000, 2)
            .unwrap_or(best);
    }
    (best, proof.bound)
}

/// What each prover makes of `problem`, from the plan that the heuristics give.
fn each_prover(problem: &Problem) -> Vec<(&'static str, Outcome)> {
    let (translation, budget) = (Translation::new(problem), Budget::default());
    let (instance, effort) = (&translation.instance, &mut Effort::new(&budget));
    let start = translation.solution(&problem.better_heuristic().best.picks);
    let mut proofs = Vec::new();
    for (name, rule) in [
        ("flights first", Rule::FlightsFirst),
        ("mixed", Rule::Mixed),
    ] {
        let mut root = Relaxation::root(instance);
        root.rule = rule;
        if root.solve(start.fuel - LEAST_SAVING_LB, effort) == Solved::Optimal {
            proofs.push((name, prove(instance, root, start.clone())));
        }
    }
    let knapsack = Lagrangian::root(instance, start.fuel - LEAST_SAVING_LB, effort);
    proofs.extend(knapsack.map(|root| ("knapsack", prove(instance, root, start.clone()))));
    let outcome = |(name, (best, bound)): (_, (Solution, f64))| {
        (
            name,
            Outcome {
                bound: Some(translation.rank(bound)),
                ..translation.outcome(&best)
            },
        )
    };
    proofs.into_iter().map(outcome).collect()
}

#[test]
fn each_prover_alone_finds_the_optimum() {
    let mut by_knapsack = 0;
    for seed in 3000..3400 {
        let (scenario, two_caches) = (season(seed, Size::SMALL), seed % 2 == 0);
        let optimum = brute_force(&scenario, two_caches);
        for (name, outcome) in each_prover(&pose(
            &Network::new(&scenario),
            two_caches,
            &Budget::default(),
        )) {
            assert!(
                optimum.matches(outcome.rank),
                "seed {seed}, {name}: {optimum:?}, {:?}",
                outcome.rank
            );
            assert!(
                optimum.is_bounded_by(outcome.bound.unwrap()),
                "seed {seed}, {name}"
            );
            by_knapsack += usize::from(name == "knapsack");
        }
    }
    assert!(by_knapsack > 50, "{by_knapsack}");
}

#[test]
fn the_provers_agree_where_brute_force_cannot_go() {
    for trial in 0..24 {
        let scenario = match trial % 4 {
            0 | 1 => Synthetic {
                points: 16,
                caches: 4,
                seed: 9,
                trial,
            }
            .scenario(),
            _ => season(
                trial,
                Size {
                    visits: 18,
                    caches: 5,
                    candidates: 0,
                },
            ),
        };
        let problem = pose(&Network::new(&scenario), trial % 2 == 0, &Budget::default());
        let raced = problem.solve(Method::Optimal, &Budget::default()).rank;
        for (name, alone) in each_prover(&problem) {
            assert!(
                !alone.rank.is_clearly_before(raced) && !raced.is_clearly_before(alone.rank),
                "trial {trial}, {name}"
            );
        }
    }
}
