//! The weather: each working day is flyable or not, and more often like the day before where it comes in spells.

use jiff::civil::Date;

use crate::model::Window;

/// A chance this small changes no figure that is shown.
const NEGLIGIBLE: f64 = 1e-15;

impl Window {
    /// That a working day is flyable, given whether the last one was. `None` for the first.
    pub(super) fn chance_of_flying(&self, last_was_flyable: Option<bool>) -> f64 {
        let (share, persistence) = (self.flyable, self.persistence);
        match last_was_flyable {
            None => share,
            Some(true) => share + persistence * (1.0 - share),
            Some(false) => share * (1.0 - persistence),
        }
    }

    /// Each working day, with the chance that `wanted` flyable days have come by the end of it.
    pub(in crate::plan) fn chances_of_having(
        &self,
        wanted: usize,
    ) -> impl Iterator<Item = (Date, f64)> {
        // For each count of flyable days so far, its chance after a lost day and after a flyable one.
        let mut chances = vec![[0.0; 2]; wanted + 1];
        chances[0][0] = 1.0;
        let (mut fewest, mut most) = (0, 0);
        self.working_days().enumerate().map(move |(number, date)| {
            let flyable =
                [false, true].map(|last| self.chance_of_flying(Some(last).filter(|_| number > 0)));
            for count in (fewest..wanted.min(most + 1)).rev() {
                let [after_lost, after_flyable] = chances[count];
                let gained = after_lost * flyable[0] + after_flyable * flyable[1];
                chances[count] = [after_lost + after_flyable - gained, 0.0];
                chances[count + 1][1] += gained;
            }
            let is_negligible = |count: usize| chances[count][0] + chances[count][1] < NEGLIGIBLE;
            most += usize::from(most < wanted && !is_negligible(most + 1));
            while fewest < most && is_negligible(fewest) {
                fewest += 1;
            }
            (date, f64::min(chances[wanted][0] + chances[wanted][1], 1.0))
        })
    }
}
