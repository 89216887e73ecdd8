//! Joins a scenario file, its site lists and the command line's additions into one checked scenario.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::format::read_bytes;
use super::home::find_home;
use super::saved::{self, Saved};
use super::scenario_file::{self, ScenarioFile};
use super::sites::{NeededColumns, duplicate_names, typos};
use super::table::Cell;
use super::{Entry, ListOptions, candidates, dates, fleet, limits, parse_site_list};
use crate::error::{Diagnostic, Error, Result, grouped_warnings, quoted};
use crate::model::{Role, Scenario, Settings, Site, SiteDates, name_key};
use crate::units::Mass;

/// What the command line adds to a scenario.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    /// A name in the list, or a position.
    pub home: Option<String>,
    pub caches: Vec<PathBuf>,
    pub candidates: Vec<PathBuf>,
    /// How to read a site list that is given in place of a scenario.
    pub list: ListOptions,
}

/// Where a scenario's own files are: on the disk, or else all in a saved season.
#[derive(Clone, Copy)]
struct Files<'a>(Option<&'a Saved>);

impl Files<'_> {
    fn read(self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        let Some(saved) = self.0 else {
            return read_bytes(path, limit);
        };
        // Files that are dropped on the page come without their folders.
        let by_name = || {
            saved.files.iter().find(|file| {
                saved.folder.as_os_str().is_empty() && file.path.file_name() == path.file_name()
            })
        };
        let fault = match saved
            .files
            .iter()
            .find(|file| file.path == path)
            .or_else(by_name)
        {
            Some(file) if file.bytes.len() as u64 <= limit => return Ok(file.bytes.to_vec()),
            Some(_) => limits::exceeded((limit / limits::MEGABYTE) as usize, "MB"),
            None => Diagnostic::new(format!(
                "the scenario names the file {}, which did not come with it",
                quoted(&path.file_name().unwrap_or_default().to_string_lossy())
            ))
            .fix(
                "put the scenario and its site lists in one zip, or give them to the page together",
            ),
        };
        Err(fault.in_file(path).into())
    }
}

/// The aircraft that a bare site list is planned with.
fn example_settings() -> Result<Settings> {
    let file = scenario_file::parse(
        include_bytes!("../../templates/example.toml"),
        Path::new("scenario.toml"),
    )?;
    let settings = file
        .settings
        .ok_or_else(|| Diagnostic::new("the built-in example aircraft cannot be read"))?;
    Ok(Settings {
        example_aircraft: true,
        ..settings
    })
}

/// Reads a scenario, a saved season or a site list. `sources` is filled with every file that it tries, even if it then fails.
pub(crate) fn load(path: &Path, extras: &Extras, sources: &mut Vec<PathBuf>) -> Result<Scenario> {
    *sources = [&[path.to_owned()][..], &extras.caches, &extras.candidates].concat();
    let scenario = match Saved::at(path)? {
        Some(saved) => {
            sources.extend(
                saved
                    .files
                    .iter()
                    .map(|file| file.path.clone())
                    .filter(|path| path.is_file()),
            );
            load_saved(&saved, extras)?
        }
        None if path.is_dir() => {
            assemble(&path.join(saved::SCENARIO), extras, Files(None), sources)?
        }
        None => assemble(path, extras, Files(None), sources)?,
    };
    Ok(Scenario {
        sources: sources.as_slice().into(),
        ..scenario
    })
}

pub(crate) fn load_saved(saved: &Saved, extras: &Extras) -> Result<Scenario> {
    let scenario = assemble(
        &saved.folder.join(saved::SCENARIO),
        extras,
        Files(Some(saved)),
        &mut Vec::new(),
    )?;
    Ok(saved.complete(&scenario))
}

/// Adds the scenario's site lists to `sources`.
fn assemble(
    path: &Path,
    extras: &Extras,
    own_files: Files,
    sources: &mut Vec<PathBuf>,
) -> Result<Scenario> {
    let ScenarioFile {
        mut settings,
        mut lists,
        home,
        places,
        date_places,
        mut faults,
        mut warnings,
    } = open(path, extras, own_files).map_err(|it| it.in_file(path))?;
    sources.extend(lists.iter().map(|(file, _)| file.clone()));
    lists.extend(extras.caches.iter().map(|file| {
        (
            file.clone(),
            ListOptions {
                role: Some(Role::Cache),
                ..ListOptions::default()
            },
        )
    }));
    let (mut entries, mut is_whole) = (Vec::new(), !lists.is_empty() || faults.is_empty());
    let mut read = Vec::new();
    let added = extras
        .candidates
        .iter()
        .map(|file| (file, ListOptions::default(), true));
    for (file, options, are_candidates) in lists
        .iter()
        .map(|(file, options)| (file, options.clone(), false))
        .chain(added)
    {
        let needed = settings.as_ref().map(NeededColumns::of).unwrap_or_default();
        let files = if extras.caches.contains(file) || are_candidates {
            Files(None)
        } else {
            own_files
        };
        let list = files.read(file, limits::FILE_BYTES).and_then(|bytes| {
            parse_site_list(
                &bytes,
                file,
                &ListOptions {
                    needed,
                    season: settings
                        .as_ref()
                        .and_then(|settings| settings.window.clone()),
                    is_held: files.0.is_some(),
                    ..options
                },
            )
        });
        match list.map_err(|error| error.in_file(file)) {
            Ok(mut list) if are_candidates => warnings.extend(
                list.warnings
                    .drain(..)
                    .chain(candidates::add(&mut entries, list.entries)),
            ),
            Ok(mut list) => {
                warnings.extend(
                    list.warnings
                        .drain(..)
                        .chain(roles_left_blank(&list.entries)),
                );
                entries.extend(list.entries.iter().cloned());
                read.push(list);
            }
            Err(error) => {
                faults.extend(error.into_faults());
                is_whole = false;
            }
        }
        if entries.len() > limits::ROWS {
            return Err(
                limits::exceeded(limits::ROWS, "rows, with the other site lists")
                    .in_file(file)
                    .into(),
            );
        }
    }
    // With a list unread, a home that is not found may well be in it.
    let home = is_whole.then(|| {
        find_home(
            &mut entries,
            extras.home.as_ref().or(home.as_ref()),
            path,
            &lists,
        )
    });
    let home = home.and_then(|found| {
        found
            .map_err(|error| faults.extend(error.into_faults()))
            .ok()
    });
    faults.extend(duplicate_names(&entries));
    spell_teams_alike(&mut entries);
    for entry in &mut entries {
        entry.site.role = entry.role.unwrap_or(Role::Research);
        faults.extend(nonsense(entry, settings.as_ref()));
        warnings.extend(drop_unused_figures(entry));
    }
    if let Some(settings) = settings.as_mut().filter(|_| is_whole) {
        faults.extend(fleet::settle(
            settings,
            &places,
            &mut entries,
            &mut warnings,
        ));
        faults.extend(dates::settle(
            settings,
            &date_places,
            &mut entries,
            &mut warnings,
        ));
    }
    Error::unless_empty(faults).map_err(|error| error.in_file(path))?;
    let (settings, home) = settings
        .zip(home)
        .ok_or_else(|| Diagnostic::new("the scenario is incomplete").in_file(path))?;
    let base = &entries[home];
    let doubts: Vec<Diagnostic> = read
        .iter()
        .filter_map(|list| typos::wrong_hemisphere(list, Some(base)))
        .collect();
    warnings.extend(
        typos::likely_typos(&entries, !doubts.is_empty())
            .into_iter()
            .chain(doubts),
    );
    let home = entries.swap_remove(home).site;
    let mut scenario = Scenario::new(
        settings,
        home,
        entries.into_iter().map(|entry| entry.site).collect(),
    );
    warnings.extend(drop_unrankable_priorities(&mut scenario));
    let warnings = grouped_warnings(
        warnings
            .into_iter()
            .map(|warning| warning.in_file(path))
            .collect(),
    )
    .into();
    Ok(Scenario {
        warnings,
        ..scenario
    })
}

fn open(path: &Path, extras: &Extras, files: Files) -> Result<ScenarioFile> {
    if super::kind::is_scenario(path) {
        if extras.list != ListOptions::default() {
            let fault = Diagnostic::new(
                "--sheet, --column, --roles, --crs, --encoding and --decimal apply to a site list, not to a scenario",
            );
            return Err(fault
                .fix("put them in the scenario, like sites = { file = \"sites.xlsx\", sheet = \"2026\" }")
                .into());
        }
        return scenario_file::parse(&files.read(path, limits::SCENARIO_BYTES)?, path);
    }
    let name = Cell::text(&path.file_stem().unwrap_or_default().to_string_lossy())
        .text
        .into();
    let settings = Some(Settings {
        name,
        ..example_settings()?
    });
    Ok(ScenarioFile {
        settings,
        lists: vec![(path.to_owned(), extras.list.clone())],
        ..ScenarioFile::default()
    })
}

/// `aws` and `AWS` are one team. Its spelling does not depend on the order of the rows.
fn spell_teams_alike(entries: &mut [Entry]) {
    let mut spellings: HashMap<String, String> = HashMap::new();
    for team in entries.iter().map(|entry| &entry.site.team) {
        let first = spellings
            .entry(name_key(team))
            .or_insert_with(|| team.clone());
        *first = team.min(first).clone();
    }
    for entry in entries {
        entry.site.team = spellings[&name_key(&entry.site.team)].clone();
    }
}

/// Where other rows say that they are research points, a blank may be an oversight.
fn roles_left_blank(entries: &[Entry]) -> impl Iterator<Item = Diagnostic> {
    let is_spelled_out = entries
        .iter()
        .any(|entry| entry.role == Some(Role::Research));
    let blank = entries
        .iter()
        .filter(move |entry| is_spelled_out && entry.role.is_none());
    blank.map(|entry| {
        entry.about(
            Diagnostic::new(format!(
                "{} has no role, so it is a research point",
                quoted(&entry.site.name)
            ))
            .of_kind("no role"),
        )
    })
}

fn nonsense(entry: &Entry, settings: Option<&Settings>) -> Vec<Diagnostic> {
    let (site, name) = (&entry.site, quoted(&entry.site.name));
    let mut faults = Vec::new();
    if site.visits == 0 {
        faults.push(
            Diagnostic::new(format!("{name} has 0 visits"))
                .fix("write 1 or more, or delete the row"),
        );
    }
    match settings {
        _ if site.is_camp() => faults.extend(fleet::camp_faults(site)),
        Some(settings) => faults.extend(fleet::payload_faults(entry, settings)),
        None => {}
    }
    faults
        .into_iter()
        .filter(|_| site.role == Role::Research)
        .map(|fault| entry.about(fault))
        .collect()
}

/// Where no key needs the priorities, too many of them are no reason to refuse a list.
fn drop_unrankable_priorities(scenario: &mut Scenario) -> Option<Diagnostic> {
    let fault = scenario
        .unrankable_priorities()
        .filter(|_| !NeededColumns::of(&scenario.settings).priority)?;
    scenario.points = scenario
        .points
        .iter()
        .map(|point| {
            Site {
                priority: None,
                ..Site::clone(point)
            }
            .into()
        })
        .collect();
    Some(fault.led_by("the priorities are not read, since "))
}

/// Clears the figures that mean nothing for a site's role, and says so if any was given.
fn drop_unused_figures(entry: &mut Entry) -> Option<Diagnostic> {
    let site = &mut entry.site;
    let mut unused = Vec::new();
    if site.role != Role::Research {
        (site.ground_hours, site.priority, site.team) = (None, None, String::new());
        unused.extend(site.supply_base.take().map(|_| "supply base"));
        let only_open = SiteDates {
            open: site.dates.open,
            ..SiteDates::default()
        };
        unused.extend(
            (std::mem::replace(&mut site.dates, only_open.clone()) != only_open)
                .then_some("days of stay, and the site that it comes after"),
        );
        unused.extend(
            (!std::mem::take(&mut site.camp).is_empty()).then_some("put-in and pull-out loads"),
        );
        let has_payload = [site.payload.take(), site.return_payload.take()]
            .iter()
            .flatten()
            .any(|&mass| mass > Mass::ZERO);
        unused.extend(
            has_payload
                .then_some("payload")
                .into_iter()
                .chain((std::mem::replace(&mut site.visits, 1) > 1).then_some("visits")),
        );
    }
    if !matches!(site.role, Role::Cache | Role::Candidate)
        && (
            std::mem::take(&mut site.stock_drums),
            std::mem::take(&mut site.open_drum),
        ) != (0, Mass::ZERO)
    {
        unused.push("drums on hand");
    }
    let message = || {
        format!(
            "the role of {} is {}, so this is ignored: {}",
            quoted(&entry.site.name),
            entry.site.role.word(),
            unused.join(", ")
        )
    };
    (!unused.is_empty())
        .then(|| entry.about(Diagnostic::new(message()).fix("check its role, or clear the cell")))
}
