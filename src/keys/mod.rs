//! One table of a scenario's keys and a site's columns. The readers, the writers, the assumptions and the page's forms all come from it.

mod aircraft;
mod key;
mod settings;
mod site;

pub(crate) use aircraft::*;
pub(crate) use key::{Key, Kind, Stated, Subject};
pub(crate) use settings::*;
pub(crate) use site::*;
