//! A site list that was dropped on the page, while the planner says how to read it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::draft::Draft;
use crate::error::{Diagnostic, Result, grouped_warnings};
use crate::input::{
    Entry, ListOptions, STARTERS, SiteList, Starter, crs_named, outline, parse_role,
    parse_site_list,
};
use crate::model::{Role, Site};
use crate::units::counted;

/// The fields whose columns can be picked, with their labels.
const FIELDS: [(&str, &str); 12] = [
    ("name", "Name"),
    ("role", "Role"),
    ("lat", "Latitude"),
    ("lon", "Longitude"),
    ("lat south", "Latitude, all south"),
    ("lon west", "Longitude, all west"),
    ("payload_lb", "Payload in lb"),
    ("payload_kg", "Payload in kg"),
    ("return_payload_lb", "Return payload in lb"),
    ("return_payload_kg", "Return payload in kg"),
    ("visits", "Visits"),
    ("stock_drums", "Drums on hand"),
];
const MOST_WORDS: usize = 20;

/// What the planner has said. Whatever is blank is left to the reader.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Choices {
    sheet: String,
    crs: String,
    columns: BTreeMap<String, String>,
    /// The role for each of the list's own words, and for single sites by name.
    words: BTreeMap<String, String>,
    roles: BTreeMap<String, String>,
    home: String,
}

pub(super) struct Import {
    name: String,
    bytes: Vec<u8>,
    pub choices: Choices,
}

impl Import {
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        Self {
            name: name.chars().filter(|c| !c.is_control()).take(100).collect(),
            bytes,
            choices: Choices::default(),
        }
    }

    fn options(&self) -> Result<ListOptions> {
        let (choices, given) = (&self.choices, |text: &String| {
            (!text.trim().is_empty()).then(|| text.clone())
        });
        let roles = choices
            .words
            .iter()
            .filter_map(|(word, role)| Some((word.clone(), parse_role(&given(role)?).ok()?)))
            .collect();
        let columns = choices
            .columns
            .iter()
            .filter_map(|(field, column)| Some((field.clone(), given(column)?)))
            .collect();
        let crs = given(&choices.crs)
            .map(|name| crs_named(&name))
            .transpose()?;
        Ok(ListOptions {
            sheet: given(&choices.sheet),
            crs,
            columns,
            roles,

            form_fields: &FIELDS,
            ..ListOptions::default()
        })
    }

    fn read(&self) -> Result<(SiteList, Vec<Site>)> {
        let list = parse_site_list(&self.bytes, Path::new(""), &self.options()?)?;
        let site = |entry: &Entry| {
            let role = match self
                .choices
                .roles
                .get(&entry.site.name)
                .and_then(|role| parse_role(role).ok())
                .or(entry.role)
            {
                _ if entry.site.name == self.choices.home => Role::Home,
                Some(Role::Home) if !self.choices.home.is_empty() => Role::Research,
                role => role.unwrap_or(Role::Research),
            };
            Site {
                role,
                ..entry.site.clone()
            }
        };
        let sites = list.entries.iter().map(site).collect();
        Ok((list, sites))
    }

    /// How the file is read, or why it cannot be.
    pub fn view(&self) -> Value {
        let (sheets, titles) =
            outline(&self.bytes, &self.options().unwrap_or_default()).unwrap_or_default();
        let starter = |it: &Starter| json!({ "word": it.word, "label": it.label, "form": draft(it, &[]).form(0) });
        let mut view = json!({
            "name": self.name,
            "choices": self.choices,
            "sheets": sheets,
            "titles": titles,
            "fields": FIELDS,
            "roles": Role::ALL.iter().filter(|&&role| role != Role::Home).map(|role| role.word()).collect::<Vec<_>>(),
            "starters": STARTERS.iter().map(starter).collect::<Vec<_>>(),
            "faults": [],
            "warnings": [],
            "sites": [],
            "words": [],
            "summary": "",
        });
        let texts = |faults: Vec<Diagnostic>| {
            faults
                .iter()
                .take(MOST_WORDS)
                .map(Diagnostic::without_file)
                .collect::<Value>()
        };
        match self.read() {
            Err(error) => view["faults"] = texts(error.into_faults()),
            Ok((list, sites)) => {
                let read = list
                    .columns
                    .iter()
                    .map(|(field, labels)| format!("{field} from {}", labels.join(", ")));
                let unread = (!list.unread.is_empty())
                    .then(|| format!("not read: {}", list.unread.join(", ")));
                view["summary"] = format!(
                    "{}, read as {}; {}.",
                    counted(sites.len(), "site"),
                    list.read_as,
                    read.chain(unread).collect::<Vec<_>>().join("; ")
                )
                .into();
                view["warnings"] =
                    grouped_warnings([list.warnings.clone(), list.doubts()].concat())
                        .iter()
                        .map(Diagnostic::without_file)
                        .collect();
                view["words"] = self
                    .choices
                    .words
                    .keys()
                    .chain(
                        list.unknown_roles
                            .iter()
                            .filter(|it| !self.choices.words.contains_key(*it)),
                    )
                    .take(MOST_WORDS)
                    .cloned()
                    .collect();
                view["sites"] = sites
                    .iter()
                    .map(|it| json!({ "name": it.name, "role": it.role.word(), "position": it.position.to_string() }))
                    .collect();
            }
        }
        view
    }

    pub fn draft(&self, starter: &str) -> Result<Draft> {
        let (starter, (_, sites)) = (
            STARTERS
                .iter()
                .find(|it| it.word == starter)
                .unwrap_or(&STARTERS[0]),
            self.read()?,
        );
        if sites.iter().all(|site| site.role != Role::Home) {
            return Err(Diagnostic::new("no site is the home base")
                .fix("choose one under Home")
                .into());
        }
        let mut draft = draft(starter, &sites);
        draft.top.insert(
            "name".into(),
            self.name
                .rsplit_once('.')
                .map_or(&*self.name, |(stem, _)| stem)
                .into(),
        );
        Ok(draft)
    }
}

fn draft(starter: &Starter, sites: &[Site]) -> Draft {
    Draft::new(starter.scenario().parse().unwrap_or_default(), sites.iter())
}
