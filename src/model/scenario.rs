//! Everything that a plan is made from.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Aircraft, Drum, Payloads, Role, Site, name_key, name_order};
use crate::error::{Diagnostic, Error, choose_from, quoted};
use crate::units::{Margin, Mass, counted};

/// The stated limit on visits in one season.
pub(crate) const MOST_VISITS: u64 = 5000;
/// The stated limit on caches and stations in use at once.
pub(crate) const MOST_CACHES: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HourlyCost {
    pub amount: f64,
    pub currency: String,
}

/// One visit of a plan made by hand, as indices of a scenario's points and caches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HandFlight {
    pub point: usize,
    pub outbound: Option<usize>,
    pub inbound: Option<usize>,
}

/// The part of a scenario that is not a site.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub name: String,
    pub aircraft: Aircraft,
    pub drum: Drum,
    /// For a point that names none of its own.
    pub payload: Mass,
    pub cache_margin: Margin,
    pub hourly_cost: Option<HourlyCost>,
    /// No aircraft was given, so the built-in one stands in, and every output must say so.
    pub example_aircraft: bool,
}

/// An aircraft, a home, research points and caches. Cloning one is cheap.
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
            others.iter().filter(|site| roles.contains(&site.role)).cloned().collect()
        };
        Self {
            settings: Arc::new(settings),
            home: Arc::new(home),
            points: having(&[Role::Research]).into(),
            caches: having(&[Role::Cache, Role::Station]),
            closed: having(&[Role::Candidate]),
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
        let others = self.caches.iter().chain(&self.closed).chain(self.points.iter());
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
        let all = self.caches.iter().map(|site| (site, true)).chain(self.closed.iter().map(|site| (site, false)));
        let (mut caches, mut closed) = (Vec::new(), Vec::new());
        for (site, open) in all {
            if choose(site, open) { &mut caches } else { &mut closed }.push(Arc::clone(site));
        }
        sort(&mut caches);
        sort(&mut closed);
        Self { caches, closed, ..self.clone() }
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
        self.fuel_sites().find(|site| name_key(&site.name) == key).map(Arc::as_ref).ok_or_else(|| {
            Diagnostic::new(format!("no cache, station or candidate is called {}", quoted(name)))
                .fix(choose_from(name, self.fuel_sites().map(|site| site.name.as_str())))
        })
    }

    pub(crate) fn aircraft(&self) -> &Aircraft {
        &self.settings.aircraft
    }

    pub(crate) fn payloads(&self, point: &Site) -> Payloads {
        let out = point.payload.unwrap_or(self.settings.payload);
        Payloads { out, back: point.return_payload.unwrap_or(out) }
    }

    pub(crate) fn visits(&self) -> u64 {
        self.points.iter().map(|point| u64::from(point.visits)).sum()
    }

    /// Refuses a season past the stated limits, before any work is spent on it.
    pub(crate) fn check_size(&self) -> Result<(), Error> {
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
        Err(self.sources.iter().fold(fault, |fault, file| fault.in_file(file)).into())
    }
}

fn sort(sites: &mut [Arc<Site>]) {
    sites.sort_by(|a, b| name_order(&a.name, &b.name));
}
