//! Edits to a draft's sites.

use std::collections::HashMap;

use toml::{Table, Value};

use super::contents::Draft;
use crate::error::{Diagnostic, Result, quoted};
use crate::export::{TextRow, site_rows};
use crate::geodesy::Position;
use crate::input::{parse_role, typed_position};
use crate::keys::{AFTER_SITE, DELIVERY_SITE, SUPPLY_BASE};
use crate::model::{Role, Site, name_key};
use crate::wording::naming;

fn is_called(name: &str, wanted: &str) -> bool {
    name_key(name) == name_key(wanted)
}

fn is_for(delivery: &Table, site: &str) -> bool {
    delivery
        .get(DELIVERY_SITE.name)
        .and_then(Value::as_str)
        .is_some_and(|own| is_called(own, site))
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

    /// With no `name`, it is given the first number that no site has. One that is there already is not added again.
    pub fn add_site(&mut self, name: &str, role: Role, position: Position) {
        let place = [position.lat(), position.lon()].map(|degrees| degrees.to_string());
        let is_it = |row: &TextRow| {
            [&row["lat"], &row["lon"]] == place.each_ref()
                && row["role"] == role.word()
                && (name.trim().is_empty() || is_called(&row["name"], name))
        };
        if self.sites.iter().any(is_it) {
            return;
        }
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
        if self.index_of(site).is_err() {
            return Ok(());
        }
        if let Some(later) = self.sites.iter().find(|row| {
            row.get(AFTER_SITE.name)
                .is_some_and(|before| is_called(before, site))
        }) {
            let fault = Diagnostic::new(format!(
                "{} comes after {}",
                quoted(&later["name"]),
                quoted(site)
            ));
            return Err(fault.fix(naming!("clear its {} first", AFTER_SITE)).into());
        }
        self.change_deliveries(|all| all.retain(|delivery| !is_for(delivery, site)));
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
        let naming = self
            .sites
            .iter_mut()
            .flatten()
            .filter(|(key, _)| [SUPPLY_BASE.name, AFTER_SITE.name].contains(&key.as_str()));
        for (_, other) in naming.filter(|(_, other)| is_called(other, site)) {
            *other = name.into();
        }
        self.change_deliveries(|all| {
            for delivery in all.iter_mut().filter(|delivery| is_for(delivery, site)) {
                delivery.insert(DELIVERY_SITE.name.into(), name.into());
            }
        });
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

    /// Adds the rows of a second list, each with the keys that it gives. One with a known name changes only those.
    pub fn merge<'a>(&mut self, rows: impl Iterator<Item = (TextRow, &'a [&'static str])>) {
        let known: HashMap<String, usize> = self
            .sites
            .iter()
            .enumerate()
            .map(|(index, row)| (name_key(&row["name"]), index))
            .collect();
        for (mut row, given) in rows {
            match known.get(&name_key(&row["name"])) {
                Some(&index) => {
                    row.remove("name");
                    // A figure that is at its default has no cell.
                    self.sites[index].retain(|key, _| !given.contains(&key.as_str()));
                    self.sites[index].extend(row);
                }
                None => {
                    row.entry("role".into())
                        .or_insert(Role::Research.word().into());
                    self.sites.push(row);
                }
            }
        }
    }
}
