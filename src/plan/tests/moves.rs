//! Aircraft that move between bases, with every other key mixed in.

use super::wider::{MEDIUM, TINY, missed_by_priority, optimum_beside};
use super::*;
use crate::testing::season::touring_season;
use crate::testing::wider_oracle::brute_force;

/// `None` if an aircraft cannot get to its `ends_at`.
pub(super) fn best_plan(scenario: &Scenario) -> Option<Plan> {
    solve_network(
        &Network::new(scenario),
        &Options::default(),
        &Budget::default(),
    )
    .ok()
}

/// Also that a season is refused only if the brute force finds no plan either.
pub(super) fn assert_equals_brute_force(scenario: &Scenario, seed: u64) -> Option<Plan> {
    // With no plan that keeps to the stages, one that makes its margin good later may still be flown, unproven.
    let Some(plan) = best_plan(scenario).filter(|plan| plan.lower_bound().is_some()) else {
        let no_plan = (vec![u32::MAX], f64::INFINITY);
        assert_eq!(
            brute_force(scenario, no_plan.clone()),
            no_plan,
            "seed {seed}"
        );
        return None;
    };
    let (missed, fuel) = optimum_beside(&plan);
    if scenario.camps().next().is_some()
        && (missed_by_priority(&plan), plan.total_fuel().pounds()) < (missed.clone(), fuel)
    {
        // The brute force does not try every part load.
        assert!(
            plan.status() == Status::Optimal && plan.solver_faults.is_empty(),
            "seed {seed}"
        );
        return Some(plan);
    }
    assert_eq!(
        (missed_by_priority(&plan), plan.status()),
        (missed, Status::Optimal),
        "seed {seed}"
    );
    assert!(
        (plan.total_fuel().pounds() - fuel).abs() < 1.0,
        "seed {seed}: {fuel}, {:?}",
        plan.rank()
    );
    assert!(plan.solver_faults.is_empty(), "seed {seed}");
    Some(plan)
}

pub(super) fn assert_passes_check(plan: &Plan, seed: u64) {
    let flights = HandPlan {
        flights: plan.itineraries_in(&plan.scenario).unwrap(),
        is_ordered: true,
        has_borrowed_dates: false,
    };
    let hand = check(
        &Network::new(&plan.scenario),
        &flights,
        &Options::default(),
        &Budget::default().rounds(1),
    )
    .unwrap()
    .hand;
    assert!(hand.faults().is_empty(), "seed {seed}: {:?}", hand.faults());
    assert_eq!(hand.rank(), plan.rank(), "seed {seed}");
}

#[test]
fn a_small_tour_equals_brute_force() {
    let plans = (0..120).filter_map(|seed| {
        assert_equals_brute_force(&touring_season(seed, Size { visits: 3, ..TINY }), seed)
    });
    let with_moves = plans
        .filter(|plan| plan.in_order().any(Flight::is_move))
        .count();
    assert!(with_moves > 30, "{with_moves}");
}

#[test]
fn a_tour_passes_check_in_its_own_order() {
    for seed in 0..40 {
        if let Some(plan) = best_plan(&touring_season(seed, MEDIUM)) {
            assert_passes_check(&plan, seed);
        }
    }
}

#[test]
fn one_more_base_at_the_end_of_a_lone_aircrafts_list_never_does_harm() {
    let mut gains = 0;
    for seed in (0..80).step_by(2) {
        let scenario = touring_season(
            seed,
            Size {
                visits: 6,
                ..MEDIUM
            },
        );
        let Some(before) = best_plan(&scenario) else {
            continue;
        };
        let base = scenario.caches[seed as usize % scenario.caches.len()]
            .name
            .clone();
        let after =
            best_plan(&scenario.changing(|settings| settings.fleet[0].moves_to.push(Some(base))))
                .unwrap();
        assert!(
            !before.rank().is_clearly_before(after.rank()),
            "seed {seed}"
        );
        gains += usize::from(after.rank().is_clearly_before(before.rank()));
    }
    assert!(gains > 3, "{gains}");
}
