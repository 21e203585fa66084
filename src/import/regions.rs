//! A library's program to zones. The library's mapping outranks the analysis.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::batch::{self, Job};
use super::{Error, Progress, Request, Zones, programs};
use crate::analysis::{Member, Take};
use crate::file::{Fault, FileError};
use crate::library::{self, Region, Sample};
use crate::model::{LoopMode, Recording, Zone, check_zone_count};

/// Regions that skip fewer frames than this share one analysis. One that skips more is a slice,
/// whose attack is analysed by itself.
const SLICE_FRAMES: u64 = 4096;

/// For the length of a slice, whose rate is not yet known.
const USUAL_RATE_HERTZ: f32 = 44_100.0;

/// The root of a sample if neither its region nor its header gives one.
const MIDDLE_C: f32 = 60.0;

/// The part of a sample that is analysed. Regions that have the same share a recording.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Excerpt {
    sample: usize,
    start: u64,
    end: Option<u64>,
    loop_frames: [Option<u64>; 2],
    /// `None` leaves it to the sample's header.
    loops: Option<bool>,
}

impl Excerpt {
    fn of(region: &Region) -> Option<Self> {
        let mode = region.articulation.loop_mode;
        let loops = mode.map(|it| !matches!(it, LoopMode::Off | LoopMode::OneShot));
        let loop_frames = region
            .loop_frames
            .map(|it| it.filter(|_| loops != Some(false)));
        let start = region.start.min(loop_frames[0].unwrap_or(u64::MAX));
        Some(Self {
            sample: region.sample?,
            start: if start < SLICE_FRAMES { 0 } else { start },
            end: region.end,
            loop_frames,
            loops,
        })
    }
}

struct SampleJob<'a> {
    library: &'a Path,
    sample: &'a Sample,
    excerpt: Excerpt,
    /// The first that plays the excerpt. Its root steers the search for the pitch.
    region: &'a Region,
}

struct Header {
    rate: u32,
    root: Option<f32>,
    loop_mode: LoopMode,
    /// The frame at which the analysed part begins.
    start: usize,
}

impl Job for SampleJob<'_> {
    type Header = Header;

    fn seconds(&self) -> Result<f32, Fault> {
        let Excerpt { start, end, .. } = self.excerpt;
        let most = end.map_or(f32::MAX, |it| {
            it.saturating_sub(start) as f32 / USUAL_RATE_HERTZ
        });
        Ok(self.sample.seconds()?.min(most))
    }

    fn load(&self) -> Result<(Take, Header), Fault> {
        let (mut take, excerpt, region) = (self.sample.load()?, self.excerpt, self.region);
        let length = take.channels.first().map_or(0, Vec::len);
        let frame = |frame: u64, most: usize| frame.min(most as u64) as usize;
        let end = frame(excerpt.end.unwrap_or(u64::MAX), length);
        let own_loop = take.looped.unwrap_or([0, end]);
        let looped =
            [0, 1].map(|at| frame(excerpt.loop_frames[at].unwrap_or(own_loop[at] as u64), end));
        let loops = excerpt.loops.unwrap_or(take.looped.is_some()) && looped[0] < looped[1];
        let start = frame(excerpt.start, if loops { looped[0] } else { end });
        if start == end {
            return Err(Fault::new("its region starts past the end of the sound"));
        }
        let header = Header {
            rate: take.rate,
            root: take.header_root,
            loop_mode: match (loops, take.loop_alternates) {
                (false, _) => LoopMode::Off,
                (true, false) => LoopMode::Forward,
                (true, true) => LoopMode::BackAndForth,
            },
            start,
        };
        for channel in &mut take.channels {
            channel.truncate(end);
            channel.drain(..start);
        }
        take.looped = loops.then(|| looped.map(|it| it - start));
        take.root = Some(root_of(region, &header));
        // A drum's root is only the key that it lies on.
        let is_tuned = region.articulation.key_tracking != 0.0;
        take.header_root = (take.root.filter(|_| is_tuned)).map(|it| it - region.tune_semitones);
        take.name = self.sample.name().into();
        Ok((take, header))
    }

    fn about(&self, fault: Fault) -> FileError {
        Fault::new(fault.in_file(Path::new(self.sample.name())).to_string()).in_file(self.library)
    }

    fn is_optional(&self) -> bool {
        true
    }
}

pub fn import(path: &Path, request: &Request, progress: Progress) -> Result<Zones, Error> {
    let about_library = |fault: Fault| fault.in_file(path);
    if !request.roots.is_empty() {
        return Err(about_library(Fault::new("a library has roots of its own")).into());
    }
    let library = library::read(path)?;
    let program = match &request.program {
        Some(wanted) => programs::choose(&library.programs, wanted).map_err(about_library)?,
        None => &library.programs[0],
    };
    check_zone_count(program.regions.len()).map_err(about_library)?;

    let (mut jobs, mut indices) = (Vec::new(), HashMap::new());
    for region in &program.regions {
        let Some(excerpt) = Excerpt::of(region) else {
            continue;
        };
        indices.entry(excerpt).or_insert_with(|| {
            jobs.push(SampleJob {
                library: path,
                sample: &library.samples[excerpt.sample],
                excerpt,
                region,
            });
            jobs.len() - 1
        });
    }
    let mut warnings = Vec::new();
    let analysed =
        batch::analyze(&jobs, request, progress, &mut warnings).map_err(|error| match error {
            Error::Instrument(fault) => about_library(fault).into(),
            other => other,
        })?;

    let silence = Zone::new(Arc::new(Recording::silent()?));
    let zone = |region: &Region| match Excerpt::of(region) {
        Some(excerpt) => (analysed[indices[&excerpt]].as_ref())
            .map(|(member, header)| sounding(region, member, header)),
        None => Some(mapped(
            region,
            Zone {
                gain: 0.0,
                ..silence.clone()
            },
        )),
    };
    let mut zones = Vec::from_iter(program.regions.iter().filter_map(zone));
    // One factor for all keeps the library's balance. The loudest peaks as a full sine does.
    let loudest = zones
        .iter()
        .map(|it| it.gain)
        .fold(f32::MIN_POSITIVE, f32::max);
    zones.iter_mut().for_each(|it| it.gain /= loudest);

    let mut findings = Vec::new();
    if request.program.is_none() && library.programs.len() > 1 {
        findings.push(format!(
            "This is the first of {} programs.",
            library.programs.len()
        ));
    }
    if !program.left_out.is_empty() {
        findings.push(format!("Left out: {}.", program.left_out.join("; ")));
    }
    Ok(Zones {
        name: program.name.clone(),
        zones,
        findings,
        warnings,
        loop_alternates: false,
    })
}

fn root_of(region: &Region, header: &Header) -> f32 {
    region.root.or(header.root).unwrap_or(MIDDLE_C)
}

fn mapped(region: &Region, zone: Zone) -> Zone {
    let mut articulation = region.articulation.clone();
    articulation.tune_semitones = region.tune_semitones;
    Zone {
        keys: region.keys.clone(),
        velocities: region.velocities.clone(),
        articulation: Some(articulation),
        ..zone
    }
}

/// Its gain is its peak, since a recording's own is 1.
fn sounding(region: &Region, member: &Member, header: &Header) -> Zone {
    let Member {
        zone,
        peak,
        start_seconds,
        ..
    } = member;
    let mut zone = mapped(region, zone.clone());
    zone.root = root_of(region, header);
    zone.gain = (region.gain * peak).abs().min(f32::MAX);
    zone.sustains = header.loop_mode != LoopMode::Off;
    // The library's envelope says how a loop dies away.
    zone.loop_decibels_per_second = 0.0;
    if let Some(articulation) = &mut zone.articulation {
        let skipped =
            region.start.saturating_sub(header.start as u64) as f64 / f64::from(header.rate);
        if skipped > 0.0 {
            articulation.span_seconds[0] = (skipped - start_seconds).max(0.0) as f32;
        }
        articulation.loop_mode = Some(match articulation.loop_mode {
            Some(mode) if zone.sustains || mode == LoopMode::OneShot => mode,
            _ => header.loop_mode,
        });
    }
    zone
}
