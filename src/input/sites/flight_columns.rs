//! The columns of the wider model. Most are read only where a key of the scenario gives them a meaning,
//! so a list that happens to have a "Team" or a "Priority" reads as it always did.

use super::ListOptions;
use super::columns::Columns;
use crate::error::{Diagnostic, Result, quoted};
use crate::input::header::FlightField;
use crate::input::table::{Cell, Row};
use crate::input::value::number::{Convention, DecimalMark, parse_number, split_number};
use crate::input::value::quantity::{Base, unit};
use crate::model::{Settings, Site, name_key};
use crate::units::Mass;

/// Which of them a scenario has a use for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FlightColumns {
    ground_time: bool,
    team: bool,
    surface: bool,
    priority: bool,
}

impl FlightField {
    fn read(self, cell: &Cell, site: &mut Site) -> Result<(), &'static str> {
        let (number, rest) = split_number(&cell.text);
        let mark = if number.contains(',') && !number.contains('.') {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        };
        let convention = if mark == DecimalMark::Point {
            Convention::Stated(mark)
        } else {
            Convention::Seen(mark)
        };
        let value = parse_number(number, convention)
            .ok()
            .filter(|value| (0.0..=1e6).contains(value));
        match self {
            Self::Team => site.team = name_key(&cell.text),
            Self::Surface => site.surface = name_key(&cell.text),
            Self::SupplyBase => site.supply_base = Some(cell.text.to_string()),
            Self::Priority => {
                let whole =
                    value.filter(|value| *value >= 1.0 && value.fract() == 0.0 && rest.is_empty());
                site.priority = Some(
                    whole.ok_or("write a whole number, with 1 for the first, or leave it blank")?
                        as u32,
                );
            }
            Self::OpenDrum => {
                site.open_drum = Mass::from_pounds(
                    value
                        .filter(|_| rest.is_empty())
                        .ok_or("write the pounds of fuel in it")?,
                )
            }
            Self::GroundTime(scale) => {
                let scale = if rest.is_empty() {
                    scale
                } else {
                    unit(rest).filter(|it| it.0 == Base::Hours).map(|it| it.1)
                };
                site.ground_hours = Some(
                    value
                        .zip(scale)
                        .map(|(value, scale)| value * scale)
                        .ok_or("write it like 1.5 h or 90 min")?,
                );
            }
        }
        Ok(())
    }
}

impl FlightColumns {
    /// Those that every starter has a use for.
    pub const OF_STARTERS: Self = Self {
        ground_time: true,
        team: true,
        surface: false,
        priority: false,
    };

    pub fn wanted_by(settings: &Settings) -> Self {
        let fleet = || settings.fleet.iter();
        Self {
            ground_time: settings.ground_hours.is_some()
                || fleet().any(|it| it.max_duty_hours.is_some()),
            team: fleet().any(|it| it.calls.points > 1),
            surface: fleet().any(|it| !it.lands_on.is_empty() || !it.max_weight_on.is_empty()),
            priority: fleet().any(|it| it.season_hours.is_some()),
        }
    }

    fn wants(self, field: FlightField) -> bool {
        match field {
            FlightField::GroundTime(_) => self.ground_time,
            FlightField::Team => self.team,
            FlightField::Surface => self.surface,
            FlightField::Priority => self.priority,
            FlightField::OpenDrum | FlightField::SupplyBase => true,
        }
    }
}

/// The wanted columns. One that a setting names stands in for any that is headed so.
pub(super) fn find(columns: &Columns, options: &ListOptions) -> Result<Vec<(FlightField, usize)>> {
    let named = options
        .columns
        .iter()
        .filter_map(|(field, title)| Some((FlightField::titled(field)?, title)));
    let mut found: Vec<(FlightField, usize)> = named
        .map(|(field, title)| Ok((field, columns.called(title)?)))
        .collect::<Result<_>>()?;
    let named = found.len();
    for (at, column) in columns
        .all
        .iter()
        .enumerate()
        .filter(|(_, column)| !column.is_assigned)
    {
        let is_open = |field: &FlightField| {
            !found[..named]
                .iter()
                .any(|(other, _)| other.name() == field.name())
        };
        found.extend(
            FlightField::titled(&column.title)
                .filter(is_open)
                .map(|field| (field, at)),
        );
    }
    found.retain(|(field, _)| options.flight_columns.wants(*field));
    Ok(found)
}

/// Fills in `site`, and returns the row's faults.
pub(super) fn read(
    found: &[(FlightField, usize)],
    columns: &Columns,
    row: &Row,
    site: &mut Site,
) -> Vec<Diagnostic> {
    let fault = |&(field, at): &(FlightField, usize)| {
        let cell = row.get(at)?;
        let fix = field.read(cell, site).err()?;
        Some(
            Diagnostic::new(format!(
                "{} under {} cannot be read as the {}",
                quoted(&cell.text),
                columns.label(at),
                field.name()
            ))
            .fix(fix),
        )
    };
    found.iter().filter_map(fault).collect()
}
