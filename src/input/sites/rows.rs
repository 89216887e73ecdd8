//! Reads a table's rows as sites, and accounts for every row that is not one.

use std::path::Path;
use std::sync::Arc;

use super::columns::Columns;
use super::figures::Figures;
use super::header::{Clarity, Heading, is_header, seems_important};
use super::place::Place;
use super::{Entry, ListOptions, SiteList};
use crate::error::{Diagnostic, Error, Result, choose_from, quoted};
use crate::input::limits;
use crate::input::table::{Row, Source, Table};
use crate::input::value::coordinate::looks_like_coordinate;
use crate::input::value::role::{role_named, role_of_heading};
use crate::model::{Role, Site};
use crate::units::counted;

struct Reader<'a> {
    table: &'a Table,
    file: Arc<Path>,
    columns: Columns<'a>,
    place: Place,
    figures: Figures,
    /// Best first: a blank in one falls back to the next.
    names: Vec<usize>,
    role: Option<usize>,
    folder: Option<usize>,
    notes: Vec<usize>,
    /// The role that the last section title gave.
    section: Option<Role>,
    warnings: Vec<Diagnostic>,
}

pub(super) fn read(table: &Table, file: &Path, options: &ListOptions) -> Result<SiteList> {
    let mut reader = Reader::new(table, file, options)?;
    let filters = options.filter.iter().map(|(title, wanted)| Ok((reader.columns.called(title)?, wanted)));
    let filters = filters.collect::<Result<Vec<_>>>()?;
    let is_wanted = |row: &Row| {
        let holds = |column: usize, value: &String| {
            row.text(column).unwrap_or_default().to_lowercase() == value.trim().to_lowercase()
        };
        filters.iter().all(|(column, wanted)| wanted.iter().any(|value| holds(*column, value)))
    };
    for row in reader.columns.above {
        reader.warn(row, Diagnostic::new("skipped, since it is above the header"));
    }
    let (mut entries, mut faults, body) = (Vec::new(), Vec::new(), reader.columns.body);
    for row in body.iter().filter(|row| is_wanted(row)) {
        match reader.entry(row, entries.is_empty() && faults.is_empty()) {
            Ok(entry) => entries.extend(entry),
            Err(found) => faults.extend(found.into_iter().map(|fault| table.about(row, fault))),
        }
    }
    Error::unless_empty(faults)?;
    if entries.is_empty() {
        let fix =
            if filters.is_empty() { "give each site a row with a name and a position" } else { "check the `filter`" };
        return Err(Diagnostic::new("the file holds no site").fix(fix).into());
    }
    if let unwanted @ 1.. = body.iter().filter(|row| !is_wanted(row)).count() {
        reader
            .warnings
            .push(Diagnostic::new(format!("skipped {} that the filter does not ask for", counted(unwanted, "row"))));
    }
    let columns = reader.fields();
    reader.warn_about_columns(&columns, options);
    let labelled =
        |(field, used): (&'static str, Vec<usize>)| (field, used.iter().map(|&at| reader.columns.label(at)).collect());
    let columns = columns.into_iter().map(labelled).collect();
    Ok(SiteList { entries, columns, warnings: reader.warnings, ..SiteList::default() })
}

impl<'a> Reader<'a> {
    fn new(table: &'a Table, file: &Path, options: &ListOptions) -> Result<Self> {
        let columns = Columns::find(table, options)?;
        let place = Place::find(&columns)?;
        let headed = |wanted: Heading| {
            (0..columns.all.len()).filter(|&at| columns.all[at].heading == Some(wanted)).collect::<Vec<_>>()
        };
        let doubtful_role =
            headed(Heading::Role(Clarity::Doubtful)).into_iter().find(|&column| columns.holds_roles(column));
        Ok(Self {
            table,
            file: file.into(),
            figures: Figures::find(table, &columns, &place, options.decimal),
            names: [Clarity::Plain, Clarity::Likely, Clarity::Doubtful]
                .into_iter()
                .flat_map(|it| headed(Heading::Name(it)))
                .collect(),
            role: headed(Heading::Role(Clarity::Plain)).first().copied().or(doubtful_role),
            folder: headed(Heading::Folder).first().copied(),
            notes: headed(Heading::Notes),
            section: None,
            warnings: table.warnings.clone(),
            columns,
            place,
        })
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
            self.section = role_of_heading(title).filter(|_| !title.contains(|c: char| c.is_ascii_digit()));
            message
                .extend(self.section.map(|role| format!("; rows below it with no role are read as {}", role.word())));
        }
        self.warn(row, Diagnostic::new(message));
    }

    fn entry(&mut self, row: &Row, is_first: bool) -> Result<Option<Entry>, Vec<Diagnostic>> {
        let is_text = !row.filled().any(looks_like_coordinate) && !matches!(self.table.source, Source::Features(_));
        let position = match self.place.read(row) {
            Some(Ok(position)) => Ok(position),
            Some(Err(_)) if is_text && (row.filled().count() == 1 || (is_first && self.columns.header.is_none())) => {
                Err("it is a title")
            }
            Some(Err(_))
                if is_header(row) && self.columns.header.is_some_and(|first| first.excerpt() == row.excerpt()) =>
            {
                Err("it repeats the header")
            }
            Some(Err(_)) if row.filled().next().is_some_and(|first| first.starts_with('#')) && is_text => {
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
        let Ok(position) = position.inspect_err(|why| self.skip(row, why)) else { return Ok(None) };
        let mut site = Site::new(self.name(row), Role::Research, position);
        site.notes = self
            .notes
            .iter()
            .find_map(|&at| row.text(at))
            .unwrap_or_default()
            .chars()
            .take(limits::NOTE_CHARACTERS)
            .collect();
        let mut faults = self.figures.read(row, &mut site);
        faults.extend(self.shape_fault(row, &site));
        match self.role(row) {
            Ok(role) if faults.is_empty() => {
                let is_role_implied = self.role.is_none_or(|column| row.get(column).is_none());
                Ok(Some(Entry {
                    site,
                    role,
                    is_role_implied,
                    file: Arc::clone(&self.file),
                    place: self.table.place(row),
                }))
            }
            role => Err(faults.into_iter().chain(role.err()).collect()),
        }
    }

    fn shape_fault(&self, row: &Row, site: &Site) -> Option<Diagnostic> {
        // An unquoted comma in a name or a number pushes every later cell along.
        let width = self.columns.header.map_or(usize::MAX, |header| header.cells.len());
        if self.table.source == (Source::Text { separator: ',' })
            && (width..row.cells.len()).any(|at| row.get(at).is_some())
        {
            let fault = Diagnostic::new(format!("the row has {} cells, but the header has {width}", row.cells.len()));
            return Some(fault.fix("put quotes round any value that holds a comma, or give the last column a header"));
        }
        (site.name.chars().count() > limits::NAME_CHARACTERS).then(|| {
            Diagnostic::new(format!("the name is over {} characters long", limits::NAME_CHARACTERS))
                .fix("move the rest to `notes`")
        })
    }

    fn name(&mut self, row: &Row) -> String {
        if let Some(name) = self.names.iter().find_map(|&column| row.text(column)) {
            return name.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        let name = format!("Site {}", row.number);
        let warning = Diagnostic::new(format!("a site has no name, so it is called {}", quoted(&name)));
        self.warn(
            row,
            warning.fix("fill in its name, or choose the column with `columns = { name = 1 }` (or --column name=1)"),
        );
        name
    }

    fn role(&self, row: &Row) -> Result<Option<Role>, Diagnostic> {
        let Some(word) = self.role.and_then(|column| row.text(column)) else {
            return Ok(self.folder.and_then(|column| role_of_heading(row.text(column)?)).or(self.section));
        };
        let unknown = || {
            Diagnostic::new(format!("{} is not a role", quoted(word))).fix(choose_from(word, Role::ALL.map(Role::word)))
        };
        role_named(word).map(Some).ok_or_else(unknown)
    }

    /// Each field that is read, and its columns.
    fn fields(&self) -> Vec<(&'static str, Vec<usize>)> {
        let mut fields =
            vec![("name", self.names.clone()), ("role", self.role.into_iter().chain(self.folder).collect())];
        fields.extend(
            self.place.columns().into_iter().chain(self.figures.columns()).chain([("notes", self.notes.clone())]),
        );
        fields.retain(|(_, columns)| !columns.is_empty());
        fields
    }

    fn warn_about_columns(&mut self, fields: &[(&str, Vec<usize>)], options: &ListOptions) {
        let columns = &self.columns;
        let places: Vec<String> =
            self.place.columns().iter().map(|(field, at)| format!("{} as {field}", columns.label(at[0]))).collect();
        if (columns.header.is_none() && options.columns.is_empty()) || self.place.is_doubtful() {
            let cause = if columns.header.is_none() {
                "the table has no header"
            } else {
                "no header says latitude or longitude"
            };
            let warning = Diagnostic::new(format!("{cause}: read {}, in degrees", places.join(" and ")));
            self.warnings
                .push(warning.fix("if that is right, say so with `columns` (or --column), or head them lat and lon"));
        }
        for unread in (0..columns.all.len()).filter(|at| !fields.iter().any(|(_, used)| used.contains(at))) {
            let (column, mut cells) = (&columns.all[unread], columns.sample(unread));
            let may_matter = match column.heading {
                Some(Heading::Role(_)) => cells.any(|cell| role_named(cell).is_some()),
                Some(Heading::Minutes(_) | Heading::Seconds(_)) => true,
                _ if column.title.is_empty() => cells.any(|cell| cell.parse::<f64>().is_ok()),
                _ => seems_important(&column.title),
            };
            if may_matter {
                let fix =
                    "if it matters, head it role, payload_lb, payload_kg, return_payload_lb, visits or stock_drums";
                self.warnings.push(Diagnostic::new(format!("{} is not read", columns.label(unread))).fix(fix));
            }
        }
    }
}
