//! Plans that the planner keeps, each compared with the first.

use std::sync::Arc;
use std::time::Duration;

use super::cannot_show;
use super::draft::{CALLS, Draft, flight_row};
use super::state::Part;
use super::workspace::Workspace;
use crate::error::{Diagnostic, Result};
use crate::export::{Edition, Subject, TextRow, rows_as_csv};
use crate::flight::Network;
use crate::input::{Purpose, read_flights};
use crate::model::HeldFile;
use crate::plan::{Options, Plan, fly_again};
use crate::solve::Budget;
use crate::study::Difference;

pub(super) const MOST_KEPT: usize = 12;
const LONGEST_NAME: usize = 60;
/// For the plans behind "on the visits that both serve".
const VERDICT_TIME: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub(super) struct Kept {
    pub name: String,
    pub draft: Draft,
    /// A CSV file. A later search might find another plan, so a saved season holds the flights themselves.
    pub flights: Arc<[u8]>,
    /// `None` where it comes from a saved season.
    pub plan: Option<Arc<Plan>>,
}

impl Kept {
    fn plan(&self) -> Result<Arc<Plan>> {
        if let Some(plan) = &self.plan {
            return Ok(Arc::clone(plan));
        }
        let scenario = self.draft.season()?.scenario;
        let flights = read_flights(
            &HeldFile::new("", Arc::clone(&self.flights)),
            &scenario,
            Purpose::Check,
            &mut Vec::new(),
        )?
        .flights;
        Ok(Arc::new(fly_again(&Network::new(&scenario), flights)))
    }
}

impl Workspace {
    pub fn keep(&self, name: &str) -> Result<()> {
        let (draft, plan) = self.planned()?;
        let rows = plan.in_order().map(|flight| {
            let mut row = flight_row(&plan, flight);
            row.insert("Flight".into(), flight.number().to_string());
            row
        });
        let flights = rows_as_csv(&["Flight", CALLS], &rows.collect::<Vec<TextRow>>())?.into();
        self.change(|state| {
            let name = match name.trim() {
                "" => format!("Plan {}", state.kept.len() + 1),
                name => name.chars().take(LONGEST_NAME).collect(),
            };
            if state.kept.len() >= MOST_KEPT || state.kept.iter().any(|kept| kept.name == name) {
                let fault = Diagnostic::new(format!(
                    "each kept plan needs a name of its own, and {MOST_KEPT} can be kept"
                ));
                return Err(fault.fix("give another name, or discard one").into());
            }
            state.kept.push(Kept {
                name,
                draft,
                flights,
                plan: Some(plan),
            });
            state.has_new_kept = true;
            state.edits += 1;
            Ok(())
        })
    }

    pub(super) fn compare_kept(&self) -> Result<()> {
        let kept = self.change(|state| {
            state.has_new_kept = false;
            state.kept.clone()
        });
        let plans: Vec<Arc<Plan>> = kept.iter().map(Kept::plan).collect::<Result<_>>()?;
        let mut views = Vec::new();
        for (index, plan) in plans.iter().enumerate() {
            let budget = Budget::default().within(VERDICT_TIME);
            let difference = (index > 0)
                .then(|| Difference::between(&plans[0], plan, &Options::default(), &budget))
                .transpose()?;
            let first = difference
                .as_ref()
                .map(|difference| (kept[0].name.as_str(), &*plans[0], difference));
            let edition = Edition::for_page(Subject::Plan(plan), &self.templates)?;
            views.push(
                edition
                    .kept(&kept[index].name, &format!("ground-{index}"), first)
                    .map_err(cannot_show)?,
            );
        }
        let views = views.into();
        self.change(|state| {
            if !state.has_new_kept {
                state.show(Part::Kept, views);
            }
        });
        Ok(())
    }
}
