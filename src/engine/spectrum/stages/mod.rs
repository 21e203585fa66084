//! The stages of the chain, in the order in which they run.

mod list;
mod prelude;

mod added_noise;
mod band;
mod breath;
mod damping;
mod filter;
mod filter_curve;
mod filtering;
mod formant;
mod loudness;
mod output;
mod placement;
mod response;
mod scale_pull;
mod spread;
mod stretch;
mod structure;
mod zone_filter;

pub use response::filter_gains;

list::stages! {
    ratios {
        structure: structure::Body,
        stretch: stretch::Stretch,
        scale_pull: scale_pull::ScalePull,
        placement: placement::Placement,
        in_band: band::InBand,
    }
    levels {
        band_gains: band::BandGains,
        formant: formant::Formant,
        loudness: loudness::Loudness,
        filter: filter::Filter,
        filter_curve: filter_curve::DrawnFilter,
        zone_filter: zone_filter::ZoneLowPass,
        filtering: filtering::Filtering,
        damping: damping::Damping,
        spread: spread::Spread,
        output: output::WriteOutput,
        breath: breath::Breath,
        added_noise: added_noise::AddedNoise,
    }
}
