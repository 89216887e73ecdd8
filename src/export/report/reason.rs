//! Why a visit is left out, and what is wrong with a plan made by hand.

use super::{Reporter, in_prose};
use crate::flight::{Obstacle, OutOfRange};
use crate::plan::{Cause, Fault, FaultKind, Unserved};
use crate::units::{clock, counted};

impl Reporter {
    pub fn reason(self, unserved: &Unserved) -> String {
        match &unserved.cause {
            Cause::Range(range) => self.out_of_range(range),
            Cause::Stock(drums) => {
                let lacking =
                    drums.iter().map(|(site, drums)| format!("{} at {}", counted(*drums, "more drum"), site.name));
                format!("Stock, not range: {} would serve a visit.", in_prose(lacking, 2))
            }
            Cause::NotPlanned => "It can be reached, but this plan has no flight for it.".into(),
            Cause::NeedsTwoCaches => {
                "It can be reached only through two caches, which --method optimal tries without --one-cache.".into()
            }
        }
    }

    fn out_of_range(self, range: &OutOfRange) -> String {
        let obstacle = match &range.obstacle {
            Obstacle::Fuel { stretch, shortfall } => {
                let names: Vec<&str> = stretch.iter().map(|site| site.name.as_str()).collect();
                format!("{} is {} of fuel short.", names.join(" → "), self.units.mass_up(*shortfall))
            }
            Obstacle::Time { hours, limit } => too_long(*hours, *limit),
        };
        let remedy = match range.workable.map(|most| [most.out, most.back].map(|mass| self.units.mass_down(mass))) {
            Some([out, back]) if out == back => format!("It would work with a payload of {out}."),
            Some([out, back]) => format!("It would work with a payload of {out} out and {back} back."),
            None => "No payload is light enough.".into(),
        };
        format!("{obstacle} {remedy}")
    }

    pub fn fault(self, fault: &Fault) -> String {
        match &fault.kind {
            FaultKind::Short { from, to, shortfall } => {
                format!("{} → {} is {} of fuel short.", from.name, to.name, self.units.mass_up(*shortfall))
            }
            FaultKind::Overloaded { at, excess } => {
                format!("The take-off from {} is {} over the limit.", at.name, self.units.mass_up(*excess))
            }
            FaultKind::TooLong { hours, limit } => too_long(*hours, *limit),
            FaultKind::OutOfStock { drums, fuel } => format!(
                "It is {} of fuel short ({}), and no stocking flight can reach it.",
                self.units.mass_up(*fuel),
                counted(*drums, "drum")
            ),
        }
    }
}

fn too_long(hours: f64, limit: f64) -> String {
    // Rounded up, so that a flight just over the limit does not read as on it.
    let hours = (hours * 60.0).ceil() / 60.0;
    format!("The round trip takes {} h, over the limit of {} h.", clock(hours), clock(limit))
}
