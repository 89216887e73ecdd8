//! A site's figures: payloads, visits and drums on hand.

use super::columns::Columns;
use super::place::Place;
use crate::error::{Diagnostic, Result, quoted};
use crate::input::header::{Heading, LoadKind, likely_fields};
use crate::input::table::{Cell, Row, Source, Table};
use crate::input::value::number::{Convention, DecimalMark, parse_number, split_number};
use crate::input::value::quantity::{Base, unit};
use crate::input::value::words;
use crate::model::Site;
use crate::units::Mass;

const MOST_COUNT: f64 = 1e6;
/// Two columns for one figure, such as pounds and kilograms, may differ by a rounding.
const SAME_POUNDS: f64 = 2.5;

pub(super) struct Figures {
    columns: Vec<Figure>,
    convention: Convention,
    is_sheet: bool,
}

struct Figure {
    column: usize,
    heading: Heading,
    label: String,
    /// The settings that would read this column alone: one for each unit that it may be in.
    settings: String,
}

/// "Cargo in" and "Cargo out" may be seen from the site or from the base, and the two mean the opposite.
fn unclear_directions(columns: &Columns) -> Option<Diagnostic> {
    let headed = |way: &str| {
        columns.all.iter().position(|column| {
            let words = words(&column.title);
            let is_direction = |word: &&String| {
                ["in", "out", "outbound", "inbound", "back", "return"].contains(&&***word)
            };
            !column.is_assigned
                && likely_fields(&column.title)
                    .first()
                    .is_some_and(|field| field.starts_with("payload"))
                && words
                    .iter()
                    .find(is_direction)
                    .is_some_and(|word| word == way)
        })
    };
    let (inward, outward) = headed("in").zip(headed("out"))?;
    let unit = |at: usize| likely_fields(&columns.all[at].title)[0].trim_start_matches("payload");
    let choice = |there: usize, back: usize| {
        columns.setting(&[
            (&format!("payload{}", unit(there)), there),
            (&format!("return_payload{}", unit(back)), back),
        ])
    };
    let [one, other] = [inward, outward].map(|at| columns.label(at));
    let fix = format!(
        "if {one} is, set {}; if {other} is, set {}",
        choice(inward, outward),
        choice(outward, inward)
    );
    Some(
        Diagnostic::new(format!(
            "either {one} or {other} could be the load that is flown to the site"
        ))
        .fix(fix),
    )
}

impl Figures {
    pub fn find(
        table: &Table,
        columns: &Columns,
        place: &Place,
        stated: Option<DecimalMark>,
    ) -> Result<Self> {
        if let Some(fault) = unclear_directions(columns) {
            return Err(fault.into());
        }
        let places = place.columns();
        let cells = || {
            columns.body.iter().flat_map(|row| {
                places
                    .iter()
                    .flat_map(|(_, at)| at)
                    .filter_map(|&at| row.get(at))
            })
        };
        let seen = |mark: char| cells().any(|cell| !cell.is_number && cell.text.contains(mark));
        let convention = match stated {
            Some(mark) => Convention::Stated(mark),
            None if seen('.') => Convention::Seen(DecimalMark::Point),
            None if seen(',') && matches!(place, Place::Apart(_)) => {
                Convention::Seen(DecimalMark::Comma)
            }
            None if table.source == (Source::Text { separator: ',' }) => {
                Convention::Seen(DecimalMark::Point)
            }
            None => Convention::Unknown,
        };
        let figures = columns
            .all
            .iter()
            .enumerate()
            .filter_map(|(index, column)| Some((index, column.heading?)));
        // A plain "Put-in" is as likely to head dates.
        let holds_dates = |column: usize, heading: Heading| {
            let is_weight = |cell: &str| matches!(split_number(cell), (number, rest) if parse_number(number, Convention::Stated(DecimalMark::Point)).is_ok() && (rest.is_empty() || unit(rest).is_some()));
            matches!(
                heading,
                Heading::Load {
                    kind: LoadKind::Camp(_),
                    pounds_per_unit: None
                }
            ) && !columns.mostly(column, is_weight)
        };
        let figures = figures
            .filter(|&(column, heading)| field(heading).is_some() && !holds_dates(column, heading));
        let figure = |(column, heading)| {
            let fields: &[&str] = match heading {
                Heading::Visits => &["visits"],
                Heading::Stock => &["stock_drums"],
                Heading::Load {
                    kind,
                    pounds_per_unit,
                } => {
                    let both = kind.fields();
                    pounds_per_unit.map_or(
                        both,
                        |scale| if scale == 1.0 { &both[..1] } else { &both[1..] },
                    )
                }
                _ => &[],
            };
            Figure {
                column,
                heading,
                label: columns.label(column),
                settings: columns.settings(fields, column),
            }
        };
        Ok(Self {
            columns: figures.map(figure).collect(),
            convention,
            is_sheet: matches!(table.source, Source::Sheet(_)),
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = (&'static str, Vec<usize>)> {
        self.columns
            .iter()
            .filter_map(|it| Some((field(it.heading)?, vec![it.column])))
    }

    /// Fills in `site`, and returns the row's faults.
    pub fn read(&self, row: &Row, site: &mut Site) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        let mut seen: Vec<(Heading, f64)> = Vec::new();
        for (cell, figure) in self
            .columns
            .iter()
            .filter_map(|it| Some((row.get(it.column)?, it)))
        {
            let &Figure {
                heading,
                ref label,
                ref settings,
                ..
            } = figure;
            let Ok(value) = self.value(cell, figure).map_err(|fault| faults.push(fault)) else {
                continue;
            };
            let tolerance = if matches!(heading, Heading::Load { .. }) {
                SAME_POUNDS
            } else {
                0.0
            };
            match (
                seen.iter().find(|(other, _)| other.same_field(heading)),
                heading,
            ) {
                (Some((_, first)), _) if (first - value).abs() > tolerance => faults.push(
                    Diagnostic::new(format!(
                        "{} under {label} disagrees with an earlier column",
                        quoted(&cell.text)
                    ))
                    .fix(format!(
                        "correct one, or read only this column with {settings}"
                    )),
                ),
                (Some(_), _) => {}
                (None, Heading::Load { kind, .. }) => {
                    let load = Mass::from_pounds(value);
                    match kind {
                        LoadKind::Payload => site.payload = Some(load),
                        LoadKind::ReturnPayload => site.return_payload = Some(load),
                        LoadKind::Camp(haul) => site.camp[haul] = load,
                    }
                }
                (None, Heading::Visits) => site.visits = value as u32,
                (None, _) => site.stock_drums = value as u64,
            }
            seen.push((heading, value));
        }
        faults
    }

    /// In pounds, for a payload.
    fn value(
        &self,
        cell: &Cell,
        &Figure {
            heading,
            ref label,
            ref settings,
            ..
        }: &Figure,
    ) -> Result<f64, Diagnostic> {
        let refuse = |problem: &str, fix: &str| {
            Diagnostic::new(format!("{} under {label} {problem}", quoted(&cell.text))).fix(fix)
        };
        let (number, rest) = split_number(&cell.text);
        let convention = match self.convention {
            _ if cell.is_number => Convention::Stated(DecimalMark::Point),
            // A sheet's positions are numbers, and show no mark. Of the two readings of 1,400 this is the heavier.
            Convention::Unknown if self.is_sheet && number.contains(',') => {
                Convention::Seen(DecimalMark::Point)
            }
            known => known,
        };
        if cell.look.is_merged_down && heading == Heading::Stock {
            return Err(refuse(
                "is merged over several rows",
                "unmerge it, and write the drums that each cache holds",
            ));
        }
        let value = parse_number(if number.is_empty() { rest } else { number }, convention)?;
        if value < 0.0 {
            return Err(refuse(
                "is negative",
                "write zero or more, or leave it blank",
            ));
        }
        let Heading::Load {
            pounds_per_unit, ..
        } = heading
        else {
            let is_count = value.fract() == 0.0
                && value <= MOST_COUNT
                && ["", "drum", "drums"].contains(&rest);
            return is_count
                .then_some(value)
                .ok_or_else(|| refuse("is not a count", "write a whole number, up to a million"));
        };
        match (unit(rest), pounds_per_unit) {
            (Some((Base::Pounds, scale)), _) => Ok(value * scale),
            (None, Some(scale)) if rest.is_empty() => Ok(value * scale),
            (None, None) if rest.is_empty() => Err(refuse(
                "has no unit",
                &format!("put lb or kg in its header, or set {settings}"),
            )),
            _ => Err(refuse(
                "is not a weight",
                "write it like 1400, 1400 lb or 635 kg",
            )),
        }
    }
}

fn field(heading: Heading) -> Option<&'static str> {
    match heading {
        Heading::Load { kind, .. } => Some(kind.name()),
        Heading::Visits => Some("visits"),
        Heading::Stock => Some("drums on hand"),
        _ => None,
    }
}
