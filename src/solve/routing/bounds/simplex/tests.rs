//! The simplex against every vertex, before and after a branch's row.

use super::*;
use crate::solve::Budget;
use crate::testing::vertices::minimum;

#[test]
fn the_optimum_is_the_least_vertex_with_and_without_one_more_row() {
    let random = &mut fastrand::Rng::with_seed(1);
    let budget = Budget::default();
    let effort = &mut Effort::new(&budget);
    let (mut feasible, mut infeasible) = (0, 0);
    for case in 0..500 {
        let costs: Vec<f64> = (0..random.usize(1..=5))
            .map(|_| f64::from(random.u8(..10)))
            .collect();
        let count = random.usize(2..=5);
        // Small whole numbers make many ties, which is where a simplex goes wrong.
        let mut small = || f64::from(random.i8(-3..=2));
        let rows: Vec<(Vec<f64>, f64)> = (0..count)
            .map(|_| (costs.iter().map(|_| small()).collect(), small() + 0.5))
            .collect();
        let ((last, last_limit), first) = rows.split_last().unwrap();
        let mut programme = Programme::new(first.iter().map(|(_, limit)| *limit).collect());
        for (column, &cost) in costs.iter().enumerate() {
            let variable = Variable {
                sortie: column as u32,
                loading: 0,
            };
            programme.add(
                Some(variable),
                cost,
                first.iter().map(|(row, _)| row[column]).enumerate(),
                &[],
            );
        }
        for rows in [first, &rows] {
            let solved = programme.solve(f64::INFINITY, effort);
            let Some(least) = minimum(&costs, rows) else {
                assert_eq!(solved, Solved::CutOff, "case {case}");
                infeasible += 1;
                break;
            };
            assert!(
                solved == Solved::Optimal && (programme.objective - least).abs() < 1e-6,
                "case {case}"
            );
            feasible += usize::from(least > 0.0);
            programme =
                programme.with_row(|column| last[column], *last_limit, f64::INFINITY, effort);
        }
    }
    assert!(feasible > 200 && infeasible > 50, "{feasible} {infeasible}");
}

#[test]
fn rounding_error_in_the_inverse_cannot_put_a_column_in_the_basis_twice() {
    let budget = Budget::default();
    // One flight of cost 5 meets the first row. The second row's slack is basic, and costs nothing.
    let mut programme = Programme::new(vec![-1.0, 1.0]);
    let variable = Variable {
        sortie: 0,
        loading: 0,
    };
    programme.add(Some(variable), 5.0, [(0, -1.0)], &[]);
    programme.inverse[1] = -10.0 * SMALLEST_PIVOT;
    let solved = programme.solve(f64::INFINITY, &mut Effort::new(&budget));
    assert_eq!((solved, programme.basis), (Solved::Optimal, vec![2, 1]));
}
