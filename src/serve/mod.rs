//! The planning page: a server for this computer only, over the same loading, solving and exporting as the commands.

mod action;
mod draft;
mod form;
mod http;
mod import;
mod samples;
mod worker;
mod workspace;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use self::workspace::Workspace;
use crate::error::{Diagnostic, Result};
use crate::export::Templates;

/// Serves until the program is ended. `ready` is given the page's address, with its key.
pub(crate) fn serve(
    scenario: Option<PathBuf>,
    port: u16,
    ready: impl FnOnce(&str) -> Result<()>,
) -> Result<()> {
    let workspace = Workspace::new(Templates::load(None)?, scenario)?;
    let refuse = |cause: std::io::Error| {
        Diagnostic::new(format!(
            "the page cannot be served on port {port}: {}",
            cause.kind()
        ))
        .fix("leave out --port, to take any that is free")
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refuse)?;
    let mut secret = [0_u8; 16];
    getrandom::fill(&mut secret)
        .map_err(|cause| Diagnostic::new(format!("no key can be made for the page: {cause}")))?;
    let gate = http::Gate {
        port: listener.local_addr().map_err(refuse)?.port(),
        key: format!("{:032x}", u128::from_be_bytes(secret)),
    };
    ready(&format!("http://127.0.0.1:{}/?key={}", gate.port, gate.key))?;
    Ok(http::run(listener, gate, workspace).map_err(refuse)?)
}
