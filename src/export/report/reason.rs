//! Why a visit is left out, and what is wrong with a plan made by hand.

use super::{Reporter, in_prose};
use crate::error::Diagnostic;
use crate::flight::Obstacles;
use crate::keys::{LANDS_ON, MAX_DUTY_TIME, MAX_FLIGHT_TIME, MOVES_TO, SEASON_HOURS};
use crate::model::{Scenario, Site};
use crate::plan::{Cause, Doubt, Fault, FaultKind, Plan, Unserved};
use crate::units::{clock, counted};
use crate::wording::Wording;

impl Reporter {
    pub fn reason(self, scenario: &Scenario, unserved: &Unserved) -> String {
        match &unserved.cause {
            Cause::Blocked(obstacles) => self.obstacles(scenario, &unserved.point, obstacles),
            Cause::Dates(fix) => self.shut_out(scenario, fix.as_ref()),
            Cause::Waits => format!("It comes after {}, which is not served.", unserved.point.dates.after_site.as_deref().unwrap_or_default()),
            Cause::NotPlanned if unserved.point.is_camp() => "It can be reached, but this plan does not fly all of its load.".into(),
Cause::NotPlanned => "It can be reached, but this plan has no flight for it.".into(),
            Cause::OutOfTime => format!("It can be reached, but the search ran out of time. {}", self.voice.either("A longer --time-limit may serve it.", "Fewer sites or bases would make the search quicker.")),
Cause::NeedsTwoCaches => {
                "It can be reached only through two caches, which --method optimal tries without --one-cache.".into()
            }
            Cause::NoAircraft => match scenario.supply_base(&unserved.point) {
                Some(base) => format!("Only a flight from {base} may serve it, and no aircraft can stay there in this plan."),
                None => "No aircraft can fly, since no base is in use.".into(),
            },
        }
    }

    /// What would get a camp out that the plan leaves in the field.
    pub(super) fn way_out(self, plan: &Plan, camp: &Site) -> String {
        let left_out = plan
            .unserved()
            .iter()
            .find(|left_out| left_out.point.name == camp.name);
        left_out
            .map(|left_out| self.reason(&plan.scenario, left_out))
            .unwrap_or_default()
    }

    /// Each obstacle in a sentence, and then one fix for them all.
    fn obstacles(self, scenario: &Scenario, point: &Site, found: &Obstacles) -> String {
        let (aircraft, mut said, mut fixes) =
            (scenario.aircraft(found.aircraft), Vec::new(), Vec::new());
        if scenario.settings.fleet.len() > 1 {
            said.push(format!("{} comes nearest.", aircraft.name));
        }
        if found.cannot_land {
            said.push(format!("It does not land on {}.", point.surface()));
            fixes.push(format!(
                "\"{}\" in {}",
                point.surface(),
                self.word_for(&LANDS_ON)
            ));
        }
        if let Some((stretch, shortfall)) = &found.fuel {
            let names: Vec<&str> = stretch.iter().map(|site| site.name.as_str()).collect();
            said.push(format!(
                "{} is {} of fuel short.",
                names.join(" → "),
                self.fuel_up(*shortfall)
            ));
            let payloads = found
                .workable
                .map(|most| [most.out, most.back].map(|mass| self.units.mass_down(mass)));
            fixes.extend(payloads.map(|[out, back]| {
                if out == back {
                    format!("a payload of {out}")
                } else {
                    format!("a payload of {out} out and {back} back")
                }
            }));
        }
        let limits = [
            (
                "round trip",
                self.word_for(&MAX_FLIGHT_TIME),
                found.flight_hours.zip(aircraft.max_flight_hours),
            ),
            (
                "duty day",
                self.word_for(&MAX_DUTY_TIME),
                found.duty_hours.zip(aircraft.max_duty_hours),
            ),
        ];
        for (what, key, (hours, limit)) in limits
            .into_iter()
            .filter_map(|(what, key, over)| Some((what, key, over?)))
        {
            said.push(too_long(what, hours, limit));
            fixes.push(format!("a {key} of {} h", tenths_up(hours)));
        }
        let lacking: Vec<String> = found
            .drums
            .iter()
            .map(|(site, drums)| format!("{} at {}", counted(*drums, "more drum"), site.name))
            .collect();
        let whose = |index: usize| {
            if scenario.settings.fleet.len() > 1 {
                format!(" for {}", scenario.aircraft(index).name)
            } else {
                String::new()
            }
        };
        let hours = found.season_hours.iter().map(|&(index, hours)| {
            format!(
                "about {} h more in {}{}",
                tenths_up(hours),
                self.word_for(&SEASON_HOURS),
                whose(index)
            )
        });
        if !found.is_out_of_range() {
            let what = match (lacking.is_empty(), !found.season_hours.is_empty()) {
                (false, true) => "Stock and hours",
                (false, false) => "Stock",
                (true, _) => "Hours",
            };
            said.push(format!(
                "{what}, not range: {} would serve {}.",
                in_prose(lacking.into_iter().chain(hours), usize::MAX),
                if point.is_camp() {
                    "the camp"
                } else {
                    "a visit"
                }
            ));
        } else if found.workable.is_none() {
            said.push(match point.is_camp() {
                true => format!(
                    "It is out of range even with a load of {}.",
                    self.units.mass_up(point.least_useful_load())
                ),
                false => "It is out of range even with the lightest payload.".into(),
            });
        } else {
            said.extend((!lacking.is_empty()).then(|| "Its stock is short too.".into()));
            said.push(format!(
                "It would work with {}.",
                in_prose(fixes.into_iter().chain(lacking).chain(hours), usize::MAX)
            ));
        }
        if let Some(base) = &found.stay_at {
            said.push(format!(
                "A night at {0} would work too: add \"{0}\" at the end of {1}.",
                base.name,
                self.word_for(&MOVES_TO)
            ));
        }
        if found.waits_for_higher_priorities {
            said.push(
                "Those hours include the visits of higher priority, which come first.".into(),
            );
        }
        said.join(" ")
    }

    /// Why no plan can keep the flights that are locked.
    pub fn broken_lock(self, fault: &Fault) -> Diagnostic {
        let message = Wording::by(|voice| {
            format!(
                "the locked flights cannot be flown, at {}: {}",
                fault.site.name,
                self.speaking(voice).fault(fault)
            )
        });
        Diagnostic::new(message).fix("change or unlock the flights that go there")
    }

    pub fn doubt(self, Doubt { place, fault }: &Doubt) -> Diagnostic {
        let message = Wording::by(|voice| {
            format!(
                "by the model, what was flown to {} is not possible: {}",
                fault.site.name,
                self.speaking(voice).fault(fault)
            )
        });
        place.saying(message).fix("it is counted as written, so check the row, and count what is really left at each cache")
    }

    pub fn fault(self, fault: &Fault) -> String {
        match &fault.kind {
            FaultKind::Short {
                from,
                to,
                shortfall,
            } => {
                format!(
                    "{} → {} is {} of fuel short.",
                    from.name,
                    to.name,
                    self.fuel_up(*shortfall)
                )
            }
            FaultKind::Overloaded { at, excess } => {
                format!(
                    "The take-off from {} is {} over the limit.",
                    at.name,
                    self.units.mass_up(*excess)
                )
            }
            FaultKind::TooLong { hours, limit } => too_long("round trip", *hours, *limit),
            FaultKind::OverDuty { hours, limit } => too_long("duty day", *hours, *limit),
            FaultKind::OverSeason {
                aircraft,
                hours,
                limit,
            } => too_long(&format!("season of {aircraft}"), *hours, *limit),
            FaultKind::TooMany {
                noun,
                count,
                key,
                limit,
            } => {
                format!(
                    "The flight has {}{}, and {} is {limit}.",
                    counted(*count, noun),
                    if *noun == "stop" { " in a row" } else { "" },
                    self.word_for(key)
                )
            }
            FaultKind::CannotLand { aircraft, at } => {
                format!(
                    "{aircraft} does not land on {}, the surface at {}.",
                    at.surface(),
                    at.name
                )
            }
            FaultKind::WrongSupplyBase { point, base } => {
                format!("Only a flight that leaves {base} may serve {}.", point.name)
            }
            FaultKind::NotThere {
                flight,
                aircraft,
                leaves,
                is_at,
            } => {
                format!(
                    "Flight {flight} leaves {}, but {aircraft} is then at {}.",
                    leaves.name, is_at.name
                )
            }
            FaultKind::NotOnList { aircraft, base } => {
                format!(
                    "{aircraft} moves to {}, which is not among the bases still ahead in its {}.",
                    base.name,
                    self.word_for(&MOVES_TO)
                )
            }
            FaultKind::EndsElsewhere { aircraft, is_at } => {
                format!(
                    "{aircraft} must end the season at {}, but its flights leave it at {}.",
                    fault.site.name, is_at.name
                )
            }
            FaultKind::PullsOutEarly { flight, put_in } => format!(
                "Flight {flight} pulls the camp out before flight {put_in} has finished putting it in."
            ),
            FaultKind::BreaksDate {
                flight,
                when,
                fault,
            } => self.date_fault(*flight, *when, fault),
            FaultKind::NoPullOut => {
                "The camp would be put in, and no plan can pull it out again.".into()
            }
            FaultKind::CargoOnAMove => {
                "A cargo flight must come back to the base that it left.".into()
            }
            FaultKind::MixedTeams => "The flight's points are not all of one team.".into(),
            FaultKind::CallsTwice(site) => {
                format!(
                    "The flight comes to {} again on its way: write it as two flights.",
                    site.name
                )
            }
            FaultKind::WrongSource(source) => format!(
                "The stocking flight takes fuel or drums at {}, which is no nearer to home than the cache that it stocks.",
                source.name
            ),
            FaultKind::OutOfStock {
                drums,
                fuel,
                can_be_stocked,
            } => {
                let why = if *can_be_stocked {
                    "the plan's stocking flights do not bring that"
                } else {
                    "no stocking flight can reach it"
                };
                format!(
                    "It is {} of fuel short ({}), and {why}.",
                    self.fuel_up(*fuel),
                    counted(*drums, "drum")
                )
            }
            FaultKind::Overdrawn { lacking } => {
                format!(
                    "{} more was taken from there than it is known to have held.",
                    self.fuel_up(*lacking)
                )
            }
            FaultKind::FindsEmpty {
                flight,
                cache,
                lacking,
            } => {
                format!(
                    "Flight {flight} would find {} empty, {} short: it comes before the drums do.",
                    cache.name,
                    self.fuel_up(*lacking)
                )
            }
        }
    }
}

fn tenths_up(hours: f64) -> f64 {
    (hours * 10.0 + 1e-4).ceil() / 10.0
}

fn too_long(what: &str, hours: f64, limit: f64) -> String {
    // Rounded up, so that a flight just over the limit does not read as on it.
    format!(
        "The {what} takes {} h, over the limit of {} h.",
        clock((hours * 60.0).ceil() / 60.0),
        clock(limit)
    )
}
