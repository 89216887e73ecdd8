//! Plans each version of the season. A result is shown only if the season has not been edited since its work began.

use std::sync::Arc;
use std::time::Duration;

use super::draft::Season;
use super::state::{Part, Planned};
use super::wording::all_in_words;
use super::workspace::Workspace;
use super::{cannot_show, view};
use crate::error::Result;
use crate::export::{Edition, Subject};
use crate::plan::{Options, Plan, Status};
use crate::season;
use crate::solve::Budget;
use crate::study::Difference;

/// Rounds of search for the plans that are shown first, and the most time that each may take.
const SKETCHES: [(u64, Duration); 2] =
    [(1, Duration::from_millis(700)), (8, Duration::from_secs(2))];

impl Workspace {
    pub fn work(&self) {
        loop {
            let state = self.wait_until(|state| !state.is_planned() || state.has_new_kept);
            let version = state.version;
            let season = state.season.clone().filter(|_| !state.is_planned());
            let before = state
                .planned
                .as_ref()
                .map(|planned| Arc::clone(&planned.plan));
            let budget = Budget::default().interrupted_by(Arc::clone(&state.stop));
            drop(state);
            let done = match season {
                Some(season) => self.plan(&season, version, before, &budget),
                None => self.compare_kept(),
            };
            if let Err(error) = done {
                self.change(|state| {
                    state.failure = (state.version == version).then(|| all_in_words(error))
                });
            }
        }
    }

    /// Quick plans from the one `before`, and then the very search that `fuelcache plan` makes.
    fn plan(
        &self,
        Season { scenario, locks }: &Season,
        version: u64,
        before: Option<Arc<Plan>>,
        budget: &Budget,
    ) -> Result<()> {
        let solve = |options: &Options, budget: &Budget, best: Option<&Plan>| -> Result<Plan> {
            let mut plan = season::plan(scenario, locks, options, budget, scenario.reporter()?)?;
            // Borrowing leaves out what the locks cost.
            if let Some(better) =
                best.filter(|best| locks.is_empty() && best.rank().is_clearly_before(plan.rank()))
            {
                plan.borrow_from(better);
            }
            Ok(plan)
        };
        let usual = Options::default();
        let mut best: Option<Arc<Plan>> = None;
        for (rounds, time) in SKETCHES {
            let options = best
                .as_ref()
                .or(before.as_ref())
                .map_or(usual.clone(), |start| usual.clone().starting_from(start));
            let plan = best.insert(Arc::new(solve(
                &options,
                &budget.clone().rounds(rounds).within(time),
                best.as_deref(),
            )?));
            let is_final = budget.is_interrupted();
            if !self.show(plan, before.as_deref(), version, is_final)? || is_final {
                return Ok(());
            }
            if plan.status() == Status::Optimal {
                break;
            }
        }
        let plan = solve(
            &usual,
            &budget.clone().within(usual.time_limit),
            best.as_deref(),
        )?;
        let plan = if budget.is_interrupted() {
            plan
        } else {
            plan.with_nights_away_tried()
        };
        self.show(&Arc::new(plan), before.as_deref(), version, true)
            .map(drop)
    }

    /// False if the season has moved on.
    fn show(
        &self,
        plan: &Arc<Plan>,
        before: Option<&Plan>,
        version: u64,
        is_final: bool,
    ) -> Result<bool> {
        let Some(frame) = Some(self.lock())
            .filter(|state| state.version == version)
            .map(|state| state.frame.clone())
        else {
            return Ok(false);
        };
        let edition = Edition::for_page(Subject::Plan(plan), &self.templates)?;
        let (new_frame, ground) = edition
            .reframed(frame.as_ref())
            .map_err(cannot_show)?
            .unzip();
        let frame = new_frame
            .or(frame)
            .ok_or_else(|| cannot_show("it has no map"))?;
        // Visits that have been flown, added or deleted are neither gained nor lost.
        let visits = |plan: &Plan| {
            plan.scenario
                .points
                .iter()
                .map(|point| (point.name.clone(), point.visits))
                .collect::<Vec<_>>()
        };
        let before = before.filter(|before| {
            visits(before) == visits(plan)
                && before.scenario.log_entries().len() == plan.scenario.log_entries().len()
        });
        let no_search = Budget::default().within(Duration::ZERO);
        let change = before
            .map(|before| Difference::between(before, plan, &Options::default(), &no_search))
            .transpose()?;
        let mut view = edition.page(&frame, change.as_ref()).map_err(cannot_show)?;
        view["fingerprint"] = edition.fingerprint.as_str().into();
        Ok(self.change(|state| {
            if state.version != version {
                return false;
            }
            state.frame = Some(frame);
            if let Some(ground) = ground {
                state.show(Part::Ground, ground.into());
                state.show(Part::Areas, view::areas(state));
            }
            state.planned = Some(Planned {
                version,
                plan: Arc::clone(plan),
                fingerprint: edition.fingerprint.clone(),
                is_final,
            });
            state.show(Part::Plan, view);
            true
        }))
    }
}
