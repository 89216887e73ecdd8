//! Runs the page's core in a browser's worker, which has one thread. `templates/browser/worker.js` is the other half.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;
use web_time::Instant;

use crate::error::Diagnostic;
use crate::export::Templates;
use crate::page::{Page, Request};

/// How long a job runs before the worker has a turn.
const TURN: Duration = Duration::from_millis(25);

static HOST: Mutex<Option<Host>> = Mutex::new(None);

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// The reply to a request, or the words of its refusal.
    fn answer(id: u32, is_ok: bool, bytes: Vec<u8>);
    /// The page's state, with the parts that have changed since the last.
    fn show(state: Vec<u8>);
    fn store(season: u32, lineage: Option<String>, name: String, is_edited: bool, zip: Vec<u8>);
    /// Lets the worker take its requests. True if it can do that only once the job has ended.
    fn is_called_away() -> bool;
}

struct Host {
    page: Page,
    /// Requests that wait for a plan.
    waiting: Vec<(u32, Request)>,
    /// The revision that was last shown, and the edition that was last stored.
    shown: Option<u64>,
    stored: [u64; 2],
}

impl Host {
    /// Answers what can be answered. An edit is stored before it is answered.
    fn catch_up(&mut self) {
        let mut replies = Vec::new();
        for (id, request) in std::mem::take(&mut self.waiting) {
            if self.page.is_ready_for(&request) {
                replies.push((id, self.page.answer(request)));
            } else {
                self.waiting.push((id, request));
            }
        }
        if std::mem::replace(&mut self.stored, self.page.edition()) != self.page.edition()
            && let Some(snapshot) = self.page.snapshot()
        {
            match snapshot.zipped() {
                Ok(zip) => store(
                    snapshot.season as u32,
                    snapshot.lineage,
                    snapshot.name,
                    snapshot.is_edited,
                    zip,
                ),
                Err(error) => self.page.note_stored(Err(error)),
            }
        }
        for (id, reply) in replies {
            match reply.into_bytes() {
                Ok(bytes) => answer(id, true, bytes),
                Err(why) => answer(id, false, why.into()),
            }
        }
        let after = self.shown.replace(self.page.revision());
        if after != self.shown
            && let Ok(state) = self.page.answer(Request::State { after }).into_bytes()
        {
            show(state);
        }
    }
}

fn with_host<T>(act: impl FnOnce(&mut Host) -> T) -> Option<T> {
    let mut host = HOST.lock().unwrap_or_else(PoisonError::into_inner);
    let host = host.as_mut()?;
    let result = act(host);
    host.catch_up();
    Some(result)
}

/// Shows the start page.
#[wasm_bindgen]
pub fn open() -> Result<(), String> {
    let page = Templates::load(None)
        .and_then(|templates| Page::new(templates, None))
        .map_err(|error| error.to_string())?;
    *HOST.lock().unwrap_or_else(PoisonError::into_inner) = Some(Host {
        page,
        waiting: Vec::new(),
        shown: None,
        stored: [0; 2],
    });
    with_host(|_| ());
    Ok(())
}

/// Takes a request in the form that the server does. Its reply goes to `answer`, now or once there is a plan.
#[wasm_bindgen]
pub fn ask(id: u32, name: &str, query: &str, body: Vec<u8>) {
    match Request::parse(name, query, body) {
        Some(request) => _ = with_host(|host| host.waiting.push((id, request))),
        None => answer(id, false, "The page has no such request.".into()),
    }
}

/// Runs the next job, and returns whether there was one.
#[wasm_bindgen]
pub fn work() -> bool {
    let Some(job) = with_host(|host| host.page.next_job()).flatten() else {
        return false;
    };
    // When the worker last had a turn. `None` once it has called the job away.
    let last_turn = Mutex::new(Some(Instant::now()));
    let take_turns = move || {
        let mut last = last_turn.lock().unwrap_or_else(PoisonError::into_inner);
        if last.is_some_and(|last| last.elapsed() > TURN) {
            *last = (!is_called_away()).then(Instant::now);
        }
        last.is_none()
    };
    job.run(
        &|update| _ = with_host(|host| host.page.update(update)),
        Arc::new(take_turns),
    );
    true
}

/// `failure` says why the browser does not store the season.
#[wasm_bindgen]
pub fn note_stored(failure: Option<String>) {
    with_host(|host| {
        host.page
            .note_stored(failure.map_or(Ok(()), |why| Err(Diagnostic::new(why).into())))
    });
}
