//! The cargo in a row of a table of flights.

use crate::error::{Diagnostic, quoted};
use crate::keys::{PULL_OUT, PUT_IN};
use crate::model::{Call, Cargo, FlightReport, Haul, Itinerary, Scenario};
use crate::units::Mass;
use crate::wording::{Wording, naming};

/// Gives the row's load to the flight's call at a camp. Returns the pull-out load of a flight that has both.
pub(super) fn load_camp(
    scenario: &Scenario,
    flight: &mut Itinerary,
    report: &FlightReport,
) -> Result<Mass, Diagnostic> {
    let [put_in, pull_out] = report.cargo;
    let is_loaded = |load: Option<Mass>| load > Some(Mass::ZERO);
    let Some(camp) = flight
        .points()
        .find(|&point| scenario.points[point].is_camp())
    else {
        if is_loaded(put_in) || is_loaded(pull_out) {
            return Err(Diagnostic::new(
                "the flight has a put-in or pull-out load, but calls at no camp",
            )
            .fix(naming!(
                "clear the load, or give its point a {} or {} in the site list",
                PUT_IN,
                PULL_OUT
            )));
        }
        return Ok(Mass::ZERO);
    };
    let name = quoted(&scenario.points[camp].name);
    if flight.points().count() > 1 || report.drums != 0 {
        return Err(Diagnostic::new(format!(
            "{name} is a camp, and a flight there calls at no other point and carries no drums"
        ))
        .fix("give the cargo flight a row of its own"));
    }
    let (haul, load) = match (put_in, pull_out) {
        (Some(load), _) if is_loaded(put_in) || !is_loaded(pull_out) => (Haul::PutIn, load),
        (_, Some(load)) => (Haul::PullOut, load),
        _ => {
            return Err(
                Diagnostic::new(format!("{name} is a camp, and the flight has no load")).fix(
                    Wording::by(|voice| {
                        format!(
                            "write its load {} or {}",
                            voice.in_column(&PUT_IN),
                            voice.word_for(&PULL_OUT)
                        )
                    }),
                ),
            );
        }
    };
    for call in flight
        .calls
        .iter_mut()
        .filter(|call| **call == Call::Point(camp))
    {
        *call = Call::Cargo(Cargo { camp, haul, load });
    }
    Ok(pull_out.filter(|_| haul == Haul::PutIn).unwrap_or_default())
}
