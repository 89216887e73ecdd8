//! The page behind a lock, which the requests and the workers share.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::autosave::Autosave;
use crate::page::{Page, Reply, Request};

/// A request for news is answered after this long even with none, so that a saved input is noticed.
const PATIENCE: Duration = Duration::from_secs(2);
/// With two, a new search need not wait for one that is being stopped.
const WORKERS: usize = 2;

pub(super) struct Host {
    page: Mutex<Page>,
    news: Condvar,
    autosave: Mutex<Autosave>,
}

impl Host {
    pub fn start(page: Page) -> Arc<Self> {
        let host = Arc::new(Self {
            page: Mutex::new(page),
            news: Condvar::new(),
            autosave: Mutex::default(),
        });
        for _ in 0..WORKERS {
            let host = Arc::clone(&host);
            std::thread::spawn(move || host.work());
        }
        host
    }

    /// An edit is saved before it is answered.
    pub fn ask(&self, request: Request) -> Reply {
        let is_early = |page: &mut Page| !page.is_ready_for(&request);
        let mut page = match request {
            Request::State { .. } => {
                self.news
                    .wait_timeout_while(self.lock(), PATIENCE, is_early)
                    .unwrap_or_else(PoisonError::into_inner)
                    .0
            }
            _ => self
                .news
                .wait_while(self.lock(), is_early)
                .unwrap_or_else(PoisonError::into_inner),
        };
        let reply = page.answer(request);
        drop(page);
        if let Reply::Outcome(_) = reply {
            self.news.notify_all();
        }
        self.save_edits();
        reply
    }

    fn lock(&self) -> MutexGuard<'_, Page> {
        self.page.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let mut page = self.lock();
        loop {
            page = match page.next_job() {
                Some(job) => {
                    drop(page);
                    job.run(
                        &|update| {
                            self.lock().update(update);
                            self.news.notify_all();
                        },
                        Arc::new(|| false),
                    );
                    self.lock()
                }
                None => self.news.wait(page).unwrap_or_else(PoisonError::into_inner),
            };
        }
    }

    fn save_edits(&self) {
        let mut autosave = self.autosave.lock().unwrap_or_else(PoisonError::into_inner);
        let page = self.lock();
        let is_new = std::mem::replace(&mut autosave.edition, page.edition()) != page.edition();
        let snapshot = is_new.then(|| page.snapshot()).flatten();
        drop(page);
        if let Some(snapshot) = snapshot.filter(|snapshot| snapshot.is_edited) {
            let stored = autosave.write(&snapshot);
            self.lock().note_stored(stored);
            self.news.notify_all();
        }
    }
}
