//! The wider model, with every key mixed.

use super::*;
use crate::model::Site;
use crate::testing::season::{chain_season, wider_season};
use crate::testing::wider_oracle::{Optimum, brute_force};

pub(super) const TINY: Size = Size {
    visits: 4,
    caches: 2,
    candidates: 0,
};
pub(super) const MEDIUM: Size = Size {
    visits: 8,
    caches: 3,
    candidates: 0,
};

pub(super) fn missed_by_priority(plan: &Plan) -> Vec<u32> {
    let missed = |urgency: u32| {
        plan.unserved()
            .iter()
            .filter(|it| it.point.urgency() == urgency)
            .map(|it| it.visits)
            .sum()
    };
    plan.scenario
        .priorities()
        .into_iter()
        .map(|(urgency, _)| missed(urgency))
        .collect()
}

/// The brute force must find a plan as good as `plan` for itself, or else its answer is 100 lb too high.
pub(super) fn optimum_beside(plan: &Plan) -> Optimum {
    brute_force(
        &plan.scenario,
        (missed_by_priority(plan), plan.total_fuel().pounds() + 100.0),
    )
}

#[test]
fn the_plan_equals_brute_force_and_no_bound_passes_it() {
    let (mut shared, mut chained, mut short_of_hours, mut bounded) = (0, 0, 0, 0);
    for seed in 0..250 {
        let scenario = wider_season(seed, TINY);
        let plan = plan_by(&scenario, Method::Optimal);
        let (missed, fuel) = optimum_beside(&plan);
        assert_eq!(
            (missed_by_priority(&plan), plan.status()),
            (missed.clone(), Status::Optimal),
            "seed {seed}"
        );
        assert!(
            (plan.total_fuel().pounds() - fuel).abs() < 0.1,
            "seed {seed}: {fuel}, {:?}",
            plan.rank()
        );
        let hurried = solve_network(
            &Network::new(&scenario),
            &Options::default(),
            &Budget::default().rounds(2),
        )
        .unwrap();
        for (plan, bound) in [&plan, &hurried]
            .into_iter()
            .filter_map(|plan| Some((plan, plan.lower_bound()?)))
        {
            assert!(
                bound.pounds() <= fuel + 1e-3 && missed_by_priority(plan) == missed,
                "seed {seed}"
            );
            bounded += 1;
        }
        shared += plan
            .flights()
            .iter()
            .filter(|flight| flight.points().count() > 1)
            .count();
        chained += plan
            .stocking_flights()
            .iter()
            .filter(|it| it.draws().any(|(site, _)| !site.has_bulk_fuel()))
            .count();
        short_of_hours += plan
            .unserved()
            .iter()
            .filter(|it| matches!(&it.cause, Cause::Blocked(it) if !it.season_hours.is_empty()))
            .count();
    }
    assert!(
        shared > 50 && chained > 2 && short_of_hours > 20 && bounded > 400,
        "{shared} {chained} {short_of_hours} {bounded}"
    );
}

#[test]
fn six_visits_along_four_caches_equal_brute_force_and_the_searchs_own_bound_is_under_it() {
    let mut chained = 0;
    for seed in 1..8 {
        let scenario = chain_season(seed);
        let network = Network::new(&scenario);
        let budget = Budget::default();
        let outcome = PreparedProblem::new(&network, &Options::default(), &budget).solve(&budget);
        let plan = assemble(&network, &Options::default(), &outcome, &Budget::default());
        let (missed, fuel) = optimum_beside(&plan);
        assert!(outcome.bound.unwrap().cost.0 <= fuel + 1e-3, "seed {seed}");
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
        chained += plan
            .stocking_flights()
            .iter()
            .filter(|flight| flight.legs.len() > 2)
            .count();
    }
    assert!(chained > 0);
}

#[test]
fn both_searches_agree_on_the_papers_model() {
    for seed in 0..150 {
        let scenario = season(
            seed,
            Size {
                visits: 9,
                ..Size::SMALL
            },
        );
        let paper = plan_by(&scenario, Method::Optimal);
        // With no start, and no help from the paper's search.
        let routed = crate::solve::routing::RoutingProblem::new(&scenario).solve(
            &[],
            &|_| None,
            &Budget::default(),
        );
        let wider = Plan::of(&scenario, routed.flights, Keep::Nothing);
        assert_eq!(wider.status(), Status::Feasible, "seed {seed}");
        assert!(
            !paper.rank().is_clearly_before(wider.rank())
                && !wider.rank().is_clearly_before(paper.rank()),
            "seed {seed}"
        );
    }
}

#[test]
fn every_plan_passes_check_at_the_same_cost() {
    for seed in 0..80 {
        let scenario = wider_season(seed, MEDIUM);
        for method in Method::ALL
            .into_iter()
            .take(if scenario.home_aircraft().is_some() {
                4
            } else {
                1
            })
        {
            let (plan, options) = (plan_by(&scenario, method), Options::default());
            let whole = HandPlan {
                flights: plan.in_order().map(|it| it.itinerary.clone()).collect(),
                is_ordered: true,
                has_borrowed_dates: false,
            };
            for flights in [by_hand(&plan), whole] {
                let hand = check(
                    &Network::new(&scenario),
                    &flights,
                    &options,
                    &Budget::default().rounds(1),
                )
                .unwrap()
                .hand;
                assert!(
                    hand.faults().is_empty(),
                    "seed {seed}, {method:?}: {:?}",
                    hand.faults()
                );
                assert!(
                    !plan.rank().is_clearly_before(hand.rank()),
                    "seed {seed}: {method:?}"
                );
                assert!(
                    method != Method::Optimal || !hand.rank().is_clearly_before(plan.rank()),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn one_more_point_stop_or_aircraft_never_does_harm() {
    let changes: [fn(&mut crate::model::Settings); 4] = [
        |settings| settings.fleet[0].calls.points += 1,
        |settings| settings.fleet[0].calls.stops += 1,
        |settings| settings.fleet[0].calls.stocking_stops += 1,
        |settings| {
            settings.fleet.push(crate::model::Aircraft {
                name: "extra".into(),
                base: None,
                ..settings.fleet[0].clone()
            })
        },
    ];
    for seed in 0..60 {
        let scenario = wider_season(
            seed,
            Size {
                visits: 6,
                ..MEDIUM
            },
        );
        let before = plan_by(&scenario, Method::Optimal).rank();
        for change in changes {
            assert!(
                !before
                    .is_clearly_before(plan_by(&scenario.changing(change), Method::Optimal).rank()),
                "seed {seed}"
            );
        }
    }
}

/// The scenario with every obstacle to one visit lifted. Other visits to that point keep their payloads.
fn mended(scenario: &Scenario, point: &Site, found: &crate::flight::Obstacles) -> Option<Scenario> {
    let mut mended = scenario.changing(|settings| {
        let aircraft = &mut settings.fleet[found.aircraft];
        aircraft
            .lands_on
            .extend(found.cannot_land.then(|| point.surface().into()));
        aircraft.max_flight_hours = found
            .flight_hours
            .map(|hours| hours + 1e-6)
            .or(aircraft.max_flight_hours);
        aircraft.max_duty_hours = found
            .duty_hours
            .map(|hours| hours + 1e-6)
            .or(aircraft.max_duty_hours);
        for &(index, more) in &found.season_hours {
            settings.fleet[index]
                .season_hours
                .iter_mut()
                .for_each(|hours| *hours += more + 1e-3);
        }
    });
    for cache in &mut mended.caches {
        Arc::make_mut(cache).stock_drums += found
            .drums
            .iter()
            .filter(|it| it.0.name == cache.name)
            .map(|it| it.1)
            .sum::<u64>();
    }
    let whole = |mass: Mass| Some(Mass::from_pounds(mass.pounds().floor()));
    let lighter = Site {
        payload: whole(found.workable?.out),
        return_payload: whole(found.workable?.back),
        ..point.clone()
    };
    mended.points = scenario
        .points
        .iter()
        .map(|it| {
            if it.name == point.name {
                Arc::new(lighter.clone())
            } else {
                Arc::clone(it)
            }
        })
        .collect();
    Some(mended)
}

#[test]
fn the_fix_offered_for_a_visit_left_out_serves_one_more() {
    let (mut tried, mut with_several) = (0, 0);
    for scenario in
        (0..120).flat_map(|seed| [season(seed, Size::SMALL), wider_season(seed, Size::SMALL)])
    {
        let plan = plan_by(&scenario, Method::Optimal);
        for left_out in plan.unserved() {
            let Cause::Blocked(found) = &left_out.cause else {
                panic!("{left_out:?}")
            };
            let Some(mended) = mended(&scenario, &left_out.point, found) else {
                continue;
            };
            let after = plan_by(&mended, Method::Optimal).rank();
            assert!(
                (after.by_priority, after.unserved)
                    < (plan.rank().by_priority, plan.rank().unserved),
                "{left_out:?}"
            );
            (tried, with_several) = (
                tried + 1,
                with_several + usize::from(found.is_out_of_range() && !found.drums.is_empty()),
            );
        }
    }
    assert!(tried > 100 && with_several > 5, "{tried} {with_several}");
}
