//! One table of a TOML file, read key by key so that every fault is found in one go.

use std::cell::RefCell;
use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Diagnostic, Error, Result, choose_from, quoted};
use crate::keys::Key;
use crate::wording::Wording;

pub(super) type Value<'a> = Spanned<DeValue<'a>>;

/// A file's text, and the faults found in it so far.
pub(super) struct Document<'a> {
    text: &'a str,
    faults: RefCell<Vec<(usize, Diagnostic)>>,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Result<(Self, DeTable<'a>)> {
        let document = Self {
            text,
            faults: RefCell::default(),
        };
        let (root, errors) = DeTable::parse_recoverable(text);
        for error in errors {
            let fix = "put quotes round text and quantities, like reserve = \"450 lb\"; write a path with / or in single quotes";
            document.fault(
                error.span(),
                Diagnostic::new(format!("this is not valid TOML: {}", error.message())).fix(fix),
            );
        }
        // One slip can make several errors on its line, and the first says most.
        document.faults.borrow_mut().dedup_by_key(|(line, _)| *line);
        Error::unless_empty(document.take_faults())?;
        Ok((document, root.into_inner()))
    }

    pub fn fault(&self, span: Option<Range<usize>>, fault: Diagnostic) {
        // Finding a line means counting from the top, and nobody reads this many.
        const ENOUGH: usize = 200;
        let mut faults = self.faults.borrow_mut();
        if faults.len() < ENOUGH {
            faults.push(self.located(span, fault));
        }
    }

    fn located(&self, span: Option<Range<usize>>, fault: Diagnostic) -> (usize, Diagnostic) {
        let Some(span) = span else {
            return (usize::MAX, fault);
        };
        let line = self
            .text
            .bytes()
            .take(span.start)
            .filter(|&byte| byte == b'\n')
            .count();
        (
            line,
            fault
                .at(format!("line {}", line + 1))
                .showing(self.text.lines().nth(line).unwrap_or_default()),
        )
    }

    /// In the order of the file.
    pub fn take_faults(&self) -> Vec<Diagnostic> {
        let mut faults = self.faults.take();
        faults.sort_by_key(|(line, _)| *line);
        faults.into_iter().map(|(_, fault)| fault).collect()
    }

    /// A string's content, or any other value as it was typed.
    pub fn written(&self, value: &Value) -> String {
        value
            .get_ref()
            .as_str()
            .or(self.text.get(value.span()))
            .unwrap_or_default()
            .to_owned()
    }
}

pub(super) struct Section<'a> {
    pub document: &'a Document<'a>,
    /// Such as `[aircraft]`. Empty at the top of the file.
    title: String,
    table: Option<&'a DeTable<'a>>,
}

impl<'a> Section<'a> {
    /// Reports every key that is not in `known`. `elsewhere` names the sections that other keys belong in.
    pub fn new(
        document: &'a Document<'a>,
        title: &str,
        table: Option<&'a DeTable<'a>>,
        known: &[&str],
        elsewhere: &[(&str, Vec<&str>)],
    ) -> Self {
        for key in table
            .into_iter()
            .flat_map(DeTable::keys)
            .filter(|key| !known.contains(&key.get_ref().as_ref()))
        {
            let name: &str = key.get_ref();
            let home = elsewhere.iter().find(|(_, keys)| keys.contains(&name));
            let fix = home.map_or_else(
                || choose_from(name, known.iter().copied()),
                |(place, _)| format!("move it {place}"),
            );
            document.fault(
                Some(key.span()),
                Diagnostic::new(format!("unknown key {}", quoted(name))).fix(fix),
            );
        }
        Self {
            document,
            title: title.into(),
            table,
        }
    }

    /// The place of a key, for a fault that shows only once the sites are read.
    pub fn place(&self, key: &'static str) -> Diagnostic {
        self.document
            .located(
                self.value(key).map(Spanned::span),
                Diagnostic::default().about_key(key),
            )
            .1
    }

    /// Each item of a value that may be given alone or as a list.
    pub fn list(&self, key: &'static str) -> Vec<String> {
        self.value(key)
            .into_iter()
            .flat_map(one_or_many)
            .map(|item| self.document.written(item))
            .collect()
    }

    pub fn value(&self, key: &'static str) -> Option<&'a Value<'a>> {
        self.table?.get(key)
    }

    pub fn fault(&self, key: &'static str, fault: Diagnostic) {
        self.document
            .fault(self.value(key).map(Spanned::span), fault.about_key(key));
    }

    /// `None` if the key is absent, or if `read` finds a fault in it.
    pub fn optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(&str) -> Result<T, Diagnostic>,
    ) -> Option<T> {
        read(&self.document.written(self.value(key)?))
            .map_err(|fault| self.fault(key, fault))
            .ok()
    }

    /// Reports a required key that is absent.
    pub fn require(&self, key: &Key) {
        let Key {
            name,
            label,
            example,
            ..
        } = *key;
        if key.is_required && self.value(name).is_none() {
            let place = if self.title.is_empty() {
                "at the top".into()
            } else {
                format!("under {}", self.title)
            };
            let message = Wording::either(
                format!("`{name}` is missing"),
                format!("{label} must be filled in"),
            );
            let fix = Wording::either(format!("add {name} = \"{example}\" {place}"), "");
            self.fault(name, Diagnostic::new(message).fix(fix));
        }
    }

    pub fn text(&self, key: &'static str) -> Option<String> {
        let value = self.value(key)?;
        if value.get_ref().is_array() || value.get_ref().is_table() {
            self.fault(
                key,
                Diagnostic::new(format!("`{key}` must be one piece of text"))
                    .fix(format!("write {key} = \"...\"")),
            );
            return None;
        }
        Some(self.document.written(value))
    }

    pub fn table(&self, key: &'static str) -> Option<&'a DeTable<'a>> {
        let table = self.value(key)?.get_ref().as_table();
        if table.is_none() {
            self.fault(
                key,
                Diagnostic::new(format!("`{key}` must be a table"))
                    .fix(format!("write {key} = {{ key = \"value\" }}")),
            );
        }
        table
    }
}

/// A value that may be given alone or as a list.
pub(super) fn one_or_many<'v, 'a>(value: &'v Value<'a>) -> Vec<&'v Value<'a>> {
    value
        .get_ref()
        .as_array()
        .map_or_else(|| vec![value], |values| values.iter().collect())
}
