//! The balloons, briefing, colours and icons: built in, or replaced from a folder.

use std::collections::BTreeMap;
use std::path::Path;

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde::Serialize;

use super::Made;
use super::map::{Icon, StyleSheet};
use crate::error::{Diagnostic, Result, choose_from};
use crate::input::read_text;

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

const PAGES: [(&str, &str); 5] = built_in!(
    "balloon.html",
    "briefing.html",
    "briefing.css",
    "briefing.js",
    "view.js"
);
const STYLE: [(&str, &str); 1] = built_in!("style.toml");
const ICONS: [(&str, &str); 10] = built_in!(
    "icons/aircraft.svg",
    "icons/candidate.svg",
    "icons/done.svg",
    "icons/drum.svg",
    "icons/home.svg",
    "icons/point.svg",
    "icons/star.svg",
    "icons/station.svg",
    "icons/tent.svg",
    "icons/warning.svg"
);

#[derive(Debug)]
pub(crate) struct Templates {
    pages: Environment<'static>,
    pub style: StyleSheet,
    /// Those that the style sheet names.
    pub icons: BTreeMap<String, Icon>,
}

impl Templates {
    /// Each file in `folder` replaces the built-in one of its name.
    pub fn load(folder: Option<&Path>) -> Result<Self> {
        let path = |name: &str| folder.unwrap_or(Path::new("")).join(name);
        let own = |name: &str| {
            (folder.is_some() && path(name).exists())
                .then(|| read_text(&path(name)))
                .transpose()
        };
        let fault = |name: &str, problem: String| {
            let fix = "mend the file, or remove it to use the built-in one";
            Diagnostic::new(format!(
                "the template cannot be used: {}",
                problem.trim_end()
            ))
            .in_file(&path(name))
            .fix(fix)
        };
        folder.map_or(Ok(()), check_folder)?;

        let mut pages = Environment::new();
        pages.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        for (name, built_in) in PAGES {
            let source = own(name)?.unwrap_or_else(|| built_in.into());
            pages
                .add_template_owned(name, source)
                .map_err(|error| fault(name, error.to_string()))?;
        }
        let [(name, built_in)] = STYLE;
        let style = StyleSheet::parse(built_in, own(name)?.as_deref())
            .map_err(|error| fault(name, error.to_string()))?;
        let mut icons = BTreeMap::new();
        for icon in style.icon_names() {
            let name = format!("icons/{icon}.svg");
            let built_in = ICONS
                .iter()
                .find(|(known, _)| *known == name)
                .map(|(_, source)| source.to_string());
            let source = own(&name)?
                .or(built_in)
                .ok_or_else(|| fault(&name, "there is no such icon".into()))?;
            icons.insert(
                icon.to_owned(),
                Icon::parse(&source).map_err(|error| fault(&name, error.to_string()))?,
            );
        }
        Ok(Self {
            pages,
            style,
            icons,
        })
    }

    /// Fills a page. Text is escaped unless the template marks it safe.
    pub fn render(&self, page: &str, context: impl Serialize) -> Made<String> {
        Ok(self.pages.get_template(page)?.render(Serde(context))?)
    }
}

/// A misnamed folder would otherwise change nothing, and say nothing.
fn check_folder(folder: &Path) -> Result<(), Diagnostic> {
    let names = PAGES
        .iter()
        .chain(&STYLE)
        .map(|(name, _)| *name)
        .chain(["icons"]);
    if names.clone().any(|name| folder.join(name).exists()) {
        return Ok(());
    }
    let problem = if folder.is_dir() {
        "the folder holds no template"
    } else {
        "there is no such folder of templates"
    };
    Err(Diagnostic::new(problem)
        .in_file(folder)
        .fix(choose_from("", names)))
}
