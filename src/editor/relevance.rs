//! Which controls have an effect on the current sound.

use super::edits::routing::{is_modulated, is_used, macro_of};
use super::session::Session;
use crate::dsp::Algorithm;
use crate::model::{LoopMode, Zone};
use crate::patch::{AMOUNTS, FilterType, LFOS, Param, Patch, Section, Structure, Switch};

/// The loop mode that a zone plays with in place of `Loop`, if any. A release sample never loops.
pub fn own_loop_mode(zone: &Zone, patch: &Patch) -> Option<LoopMode> {
    if zone.is_release() {
        return Some(LoopMode::OneShot);
    }
    let follows_library = patch.choice::<Switch>(Param::FollowLibrary) == Switch::On;
    zone.articulation
        .as_ref()?
        .loop_mode
        .filter(|_| follows_library)
}

/// Whether moving the control would change the sound. If not, it is greyed but still works.
pub fn has_effect(session: &Session, param: Param) -> bool {
    let (patch, routes) = (&session.patch, &session.routes);
    let raised = |param| patch.position(param) > 0.0 || is_modulated(routes, param);
    let recordings = session.content.recordings.iter().flatten().count();
    let zones = || (session.content.recordings.iter().flatten()).flat_map(|it| it.zones());
    let has_curve = || (session.content.filter_curve.0.points().iter()).any(|it| it[1] != 0.0);
    if let Some(lfo) = LFOS.iter().find(|lfo| lfo.rate == param) {
        return !raised(lfo.sync);
    }
    if let Some(lfo) = LFOS.iter().find(|lfo| lfo.shape == param) {
        return !raised(lfo.drawn);
    }
    if let Some(slot) = AMOUNTS.iter().position(|&amount| amount == param) {
        return routes[slot].is_on();
    }
    if let Some((_, source)) = macro_of(param) {
        return is_used(routes, source);
    }
    match (param, param.declaration().section) {
        (Param::Cutoff | Param::Slope | Param::Resonance | Param::FilterTrack, _) => {
            patch.choice::<FilterType>(Param::Filter) != FilterType::Off
        }
        (Param::Vowel | Param::FormantShift, _) => raised(Param::Formant),
        (Param::FmRatio, _) => raised(Param::Fm),
        (Param::CurveDepth, _) => has_curve(),
        (Param::CurveShift, _) => {
            let depth = Param::CurveDepth;
            has_curve() && (patch.value(depth) != 0.0 || is_modulated(routes, depth))
        }
        (Param::DampingCurve, _) => raised(Param::Damping),
        (Param::Detune | Param::Width, _) => raised(Param::Unison),
        (Param::StructureAmount, _) => {
            patch.choice::<Structure>(Param::Structure) != Structure::Harmonic
        }
        (Param::RenormInterval, _) => matches!(
            patch.choice(Param::Algorithm),
            Algorithm::PhasorTaylor | Algorithm::PhasorExact
        ),
        (Param::FollowLibrary, _) => {
            (session.content.recordings.iter().flatten()).any(|it| it.has_articulations())
        }
        (Param::Loop, _) => zones().any(|zone| own_loop_mode(zone, patch).is_none()),
        (Param::Chorus | Param::Delay | Param::Reverb | Param::Drive | Param::Arpeggio, _) => true,
        (_, Section::Drive) => raised(Param::Drive),
        (_, Section::Arpeggio) => raised(Param::Arpeggio),
        (Param::DelayTime, _) => raised(Param::Delay) && !raised(Param::DelaySync),
        (_, Section::Chorus) => raised(Param::Chorus),
        (_, Section::Delay) => raised(Param::Delay),
        (_, Section::Reverb) => raised(Param::Reverb),
        (Param::RecordingWidth, _) => zones().any(|zone| zone.recording.is_stereo),
        (_, Section::Recording) => recordings > 0,
        _ => true,
    }
}
