//! A scenario with its attachments: the log, the locks and the areas. The library, the commands and the page all plan through here.

use std::path::Path;

use crate::error::{Diagnostic, Error, Result, grouped_warnings};
use crate::export::Reporter;
use crate::flight::Network;
use crate::geodesy::Region;
use crate::input::{self, Extras, Purpose, read_area, read_flights, read_log};
use crate::model::{HeldFile, Itinerary, Scenario};
use crate::plan::{Options, Plan, Scope, rest_of_season, solve_around, solve_network};
use crate::solve::Budget;
use crate::study::Limits;

impl Scenario {
    /// Reads a `.toml` scenario and the site lists that it names, or a `.zip` that is a saved season or a field pack.
    /// Of a season that has a log, it is the part that is still to be flown.
    ///
    /// Any other file is read as a site list, and planned with an example Twin Otter.
    ///
    /// # Errors
    /// With every fault found, each with its file, place and fix.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut scenario = input::load(path.as_ref(), &Extras::default(), &mut Vec::new())?;
        let reporter = scenario.reporter()?;
        scenario.follow_log(reporter)?;
        Ok(scenario)
    }

    /// In its own units.
    pub(crate) fn reporter(&self) -> Result<Reporter> {
        Ok(Reporter::new(self.settings.units, &self.settings)?)
    }

    pub(crate) fn add_warnings(&mut self, warnings: Vec<Diagnostic>) {
        self.warnings = self
            .warnings
            .iter()
            .cloned()
            .chain(grouped_warnings(warnings))
            .collect();
    }

    /// Becomes what is left to plan after its attached log.
    pub(crate) fn follow_log(&mut self, reporter: Reporter) -> Result<()> {
        let files = std::mem::take(&mut self.attachments.log);
        if files.is_empty() {
            return Ok(());
        }
        let mut warnings = Vec::new();
        let (rest, doubts) = rest_of_season(self, read_log(&files, self, &mut warnings)?);
        warnings.extend(doubts.iter().map(|doubt| reporter.doubt(doubt)));
        *self = rest;
        self.add_warnings(warnings);
        Ok(())
    }

    pub(crate) fn read_locks(&mut self) -> Result<Vec<Itinerary>> {
        let Some(file) = &self.attachments.locks else {
            return Ok(Vec::new());
        };
        let mut warnings = Vec::new();
        let locks = read_flights(file, self, Purpose::Lock, &mut warnings)?.flights;
        self.add_warnings(warnings);
        Ok(locks)
    }

    /// Where its attached areas let a new cache go.
    pub(crate) fn read_limits(&mut self) -> Result<Limits> {
        let mut warnings = Vec::new();
        let mut region = |files: &[HeldFile]| -> Result<Region> {
            let (regions, said): (Vec<_>, Vec<_>) =
                files.iter().map(read_area).collect::<Result<_>>()?;
            warnings.extend(said.concat());
            Ok(regions.into_iter().collect())
        };
        let limits = Limits {
            within: region(&self.attachments.within)?,
            avoid: region(&self.attachments.avoid)?,
        };
        self.add_warnings(warnings);
        Ok(limits)
    }
}

/// Plans a season: as many visits as can be served, for the least fuel. A saved season's locked flights are kept.
///
/// A point out of reach is not an error: see [`Plan::unserved`].
///
/// # Errors
/// If the scenario has over 5,000 visits, or over 100 caches in use; if an aircraft cannot get to its `ends_at`; if no
/// plan can keep its locked flights; or if one of the paper's methods is asked for, and day trips from home cannot make the plan.
pub fn solve(scenario: &Scenario, options: &Options) -> Result<Plan, Error> {
    let budget = Budget::default().within(options.time_limit);
    scenario.check_size()?;
    let mut scenario = scenario.clone();
    let locks = scenario.read_locks()?;
    Ok(
        plan(&scenario, &locks, options, &budget, scenario.reporter()?)?
            .with_nights_away_tried(&budget),
    )
}

pub(crate) fn plan(
    scenario: &Scenario,
    locks: &[Itinerary],
    options: &Options,
    budget: &Budget,
    reporter: Reporter,
) -> Result<Plan> {
    let network = Network::new(scenario);
    let Some(file) = &scenario.attachments.locks else {
        return solve_network(&network, options, budget);
    };
    Scope::checked(scenario, options.two_caches())?;
    solve_around(&network, locks, options, budget).map_err(|faults| {
        faults
            .iter()
            .map(|fault| reporter.broken_lock(fault).in_file(&file.path))
            .collect()
    })
}
