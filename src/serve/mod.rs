//! The planning page: a server for this computer only, over the same loading, solving and exporting as the commands.

mod action;
mod autosave;
mod draft;
mod form;
mod http;
mod import;
mod kept;
mod samples;
mod saving;
mod state;
mod studies;
mod upload;
mod view;
mod wording;
mod worker;
mod workspace;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use self::workspace::Workspace;
use crate::error::{Diagnostic, Result};
use crate::export::Templates;

/// Serves until the program is ended. `ready` is given the page's address, with its key.
pub(crate) fn serve(
    opened: Option<PathBuf>,
    port: u16,
    ready: impl FnOnce(&str) -> Result<()>,
) -> Result<()> {
    let workspace = Workspace::new(Templates::load(None)?, opened)?;
    let refuse = |cause: std::io::Error| {
        Diagnostic::new(format!(
            "the page cannot be served on port {port}: {}",
            cause.kind()
        ))
        .fix("leave out --port, to take any that is free")
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refuse)?;
    let gate = http::Gate {
        port: listener.local_addr().map_err(refuse)?.port(),
        key: random_name()?,
    };
    ready(&format!("http://127.0.0.1:{}/?key={}", gate.port, gate.key))?;
    Ok(http::run(listener, gate, workspace).map_err(refuse)?)
}

/// 32 hexadecimal digits that no one can guess.
fn random_name() -> Result<String> {
    let mut secret = [0_u8; 16];
    getrandom::fill(&mut secret)
        .map_err(|cause| Diagnostic::new(format!("no random name can be made: {cause}")))?;
    Ok(format!("{:032x}", u128::from_be_bytes(secret)))
}

/// For a writer that fails.
fn cannot_show(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the plan cannot be shown: {cause}"))
}

/// For a request about something that is not there, or is there no longer.
fn nothing() -> Diagnostic {
    Diagnostic::new("that item is no longer there")
        .fix("look at the page again, since it has changed")
}
