//! The filter, and the bounds that are reported, against brute force.

use super::*;
use crate::flight::Network;
use crate::plan::list_routes as pose;
use crate::study::Synthetic;
use crate::testing::oracle::brute_force;
use crate::testing::season::{Size, season};

fn posed(scenario: &crate::Scenario) -> Problem {
    pose(&Network::new(scenario), true, &Budget::default())
}

#[test]
fn the_filter_drops_routes_but_never_the_optimum() {
    let (mut offered, mut kept) = (0, 0);
    for seed in 1000..1300 {
        let scenario = season(
            seed,
            Size {
                visits: 4,
                caches: 4,
                candidates: 0,
            },
        );
        let (network, problem) = (Network::new(&scenario), posed(&scenario));
        (0..scenario.points.len())
            .for_each(|point| network.for_each_route(point, true, |_| offered += 1));
        kept += problem
            .demands
            .iter()
            .map(|demand| demand.shortlist.len())
            .sum::<usize>();
        let found = problem.solve(Method::Optimal, &Budget::default()).rank;
        assert!(brute_force(&scenario, true).matches(found), "seed {seed}");
    }
    assert!(kept < offered);
}

#[test]
fn no_bound_is_above_the_optimum_however_early_the_search_stops() {
    for seed in 2000..2300 {
        let scenario = season(seed, Size::SMALL);
        let (problem, optimum) = (posed(&scenario), brute_force(&scenario, true));
        assert!(
            optimum.is_bounded_by(problem.price_bound().unwrap()),
            "seed {seed}"
        );
        for budget in [
            Budget::default().within(std::time::Duration::ZERO),
            Budget::default().rounds(1),
        ] {
            assert!(
                optimum.is_bounded_by(problem.solve(Method::Optimal, &budget).bound.unwrap()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let problem = posed(
        &Synthetic {
            points: 60,
            caches: 8,
            seed: 1,
            trial: 0,
        }
        .scenario(),
    );
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| problem.solve(Method::Optimal, &Budget::default().rounds(12)))
    });
    assert_eq!(format!("{one:?}"), format!("{four:?}"));
}

#[test]
fn an_interrupt_ends_a_search_that_has_no_other_limit() {
    let problem = posed(
        &Synthetic {
            points: 200,
            caches: 10,
            seed: 1,
            trial: 0,
        }
        .scenario(),
    );
    let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let budget = Budget::default().interrupted_by(flag.clone());
    let budget =
        budget.observed_by(move |_| flag.store(true, std::sync::atomic::Ordering::Relaxed));
    let outcome = problem.solve(Method::Optimal, &budget);
    let claim = outcome.claim().unwrap();
    assert!(outcome.rank.unserved == 0 && !claim.is_proven && claim.lower_bound.is_some());
}
