//! An instance's long work: opening files, analysing recordings, and loading and saving presets.
//!
//! Each job runs on its own thread and applies its own result, so it finishes whether the window is
//! open or not. It leaves an [`Outcome`], with its undo step, for the window's next frame.

mod apply;
mod edit;
mod job;
mod kind;
mod open;

pub use edit::InstrumentEdit;
pub use job::{Job, Loaded};
pub use kind::{FileKind, FolderEntry, list_folder};
pub use open::OpenFiles;

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use atomic_float::AtomicF32;

use crate::document::{Change, Host, Side};
use crate::patch::Patch;
use crate::preset::Library;

/// A job that has ended without being cancelled.
pub struct Outcome {
    pub job: Job,
    pub result: Result<Loaded, String>,
    /// Reverts what the job has changed.
    pub undo: Change,
    /// The parameters as the job has left them.
    pub patch: Patch,
}

pub struct Loader {
    shared: Arc<Shared>,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

struct Shared {
    host: Arc<dyn Host>,
    library: Option<Library>,
    /// Oldest first. A job leaves this list only after its result is applied.
    running: Mutex<Vec<Arc<Running>>>,
    /// Locked while a result is applied. See [`Loader::pause_results`].
    outcomes: Mutex<Vec<Outcome>>,
    /// Held while a preset loads, so that stepping quickly through large presets reads one at a time.
    preset_lock: Mutex<()>,
}

struct Running {
    job: Job,
    fraction_done: AtomicF32,
    is_cancelled: AtomicBool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Loader {
    /// Large instruments are stored in `library`.
    pub fn new(host: Arc<dyn Host>, library: Option<Library>) -> Self {
        Self {
            shared: Arc::new(Shared {
                host,
                library,
                running: Mutex::default(),
                outcomes: Mutex::default(),
                preset_lock: Mutex::default(),
            }),
            threads: Mutex::default(),
        }
    }

    /// Starts a job, and cancels those that it supersedes. Fails if no thread can be spawned.
    pub fn start(&self, job: Job) -> std::io::Result<()> {
        let running = Arc::new(Running {
            job,
            fraction_done: AtomicF32::new(0.0),
            is_cancelled: AtomicBool::new(false),
        });
        let (shared, its_job) = (self.shared.clone(), running.clone());
        let mut list = lock(&self.shared.running);
        let thread = (thread::Builder::new().name("argand-loader".into()))
            .spawn(move || shared.run(&its_job))?;
        for earlier in list.iter().filter(|it| running.job.supersedes(&it.job)) {
            earlier.is_cancelled.store(true, Relaxed);
        }
        list.push(running);
        drop(list);

        let mut threads = lock(&self.threads);
        for finished in threads.extract_if(.., |it| it.is_finished()) {
            let _ = finished.join();
        }
        threads.push(thread);
        Ok(())
    }

    pub fn is_busy(&self) -> bool {
        !lock(&self.shared.running).is_empty()
    }

    /// Of the oldest job for an instrument: what it does, its side, and the fraction that is done.
    pub fn progress(&self) -> Option<(&'static str, Side, f32)> {
        let running = lock(&self.shared.running);
        let mut live = running.iter().filter(|it| !it.is_cancelled.load(Relaxed));
        live.find_map(|it| {
            Some((
                it.job.activity(),
                it.job.side()?,
                it.fraction_done.load(Relaxed),
            ))
        })
    }

    pub fn cancel_analyses(&self) {
        for running in (lock(&self.shared.running).iter()).filter(|it| it.job.side().is_some()) {
            running.is_cancelled.store(true, Relaxed);
        }
    }

    /// The outcomes that nobody has taken yet. No job applies its result while the guard lives. The
    /// window holds it for each frame, so that its own edits never overwrite a result.
    pub fn pause_results(&self) -> MutexGuard<'_, Vec<Outcome>> {
        lock(&self.shared.outcomes)
    }

    /// Cancels every job and joins its thread, since the host may unload the plugin's code next. A
    /// preset that is being saved is still written.
    pub fn shut_down(&self) {
        for running in lock(&self.shared.running).iter() {
            running.is_cancelled.store(true, Relaxed);
        }
        let threads = std::mem::take(&mut *lock(&self.threads));
        for thread in threads {
            let _ = thread.join();
        }
    }
}

impl Drop for Loader {
    fn drop(&mut self) {
        self.shut_down();
    }
}

impl Shared {
    fn run(&self, running: &Arc<Running>) {
        let (job, host) = (&running.job, &*self.host);
        let is_wanted = || !running.is_cancelled.load(Relaxed);
        let progress = |fraction| {
            running.fraction_done.store(fraction, Relaxed);
            is_wanted()
        };
        let _one_at_a_time = matches!(job, Job::LoadPreset(_)).then(|| lock(&self.preset_lock));
        let result = panic::catch_unwind(AssertUnwindSafe(|| {
            job.run(host, self.library.as_ref(), &progress)
        }))
        .unwrap_or_else(|_| Err("Argand failed on these files. The sound is unchanged.".into()))
        .map_err(|error| error.to_string());

        let mut outcomes = lock(&self.outcomes);
        let mut has_edits = false;
        if is_wanted() {
            let applied = result.and_then(|it| Ok((apply::apply(job, &it, host)?, it)));
            let ((undo, patch), result) = match applied {
                Ok((edit, loaded)) => (edit, Ok(loaded)),
                Err(error) => (Default::default(), Err(error)),
            };
            has_edits = !undo.is_empty();
            let job = job.clone();
            outcomes.push(Outcome {
                job,
                result,
                undo,
                patch,
            });
        }
        lock(&self.running).retain(|it| !Arc::ptr_eq(it, running));
        drop(outcomes);
        if has_edits {
            host.flush();
        }
    }
}
