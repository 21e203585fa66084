//! Analyses many takes on every core, within one instrument's limits.

use std::sync::{Mutex, PoisonError};

use super::{Error, Progress, Request};
use crate::analysis::{self, Member, Take};
use crate::file::{Fault, FileError};
use crate::model::{MAX_SECONDS, check_recording_count};
use crate::parallel;

const MAX_HOURS: f32 = 4.0;

/// An instrument is made rougher to stay under this much text, so that it fits in a project...
const WANTED_TEXT_BYTES: f32 = 31e6;
/// ...but no rougher than this, which is 26 kB for a second in a file.
const LEAST_TEXT_BYTES_PER_SECOND: usize = 35_000;

/// Further warnings are only counted.
const MAX_WARNINGS: usize = 20;

/// One take that is still to be read.
pub trait Job: Sync {
    /// What the caller keeps of the take's header.
    type Header: Send;

    /// An estimate, for which nothing is decoded.
    fn seconds(&self) -> Result<f32, Fault>;
    fn load(&self) -> Result<(Take, Self::Header), Fault>;
    fn about(&self, fault: Fault) -> FileError;
    /// Whether the instrument is made without it if it cannot be read.
    fn is_optional(&self) -> bool;
}

type Analysed<J> = (Member, <J as Job>::Header);

/// A result for each job, or `None` for one that was left out with a warning. At least one is not.
pub fn analyze<J: Job>(
    jobs: &[J],
    request: &Request,
    progress: Progress,
    warnings: &mut Vec<String>,
) -> Result<Vec<Option<Analysed<J>>>, Error> {
    check_recording_count(jobs.len())?;
    let skip_or_fail = |job: &J, fault: Fault| match job.is_optional() {
        true => Ok(job.about(fault)),
        false => Err(Error::File(job.about(fault))),
    };
    let planned = parallel::try_map(&Vec::from_iter(jobs), |&job| match job.seconds() {
        _ if !progress(0.0) => Err(Error::Cancelled),
        Ok(seconds) => Ok((job, Ok(seconds.clamp(0.01, MAX_SECONDS)))),
        Err(fault) => Ok((job, Err(skip_or_fail(job, fault)?))),
    })?;
    let all_seconds: f32 = planned.iter().flat_map(|it| &it.1).sum();
    check_length(all_seconds)?;
    let bytes_per_second = (request.bytes_per_second)
        .unwrap_or(((WANTED_TEXT_BYTES / all_seconds) as usize).max(LEAST_TEXT_BYTES_PER_SECOND))
        .clamp(1, analysis::MOST_BYTES_PER_SECOND);

    // The lock is held while reporting, so that the fraction never falls.
    let done = Mutex::new(0.0_f64);
    let results = parallel::try_map(&planned, |&(job, ref seconds)| {
        let share = match seconds {
            Ok(seconds) => f64::from(seconds / all_seconds),
            Err(skipped) => return Ok(Err(skipped.clone())),
        };
        let mut reported = 0.0;
        let mut report = |fraction: f32| {
            let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
            *done += share * f64::from(fraction - reported).max(0.0);
            reported = fraction.max(reported);
            progress(done.min(1.0) as f32)
        };
        let result = (job.load().map_err(analysis::Error::Take)).and_then(|(mut take, header)| {
            if request.is_mono {
                take.mix_to_mono();
            }
            Ok((
                analysis::analyze(take, bytes_per_second, &mut report)?,
                header,
            ))
        });
        match result {
            Err(analysis::Error::Cancelled) => Err(Error::Cancelled),
            _ if !report(1.0) => Err(Error::Cancelled),
            Ok(analysed) => Ok(Ok(analysed)),
            Err(analysis::Error::Take(fault)) => skip_or_fail(job, fault).map(Err),
        }
    })?;

    if let Some(Err(first)) = results
        .first()
        .filter(|_| results.iter().all(Result::is_err))
    {
        return Err(Error::File(first.clone()));
    }
    let mut lines = Vec::new();
    for (job, result) in jobs.iter().zip(&results) {
        match result {
            Ok((member, _)) => lines
                .extend((member.warnings.iter()).map(|it| job.about(Fault::new(it)).to_string())),
            Err(skipped) => lines.push(format!("{skipped}; it is left out")),
        }
    }
    let uncounted = lines.len().saturating_sub(MAX_WARNINGS);
    warnings.extend(lines.into_iter().take(MAX_WARNINGS));
    warnings.extend((uncounted > 0).then(|| format!("and {uncounted} more like these")));
    Ok(results.into_iter().map(Result::ok).collect())
}

fn check_length(seconds: f32) -> Result<(), Fault> {
    let hours = seconds / 3600.0;
    if hours > MAX_HOURS {
        return Err(Fault::new(format!(
            "an instrument takes up to {MAX_HOURS} hours of sound, and this has {hours:.1}"
        )));
    }
    Ok(())
}
