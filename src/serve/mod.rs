//! Carries the page's requests over HTTP, for this computer only, and runs its searches on threads.

mod autosave;
mod host;
mod http;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use self::host::Host;
use crate::error::{Diagnostic, Result};
use crate::export::Templates;
use crate::page::Page;
use crate::random::random_name;

/// Serves until the program is ended. `ready` is given the page's address, with its key.
pub(crate) fn serve(
    opened: Option<PathBuf>,
    port: u16,
    ready: impl FnOnce(&str) -> Result<()>,
) -> Result<()> {
    let host = Host::start(Page::new(Templates::load(None)?, opened)?);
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
    Ok(http::run(listener, gate, host).map_err(refuse)?)
}
