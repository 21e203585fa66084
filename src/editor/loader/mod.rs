//! Opens the files that are dropped on the window or chosen in it: recordings, presets and tunings.

pub mod folder;
mod job;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::bank::Bank;
use super::edits::Side;
use super::session::{Notice, Session};
use super::workers::Workers;
use crate::analysis::Analysis;
use crate::file::Fault;
use crate::preset::Preset;
use job::{Failure, Job, Loaded};

#[derive(Default)]
pub struct Loader {
    jobs: Vec<Arc<Job>>,
    workers: Workers<(Arc<Job>, Result<Loaded, Failure>)>,
}

impl Loader {
    /// Recordings become one instrument on `side`, in place of any that were on their way there.
    pub fn open(&mut self, paths: Vec<PathBuf>, side: Side, session: &mut Session) {
        let job = Arc::new(Job {
            paths,
            side,
            fraction_done: Default::default(),
            is_cancelled: false.into(),
        });
        for earlier in self
            .analyses()
            .filter(|it| it.side == side && job.may_analyse())
        {
            earlier.is_cancelled.store(true, Relaxed);
        }
        session.notice = None;
        let tuning = session.read(|document| document.tuning.clone());
        self.jobs.push(job.clone());
        self.workers.start(move || (job.clone(), job.run(tuning)));
    }

    fn analyses(&self) -> impl Iterator<Item = &Arc<Job>> {
        (self.jobs.iter()).filter(|job| job.may_analyse() && !job.is_cancelled.load(Relaxed))
    }

    /// The side that the oldest analysis is for, and how much of it is done.
    pub fn progress(&self) -> Option<(Side, f32)> {
        let job = self.analyses().next()?;
        Some((job.side, job.fraction_done.load(Relaxed)))
    }

    pub fn cancel(&self) {
        self.analyses()
            .for_each(|job| job.is_cancelled.store(true, Relaxed));
    }

    /// Returns the side that has got new recordings, if one has.
    pub fn collect(
        &mut self,
        ctx: &egui::Context,
        session: &mut Session,
        bank: &mut Bank,
    ) -> Option<Side> {
        let mut filled = None;
        for (job, result) in self.workers.collect(ctx) {
            match result {
                _ if job.is_cancelled.load(Relaxed) => {}
                Err(error) => session.show_error(error),
                Ok(loaded) => {
                    if let Some(files) = loaded.tuning {
                        session.retune(files);
                    }
                    if let Some(preset) = loaded.preset {
                        bank.apply(preset, true, session);
                    }
                    match loaded.analysis.map(|it| place(it, job.side, session)) {
                        Some(Ok(())) => filled = Some(job.side),
                        Some(Err(fault)) => session.show_error(fault),
                        None => {}
                    }
                }
            }
        }
        // A job whose thread is over, or never began, is held only here.
        self.jobs.retain(|job| Arc::strong_count(job) > 1);
        filled
    }
}

/// The errands are joined next, which must not take as long as an analysis.
impl Drop for Loader {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn place(analysis: Analysis, side: Side, session: &mut Session) -> Result<(), Fault> {
    let mut sound = Preset {
        patch: session.patch.clone(),
        content: session.content.clone(),
        ..Preset::default()
    };
    sound.set_recording(side as usize, Arc::new(analysis.instrument))?;
    side.make_heard(&mut sound.patch, &sound.content);
    session.edit(|patch, document| (*patch, document.content) = (sound.patch, sound.content));
    session.notice = Some(match (&analysis.warnings[..], &analysis.findings[..]) {
        ([], [finding]) => Notice::Done(finding.clone()),
        ([], all) => Notice::Done(format!(
            "{} recordings are now on {}.",
            all.len(),
            side.name()
        )),
        (warnings, _) => Notice::Warning(warnings.join("  ·  ")),
    });
    Ok(())
}
