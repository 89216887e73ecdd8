//! Everything that a plan is made from.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;

use super::{
    Aircraft, Attachments, Call, CallLimits, Cargo, Depot, Log, Payloads, Role, Settings, Site,
    name_key, name_order,
};
use crate::error::{Diagnostic, Error, choose_from, quoted};
use crate::units::{Distance, Mass, counted};

/// The stated limit on visits in one season.
pub(crate) const MOST_VISITS: u64 = 5000;
/// The stated limit on caches and stations in use at once.
pub(crate) const MOST_CACHES: usize = 100;

/// A fleet, a home, research points and caches. Cloning one is cheap.
///
/// Sites are kept in name order, so the order of rows in a file never changes a result.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(crate) settings: Arc<Settings>,
    pub(crate) home: Arc<Site>,
    pub(crate) points: Arc<[Arc<Site>]>,
    /// The caches, stations and candidates that a plan may use.
    pub(crate) caches: Vec<Arc<Site>>,
    /// Those that it may not: they are only drawn.
    pub(crate) closed: Vec<Arc<Site>>,
    /// Where this is the rest of a season: what has happened before it.
    pub(crate) log: Option<Arc<Log>>,
    /// The first day that can still be flown, where that is not the season's start.
    pub(crate) today: Option<Date>,
    pub(crate) attachments: Attachments,
    /// The files that it was read from.
    pub(crate) sources: Arc<[PathBuf]>,
    pub(crate) warnings: Arc<[Diagnostic]>,
}

impl Scenario {
    /// `others` must have distinct names and hold no second home.
    pub(crate) fn new(settings: Settings, home: Site, others: Vec<Site>) -> Self {
        let mut others: Vec<Arc<Site>> = others.into_iter().map(Arc::new).collect();
        sort(&mut others);
        let having = |roles: &[Role]| -> Vec<Arc<Site>> {
            others
                .iter()
                .filter(|site| roles.contains(&site.role))
                .cloned()
                .collect()
        };
        Self {
            settings: Arc::new(settings),
            home: Arc::new(home),
            points: having(&[Role::Research]).into(),
            caches: having(&[Role::Cache, Role::Station]),
            closed: having(&[Role::Candidate]),
            log: None,
            today: None,
            attachments: Attachments::default(),
            sources: Arc::default(),
            warnings: Arc::default(),
        }
    }

    /// The scenario's title.
    pub fn name(&self) -> &str {
        &self.settings.name
    }

    /// Every site: home, the caches in use, those not in use, then the research points.
    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        let others = self
            .caches
            .iter()
            .chain(&self.closed)
            .chain(self.points.iter());
        std::iter::once(&self.home).chain(others).map(Arc::as_ref)
    }

    /// What looked odd in the files, such as a skipped row or a likely typo. Show these to the user.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(Diagnostic::to_string)
    }

    /// The same scenario with the named candidate in use.
    ///
    /// # Errors
    /// If no cache, station or candidate has that name.
    pub fn with(&self, name: &str) -> Result<Self, Error> {
        let wanted = self.fuel_site(name)?;
        Ok(self.opening(|site, open| open || site.name == wanted.name))
    }

    /// The same scenario with the named cache or station out of use.
    ///
    /// # Errors
    /// If no cache, station or candidate has that name.
    pub fn without(&self, name: &str) -> Result<Self, Error> {
        let unwanted = self.fuel_site(name)?;
        Ok(self.opening(|site, open| open && site.name != unwanted.name))
    }

    /// The same scenario with every candidate in use.
    #[must_use]
    pub fn with_candidates(&self) -> Self {
        self.opening(|site, open| open || site.role == Role::Candidate)
    }

    /// The same sites, in use where `choose(site, in use now)` says so.
    pub(crate) fn opening(&self, choose: impl Fn(&Site, bool) -> bool) -> Self {
        let all = self
            .caches
            .iter()
            .map(|site| (site, true))
            .chain(self.closed.iter().map(|site| (site, false)));
        let (mut caches, mut closed) = (Vec::new(), Vec::new());
        for (site, open) in all {
            if choose(site, open) {
                &mut caches
            } else {
                &mut closed
            }
            .push(Arc::clone(site));
        }
        sort(&mut caches);
        sort(&mut closed);
        Self {
            caches,
            closed,
            ..self.clone()
        }
    }

    /// The same sites, all in use. A flight that was flown may have called at a cache that is now out of use.
    pub(crate) fn with_every_cache(&self) -> Self {
        self.opening(|_, _| true)
    }

    /// Whether a plan may refuel at `site`.
    pub(crate) fn is_open(&self, site: &Site) -> bool {
        self.caches.iter().any(|cache| **cache == *site)
    }

    pub(crate) fn fuel_sites(&self) -> impl Iterator<Item = &Arc<Site>> + Clone {
        self.caches.iter().chain(&self.closed)
    }

    fn fuel_site(&self, name: &str) -> Result<&Site, Diagnostic> {
        let key = name_key(name);
        self.fuel_sites()
            .find(|site| name_key(&site.name) == key)
            .map(Arc::as_ref)
            .ok_or_else(|| {
                Diagnostic::new(format!(
                    "no cache, station or candidate is called {}",
                    quoted(name)
                ))
                .fix(choose_from(
                    name,
                    self.fuel_sites().map(|site| site.name.as_str()),
                ))
            })
    }

    pub(crate) fn cache_called(&self, name: &str) -> Option<usize> {
        self.caches
            .binary_search_by(|cache| name_order(&cache.name, name))
            .ok()
    }

    /// The index of `site`, if it is in use and keeps its fuel in drums.
    pub(crate) fn drum_cache(&self, site: &Site) -> Option<usize> {
        self.cache_called(&site.name)
            .filter(|_| !site.has_bulk_fuel())
    }

    pub(crate) fn point_called(&self, name: &str) -> Option<usize> {
        self.points
            .binary_search_by(|point| name_order(&point.name, name))
            .ok()
    }

    pub(crate) fn depot(&self, depot: Depot) -> &Arc<Site> {
        depot.map_or(&self.home, |cache| &self.caches[cache])
    }

    pub(crate) fn site_of(&self, call: Call) -> &Arc<Site> {
        match call {
            Call::Point(point) | Call::Cargo(Cargo { camp: point, .. }) => &self.points[point],
            Call::Refuel(depot) => self.depot(depot),
            Call::Deliver { cache, .. } => &self.caches[cache],
        }
    }

    pub(crate) fn aircraft(&self, index: usize) -> &Aircraft {
        &self.settings.fleet[index]
    }

    pub(crate) fn aircraft_called(&self, name: &str) -> Option<usize> {
        self.settings
            .fleet
            .iter()
            .position(|aircraft| aircraft.name == name)
    }

    /// `None` if the aircraft's base is out of use, which grounds it.
    pub(crate) fn base(&self, aircraft: usize) -> Option<Depot> {
        self.depot_called(&self.aircraft(aircraft).base)
    }

    /// Each aircraft that can fly, with its index and base.
    pub(crate) fn fleet(&self) -> impl Iterator<Item = (usize, &Aircraft, Depot)> + Clone {
        self.settings
            .fleet
            .iter()
            .enumerate()
            .filter_map(|(index, aircraft)| Some((index, aircraft, self.base(index)?)))
    }

    /// The first aircraft that is based at home, which flies the paper's flights.
    pub(crate) fn home_aircraft(&self) -> Option<usize> {
        self.settings
            .fleet
            .iter()
            .position(|aircraft| aircraft.base.is_none())
    }

    /// Whether the paper's flights are all that it allows, and nothing but the caches ties them together.
    pub(crate) fn is_paper_model(&self) -> bool {
        let is_plain = |it: &Aircraft| {
            it.base.is_none() && it.calls == CallLimits::default() && it.season_hours.is_none()
        };
        matches!(&self.settings.fleet[..], [only] if is_plain(only))
            && self.caches.iter().all(|it| it.open_drum == Mass::ZERO)
            && self.suits_papers_flights()
    }

    /// Whether day trips from home could be the whole of a plan.
    pub(crate) fn suits_papers_flights(&self) -> bool {
        !self.has_moves()
            && !self.is_dated()
            && self
                .points
                .iter()
                .all(|point| self.supply_base(point).is_none())
    }

    /// Whether some aircraft says how long a day is, so that flights can be packed into days.
    pub(crate) fn has_days(&self) -> bool {
        self.settings
            .fleet
            .iter()
            .any(|aircraft| aircraft.max_duty_hours.is_some())
    }

    /// The same sites, with `change` made to the rest.
    pub(crate) fn changing(&self, change: impl FnOnce(&mut Settings)) -> Self {
        let mut scenario = self.clone();
        change(Arc::make_mut(&mut scenario.settings));
        scenario
    }

    pub(crate) fn without_points(&self) -> Self {
        Self {
            points: Arc::default(),
            ..self.clone()
        }
    }

    pub(crate) fn distance_from_home(&self, site: &Site) -> Distance {
        self.home.position.distance_to(site.position)
    }

    /// The fuel at a cache when the season opens.
    pub(crate) fn stock(&self, cache: &Site) -> Mass {
        self.settings.drum.fuel * cache.stock_drums + cache.open_drum
    }

    /// The same, with its deliveries, and with the fuel in the tanks of the aircraft that a log has left there. The evaluator gives that only to its own aircraft.
    pub(crate) fn stock_with_tanks(&self, cache: &Site) -> Mass {
        let there = self
            .settings
            .fleet
            .iter()
            .filter(|aircraft| aircraft.base.as_ref() == Some(&cache.name));
        self.stock(cache)
            + self.settings.drum.fuel * self.drums_due_at(cache)
            + there.map(|aircraft| aircraft.on_board).sum()
    }

    /// Each priority that some point has, first first, and the visits that it wants.
    pub(crate) fn priorities(&self) -> Vec<(u32, u64)> {
        let mut visits = std::collections::BTreeMap::new();
        self.points.iter().for_each(|point| {
            *visits.entry(point.urgency()).or_default() += u64::from(point.visits)
        });
        visits.into_iter().collect()
    }

    pub(crate) fn payloads(&self, point: &Site) -> Payloads {
        let out = point.payload.unwrap_or(self.settings.payload);
        Payloads {
            out,
            back: point.return_payload.unwrap_or(out),
        }
    }

    pub(crate) fn visits(&self) -> u64 {
        self.points
            .iter()
            .map(|point| u64::from(point.visits))
            .sum()
    }

    /// `Rank` holds the visits left out of every priority in one number, which can overflow.
    pub(crate) fn unrankable_priorities(&self) -> Option<Diagnostic> {
        let priorities = self.priorities();
        let ranks = priorities.iter().try_fold(1_u128, |all, (_, visits)| {
            all.checked_mul(u128::from(visits + 1))
        });
        ranks.is_none().then(|| {
            Diagnostic::new(format!(
                "{} different priorities are too many to rank",
                priorities.len()
            ))
            .fix("use at most 12, like 1, 2 and 3")
        })
    }

    /// Refuses a season past the stated limits, before any work is spent on it.
    pub(crate) fn check_size(&self) -> Result<(), Error> {
        if let Some(fault) = self.unrankable_priorities() {
            return Err(fault.into());
        }
        if self.visits() <= MOST_VISITS && self.caches.len() <= MOST_CACHES {
            return Ok(());
        }
        let fault = Diagnostic::new(format!(
            "the scenario has {} and {} in use; the limit is {} and {}",
            counted(self.visits(), "visit"),
            counted(self.caches.len(), "cache"),
            counted(MOST_VISITS, "visit"),
            counted(MOST_CACHES, "cache"),
        ))
        .fix("plan the season region by region, or filter the site list");
        Err(self
            .sources
            .iter()
            .fold(fault, |fault, file| fault.in_file(file))
            .into())
    }
}

fn sort(sites: &mut [Arc<Site>]) {
    sites.sort_by(|a, b| name_order(&a.name, &b.name));
}
