//! The role of each row. Fuel that is not there strands a crew, so no doubtful word ever makes a station.

use super::columns::Columns;
use super::options::ListOptions;
use crate::error::{Diagnostic, for_shell, in_prose, quoted};
use crate::input::header::{Clarity, Heading};
use crate::input::table::Row;
use crate::input::value::role::{parse_role, role_named, role_of_heading, says_fuel};
use crate::model::{Role, name_key};
use crate::wording::Voice;

/// How like one of our words a word must be to be taken for a slip of the keys.
const SLIP: f64 = 0.94;
const MOST_NAMED: usize = 12;

/// Where a row's role came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Evidence {
    Stated,
    /// A known word, in a column that also holds unknown ones.
    Mixed,
    /// A folder, a section title, or the default.
    Implied,
}

pub(super) struct Roles<'a> {
    pub column: Option<usize>,
    pub folder: Option<usize>,
    options: &'a ListOptions,
    is_headed_role: bool,
    /// Whether a bare `station` in the column is our own word.
    trusts_station: bool,
    /// A list of bases has many, and none of them is the home.
    trusts_home: bool,
    /// The column's words that name no role.
    pub unknown: Vec<&'a str>,
}

impl<'a> Roles<'a> {
    pub fn find(columns: &Columns<'a>, options: &'a ListOptions) -> Self {
        let mapped = |cell: &str| {
            options
                .roles
                .iter()
                .any(|(word, _)| name_key(word) == name_key(cell))
        };
        let is_known =
            |cell: &str| role_named(cell).is_some() && !cell.contains(|c: char| c.is_ascii_digit());
        let plain = columns.headed(Heading::Role(Clarity::Plain)).next();
        let doubtful = || columns.headed(Heading::Role(Clarity::Doubtful));
        let unheaded = (0..columns.all.len())
            .filter(|&at| columns.all[at].heading.is_none() && !options.roles.is_empty());
        let column = plain
            .or_else(|| {
                doubtful()
                    .chain(unheaded)
                    .find(|&at| columns.cells(at).any(mapped))
            })
            .or_else(|| {
                doubtful().find(|&at| {
                    columns.cells(at).all(is_known) && columns.cells(at).next().is_some()
                })
            })
            .or_else(|| doubtful().find(|&at| columns.cells(at).any(is_known)));
        let cells = || column.into_iter().flat_map(|at| columns.cells(at));
        let is_ours = |cell: &str| {
            Role::ALL
                .iter()
                .any(|role| cell.eq_ignore_ascii_case(role.word()))
        };
        let is_headed_role = plain.is_some_and(|at| {
            crate::input::header::heading(&columns.all[at].title)
                == Some(Heading::Role(Clarity::Plain))
        });
        let mut roles = Self {
            column,
            folder: columns.headed(Heading::Folder).next(),
            options,
            is_headed_role,
            trusts_station: is_headed_role
                || (cells().all(is_ours) && !cells().all(|it| it.eq_ignore_ascii_case("station"))),
            trusts_home: true,
            unknown: Vec::new(),
        };
        let homes = cells()
            .filter(|cell| roles.of_word(cell) == Some(Role::Home))
            .count();
        roles.trusts_home =
            is_headed_role || homes <= 1 || cells().all(|cell| roles.of_word(cell).is_some());
        let mut unknown: Vec<&str> = cells()
            .filter(|cell| roles.of_word(cell).is_none())
            .collect();
        unknown.sort_unstable();
        unknown.dedup();
        Self { unknown, ..roles }
    }

    fn mapped(&self, word: &str) -> Option<Role> {
        self.options
            .roles
            .iter()
            .find(|(own, _)| name_key(own) == name_key(word))
            .map(|(_, role)| *role)
    }

    fn of_word(&self, word: &str) -> Option<Role> {
        self.mapped(word)
            .or(role_named(word).filter(|role| match role {
                Role::Station => {
                    says_fuel(word) || (self.trusts_station && word.eq_ignore_ascii_case("station"))
                }
                Role::Home => self.trusts_home,
                _ => self.is_headed_role || !word.contains(|c: char| c.is_ascii_digit()),
            }))
    }

    /// The role that a folder or a section title gives.
    pub fn of_heading(&self, title: &str) -> Option<Role> {
        self.mapped(title).or_else(|| role_of_heading(title))
    }

    /// `section` is the role of the last section title.
    pub fn read(
        &self,
        row: &Row,
        section: Option<Role>,
    ) -> Result<(Option<Role>, Evidence), Diagnostic> {
        let implied = self
            .folder
            .and_then(|column| self.of_heading(row.text(column)?))
            .or(section);
        let Some(word) = self.column.and_then(|column| row.text(column)) else {
            return Ok((implied, Evidence::Implied));
        };
        let is_slip = |role: &Role| strsim::jaro_winkler(&word.to_lowercase(), role.word()) > SLIP;
        match self.of_word(word) {
            Some(role) if self.is_headed_role || self.unknown.is_empty() => {
                Ok((Some(role), Evidence::Stated))
            }
            Some(role) => Ok((Some(role), Evidence::Mixed)),
            None if self.is_headed_role
                && role_named(word).is_none()
                && Role::ALL.iter().any(is_slip) =>
            {
                parse_role(word).map(|role| (Some(role), Evidence::Stated))
            }
            None => Ok((
                implied.or(self.options.role).or(Some(Role::Research)),
                Evidence::Implied,
            )),
        }
    }

    /// One warning for all the words that name no role.
    pub fn warning(&self, columns: &Columns) -> Option<Diagnostic> {
        let (first, label) = (self.unknown.first()?, columns.label(self.column?));
        let words = in_prose(self.unknown.iter().map(|word| quoted(word)), MOST_NAMED);
        let role = self.options.role.map_or("research points".into(), |role| {
            format!("given the list's role, {}", role.word())
        });
        let has_station = self
            .unknown
            .iter()
            .any(|word| role_named(word) == Some(Role::Station));
        let fuel = if has_station && self.options.role.is_none() {
            ", with no fuel"
        } else {
            ""
        };
        let setting = format!(
            "`roles = {{ {} = \"research\" }}`",
            toml::Value::from(*first)
        );
        let flag = for_shell(&format!("{first}=research"));
        let fix = match self.options.voice {
            Voice::Files => format!(
                "say what each means, like {setting} (or --roles {flag}); bulk fuel is `station`"
            ),
            Voice::Page => "choose below what each means; bulk fuel is a station".into(),
        };
        Some(Diagnostic::new(format!("rows with {words} under {label} are {role}{fuel}")).fix(fix))
    }
}
