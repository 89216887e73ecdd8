//! Reads a dropped list by the planner's choices.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::sync::Arc;

use crate::error::{Diagnostic, Error, Result, grouped_warnings};
use crate::export::page::map_of_sites;
use crate::export::{Templates, site_rows};
use crate::geodesy::Position;
use crate::input::{
    Entry, ListOptions, STARTERS, SiteList, crs_named, outline, parse_role, parse_site_list,
    typed_position,
};
use crate::keys::{END, FLYING_DAYS, Key, START, site_fields};
use crate::model::{HeldFile, Role, Scenario, Site, Window, name_key};
use crate::page::draft::{Draft, SITES, starter_table};
use crate::page::form::Shown;
use crate::page::reply::{BadRow, Choices, ImportView, ListedSite};
use crate::page::wording::in_words;
use crate::units::counted;
use crate::wording::Voice;

/// The page shows this many bad rows, unknown words and sites.
const MOST_ROWS: usize = 20;
const MOST_SITES: usize = 10_000;
const MOST_ON_MAP: usize = 1000;
const DATES: [Key; 3] = [START, END, FLYING_DAYS];

pub(in crate::page) struct Import {
    pub file: HeldFile,
    pub choices: Choices,
    /// What the list may lean on if it joins the open season: its sites' positions, and its dates.
    known: Arc<HashMap<String, Position>>,
    window: Option<Window>,
}

fn given(text: &str) -> Option<String> {
    (!text.trim().is_empty()).then(|| text.to_owned())
}

impl Import {
    pub fn new(file: HeldFile, is_merge: bool) -> Self {
        Self {
            file,
            choices: Choices {
                merge: is_merge,
                ..Choices::default()
            },
            known: Arc::default(),
            window: None,
        }
    }

    pub fn beside(self, open: Option<&Scenario>) -> Self {
        let sites = open
            .into_iter()
            .flat_map(|open| open.as_it_opened().sites());
        Self {
            known: Arc::new(
                sites
                    .map(|site| (name_key(&site.name), site.position))
                    .collect(),
            ),
            window: open.and_then(|open| open.settings.window.clone()),
            ..self
        }
    }

    fn options(&self) -> Result<ListOptions> {
        let choices = &self.choices;
        Ok(ListOptions {
            sheet: given(&choices.sheet),
            crs: given(&choices.crs)
                .map(|name| crs_named(&name))
                .transpose()?,
            columns: choices
                .columns
                .iter()
                .filter_map(|(field, column)| Some((field.clone(), given(column)?)))
                .collect(),
            roles: choices
                .words
                .iter()
                .filter_map(|(word, role)| Some((word.clone(), parse_role(&given(role)?).ok()?)))
                .collect(),
            role: given(&choices.role).and_then(|role| parse_role(&role).ok()),
            mends: choices
                .mends
                .iter()
                .filter_map(|(row, cells)| Some((row.parse().ok()?, cells.clone())))
                .collect(),
            known: if choices.merge {
                Arc::clone(&self.known)
            } else {
                Arc::default()
            },
            season: self.window.clone().filter(|_| choices.merge),
            voice: Voice::Page,
            is_held: true,
            ..ListOptions::default()
        })
    }

    fn read(&self, options: &ListOptions) -> Result<SiteList> {
        parse_site_list(&self.file.bytes, Path::new(""), options)
    }

    /// `None` where neither the list nor the planner gives one.
    fn role_of(&self, entry: &Entry) -> Option<Role> {
        let choices = &self.choices;
        let has_other_home = given(&choices.home)
            .or(given(&choices.home_position))
            .is_some();
        match choices
            .roles
            .get(&entry.site.name)
            .and_then(|role| parse_role(role).ok())
            .or(entry.role)
        {
            Some(Role::Home) if choices.merge => None,
            _ if entry.site.name == choices.home && !choices.merge => Some(Role::Home),
            Some(Role::Home) if has_other_home => None,
            role => role,
        }
    }

    /// One for each of the list's entries, and then any home that was typed.
    fn sites(&self, list: &SiteList) -> Result<Vec<Site>> {
        let site = |entry: &Entry| Site {
            role: self.role_of(entry).unwrap_or(Role::Research),
            ..entry.site.clone()
        };
        let typed = given(&self.choices.home_position)
            .filter(|_| !self.choices.merge)
            .map(|text| typed_position(&text))
            .transpose()?;
        Ok(list
            .entries
            .iter()
            .map(site)
            .chain(typed.map(|position| Site::new("Home base", Role::Home, position)))
            .collect())
    }

    fn draft_of(&self, list: &SiteList, open: Option<&Draft>) -> Result<Draft> {
        let sites = self.sites(list)?;
        if let Some(open) = open.filter(|_| self.choices.merge) {
            let mut rows = site_rows(sites.iter());
            for (row, _) in rows
                .iter_mut()
                .zip(&list.entries)
                .filter(|(_, entry)| self.role_of(entry).is_none())
            {
                row.remove("role");
            }
            let mut draft = open.clone();
            draft.merge(
                rows.into_iter()
                    .zip(list.entries.iter().map(|entry| &entry.given[..])),
            );
            return self.with_dates(draft, list);
        }
        if sites.iter().all(|site| site.role != Role::Home) {
            return Err(Diagnostic::new("no site is the home base")
                .fix("choose one under Home, or type its position")
                .into());
        }
        let mut draft = Draft::new(starter_table(&self.choices.starter), sites.iter());
        draft.top.insert(
            "name".into(),
            self.file
                .path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .as_ref()
                .into(),
        );
        self.with_dates(draft, list)
    }

    fn needs_dates(&self, list: &SiteList) -> bool {
        !(self.choices.merge && self.window.is_some())
            && list.entries.iter().any(|entry| entry.site.has_dates())
    }

    fn with_dates(&self, mut draft: Draft, list: &SiteList) -> Result<Draft> {
        if self.needs_dates(list) {
            if DATES.iter().any(|key| {
                self.choices
                    .dates
                    .get(key.name)
                    .is_none_or(String::is_empty)
            }) {
                return Err(
                    Diagnostic::new("the list has dates, so the season needs its own")
                        .fix("fill in the three fields under Dates")
                        .into(),
                );
            }
            draft.fill_in_settings(&self.choices.dates, Shown::default())?;
        }
        Ok(draft)
    }

    /// The season that it starts or joins, and the list's warnings.
    pub fn draft(&self, open: Option<&Draft>) -> Result<(Draft, Vec<Diagnostic>)> {
        let list = self.read(&self.options()?)?;
        Ok((self.draft_of(&list, open)?, grouped_warnings(list.warnings)))
    }

    /// What the season would refuse of the list's rows, such as a name that is used twice. Each is at the list's own row.
    fn faults_in_season(&self, list: &SiteList, open: Option<&Draft>) -> Vec<Diagnostic> {
        let Ok(draft) = self.draft_of(list, open) else {
            return Vec::new();
        };
        let faults = draft
            .season()
            .err()
            .map(Error::into_faults)
            .unwrap_or_default();
        let at_own_row = |fault: &Diagnostic| {
            // The site list's first line is its header.
            let index = fault.row().filter(|_| fault.is_in(SITES))?.checked_sub(2)?;
            let is_namesake = |name: &str| name_key(name) == name_key(&draft.sites[index]["name"]);
            let namesakes_before = draft
                .sites
                .get(..index)
                .filter(|_| index < draft.sites.len())?
                .iter()
                .filter(|row| is_namesake(&row["name"]))
                .count();
            let entry = list
                .entries
                .iter()
                .filter(|entry| is_namesake(&entry.site.name))
                .nth(namesakes_before)?;
            Some(fault.clone().at(format!("row {}", entry.row()?)))
        };
        // Finding a fault's row takes a pass over the list.
        faults
            .iter()
            .take(10 * MOST_ROWS)
            .map(|fault| at_own_row(fault).unwrap_or_else(|| fault.clone().at("")))
            .collect()
    }

    /// As much of the list as can be read, and what is wrong with the rest.
    fn read_leniently(&self, open: Option<&Draft>) -> (Option<SiteList>, Vec<Diagnostic>) {
        let mut options = match self.options() {
            Ok(options) => options,
            Err(error) => return (None, error.into_faults()),
        };
        match self.read(&options) {
            Ok(list) => {
                let faults = self.faults_in_season(&list, open);
                (Some(list), faults)
            }
            Err(error) => {
                let faults = error.into_faults();
                options.mends.extend(
                    faults
                        .iter()
                        .filter_map(|fault| Some((fault.row()?, Vec::new()))),
                );
                (self.read(&options).ok(), faults)
            }
        }
    }

    /// How the file is read, or why it cannot be.
    pub fn view(&self, open: Option<&Draft>, shown: Shown, templates: &Templates) -> ImportView {
        let outline =
            outline(&self.file.bytes, &self.options().unwrap_or_default()).unwrap_or_default();
        let (list, mut faults) = self.read_leniently(open);
        let list = list.unwrap_or_default();
        let sites = self.sites(&list).unwrap_or_else(|error| {
            faults.extend(error.into_faults());
            list.entries
                .iter()
                .map(|entry| entry.site.clone())
                .collect()
        });
        let mut bad_rows: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        let mut others = Vec::new();
        for fault in &faults {
            match fault.row().filter(|row| outline.rows.contains_key(row)) {
                Some(row) => bad_rows.entry(row).or_default().push(in_words(fault)),
                None => others.push(in_words(fault)),
            }
        }
        // A row that has been mended stays in view, so that it can be mended again.
        let mended = self
            .choices
            .mends
            .iter()
            .filter(|(_, cells)| !cells.is_empty())
            .filter_map(|(row, _)| row.parse().ok());
        let bad_row_numbers = bad_rows.keys().copied().collect();
        let mut bad_rows: BTreeMap<usize, Vec<String>> =
            bad_rows.into_iter().take(MOST_ROWS).collect();
        for row in mended.filter(|row| outline.rows.contains_key(row)) {
            bad_rows.entry(row).or_default();
        }
        others.dedup();
        let bad_row = |(row, faults): (&usize, &Vec<String>)| BadRow {
            number: *row,
            faults: faults.clone(),
            cells: self
                .choices
                .mends
                .get(&row.to_string())
                .unwrap_or(&outline.rows[row])
                .clone(),
        };
        let unknown_words = list
            .unknown_roles
            .iter()
            .filter(|word| !self.choices.words.contains_key(*word));
        let warnings = grouped_warnings([list.warnings.clone(), list.doubts()].concat());
        let site = |site: &Site| ListedSite {
            name: site.name.clone(),
            role: site.role.word(),
            position: site.position.to_string(),
        };
        ImportView {
            name: self.file.path.display().to_string(),
            choices: self.choices.clone(),
            can_merge: open.is_some(),
            waiting: 0,
            starters: STARTERS.map(|starter| [starter.word, starter.label]).into(),
            date_fields: Draft::default()
                .describe(if self.needs_dates(&list) { &DATES } else { &[] }, shown),
            merge: open
                .zip(self.draft_of(&list, open).ok())
                .filter(|_| self.choices.merge)
                .map(|(open, merged)| {
                    super::merging::view(open, &merged, list.entries.len(), shown)
                }),
            sheets: outline.sheets,
            titles: outline.titles,
            fields: site_fields(),
            roles: Role::ALL
                .iter()
                .filter(|&&role| role != Role::Home)
                .map(|role| role.word())
                .collect(),
            words: self
                .choices
                .words
                .keys()
                .chain(unknown_words)
                .take(MOST_ROWS)
                .cloned()
                .collect(),
            summary: summary(&list),
            faults: others,
            bad_rows: bad_rows.iter().map(bad_row).collect(),
            bad_row_numbers,
            warnings: warnings
                .iter()
                .map(|warning| warning.without_file())
                .collect(),
            sites: sites.iter().take(MOST_SITES).map(site).collect(),
            svg: (!sites.is_empty())
                .then(|| map_of_sites(&sites[..sites.len().min(MOST_ON_MAP)], templates).ok())
                .flatten(),
        }
    }
}

fn summary(list: &SiteList) -> String {
    if list.entries.is_empty() {
        return "No site can be read yet.".into();
    }
    let read: Vec<String> = list
        .columns
        .iter()
        .map(|(field, labels)| format!("{field} from {}", labels.join(", ")))
        .collect();
    let unread = if list.unread.is_empty() {
        String::new()
    } else {
        format!(" These columns are not read: {}.", list.unread.join(", "))
    };
    format!(
        "The list has {}. It takes {}.{unread}",
        counted(list.entries.len(), "site"),
        read.join("; ")
    )
}
