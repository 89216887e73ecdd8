//! The waypoints of a Garmin flight plan.

use super::xml::{Step, walk};
use crate::error::Result;
use crate::input::table::{Cell, Features, Table};

pub(super) fn read(xml: &str) -> Result<Table> {
    const ELEMENTS: [&str; 4] = ["identifier", "lat", "lon", "comment"];
    let mut waypoints = Features::new("waypoint");
    let mut cells = <[Cell; ELEMENTS.len()]>::default();
    let mut count = 0;
    walk(xml, |name, parent, step| {
        match (name, parent, step) {
            ("waypoint", "waypoint-table", Step::Close(_)) => {
                count += 1;
                let [identifier, lat, lon, comment] = std::mem::take(&mut cells);
                waypoints.add(
                    count,
                    [lat, lon],
                    [("name".into(), identifier), ("comment".into(), comment)],
                )?;
            }
            (_, "waypoint", Step::Close(text)) => {
                if let Some(index) = ELEMENTS.iter().position(|&element| element == name) {
                    cells[index] = Cell::text(text);
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(waypoints.finish())
}
