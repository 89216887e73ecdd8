//! Whole plans, against brute force and against each other.

mod camps;
mod claims;
mod moves;
mod season;
mod wider;

use std::sync::Arc;
use std::time::Duration;

use super::evaluation::rank_of;
use super::*;
use crate::flight::Network;
use crate::model::HandPlan;
use crate::model::Itinerary;
use crate::solve;
use crate::solve::Budget;
use crate::testing::oracle::brute_force;
use crate::testing::season::{Size, season};

fn plan_by(scenario: &Scenario, method: Method) -> Plan {
    let plan = solve(
        scenario,
        &Options::default().method(method).time_limit(Duration::MAX),
    )
    .unwrap();
    assert_eq!(plan.solver_faults, []);
    plan
}

/// Its research flights, with no loads and in no order.
fn by_hand(plan: &Plan) -> HandPlan {
    let copy = |flight: &Flight| Itinerary {
        loads: Vec::new(),
        ..flight.itinerary.clone()
    };
    HandPlan {
        flights: plan.flights().iter().map(copy).collect(),
        ..HandPlan::default()
    }
}

#[test]
fn optimal_equals_brute_force() {
    let (mut with_two_caches, mut short_of_stock) = (0, 0);
    for seed in 0..600 {
        let scenario = season(seed, Size::SMALL);
        let (plan, expected) = (
            plan_by(&scenario, Method::Optimal),
            brute_force(&scenario, true),
        );
        assert!(
            expected.matches(plan.rank()),
            "seed {seed}: {expected:?}, {:?}",
            plan.rank()
        );
        assert_eq!(plan.status(), Status::Optimal, "seed {seed}");
        with_two_caches += plan
            .flights()
            .iter()
            .filter(|it| matches!(it.stop_names(), [Some(a), Some(b)] if a != b))
            .count();
        short_of_stock += plan
            .unserved()
            .iter()
            .filter(|it| matches!(&it.cause, Cause::Blocked(it) if !it.is_out_of_range()))
            .count();
    }
    assert!(
        with_two_caches > 100 && short_of_stock > 20,
        "the seasons are too easy: {with_two_caches}, {short_of_stock}"
    );
}

#[test]
fn one_cache_and_exhaustive_equal_brute_force_and_no_heuristic_beats_them() {
    for seed in 0..400 {
        let scenario = season(
            seed,
            Size {
                visits: 6,
                ..Size::SMALL
            },
        );
        let expected = brute_force(&scenario, false);
        let one_cache = solve(&scenario, &Options::default().one_cache(true)).unwrap();
        for plan in [one_cache, plan_by(&scenario, Method::Exhaustive)] {
            assert!(
                expected.matches(plan.rank()),
                "seed {seed}: {expected:?}, {:?} by {:?}",
                plan.rank(),
                plan.method
            );
            assert_eq!(plan.status(), Status::Optimal, "seed {seed}");
        }
        for method in [Method::ResearchOnly, Method::Independent] {
            let rank = plan_by(&scenario, method).rank();
            assert!(
                expected.matches(rank) || !expected.is_bounded_by(rank),
                "seed {seed}: {method:?}"
            );
        }
    }
}

#[test]
fn with_no_time_optimal_is_still_no_worse_than_a_heuristic() {
    for seed in 0..100 {
        let scenario = season(
            seed,
            Size {
                visits: 30,
                caches: 6,
                candidates: 0,
            },
        );
        let hurried = solve(&scenario, &Options::default().time_limit(Duration::ZERO)).unwrap();
        for method in [Method::ResearchOnly, Method::Independent] {
            assert!(
                hurried.rank() <= plan_by(&scenario, method).rank(),
                "seed {seed}: {method:?}"
            );
        }
    }
}

#[test]
fn every_plan_passes_check_and_the_optimum_costs_the_same() {
    for seed in 0..150 {
        let scenario = season(
            seed,
            Size {
                visits: 9,
                ..Size::SMALL
            },
        );
        for method in Method::ALL {
            let plan = plan_by(&scenario, method);
            let checked = check(
                &Network::new(&scenario),
                &by_hand(&plan),
                &Options::default(),
                &Budget::default(),
            );
            let hand = checked.unwrap().hand;
            assert!(hand.faults().is_empty(), "seed {seed}: {method:?}");
            assert_eq!(hand.rank(), plan.rank(), "seed {seed}: {method:?}");
        }
    }
}

#[test]
fn more_stock_or_one_more_cache_never_does_harm() {
    for seed in 0..200 {
        let scenario = season(
            seed,
            Size {
                visits: 10,
                caches: 3,
                candidates: 1,
            },
        );
        let mut stocked = scenario.clone();
        Arc::make_mut(&mut stocked.caches[seed as usize % 3]).stock_drums += 1 + seed % 5;
        let before = plan_by(&scenario, Method::Optimal).rank();
        for better in [stocked, scenario.with_candidates()] {
            assert!(
                !before.is_clearly_before(plan_by(&better, Method::Optimal).rank()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn no_leg_burns_the_reserve_or_overloads_the_aircraft() {
    for seed in 0..200 {
        let scenario = season(
            seed,
            Size {
                visits: 12,
                ..Size::SMALL
            },
        );
        let aircraft = scenario.aircraft(0);
        for flight in plan_by(&scenario, Method::Optimal).flights() {
            let mut on_board = Mass::ZERO;
            for leg in &flight.legs {
                on_board += leg.load;
                assert!(on_board <= aircraft.fuel_capacity, "seed {seed}");
                assert!(
                    aircraft.base_weight + leg.payload + on_board <= aircraft.max_weight,
                    "seed {seed}"
                );
                on_board -= leg.burn;
                assert!(on_board >= aircraft.reserve, "seed {seed}");
            }
        }
    }
}
