//! Waypoints from a GPS unit.

use std::collections::HashSet;

use super::xml::{Step, walk};
use crate::error::{Diagnostic, Result};
use crate::input::limits::{self, exceeded};
use crate::input::table::{Cell, Features, Table};
use crate::units::counted;

/// The waypoints, or the points of the routes if there are none.
pub(super) fn read(xml: &str) -> Result<Table> {
    let (mut waypoints, mut on_routes) = (Features::new("waypoint"), Features::new("route point"));
    let (mut position, mut fields) = (<[String; 2]>::default(), Vec::new());
    let (mut counts, mut seen) = ([0_usize; 3], HashSet::new());
    walk(xml, |name, parent, step| {
        match (name, parent, step) {
            ("wpt" | "rtept", _, Step::Open(attributes)) => {
                position = ["lat", "lon"].map(|name| attributes.get(name).unwrap_or_default());
                fields.clear();
            }
            ("wpt" | "rtept", _, Step::Close(_)) => {
                let is_waypoint = name == "wpt";
                let (features, count) = if is_waypoint {
                    (&mut waypoints, &mut counts[0])
                } else {
                    (&mut on_routes, &mut counts[1])
                };
                *count += 1;
                if is_waypoint || seen.insert(position.clone()) {
                    features.add(
                        *count,
                        position.each_ref().map(|text| Cell::text(text)),
                        fields.drain(..),
                    )?;
                }
            }
            ("trk", _, Step::Open(_)) => counts[2] += 1,
            (_, "wpt" | "rtept" | "extensions", Step::Close(text))
                if counts[2] == 0 || parent != "extensions" =>
            {
                fields.push((
                    name.to_owned(),
                    Cell {
                        is_number: text.parse::<f64>().is_ok(),
                        ..Cell::text(text)
                    },
                ));
                if fields.len() > limits::COLUMNS {
                    return Err(exceeded(limits::COLUMNS, "fields").into());
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    let (mut features, unread) = if waypoints.is_empty() {
        (on_routes, 0)
    } else {
        (waypoints, counts[1])
    };
    for (count, what) in [(unread, "route point"), (counts[2], "track")]
        .into_iter()
        .filter(|(count, _)| *count > 0)
    {
        features.warn(Diagnostic::new(format!(
            "skipped {}, since only waypoints are sites",
            counted(count, what)
        )));
    }
    Ok(features.finish())
}
