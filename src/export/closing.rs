//! Next year's season, from this one as it was flown.

use std::sync::Arc;

use jiff::ToSpan;

use super::{inputs, zip};
use crate::error::{Diagnostic, Result};
use crate::model::{LANDED, Scenario, Site};

/// A saved season with every site and its visits, and each cache with its closing stock and its empties. Its dates are a year later.
pub(crate) fn next_season(rest: &Scenario) -> Result<Vec<u8>> {
    let mut next = rest.as_it_opened().changing(|settings| {
        if let Some(window) = &mut settings.window {
            for date in [&mut window.start, &mut window.end] {
                *date = date.saturating_add(1.year());
            }
        }
    });
    let has_use =
        |site: &&Arc<Site>| !site.name.ends_with(LANDED) || site.stock_drums + site.empty_drums > 0;
    next.caches = rest.fuel_sites().filter(has_use).cloned().collect();
    next.closed.clear();
    let files = inputs::scenario_files(&next, "scenario.toml", "sites.csv");
    let zipped = files.and_then(|files| zip(&files));
    zipped
        .map_err(|cause| Diagnostic::new(format!("the next season cannot be made: {cause}")).into())
}
