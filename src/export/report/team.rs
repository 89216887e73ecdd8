//! The part of a plan that concerns one team.

use std::collections::{BTreeSet, HashSet};

use crate::error::{Diagnostic, in_prose, quoted};
use crate::model::{Scenario, Site, name_key};
use crate::plan::{Caution, CautionKind, Flight, Plan, Revision};

#[derive(Clone, Debug)]
pub(crate) struct Team {
    pub name: String,
    /// The numbers of its flights.
    flights: HashSet<usize>,
    /// Its own sites, and every place that those flights land at.
    sites: HashSet<String>,
}

impl Team {
    /// In order. A team whose work is done is still one.
    pub fn names(scenario: &Scenario) -> Vec<String> {
        let points = scenario.as_it_opened().points.iter();
        let names: BTreeSet<&String> = points
            .map(|point| &point.team)
            .filter(|team| !team.is_empty())
            .collect();
        names.into_iter().cloned().collect()
    }

    /// Its name as the site list spells it.
    pub fn name_in(scenario: &Scenario, wanted: &str) -> Result<String, Diagnostic> {
        let names = Self::names(scenario);
        names
            .iter()
            .find(|name| name_key(name) == name_key(wanted))
            .cloned()
            .ok_or_else(|| {
                Diagnostic::new(format!("no team is called {}", quoted(wanted))).fix(
                    match names.is_empty() {
                        true => "name each site's team in a column headed team".into(),
                        false => format!(
                            "the teams are {}",
                            in_prose(names.iter().map(|name| quoted(name)), usize::MAX)
                        ),
                    },
                )
            })
    }

    pub fn of(plan: &Plan, wanted: &str) -> Result<Self, Diagnostic> {
        let name = Self::name_in(&plan.scenario, wanted)?;
        let flights = plan
            .in_order()
            .filter(|flight| flight.team() == Some(&name));
        let own = plan
            .scenario
            .as_it_opened()
            .points
            .iter()
            .filter(|point| point.team == name);
        let sites = flights
            .clone()
            .flat_map(Flight::waypoints)
            .chain(own.map(AsRef::as_ref));
        Ok(Self {
            sites: sites.map(|site: &Site| site.name.clone()).collect(),
            flights: flights.map(Flight::number).collect(),
            name,
        })
    }

    pub fn has_flight(&self, number: usize) -> bool {
        self.flights.contains(&number)
    }

    pub fn has_site(&self, name: &str) -> bool {
        self.sites.contains(name)
    }

    /// `None` if it does not bear on the team.
    pub(super) fn part_of(&self, caution: &Caution) -> Option<Caution> {
        match (&caution.kind, caution.flight) {
            (CautionKind::LittleHeadwind(numbers), _) => {
                let own: Vec<usize> = numbers
                    .iter()
                    .copied()
                    .filter(|&number| self.has_flight(number))
                    .collect();
                (!own.is_empty()).then(|| Caution {
                    kind: CautionKind::LittleHeadwind(own),
                    ..caution.clone()
                })
            }
            (_, Some(number)) => self.has_flight(number).then(|| caution.clone()),
            (_, None) => self.has_site(&caution.site.name).then(|| caution.clone()),
        }
    }

    pub(super) fn has_revision(&self, plan: &Plan, revision: &Revision) -> bool {
        match revision {
            Revision::New(flight) | Revision::Moved(flight) | Revision::Altered(_, flight) => {
                self.has_flight(flight.number)
            }
            Revision::Dropped(booking) => {
                let opening = plan.scenario.as_it_opened();
                booking
                    .itinerary
                    .calls
                    .iter()
                    .any(|&call| opening.site_of(call).team == self.name)
            }
        }
    }
}
