//! The optimum of a small linear programme, by trying every vertex. It shares nothing with either simplex.

/// The least of `costs` times x, over x from zero up with each of `rows` times x at most its limit.
///
/// `None` if there is no such x. The least must be finite.
pub fn minimum(costs: &[f64], rows: &[(Vec<f64>, f64)]) -> Option<f64> {
    let size = costs.len();
    let not_negative = (0..size).map(|variable| {
        (
            (0..size)
                .map(|other| -f64::from(other == variable))
                .collect(),
            0.0,
        )
    });
    let all: Vec<(Vec<f64>, f64)> = rows.iter().cloned().chain(not_negative).collect();
    let dot = |row: &[f64], x: &[f64]| row.iter().zip(x).map(|(a, b)| a * b).sum::<f64>();
    let choices = (0_u32..1 << all.len()).filter(|set| set.count_ones() as usize == size);
    let vertices = choices.filter_map(|set| {
        let tight = all
            .iter()
            .enumerate()
            .filter(|(index, _)| set >> index & 1 == 1);
        intersection(
            tight
                .map(|(_, (row, limit))| [&row[..], &[*limit]].concat())
                .collect(),
        )
    });
    let feasible = vertices.filter(|x| all.iter().all(|(row, limit)| dot(row, x) <= limit + 1e-7));
    feasible.map(|x| dot(costs, &x)).reduce(f64::min)
}

/// Solves equations, each with its right-hand side last, by Gauss-Jordan elimination.
fn intersection(mut equations: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let size = equations.len();
    for column in 0..size {
        let largest = (column..size).max_by(|&a, &b| {
            equations[a][column]
                .abs()
                .total_cmp(&equations[b][column].abs())
        })?;
        equations.swap(column, largest);
        let pivot = equations[column].clone();
        if pivot[column].abs() < 1e-9 {
            return None;
        }
        for (_, equation) in equations
            .iter_mut()
            .enumerate()
            .filter(|&(row, _)| row != column)
        {
            let factor = equation[column] / pivot[column];
            for (entry, own) in equation.iter_mut().zip(&pivot) {
                *entry -= factor * own;
            }
        }
    }
    Some(
        (0..size)
            .map(|row| equations[row][size] / equations[row][row])
            .collect(),
    )
}
