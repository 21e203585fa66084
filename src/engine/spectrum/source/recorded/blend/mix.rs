//! Reads each member of a blend, and interpolates them. The leader adds what cannot be interpolated.

use fearless_simd::prelude::*;

use super::super::reader::Reader;
use super::super::reading::{LEAST_LEVEL, Reading};
use super::MOST_MEMBERS;
use super::levels::{
    Floor, MOST_GAIN, Measures, brightness, mean_in_decibels, mean_level, scale_to,
};
use super::members::{Blend, Member};
use super::series::Series;
use crate::dsp::math::{WIDE, flush, load_wide, splat, store_wide};
use crate::engine::spectrum::noise::{Bands, NO_NOISE};
use crate::engine::spectrum::units::DECIBELS_PER_DOUBLING;
use crate::model::NOISE_BANDS;

/// A member whose recording is shorter than the leader's holds the sound from this long before its
/// end, where it has not yet been faded out.
const END_MARGIN_SECONDS: f64 = 0.06;

/// The leader's modes are tilted by at most this to reach the members' mean brightness.
const MOST_TILT_DB_PER_OCTAVE: f32 = 9.0;

/// A band's level is rough, and often zero, so its floor is higher than a partial's.
const NOISE_FLOOR: Floor = Floor {
    share: 0.2,
    level: 0.0,
};

/// Scratch space for one blend.
pub struct Mixer {
    member: Reading,
    /// While the lead passes on, the second of the two members that have it.
    other_leader: Reading,
    series: Series,
    noises: [Bands; MOST_MEMBERS],
}

impl Mixer {
    pub const EMPTY: Self = Self {
        member: Reading::SILENT,
        other_leader: Reading::SILENT,
        series: Series::EMPTY,
        noises: [NO_NOISE; _],
    };

    /// Not inlined, as it has much code that most voices never run.
    #[inline(never)]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        reader: &mut Reader,
        blend: &Blend,
        out: &mut Reading,
    ) {
        match &blend.members[..] {
            [only] => reader.read(simd, &only.head, reader.vibrato, out),
            members => simd.vectorize(
                #[inline(always)]
                || self.mix(simd, reader, members, out),
            ),
        }
    }

    #[inline(always)]
    fn mix<S: Simd>(
        &mut self,
        simd: S,
        reader: &mut Reader,
        members: &[Member],
        out: &mut Reading,
    ) {
        let instrument = reader.instrument;
        let has_modes =
            (members.iter()).any(|it| instrument.neighbours()[it.head.cursor.zone].has_modes);
        let measures = &self.read_members(simd, reader, members, has_modes, out)[..members.len()];
        let fade_of = |it: &Member| {
            it.lead
                * it.head
                    .cursor
                    .end_fade(&instrument.zones()[it.head.cursor.zone]) as f32
        };
        let end_fade: f32 = members.iter().map(fade_of).sum();
        if has_modes {
            let wanted: f32 = measures.iter().map(|it| it.weight * it.brightness).sum();
            let [own, variance] = brightness(simd, out);
            let tilt = (wanted - own) / (variance + 0.01) * DECIBELS_PER_DOUBLING;
            let tilt = tilt.clamp(-MOST_TILT_DB_PER_OCTAVE, MOST_TILT_DB_PER_OCTAVE);
            out.tilt(simd, reader.pass, tilt, &mut self.member.levels);
            let level = mean_level(simd, measures, |it| it.series_level.hypot(it.stray_level));
            scale_to(simd, out, out.chunks, level * end_fade);
        } else {
            let level = mean_level(simd, measures, |it| it.stray_level);
            scale_to(
                simd,
                out,
                out.chunks.without(reader.numbered),
                level * end_fade,
            );
            let level = mean_level(simd, measures, |it| it.series_level);
            self.series
                .write(simd, reader, measures, level * end_fade, out);
        }
        for at in (0..NOISE_BANDS).step_by(WIDE) {
            let mut levels = [splat(simd, 0.0); MOST_MEMBERS];
            for (level, noise) in levels.iter_mut().zip(&self.noises[..members.len()]) {
                *level = load_wide(simd, noise, at);
            }
            let level = mean_in_decibels(&levels, measures, NOISE_FLOOR) * end_fade;
            store_wide(&mut out.noise, at, flush(level, LEAST_LEVEL));
        }
    }

    /// Collects each member's series and noise, without vibrato, and leaves the leader's sound in `out`.
    #[inline(always)]
    fn read_members<S: Simd>(
        &mut self,
        simd: S,
        reader: &mut Reader,
        members: &[Member],
        has_modes: bool,
        out: &mut Reading,
    ) -> [Measures; MOST_MEMBERS] {
        let (instrument, numbered, tables) =
            (reader.instrument, reader.numbered, reader.pass.setup.tables);
        let zone_of = |it: &Member| &instrument.zones()[it.head.cursor.zone];
        let key_of = |it: &Member| instrument.neighbours()[it.head.cursor.zone].key;
        let cents_of = |it: &Member| zone_of(it).recording.vibrato().map_or(0.0, |it| it.cents);
        let key: f32 = members.iter().map(|it| it.weight * key_of(it)).sum();
        let cents: f32 = members.iter().map(|it| it.weight * cents_of(it)).sum();
        let shift_of = |it: &Member| ((key - key_of(it)) / 12.0).exp2();
        let counts =
            (members.iter()).map(|it| zone_of(it).recording.numbered as f32 / shift_of(it));
        let count = if has_modes {
            0.0
        } else {
            counts.fold(0.0, f32::max)
        };
        self.series.begin(count.round() as usize, numbered);

        let (mut measures, mut octaves, mut first_lead) = ([Measures::default(); _], 0.0, None);
        for (index, member) in members.iter().enumerate() {
            let head = member.head.before_end(zone_of(member), END_MARGIN_SECONDS);
            let (leads, has_vibrato) = (member.lead > 0.0, cents_of(member) > 0.0);
            let live = match first_lead {
                None => &mut *out,
                Some(_) => &mut self.other_leader,
            };
            if leads {
                let depth = (cents / cents_of(member).max(1e-3)).min(MOST_GAIN);
                reader.read(simd, &head, reader.vibrato * depth, live);
                first_lead.get_or_insert(member.lead);
            }
            let steady = if leads && !has_vibrato {
                &*live
            } else {
                reader.read(simd, &head, 0.0, &mut self.member);
                &self.member
            };
            if leads && has_vibrato {
                (self.series).add_vibrato(simd, tables, [live, steady], member.lead);
            }
            let weight = member.weight;
            measures[index] = Measures {
                weight,
                series_level: steady.power(simd, steady.chunks & numbered).level(),
                stray_level: steady.power(simd, steady.chunks.without(numbered)).level(),
                brightness: if has_modes {
                    brightness(simd, steady)[0]
                } else {
                    0.0
                },
                slots: (self.series).add(simd, reader, index, steady, [weight, shift_of(member)]),
            };
            self.noises[index] = steady.noise;
            octaves += weight * steady.transposition.log2();
        }
        if let Some(lead) = first_lead.filter(|&it| it < 1.0) {
            out.join(
                simd,
                tables,
                &self.other_leader,
                ([1.0 - lead, lead], false),
                numbered,
            );
        }
        out.transposition = octaves.exp2();
        measures
    }
}
