//! A site list from any format: which sheet, which columns, and what each row says.

mod advice;
mod columns;
mod figures;
mod file;
mod grid;
mod list;
mod names;
mod notation;
mod options;
mod place;
mod roles;
mod rows;
mod stacked;
#[cfg(test)]
mod tests;
pub(super) mod typos;
mod unread;

pub(super) use self::file::has_sites;
pub(crate) use self::file::{outline, parse, read_site_list};
pub(super) use self::list::duplicate_names;
pub(crate) use self::list::{Entry, SiteList};
pub(crate) use self::options::ListOptions;
pub(super) use self::options::NeededColumns;
pub(super) use self::roles::Evidence;
