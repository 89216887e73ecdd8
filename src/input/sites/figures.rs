//! A site's figures: its loads, visits and stock, and the columns that shape its flights.

use std::cell::OnceCell;

use super::columns::Columns;
use super::place::Place;
use crate::error::{Diagnostic, Result, quoted};
use crate::input::header::{Heading, LoadKind, likely_fields};
use crate::input::table::{Cell, Row, Source};
use crate::input::value::date::{DayOrder, date_in};
use crate::input::value::number::{
    Convention, DecimalMark, clock_hours, parse_number, split_number,
};
use crate::input::value::quantity::{Base, unit};
use crate::input::value::words;
use crate::keys::{
    Kind, OPEN_DRUM, PRIORITY, SITE_GROUND_TIME, STOCK_DRUMS, SUPPLY_BASE, SURFACE, Stated, TEAM,
    VISITS,
};
use crate::model::{Site, name_key};
use crate::units::Mass;
use crate::wording::Wording;

const MOST_COUNT: f64 = 1e6;
/// Two columns for one load, such as pounds and kilograms, may differ by a rounding.
const SAME_POUNDS: f64 = 2.5;

pub(super) struct Figures {
    columns: Vec<Figure>,
    convention: Convention,
    pub warnings: Vec<Diagnostic>,
    /// How to give every column that lacks a unit one, once a cell has asked.
    unit_advice: OnceCell<String>,
}

struct Figure {
    column: usize,
    heading: Heading,
    day_order: Option<DayOrder>,
    /// How to read this column alone, once a cell has asked.
    advice: OnceCell<String>,
}

/// What a column is called in messages, and the fields that a setting may name it as: one for each unit.
fn field(heading: Heading) -> Option<(&'static str, &'static [&'static str])> {
    Some(match heading {
        Heading::Load { kind, .. } => (kind.name(), kind.fields()),
        Heading::GroundTime(_) => ("ground time", &[SITE_GROUND_TIME.name, "ground_time_min"]),
        Heading::Visits => ("visits", &[VISITS.name]),
        Heading::Stock => ("drums on hand", &[STOCK_DRUMS.name]),
        Heading::OpenDrum => ("open drum", &[OPEN_DRUM.name]),
        Heading::Priority => ("priority", &[PRIORITY.name]),
        Heading::Keyed(key) => (key.name, std::slice::from_ref(&key.name)),
        Heading::Team => ("team", &[TEAM.name]),
        Heading::Surface => ("surface", &[SURFACE.name]),
        Heading::SupplyBase => ("supply base", &[SUPPLY_BASE.name]),
        _ => return None,
    })
}

/// "Cargo in" and "Cargo out" may be seen from the site or from the base, and the two mean the opposite.
fn unclear_directions(columns: &Columns) -> Option<Diagnostic> {
    let headed = |way: &str| {
        columns.all.iter().position(|column| {
            let is_direction = |word: &&String| {
                ["in", "out", "outbound", "inbound", "back", "return"].contains(&word.as_str())
            };
            let is_payload = likely_fields(&column.title)
                .first()
                .is_some_and(|field| field.starts_with("payload"));
            !column.is_assigned
                && is_payload
                && words(&column.title)
                    .iter()
                    .find(is_direction)
                    .is_some_and(|word| word == way)
        })
    };
    let (inward, outward) = headed("in").zip(headed("out"))?;
    let unit = |at: usize| likely_fields(&columns.all[at].title)[0].trim_start_matches("payload");
    let choice = |there: usize, back: usize| {
        let setting = columns.tried(&[
            (&format!("payload{}", unit(there)), there),
            (&format!("return_payload{}", unit(back)), back),
        ])?;
        Some(format!("if {} is, set {setting}", columns.label(there)))
    };
    let fix = match choice(inward, outward).zip(choice(outward, inward)) {
        Some((one, other)) => format!("{one}; {other}"),
        None => "head that one payload_lb or payload_kg, and the other return_payload_lb or return_payload_kg".into(),
    };
    let [one, other] = [inward, outward].map(|at| columns.label(at));
    Some(
        Diagnostic::new(format!(
            "either {one} or {other} could be the load that is flown to the site"
        ))
        .fix(fix),
    )
}

/// What the positions show of the file's decimal mark.
fn convention(columns: &Columns, place: &Place) -> Convention {
    let places: Vec<usize> = place.columns().into_iter().flat_map(|(_, at)| at).collect();
    let cells = || {
        columns
            .body
            .iter()
            .flat_map(|row| places.iter().filter_map(|&at| row.get(at)))
    };
    let seen = |mark: char| cells().any(|cell| !cell.is_number && cell.text.contains(mark));
    match columns.options.decimal {
        Some(mark) => Convention::Stated(mark),
        None if seen('.') => Convention::Seen(DecimalMark::Point),
        None if seen(',') && matches!(place, Place::Apart(_)) => {
            Convention::Seen(DecimalMark::Comma)
        }
        None if columns.table.source == (Source::Text { separator: ',' }) => {
            Convention::Seen(DecimalMark::Point)
        }
        None => Convention::Unknown,
    }
}

fn holds_dates(heading: Heading) -> bool {
    matches!(heading, Heading::Keyed(key) if key.kind == Kind::Date)
}

pub(super) fn is_weight(cell: &str) -> bool {
    let (number, rest) = split_number(cell);
    parse_number(number, Convention::Stated(DecimalMark::Point)).is_ok()
        && (rest.is_empty() || unit(rest).is_some_and(|(base, _)| base == Base::Pounds))
}

impl Figures {
    pub fn find(columns: &Columns, place: &Place) -> Result<Self> {
        if let Some(fault) = unclear_directions(columns) {
            return Err(fault.into());
        }
        let mut figures = Self {
            columns: Vec::new(),
            convention: convention(columns, place),
            warnings: Vec::new(),
            unit_advice: OnceCell::new(),
        };
        for (column, heading) in columns
            .all
            .iter()
            .enumerate()
            .filter_map(|(index, column)| Some((index, column.heading?)))
        {
            // A plain "Put-in" is as likely to head dates.
            let is_plain_haul = matches!(
                heading,
                Heading::Load {
                    kind: LoadKind::Camp(_),
                    pounds_per_unit: None
                }
            );
            if field(heading).is_some() && (!is_plain_haul || columns.mostly(column, is_weight)) {
                figures.columns.push(Figure {
                    column,
                    heading,
                    day_order: holds_dates(heading)
                        .then(|| {
                            DayOrder::of_column(
                                columns.body.iter().filter_map(|row| row.get(column)),
                            )
                        })
                        .flatten(),
                    advice: OnceCell::new(),
                });
            }
        }
        figures.leave_out_what_is_not_needed(columns);
        Ok(figures)
    }

    /// Half a column of priorities would put the other half last, so one cell that cannot be read loses the whole column.
    fn leave_out_what_is_not_needed(&mut self, columns: &Columns) {
        for index in (0..self.columns.len()).rev() {
            let figure = &self.columns[index];
            if columns.options.needed.has(figure.heading) {
                continue;
            }
            let is_repeat = self.columns[..index]
                .iter()
                .any(|earlier| earlier.heading.same_field(figure.heading));
            let is_site = |row: &&Row| {
                row.filled().nth(1).is_some()
                    && Some(row.excerpt()) != columns.header.map(Row::excerpt)
            };
            let fault = columns.body.iter().filter(is_site).find_map(|row| {
                Some(
                    columns.table.about(
                        row,
                        self.number(row.get(figure.column)?, figure, columns)
                            .err()?,
                    ),
                )
            });
            if is_repeat || fault.is_some() {
                let fault =
                    fault.unwrap_or(Diagnostic::new("an earlier column has the same meaning"));
                self.warnings.push(fault.led_by(&format!(
                    "{} is not read, since ",
                    columns.label(figure.column)
                )));
                self.columns.remove(index);
            }
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = (&'static str, Vec<usize>)> {
        self.columns
            .iter()
            .filter_map(|figure| Some((field(figure.heading)?.0, vec![figure.column])))
    }

    /// The keys whose cells are filled in `row`.
    pub fn given(&self, row: &Row) -> impl Iterator<Item = &'static str> {
        let filled = self
            .columns
            .iter()
            .filter(|figure| row.get(figure.column).is_some());
        filled.filter_map(|figure| Some(field(figure.heading)?.1[0]))
    }

    /// Fills in `site`, and returns the row's faults.
    pub fn read(&self, columns: &Columns, row: &Row, site: &mut Site) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        let mut seen: Vec<(Heading, f64)> = Vec::new();
        for figure in &self.columns {
            let Some(cell) = row.get(figure.column) else {
                continue;
            };
            match figure.heading {
                Heading::Team => {
                    site.team = cell.text.split_whitespace().collect::<Vec<_>>().join(" ")
                }
                Heading::Surface => site.surface = name_key(&cell.text),
                Heading::SupplyBase => site.supply_base = Some(cell.text.to_string()),
                Heading::Keyed(key) if key.kind == Kind::Point => {
                    key.set(site, Stated::Text(cell.text.to_string()))
                }
                Heading::Keyed(key) if key.kind == Kind::Date => {
                    match date_in(cell, figure.day_order, columns.options.season.as_ref()) {
                        Ok(date) => key.set(site, Stated::Date(date)),
                        Err(fault) => faults.push(
                            fault.led_by(&format!("under {}, ", columns.label(figure.column))),
                        ),
                    }
                }
                heading => match (
                    self.number(cell, figure, columns),
                    seen.iter().find(|(other, _)| other.same_field(heading)),
                ) {
                    (Err(fault), _) => faults.push(fault),
                    (Ok(value), Some(&(_, first))) => {
                        faults.extend(disagreement(cell, figure, columns, value - first))
                    }
                    (Ok(value), None) => {
                        set(site, heading, value);
                        seen.push((heading, value));
                    }
                },
            }
        }
        faults
    }

    /// In pounds for a weight, and in hours for a time.
    fn number(&self, cell: &Cell, figure: &Figure, columns: &Columns) -> Result<f64, Diagnostic> {
        let refuse = |problem: &str, fix: &str| {
            Diagnostic::new(Wording::by(|voice| {
                format!(
                    "{} under {} {problem}",
                    quoted(&cell.text),
                    columns.label_in(voice, figure.column)
                )
            }))
            .fix(fix)
        };
        if let (Heading::GroundTime(scale), Some(hours)) = (figure.heading, clock_hours(cell)) {
            let is_in_minutes = scale.is_some_and(|hours| hours < 1.0);
            return if is_in_minutes {
                Err(refuse(
                    "could be hours or minutes",
                    "write the minutes alone, like 90",
                ))
            } else {
                Ok(hours)
            };
        }
        let (digits, rest) = split_number(&cell.text);
        let convention = match self.convention {
            _ if cell.is_number => Convention::Stated(DecimalMark::Point),
            // A time or an open drum may well be given to a thousandth.
            _ if matches!(figure.heading, Heading::GroundTime(_) | Heading::OpenDrum)
                && digits.contains('.') =>
            {
                Convention::Stated(DecimalMark::Point)
            }
            // A sheet's positions are numbers, and show no mark. Of the two readings of 1,400 this is the heavier.
            Convention::Unknown
                if matches!(columns.table.source, Source::Sheet(_)) && digits.contains(',') =>
            {
                Convention::Seen(DecimalMark::Point)
            }
            known => known,
        };
        if cell.look.is_merged_down && matches!(figure.heading, Heading::Stock | Heading::OpenDrum)
        {
            return Err(refuse(
                "is merged over several rows",
                "unmerge it, and write the drums that each cache holds",
            ));
        }
        let value = parse_number(if digits.is_empty() { rest } else { digits }, convention);
        let is_count = |value: &f64| value.fract() == 0.0 && (0.0..=MOST_COUNT).contains(value);
        let in_base_unit =
            |value: f64, base: Base, scale: Option<f64>, example: &str| match unit(rest) {
                Some((own, scale)) if own == base => Ok(value * scale),
                _ if !rest.is_empty() => Err(refuse("has the wrong kind of unit", example)),
                _ => scale
                    .map(|scale| value * scale)
                    .ok_or_else(|| refuse("has no unit", self.unit_advice(columns))),
            };
        match (figure.heading, value) {
            (Heading::Priority, value) => value
                .ok()
                .filter(|value| is_count(value) && *value >= 1.0 && rest.is_empty())
                .ok_or_else(|| {
                    refuse(
                        "cannot be read as the priority",
                        "write a whole number, with 1 for the first, or leave it blank",
                    )
                }),
            (Heading::GroundTime(scale), value) => {
                let example = "write it like 1.5 h, 1:30 or 90 min";
                let value = value
                    .ok()
                    .filter(|value| (0.0..=MOST_COUNT).contains(value));
                in_base_unit(
                    value.ok_or_else(|| refuse("cannot be read as the ground time", example))?,
                    Base::Hours,
                    scale,
                    example,
                )
            }
            (_, Err(fault)) => Err(fault),
            (_, Ok(..0.0)) => Err(refuse(
                "is negative",
                "write zero or more, or leave it blank",
            )),
            (
                Heading::Load {
                    pounds_per_unit, ..
                },
                Ok(value),
            ) => in_base_unit(
                value,
                Base::Pounds,
                pounds_per_unit,
                "write it like 1400, 1400 lb or 635 kg",
            ),
            (Heading::OpenDrum, Ok(value)) if value <= MOST_COUNT => in_base_unit(
                value,
                Base::Pounds,
                Some(1.0),
                "write the pounds of fuel in it",
            ),
            (_, Ok(value))
                if is_count(&value)
                    && ["", "drum", "drums", "d", "day", "days"].contains(&rest) =>
            {
                Ok(value)
            }
            _ => Err(refuse(
                "is not a count",
                "write a whole number, up to a million",
            )),
        }
    }

    /// A setting for one such column would leave the list refused for the next, so they are offered together.
    fn unit_advice(&self, columns: &Columns) -> &str {
        self.unit_advice.get_or_init(|| {
            let lacks_unit = |figure: &&Figure| {
                matches!(
                    figure.heading,
                    Heading::Load {
                        pounds_per_unit: None,
                        ..
                    } | Heading::GroundTime(None)
                ) && columns.cells(figure.column).next().is_some()
            };
            let (times, loads): (Vec<&Figure>, Vec<&Figure>) = self
                .columns
                .iter()
                .filter(lacks_unit)
                .partition(|figure| matches!(figure.heading, Heading::GroundTime(_)));
            let in_unit = |figures: &[&Figure], unit: usize| -> Vec<(&str, usize)> {
                figures
                    .iter()
                    .filter_map(|figure| Some((field(figure.heading)?.1[unit], figure.column)))
                    .collect()
            };
            let choices = [(0, 0), (1, 0), (0, 1), (1, 1)]
                .map(|(mass, time)| [in_unit(&loads, mass), in_unit(&times, time)].concat());
            let distinct =
                (0..choices.len()).filter(|&choice| !choices[..choice].contains(&choices[choice]));
            let settings = distinct.filter_map(|choice| columns.tried(&choices[choice]));
            let units = match (loads.is_empty(), times.is_empty()) {
                (true, _) => "h or min",
                (_, true) => "lb or kg",
                _ => "the unit",
            };
            settings.fold(format!("put {units} in its header"), |advice, setting| {
                format!("{advice}, or set {setting}")
            })
        })
    }
}

/// A second column for one field, whose value differs from the first's `by` so much.
fn disagreement(cell: &Cell, figure: &Figure, columns: &Columns, by: f64) -> Option<Diagnostic> {
    let tolerance = match figure.heading {
        Heading::Load { .. } => SAME_POUNDS,
        Heading::GroundTime(_) => 1.0 / 60.0,
        _ => 0.0,
    };
    (by.abs() > tolerance).then(|| {
        let fix = figure.advice.get_or_init(|| {
            let setting = field(figure.heading)
                .and_then(|(_, fields)| columns.any_tried(fields, figure.column));
            setting.map_or("correct one".into(), |setting| {
                format!("correct one, or read only this column with {setting}")
            })
        });
        Diagnostic::new(format!(
            "{} under {} disagrees with an earlier column",
            quoted(&cell.text),
            columns.label(figure.column)
        ))
        .fix(fix)
    })
}

fn set(site: &mut Site, heading: Heading, value: f64) {
    let mass = Mass::from_pounds(value);
    match heading {
        Heading::Load {
            kind: LoadKind::Payload,
            ..
        } => site.payload = Some(mass),
        Heading::Load {
            kind: LoadKind::ReturnPayload,
            ..
        } => site.return_payload = Some(mass),
        Heading::Load {
            kind: LoadKind::Camp(haul),
            ..
        } => site.camp[haul] = mass,
        Heading::Keyed(key) => key.set(site, Stated::Count(value as u64)),
        Heading::Visits => site.visits = value as u32,
        Heading::Stock => site.stock_drums = value as u64,
        Heading::OpenDrum => site.open_drum = mass,
        Heading::GroundTime(_) => site.ground_hours = Some(value),
        Heading::Priority => site.priority = Some(value as u32),
        _ => {}
    }
}
