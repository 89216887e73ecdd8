//! Where there are too many stops to try them all: a few that lie along the way.

use super::{Prices, ProblemData};

/// With more stops than this, the way is cut into stretches, and each gives two of them.
const MOST_STOPS: usize = 14;
const STRETCHES: usize = 6;

/// For a flight between two places: in each stretch, the stop that is the least detour, and the cheapest for its detour.
pub(crate) fn stops_on_the_way(
    data: &ProblemData,
    stops: &[usize],
    [from, to]: [usize; 2],
    prices: &Prices,
) -> Vec<usize> {
    if stops.len() <= MOST_STOPS {
        return stops.to_vec();
    }
    let direct = data.miles(from, to);
    let mut best = [[(f64::INFINITY, None); 2]; STRETCHES];
    for &stop in stops {
        let place = data.place_of_depot(stop);
        let [before, after] = [from, to].map(|end| data.miles(end, place));
        let share = before / (before + after).max(f64::MIN_POSITIVE);
        let stretch = ((share * STRETCHES as f64) as usize).min(STRETCHES - 1);
        // About a stretch's worth of fuel is taken at a stop.
        let miles_drawn = direct / STRETCHES as f64;
        let scores = [
            before + after,
            before + after + miles_drawn * prices.depots[stop],
        ];
        for (least, score) in best[stretch].iter_mut().zip(scores) {
            if score < least.0 {
                *least = (score, Some(stop));
            }
        }
    }
    let mut chosen: Vec<usize> = best
        .into_iter()
        .flatten()
        .filter_map(|(_, stop)| stop)
        .collect();
    chosen.sort_unstable();
    chosen.dedup();
    chosen
}
