//! Reads a table's rows as sites, and accounts for every row that is not one.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::columns::Columns;
use super::figures::Figures;

use super::list::{Entry, SiteList};
use super::names::Names;
use super::options::ListOptions;
use super::place::Place;
use super::roles::Roles;
use super::stacked::is_place;
use super::{notation, unread};
use crate::error::{Diagnostic, Error, Result, quoted};

use crate::input::header::{Heading, is_header};
use crate::input::limits;
use crate::input::table::{Cell, Look, Row, Source, Table};
use crate::input::value::coordinate::looks_like_coordinate;

use crate::model::{Role, Site, name_key};
use crate::units::counted;

struct Reader<'a> {
    table: &'a Table,
    file: Arc<Path>,
    columns: Columns<'a>,
    place: Place,
    figures: Figures,

    names: Names,
    roles: Roles<'a>,
    notes: Vec<usize>,
    /// Every column that is read.
    used: Vec<usize>,
    /// The role that the last section title gave.
    section: Option<Role>,
    warnings: Vec<Diagnostic>,
}

pub(super) fn read(table: &Table, file: &Path, options: &ListOptions) -> Result<SiteList> {
    let mut reader = Reader::new(table, file, options)?;
    let filters = options
        .filter
        .iter()
        .map(|(title, wanted)| Ok((reader.columns.called(title)?, wanted)));
    let filters = filters.collect::<Result<Vec<_>>>()?;
    let is_wanted = |row: &Row| {
        let holds = |column: usize, value: &String| {
            row.text(column).unwrap_or_default().to_lowercase() == value.trim().to_lowercase()
        };
        filters
            .iter()
            .all(|(column, wanted)| wanted.iter().any(|value| holds(*column, value)))
    };
    for row in reader.columns.above {
        reader.warn(
            row,
            Diagnostic::new("skipped, since it is above the header"),
        );
    }
    let (mut entries, mut faults, body) = (Vec::new(), Vec::new(), reader.columns.body);
    for points in body.chunk_by(|a, b| a.number == b.number) {
        for (row, number) in points.iter().zip(1..).filter(|(row, _)| is_wanted(row)) {
            match reader.entry(row, entries.is_empty() && faults.is_empty()) {
                Ok(Some(entry)) if points.len() > 1 => {
                    entries.push(reader.one_of_several(row, entry, number))
                }
                Ok(entry) => entries.extend(entry),
                Err(found) => faults.extend(found.into_iter().map(|fault| table.about(row, fault))),
            }
        }
    }
    Error::unless_empty(faults)?;
    if body.is_empty() && !table.warnings.is_empty() && matches!(table.source, Source::Features(_))
    {
        let fault =
            Diagnostic::new("the file has only lines or areas, and only points are read as sites");
        return Err(fault.fix("mark each site with a point or a pin").into());
    }
    if entries.is_empty() {
        let fix = match () {
            _ if !filters.is_empty() => "check the `filter`",
            _ if body
                .iter()
                .any(|row| table.hidden.rows.contains(&row.number)) =>
            {
                "unhide its rows, or clear its filter"
            }
            _ => "give each site a row with a name and a position",
        };
        return Err(Diagnostic::new("the file holds no site").fix(fix).into());
    }
    if let unwanted @ 1.. = body.iter().filter(|row| !is_wanted(row)).count() {
        reader.warnings.push(Diagnostic::new(format!(
            "skipped {} that the filter does not ask for",
            counted(unwanted, "row")
        )));
    }
    let Reader {
        columns,
        place,
        used,
        ..
    } = &reader;
    let labels = |used: Vec<usize>| used.into_iter().map(|at| columns.label(at)).collect();
    let of_columns = reader
        .names
        .warning
        .clone()
        .into_iter()
        .chain(reader.roles.warning(columns));
    let of_columns = of_columns
        .chain(reader.figures.warnings.clone())
        .chain(unread::warnings(columns, place, used))
        .chain(notation::warnings(columns, place));
    let [south, west] = place.unlettered(columns);
    let [south, west] = [
        south.map(|at| ("lat south", at)),
        west.map(|at| ("lon west", at)),
    ];
    let flips = [vec![west], vec![south], vec![south, west]]
        .map(|pairs| columns.tried(&pairs.into_iter().collect::<Option<Vec<_>>>()?));
    Ok(SiteList {
        entries,
        columns: reader
            .fields()
            .into_iter()
            .map(|(field, used)| (field, labels(used)))
            .collect(),
        unread: labels(unread::unread(columns, used)),
        unknown_roles: reader
            .roles
            .unknown
            .iter()
            .map(|word| word.to_string())
            .collect(),
        flips,
        crs: if let Place::Projected(grid) = place {
            Some(grid.crs)
        } else {
            None
        },
        warnings: of_columns.chain(reader.warnings.iter().cloned()).collect(),
        read_as: String::new(),
    })
}

impl<'a> Reader<'a> {
    fn new(table: &'a Table, file: &Path, options: &'a ListOptions) -> Result<Self> {
        if let Some((own, given)) = table
            .crs
            .zip(options.crs)
            .filter(|(own, given)| own != given)
        {
            let fault =
                Diagnostic::new(format!("the file says that it is in {own}, not in {given}"));
            return Err(fault.fix("take the `crs` away, or correct the file").into());
        }
        let columns = Columns::find(table, options, can_read)?;
        let has_no_place = !options.known.is_empty()
            && columns.header.is_some()
            && !columns.all.iter().any(|column| is_place(column.heading));
        let place = if has_no_place {
            Place::Apart([Vec::new(), Vec::new()])
        } else {
            Place::find(&columns, table.crs.or(options.crs))?
        };
        let roles = Roles::find(&columns, options);
        let taken: Vec<usize> = place
            .columns()
            .into_iter()
            .flat_map(|(_, at)| at)
            .chain(roles.column)
            .collect();
        let mut reader = Self {
            table,
            file: file.into(),
            figures: Figures::find(&columns, &place)?,
            names: Names::find(&columns, &taken),
            notes: columns.headed(Heading::Notes).collect(),
            used: Vec::new(),
            section: None,
            warnings: table.warnings.clone(),
            roles,
            columns,
            place,
        };
        reader.used = reader.fields().into_iter().flat_map(|(_, at)| at).collect();
        Ok(reader)
    }

    /// One point of a MultiPoint. The feature's drums are not at every one of them.
    fn one_of_several(&mut self, row: &Row, mut entry: Entry, number: usize) -> Entry {
        entry.site.name += &format!(" {number}");
        if std::mem::take(&mut entry.site.stock_drums) > 0 && number == 1 {
            let warning = Diagnostic::new(
                "the drums on hand are ignored, since the feature has several points",
            );
            self.warn(row, warning.fix("make each cache a feature of its own"));
        }
        entry
    }

    /// The row without its struck-through cells. `None` if the planner does not see it as a site.
    fn as_seen<'r>(&mut self, row: &'r Row) -> Result<Option<Cow<'r, Row>>, Vec<Diagnostic>> {
        let look = |at: &usize| row.get(*at).map(|cell| cell.look).unwrap_or_default();
        let identity: Vec<usize> = match row.cells.iter().any(|cell| cell.look != Look::default()) {
            true => self
                .place
                .columns()
                .into_iter()
                .flat_map(|(_, at)| at)
                .chain(self.names.columns.first().copied())
                .collect(),
            false => Vec::new(),
        };
        let unseen = match () {
            _ if self.table.hidden.rows.contains(&row.number) => {
                Some(("is hidden or filtered out", "unhide it"))
            }
            _ if identity.iter().any(|at| look(at).is_struck) => {
                Some(("is struck through", "take the line off"))
            }
            _ if !identity.is_empty() && identity.iter().all(|at| look(at).is_merged_down) => {
                Some(("is merged with the row above", "unmerge it"))
            }
            _ => None,
        };
        if let Some((why, fix)) = unseen {
            let name = self
                .names
                .read(row)
                .map_or("a row".into(), |name| quoted(&name));
            let warning = Diagnostic::new(format!("skipped {name}, since its row {why}"))
                .fix(format!("to plan on it, {fix}"));
            // Each one that could be fuel is named.
            let is_research = matches!(
                self.roles.read(row, self.section),
                Ok((None | Some(Role::Research), _))
            );
            self.warn(
                row,
                if is_research {
                    warning.of_kind(why)
                } else {
                    warning
                },
            );
            return Ok(None);
        }
        let needed = self.used.iter().filter(|at| !self.notes.contains(at));
        if let faults @ [_, ..] = &needed
            .filter_map(|&at| Table::uncomputed(row, at))
            .collect::<Vec<_>>()[..]
        {
            return Err(faults.to_vec());
        }
        let mut seen = Cow::Borrowed(row);
        for at in self
            .used
            .clone()
            .into_iter()
            .filter(|at| look(at).is_struck || look(at).is_uncomputed)
        {
            let message = format!(
                "{} under {} is struck through or has no value, so it is read as blank",
                quoted(&row.cells[at].text),
                self.columns.label(at)
            );
            self.warn(row, Diagnostic::new(message));
            seen.to_mut().cells[at] = Cell::default();
        }
        Ok(Some(seen))
    }

    fn warn(&mut self, row: &Row, warning: Diagnostic) {
        self.warnings.push(self.table.about(row, warning));
    }

    /// Reports a row that is no site. One that names a role gives it to the rows below.
    fn skip(&mut self, row: &Row, why: &str) {
        let mut message = format!("skipped, since {why}");
        if let [title] = row.filled().collect::<Vec<_>>()[..]
            && !matches!(self.table.source, Source::Features(_))
        {
            // "Cache 2" is more likely a site whose position is yet to come.
            self.section = self
                .roles
                .of_heading(title)
                .filter(|_| !title.contains(|c: char| c.is_ascii_digit()));
            message.extend(
                self.section.map(|role| {
                    format!("; rows below it with no role are read as {}", role.word())
                }),
            );
        }
        self.warn(row, Diagnostic::new(message));
    }

    fn entry(&mut self, row: &Row, is_first: bool) -> Result<Option<Entry>, Vec<Diagnostic>> {
        let Some(row) = &self.as_seen(row)? else {
            return Ok(None);
        };
        let is_text = !row.filled().any(looks_like_coordinate)
            && !matches!(self.table.source, Source::Features(_));
        let known = || {
            self.columns
                .options
                .known
                .get(&name_key(
                    &self
                        .names
                        .read(row)
                        .filter(|_| row.filled().nth(1).is_some())?,
                ))
                .copied()
        };
        let position = match self.place.read(row).or_else(|| known().map(Ok)) {
            Some(_) if self.place.has_no_data(row) => {
                Err("its position is a number that means \"no position\"")
            }
            Some(Ok(position)) => Ok(position),
            Some(Err(_))
                if is_text
                    && (row.filled().count() == 1
                        || (is_first && self.columns.header.is_none())) =>
            {
                Err("it is a title")
            }
            Some(Err(_))
                if is_header(row)
                    && self
                        .columns
                        .header
                        .is_some_and(|first| first.excerpt() == row.excerpt()) =>
            {
                Err("it repeats the header")
            }
            Some(Err(_))
                if row
                    .filled()
                    .next()
                    .is_some_and(|first| first.starts_with('#'))
                    && is_text =>
            {
                Err("it is a comment")
            }
            Some(Err(faults)) => return Err(faults),
            None if !is_text && self.columns.header.is_some() && row.filled().count() == 1 => {
                return Err(vec![
                    Diagnostic::new("the row has one cell where the header has several")
                        .fix("use the header's separator"),
                ]);
            }
            None => Err("it has no position"),
        };
        let Ok(position) = position.inspect_err(|why| self.skip(row, why)) else {
            return Ok(None);
        };
        let mut site = Site::new(self.name(row), Role::Research, position);
        site.notes = self
            .notes
            .iter()
            .find_map(|&at| row.text(at))
            .unwrap_or_default()
            .chars()
            .take(limits::NOTE_CHARACTERS)
            .collect();
        let mut faults = self.figures.read(&self.columns, row, &mut site);
        faults.extend(self.shape_fault(row, &site));
        match self.roles.read(row, self.section) {
            Ok((role, evidence)) if faults.is_empty() => Ok(Some(Entry {
                site,
                role,
                evidence,
                given: self.figures.given(row).collect(),
                is_switched_off: self.table.hidden.pins.contains(&row.number),
                file: Arc::clone(&self.file),
                place: self.table.place(row),
            })),
            role => Err(faults.into_iter().chain(role.err()).collect()),
        }
    }

    fn shape_fault(&self, row: &Row, site: &Site) -> Option<Diagnostic> {
        // An unquoted comma in a name or a number pushes every later cell along.
        let width = self
            .columns
            .header
            .map_or(usize::MAX, |header| header.cells.len());
        if self.table.source == (Source::Text { separator: ',' })
            && (width..row.cells.len()).any(|at| row.get(at).is_some())
        {
            let fault = Diagnostic::new(format!(
                "the row has {} cells, but the header has {width}",
                row.cells.len()
            ));
            return Some(fault.fix(
                "put quotes round any value that holds a comma, or give the last column a header",
            ));
        }
        (site.name.chars().count() > limits::NAME_CHARACTERS).then(|| {
            Diagnostic::new(format!(
                "the name is over {} characters long",
                limits::NAME_CHARACTERS
            ))
            .fix("move the rest to `notes`")
        })
    }

    fn name(&mut self, row: &Row) -> String {
        self.names.read(row).unwrap_or_else(|| {
            let name = format!("Site {}", row.number);
            let warning = Diagnostic::new(format!(
                "a site has no name, so it is called {}",
                quoted(&name)
            ));
            self.warn(
                row,
                warning.fix(self.names.advice.clone()).of_kind("unnamed"),
            );
            name
        })
    }

    /// Each field that is read, and its columns.
    fn fields(&self) -> Vec<(&'static str, Vec<usize>)> {
        let mut fields = vec![
            ("name", self.names.columns.clone()),
            (
                "role",
                self.roles
                    .column
                    .into_iter()
                    .chain(self.roles.folder)
                    .collect(),
            ),
        ];
        fields.extend(
            self.place
                .columns()
                .into_iter()
                .chain(self.figures.columns())
                .chain([("notes", self.notes.clone())]),
        );

        fields.retain(|(_, columns)| !columns.is_empty());
        fields
    }
}

pub(super) fn can_read(table: &Table, options: &ListOptions) -> bool {
    read(table, Path::new(""), options).is_ok()
}
