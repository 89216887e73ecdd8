//! The core of the planning page. It takes a request and gives a reply, and knows nothing of HTTP or threads.

mod action;
mod core;
mod draft;
mod edit;
mod form;
mod import;
mod incoming;
mod job;
mod judging;
mod kept;
mod planning;
mod reply;
mod request;
mod samples;
mod saving;
mod state;
mod studies;
#[cfg(test)]
mod tests;
mod upload;
mod view;
mod wording;

pub(crate) use self::core::Page;
pub(crate) use self::request::{Reply, Request};
pub(crate) use self::saving::Snapshot;

pub(crate) use self::upload::Upload;
