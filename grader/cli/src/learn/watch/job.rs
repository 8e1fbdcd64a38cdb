//! Work in the background, so that keys and saves are still noticed.

use crate::observer::{Event, Observer};
use anyhow::{Result, anyhow};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// Work under way. Dropping this stops it and waits until its children are gone.
pub struct Job<T> {
    shared: Arc<Shared>,
    thread: Option<JoinHandle<Result<T>>>,
    start: Instant,
}

#[derive(Default)]
struct Shared {
    events: Mutex<Vec<Event>>,
    is_cancelled: AtomicBool,
}

impl Observer for Shared {
    fn notify(&self, event: Event) {
        self.events.lock().unwrap().push(event);
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce(&dyn Observer) -> Result<T> + Send + 'static) -> Self {
        let shared = Arc::new(Shared::default());
        let observer = shared.clone();
        let thread = thread::spawn(move || work(&*observer));
        Job { shared, thread: Some(thread), start: Instant::now() }
    }

    /// What has happened so far.
    pub fn events(&self) -> Vec<Event> {
        self.shared.events.lock().unwrap().clone()
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub fn is_finished(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Waits for the result.
    pub fn finish(mut self) -> Result<T> {
        let result = self.thread.take().and_then(|thread| thread.join().ok());
        result.unwrap_or_else(|| Err(anyhow!("the grader panicked. Please report it.")))
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
