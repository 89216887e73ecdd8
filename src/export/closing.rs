//! Next year's season, from this one as it was flown.

use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;

use super::{inputs, zip};
use crate::error::{Diagnostic, Result};
use crate::model::{DateRange, LANDED, Scenario, Site};

/// A saved season with every site and its visits, and each cache with its closing stock and its empties. Its dates are a year later, and it has no deliveries.
pub(crate) fn next_season(rest: &Scenario) -> Result<Vec<u8>> {
    let next_year = |date: &mut Date| *date = date.saturating_add(1.year());
    let next_years = |range: &mut DateRange| {
        [&mut range.from, &mut range.until]
            .into_iter()
            .flatten()
            .for_each(next_year)
    };
    let mut next = rest.as_it_opened().changing(|settings| {
        if let Some(window) = &mut settings.window {
            [&mut window.start, &mut window.end]
                .into_iter()
                .for_each(next_year);
        }
        settings
            .fleet
            .iter_mut()
            .for_each(|aircraft| next_years(&mut aircraft.hire));
        // Nobody has promised next year's drums.
        settings.deliveries.clear();
    });
    let has_use =
        |site: &&Arc<Site>| !site.name.ends_with(LANDED) || site.stock_drums + site.empty_drums > 0;
    next.caches = rest.fuel_sites().filter(has_use).cloned().collect();
    next.closed.clear();
    let next = next.changing_sites(|site| next_years(&mut site.dates.open));
    let files = inputs::scenario_files(&next, "scenario.toml", "sites.csv");
    let zipped = files.and_then(|files| zip(&files));
    zipped
        .map_err(|cause| Diagnostic::new(format!("the next season cannot be made: {cause}")).into())
}
