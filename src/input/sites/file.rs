//! From a file to its list of sites: which sheet is meant, and what the planner has mended.

use std::collections::BTreeMap;
use std::path::Path;

use super::list::{Entry, SiteList};
use super::options::ListOptions;
use super::{columns, rows};
use crate::error::{Diagnostic, Result, choose_from, for_shell, quoted};
use crate::input::format::{Content, read_bytes};
use crate::input::limits;
use crate::input::table::{Cell, Source, Table};
use crate::model::{Role, name_key};
use crate::wording::Voice;

pub(crate) fn read_site_list(path: &Path, options: &ListOptions) -> Result<SiteList> {
    parse(&read_bytes(path, limits::FILE_BYTES)?, path, options)
        .map_err(|error| error.in_file(path))
}

/// A file as its owner sees it. It serves where reading fails.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub sheets: Vec<String>,
    /// Of the sheet that is chosen, or else of the first: its headings, and its rows by their numbers.
    pub titles: Vec<String>,
    pub rows: BTreeMap<usize, Vec<String>>,
}

pub(crate) fn outline(bytes: &[u8], options: &ListOptions) -> Result<Outline> {
    let (_, tables) = Content::of(
        bytes,
        Path::new(""),
        options.encoding.as_deref(),
        &mut Vec::new(),
    )?
    .into_tables(&mut Vec::new())?;
    let sheets = tables
        .iter()
        .map(|table| table.name.clone())
        .filter(|name| !name.is_empty())
        .collect();
    let Some(table) = choose_sheet(&tables, options, &mut Vec::new())
        .ok()
        .or(tables.first())
    else {
        return Ok(Outline::default());
    };
    let rows: BTreeMap<usize, Vec<String>> = table
        .rows
        .iter()
        .map(|row| {
            (
                row.number,
                row.cells.iter().map(|cell| cell.text.to_string()).collect(),
            )
        })
        .collect();
    let titles = match columns::Columns::find(table, options, rows::can_read) {
        Ok(columns) if columns.header.is_some() => {
            columns.all.into_iter().map(|column| column.title).collect()
        }
        _ => rows.values().next().cloned().unwrap_or_default(),
    };
    Ok(Outline {
        sheets,
        titles,
        rows,
    })
}

/// A cell that is typed again as it was keeps what the file says of it.
fn mend(table: &mut Table, mends: &BTreeMap<usize, Vec<String>>) {
    table.rows.retain_mut(|row| {
        let Some(texts) = mends.get(&row.number) else {
            return true;
        };
        let cell = |(column, text): (usize, &String)| {
            row.cells
                .get(column)
                .filter(|cell| *cell.text == *text)
                .cloned()
                .unwrap_or_else(|| Cell::text(text))
        };
        row.cells = texts.iter().enumerate().map(cell).collect();
        row.filled().next().is_some()
    });
}

pub(in crate::input) fn has_sites(table: &Table) -> bool {
    columns::header_row(&table.rows).is_some_and(|at| columns::names_a_place(&table.rows[at]))
        && table.rows.len() > 1
}

pub(crate) fn parse(bytes: &[u8], path: &Path, options: &ListOptions) -> Result<SiteList> {
    let mut warnings = Vec::new();
    let (format, mut tables) = Content::of(
        bytes,
        if options.is_held { Path::new("") } else { path },
        options.encoding.as_deref(),
        &mut warnings,
    )?
    .into_tables(&mut warnings)?;
    let chosen = choose_sheet(&tables, options, &mut warnings)?;
    let chosen = tables
        .iter()
        .position(|table| std::ptr::eq(table, chosen))
        .unwrap_or(0);
    let table = &mut tables[chosen];
    mend(table, &options.mends);
    let mut list = rows::read(table, path, options)?;
    for entry in &mut list.entries {
        if let Some((own, given)) = entry
            .role
            .zip(options.role)
            .filter(|(own, given)| own != given)
        {
            let message = format!(
                "{} keeps the role {} from its file, not {}",
                quoted(&entry.site.name),
                own.word(),
                given.word()
            );
            list.warnings.push(entry.about(Diagnostic::new(message)));
        }
        entry.role = entry.role.or(options.role);
        list.warnings
            .extend(entry.is_switched_off.then(|| switch_off(entry)));
    }
    list.warnings = warnings
        .into_iter()
        .chain(list.warnings)
        .map(|warning| warning.in_file(path))
        .collect();
    list.read_as = match &table.source {
        Source::Text { separator: ' ' } => "text aligned with spaces".into(),
        Source::Text { separator: '\t' } => "text separated by tabs".into(),
        Source::Text { separator } => format!("text separated by \"{separator}\""),
        Source::Sheet(name) => format!("{format}, sheet {}", quoted(name)),
        Source::Features(_) => format.into(),
    };
    list.read_as
        .extend(list.crs.map(|crs| format!(", in {crs}")));
    Ok(list)
}

/// A depot that is not shown may have been taken away, so its fuel is never planned on.
fn switch_off(entry: &mut Entry) -> Diagnostic {
    let name = quoted(&entry.site.name);
    let warning = if matches!(entry.role, Some(Role::Cache | Role::Station)) {
        entry.role = Some(Role::Candidate);
        Diagnostic::new(format!("{name} is hidden in Google Earth, so it is only a candidate, and no fuel there is planned on"))
            .fix("if its fuel is there, tick the pin and its folders, and save the file again")
    } else {
        Diagnostic::new(format!("{name} is hidden in Google Earth, but it is read"))
            .fix("delete the pin if it is not wanted")
            .of_kind("hidden pin")
    };
    entry.about(warning)
}

/// The sheet that was asked for, or the only one with sites, or the only one with anything on it.
fn choose_sheet<'a>(
    tables: &'a [Table],
    options: &ListOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<&'a Table> {
    let name = |table: &'a Table| table.name.as_str();
    if let Some(wanted) = &options.sheet {
        return tables
            .iter()
            .find(|table| name_key(name(table)) == name_key(wanted))
            .ok_or_else(|| {
                let names = tables.iter().map(name).filter(|name| !name.is_empty());
                Diagnostic::new(format!("no sheet is called {}", quoted(wanted)))
                    .fix(choose_from(wanted, names))
                    .into()
            });
    }
    let filled: Vec<&Table> = tables
        .iter()
        .filter(|table| !table.rows.is_empty())
        .collect();
    let mut suited: Vec<&Table> = filled
        .iter()
        .copied()
        .filter(|table| has_sites(table))
        .collect();
    if suited.iter().any(|table| !table.hidden.is_sheet) {
        suited.retain(|table| !table.hidden.is_sheet);
    }
    match if suited.is_empty() {
        &filled[..]
    } else {
        &suited[..]
    } {
        [only] => {
            let others = filled.iter().filter(|table| name(table) != name(only));
            warnings.extend(others.map(|table| {
                Diagnostic::new(format!("skipped the sheet {}", quoted(name(table))))
            }));
            Ok(only)
        }
        [] => Err(Diagnostic::new("the file is empty")
            .fix("check that it is the right file, and was saved")
            .into()),
        several => {
            let names: Vec<String> = several
                .iter()
                .take(20)
                .map(|table| quoted(name(table)))
                .collect();
            let fault = Diagnostic::new(format!(
                "any of these sheets could be meant: {}",
                names.join(", ")
            ));
            let trial = ListOptions {
                is_trial: true,
                ..options.clone()
            };
            let readable = several
                .iter()
                .take(names.len())
                .find(|table| rows::can_read(table, &trial));
            let fix = match readable.map(|table| name(table)) {
                _ if options.voice == Voice::Page => "choose one under Sheet".into(),
                Some(sheet) => format!(
                    "choose one, like `sheet = {}` (or --sheet {})",
                    toml::Value::from(sheet),
                    for_shell(sheet)
                ),
                None => "choose one with `sheet` (or --sheet), to see what it lacks".into(),
            };
            Err(fault.fix(fix).into())
        }
    }
}
