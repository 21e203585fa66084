//! The stages of the chain, in the order in which they run.

mod list;
mod prelude;

mod added_noise;
mod band;
mod blur;
mod breath;
mod damping;
mod filter;
mod filter_curve;
mod filtering;
mod fm;
mod formant;
mod frequency_shift;
mod hard_sync;
mod humanize;
mod keep_bass;
mod loudness;
mod output;
mod placement;
mod response;
mod scale_pull;
mod spread;
mod stretch;
mod structure;
mod subsonic;
mod zone_filter;

pub use response::filter_gains;

list::stages! {
    ratios {
        sync_harmonics: hard_sync::SyncHarmonics,
        structure: structure::Body,
        stretch: stretch::Stretch,
        scale_pull: scale_pull::ScalePull,
        fm_ratios: fm::FmRatios,
        frequency_shift: frequency_shift::FrequencyShift,
        lingering: blur::Lingering,
        placement: placement::Placement,
        in_band: band::InBand,
    }
    levels {
        band_gains: band::BandGains,
        note_bass: keep_bass::NoteBass,
        sync_levels: hard_sync::SyncLevels,
        fm_levels: fm::FmLevels,
        humanize: humanize::Humanize,
        formant: formant::Formant,
        loudness: loudness::Loudness,
        restore_bass: keep_bass::RestoreBass,
        subsonic: subsonic::Subsonic,
        filter: filter::Filter,
        filter_curve: filter_curve::DrawnFilter,
        pass_bass: keep_bass::PassBass,
        zone_filter: zone_filter::ZoneLowPass,
        filtering: filtering::Filtering,
        blur: blur::Blur,
        damping: damping::Damping,
        split_bass: keep_bass::SplitBass,
        spread: spread::Spread,
        output: output::WriteOutput,
        breath: breath::Breath,
        added_noise: added_noise::AddedNoise,
    }
}
