//! The work that takes time: planning each version, comparing the kept plans, and looking for a site.
//!
//! A result is shown only if the season has not been edited since its work began.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use serde_json::json;

use super::workspace::{Ground, Kept, PageState, Shown, Workspace};
use crate::error::{Diagnostic, Result};
use crate::export::{Edition, Subject};
use crate::flight::Network;
use crate::model::Scenario;
use crate::plan::{Options, Plan, Status, solve_network};
use crate::solve::Budget;
use crate::study::{self, Difference, Limits, STUDY_TIME_LIMIT, Step};

/// Rounds of search for the plans that are shown first, and the most time that each may take.
const SKETCHES: [(u64, Duration); 2] =
    [(1, Duration::from_millis(700)), (8, Duration::from_secs(2))];
/// For the plans behind "on the visits that both serve".
const VERDICT_TIME: Duration = Duration::from_secs(1);
const MOST_KEPT: usize = 12;
/// Progress is shown this many times in a stage.
const TICKS: u64 = 20;

fn failed(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the plan cannot be shown: {cause}"))
}

impl Workspace {
    pub fn work(&self) {
        loop {
            let state = self.wait_until(|state| !state.is_planned() || state.has_new_kept);
            let (version, scenario) = (
                state.version,
                state.scenario.clone().filter(|_| !state.is_planned()),
            );
            let (before, budget) = (
                state.shown.as_ref().map(|it| Arc::clone(&it.plan)),
                Budget::default().interrupted_by(Arc::clone(&state.stop)),
            );
            drop(state);
            if let Err(error) = scenario.map_or_else(
                || self.compare_kept(),
                |scenario| self.plan(&scenario, version, before, &budget),
            ) {
                self.change(|state| {
                    state.failure = (state.version == version).then(|| error.to_string())
                });
            }
        }
    }

    /// Quick plans from the one `before`, and then the very search that `fuelcache plan` makes.
    fn plan(
        &self,
        scenario: &Scenario,
        version: u64,
        before: Option<Arc<Plan>>,
        budget: &Budget,
    ) -> Result<()> {
        let (network, usual, mut best) = (
            Network::new(scenario),
            Options::default(),
            None::<Arc<Plan>>,
        );
        for sketch in SKETCHES.map(Some).into_iter().chain([None]) {
            let start = best
                .as_ref()
                .or(before.as_ref())
                .filter(|_| sketch.is_some());
            if sketch.is_some()
                && best
                    .as_ref()
                    .is_some_and(|plan| plan.status() == Status::Optimal)
            {
                continue;
            }
            let options = start
                .iter()
                .fold(usual.clone(), |options, plan| options.starting_from(plan));
            let limited = sketch
                .map_or(budget.clone().within(usual.time_limit), |(rounds, time)| {
                    budget.clone().rounds(rounds).within(time)
                });
            let mut plan = solve_network(&network, &options, &limited)?;
            if let Some(better) = best
                .as_ref()
                .filter(|best| best.rank().is_clearly_before(plan.rank()))
            {
                plan.borrow_from(better);
            }
            let is_final = sketch.is_none() || budget.is_interrupted();
            if !self.show(
                best.insert(Arc::new(plan)),
                before.as_deref(),
                version,
                is_final,
            )? || is_final
            {
                break;
            }
        }
        Ok(())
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
            .map(|state| state.frame().cloned())
        else {
            return Ok(false);
        };
        let edition = Edition::new(Subject::Plan(plan), None, &self.templates)?;
        let reframed = edition.reframed(frame.as_ref()).map_err(failed)?;
        let frame = reframed
            .as_ref()
            .map(|(frame, _)| frame)
            .or(frame.as_ref())
            .ok_or_else(|| failed("it has no map"))?;
        let no_search = Budget::default().within(Duration::ZERO);
        let change = before
            .map(|before| Difference::between(before, plan, &Options::default(), &no_search))
            .transpose()?;
        let view = edition.page(frame, change.as_ref()).map_err(failed)?;
        Ok(self.change(|state| {
            let revision = state.revision;
            if state.version == version {
                state.has_new_kept |= reframed.is_some() && !state.kept.is_empty();
                state.ground = reframed
                    .map(|(frame, svg)| Ground {
                        frame,
                        svg,
                        revision,
                    })
                    .or(state.ground.take());
                state.shown = Some(Shown {
                    version,
                    plan: Arc::clone(plan),
                    view,
                    is_final,
                    revision,
                });
            }
            state.version == version
        }))
    }

    pub fn keep(&self, name: &str) -> Result<()> {
        let ((draft, plan), name) = (
            self.planned()?,
            name.trim().chars().take(60).collect::<String>(),
        );
        self.change(|state| {
            let name = if name.is_empty() {
                format!("Alternative {}", state.kept.len() + 1)
            } else {
                name
            };
            if state.kept.len() >= MOST_KEPT || state.kept.iter().any(|kept| kept.name == name) {
                let fault = Diagnostic::new(format!(
                    "each alternative needs a name of its own, and {MOST_KEPT} can be kept"
                ));
                return Err(fault.fix("give another name, or discard one").into());
            }
            state.kept.push(Kept {
                name,
                draft,
                plan,
                view: serde_json::Value::Null,
            });
            state.has_new_kept = true;
            Ok(())
        })
    }

    fn compare_kept(&self) -> Result<()> {
        let taken = |state: &mut PageState| {
            state.has_new_kept = false;
            Some((
                state
                    .kept
                    .iter()
                    .map(|it| (it.name.clone(), Arc::clone(&it.plan)))
                    .collect::<Vec<_>>(),
                state.frame()?.clone(),
            ))
        };
        let Some((kept, frame)) = self.change(taken) else {
            return Ok(());
        };
        for (index, (name, plan)) in kept.iter().enumerate() {
            let (first, budget) = (
                Some(&kept[0]).filter(|_| index > 0),
                Budget::default().within(VERDICT_TIME),
            );
            let difference = first
                .map(|(_, before)| Difference::between(before, plan, &Options::default(), &budget))
                .transpose()?;
            let beside = first
                .zip(difference.as_ref())
                .map(|((name, before), difference)| (name.as_str(), &**before, difference));
            let view = Edition::new(Subject::Plan(plan), None, &self.templates)?
                .kept(name, &frame, beside)
                .map_err(failed)?;
            self.change(|state| {
                state
                    .kept
                    .iter_mut()
                    .filter(|it| it.name == *name)
                    .for_each(|it| it.view = view.clone())
            });
        }
        Ok(())
    }

    /// Starts the search, and returns at once.
    pub fn suggest(self: &Arc<Self>) -> Result<()> {
        let (_, plan) = self.planned()?;
        let (workspace, stop) = (
            Arc::clone(self),
            self.change(|state| {
                state.cancel();
                state.progress =
                    Some(json!({ "stage": "planning today's caches", "done": 0, "total": 1 }));
                Arc::clone(&state.stop)
            }),
        );
        std::thread::spawn(move || {
            let unless_stopped = |change: &dyn Fn(&mut PageState)| {
                workspace.change(|state| {
                    if !stop.load(Ordering::Relaxed) {
                        change(state)
                    }
                })
            };
            let observer = |Step { phase, done, total }: Step| {
                if done % (total / TICKS + 1) == 0 {
                    unless_stopped(&|state| {
                        state.progress =
                            Some(json!({ "stage": phase, "done": done, "total": total }))
                    });
                }
            };
            let (options, budget) = (
                Options::default().time_limit(STUDY_TIME_LIMIT),
                Budget::default().interrupted_by(Arc::clone(&stop)),
            );
            let view = study::suggest(
                &plan.scenario,
                1,
                &Limits::default(),
                &options,
                &budget,
                &observer,
            )
            .and_then(|siting| {
                let frame = workspace
                    .lock()
                    .frame()
                    .cloned()
                    .ok_or_else(|| failed("it has no map"))?;
                Ok(
                    Edition::new(Subject::Siting(&siting), None, &workspace.templates)?
                        .suggestion(&frame)
                        .map_err(failed)?,
                )
            });
            let view = view.unwrap_or_else(
                |error| json!({ "svg": "", "legend": [], "notes": [], "warnings": [error.to_string()] }),
            );
            unless_stopped(&|state| (state.progress, state.suggestion) = (None, view.clone()));
        });
        Ok(())
    }
}
