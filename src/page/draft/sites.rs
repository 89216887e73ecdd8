//! Edits to a draft's sites.

use toml::Value;

use super::contents::Draft;
use crate::error::{Diagnostic, Result, quoted};
use crate::export::{TextRow, site_rows};
use crate::geodesy::Position;
use crate::input::{parse_role, typed_position};
use crate::model::{Role, Site, name_key};

fn is_called(name: &str, wanted: &str) -> bool {
    name_key(name) == name_key(wanted)
}

impl Draft {
    fn index_of(&self, site: &str) -> Result<usize, Diagnostic> {
        self.sites
            .iter()
            .position(|row| is_called(&row["name"], site))
            .ok_or_else(|| Diagnostic::new(format!("no site is called {}", quoted(site))))
    }

    fn row(&mut self, site: &str) -> Result<&mut TextRow, Diagnostic> {
        let index = self.index_of(site)?;
        Ok(&mut self.sites[index])
    }

    pub fn place(&mut self, site: &str, position: Position) -> Result<()> {
        self.row(site)?.extend([
            ("lat".into(), position.lat().to_string()),
            ("lon".into(), position.lon().to_string()),
        ]);
        Ok(())
    }

    /// With no `name`, it is given the first number that no site has.
    pub fn add_site(&mut self, name: &str, role: Role, position: Position) {
        let stem = if role == Role::Research {
            "point"
        } else {
            role.word()
        };
        let unused = || {
            (1..)
                .map(|number| format!("New {stem} {number}"))
                .find(|name| self.index_of(name).is_err())
        };
        let name = Some(name.trim().to_owned())
            .filter(|name| !name.is_empty())
            .or_else(unused)
            .unwrap_or_default();
        self.sites
            .extend(site_rows([&Site::new(name, role, position)].into_iter()));
    }

    pub fn delete_site(&mut self, site: &str) -> Result<()> {
        if self.row(site)?["role"] == Role::Home.word() {
            return Err(Diagnostic::new("a season needs its home")
                .fix("make another site the home first")
                .into());
        }
        self.sites.remove(self.index_of(site)?);
        self.stations.remove(site);
        for listed in self
            .fleet
            .iter_mut()
            .filter_map(|aircraft| aircraft.figures.get_mut("moves_to")?.as_array_mut())
        {
            listed.retain(|base| !base.as_str().is_some_and(|name| is_called(name, site)));
        }
        Ok(())
    }

    /// `text` must be in the unit of the `cell`'s heading, or give its own.
    pub fn set(&mut self, site: &str, cell: &str, text: &str) -> Result<()> {
        match (cell, text.trim()) {
            ("position", text) => self.place(site, typed_position(text)?)?,
            ("name", name) => self.rename(site, name)?,
            ("role", word) => self.set_role(site, parse_role(word)?)?,
            (_, "") => _ = self.row(site)?.remove(cell),
            (_, text) => _ = self.row(site)?.insert(cell.into(), text.into()),
        }
        Ok(())
    }

    /// The old home becomes a research point, since it must not be taken to have fuel.
    fn set_role(&mut self, site: &str, role: Role) -> Result<()> {
        for old_home in self
            .sites
            .iter_mut()
            .filter(|row| role == Role::Home && row["role"] == role.word())
        {
            old_home.insert("role".into(), Role::Research.word().into());
        }
        self.stations.remove(site);
        self.row(site)?.insert("role".into(), role.word().into());
        Ok(())
    }

    /// Everywhere that the site is named.
    fn rename(&mut self, site: &str, name: &str) -> Result<()> {
        if name.is_empty() {
            return Err(Diagnostic::new("a site needs a name").into());
        }
        self.row(site)?.insert("name".into(), name.into());
        for (key, value) in self
            .fleet
            .iter_mut()
            .flat_map(|aircraft| &mut aircraft.figures)
        {
            let bases = match value {
                _ if !["base", "moves_to", "ends_at"].contains(&key.as_str()) => &mut [],
                Value::Array(several) => &mut several[..],
                one => std::slice::from_mut(one),
            };
            for base in bases
                .iter_mut()
                .filter(|base| base.as_str().is_some_and(|own| is_called(own, site)))
            {
                *base = name.into();
            }
        }
        for base in self
            .sites
            .iter_mut()
            .filter_map(|row| row.get_mut("supply_base"))
            .filter(|base| is_called(base, site))
        {
            *base = name.into();
        }
        if self.stations.remove(site) {
            self.stations.insert(name.into());
        }
        self.rename_in_flights(site, name);
        Ok(())
    }

    pub fn switch(&mut self, site: &str, is_on: bool) -> Result<()> {
        let role = match (parse_role(&self.row(site)?["role"])?, is_on) {
            (Role::Candidate, true) if self.stations.remove(site) => Role::Station,
            (Role::Candidate, true) => Role::Cache,
            (Role::Cache, false) => Role::Candidate,
            (Role::Station, false) => {
                self.stations.insert(site.into());
                Role::Candidate
            }
            _ => return Ok(()),
        };
        self.row(site)?.insert("role".into(), role.word().into());
        Ok(())
    }

    /// Adds the rows of a second list. One with a known name changes only the cells that it fills.
    pub fn merge(&mut self, rows: Vec<TextRow>) {
        let known = self.sites.len();
        for mut row in rows {
            match self
                .index_of(&row["name"])
                .ok()
                .filter(|&index| index < known)
            {
                Some(index) => self.sites[index].extend(row),
                None => {
                    row.entry("role".into())
                        .or_insert(Role::Research.word().into());
                    self.sites.push(row);
                }
            }
        }
    }
}
