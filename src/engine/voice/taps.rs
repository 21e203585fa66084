//! Which weighted sums of its partials a voice asks a bank for. Each is called a *tap*.
//!
//! Each channel takes one, and a mono voice one for both. Where partials glide each on its own, a
//! channel takes a second: see [`crate::dsp::add_glides`]. A tap's phase lead is constant over a
//! block, so while `Output` changes, the left channel crossfades from a tap with the old lead.

use arrayvec::ArrayVec;

use super::placement::Placement;
use crate::dsp::{Block, Row, Tap};
use crate::engine::spectrum::Levels;

const MOST_TAPS: usize = 5;

/// In order: each channel's own, each channel's glides, and the old lead.
pub struct Taps<'a> {
    taps: ArrayVec<Tap<'a>, MOST_TAPS>,
    /// 1 if the right channel's taps are the left's, and otherwise 2.
    channels: usize,
    has_glides: bool,
    has_old_lead: bool,
}

static SILENCE: Row = Row::ZERO;

impl<'a> Taps<'a> {
    pub const NONE: Self = Self {
        taps: ArrayVec::new_const(),
        channels: 1,
        has_glides: false,
        has_old_lead: false,
    };

    /// Fills `self` in place, since a copy of what has just been written stalls the processor.
    /// `glides` has, for each channel, each partial's level times the change in its ratio.
    #[inline(always)]
    pub fn choose(
        &mut self,
        (end, earlier): (&'a Levels, Option<&'a Levels>),
        from: Placement,
        to: Placement,
        glides: Option<&'a [Row; 2]>,
    ) {
        let start = earlier.unwrap_or(end);
        let is_stereo =
            end.is_stereo || start.is_stereo || from.lead.is_some() || to.lead.is_some();
        let channels = 1 + usize::from(is_stereo);
        let lead = |channel: usize| to.lead.filter(|_| channel == 0);

        let taps = &mut self.taps;
        for channel in 0..channels {
            taps.push(Tap {
                levels: end.channel(channel),
                earlier_levels: earlier.map(|levels| levels.channel(channel)),
                lead: lead(channel),
            });
        }
        if let Some(glides) = glides {
            for (channel, levels) in glides[..channels].iter().enumerate() {
                // A quarter turn further, which makes cosines of the sines.
                let (cos, sin) = lead(channel).unwrap_or((1.0, 0.0));
                taps.push(Tap {
                    levels,
                    earlier_levels: None,
                    lead: Some((-sin, cos)),
                });
            }
        }
        let has_old_lead = from.lead != to.lead;
        if has_old_lead {
            taps[0].earlier_levels = Some(&SILENCE);
            taps.push(Tap {
                levels: &SILENCE,
                earlier_levels: Some(start.channel(0)),
                lead: from.lead,
            });
        }
        (self.channels, self.has_glides, self.has_old_lead) =
            (channels, glides.is_some(), has_old_lead);
    }

    #[inline(always)]
    pub fn distinct(&self) -> &[Tap<'a>] {
        &self.taps
    }

    #[inline(always)]
    pub fn is_mono(&self) -> bool {
        self.channels == 1
    }

    /// A channel's main block, among those that the bank rendered.
    #[inline(always)]
    pub fn of_channel<'b>(&self, channel: usize, tapped: &'b [Block]) -> &'b Block {
        &tapped[channel.min(self.channels - 1)]
    }

    /// A channel's block for the glides, if that was asked for.
    #[inline(always)]
    pub fn glides_of<'b>(&self, channel: usize, tapped: &'b [Block]) -> Option<&'b Block> {
        (self.has_glides).then(|| &tapped[self.channels + channel.min(self.channels - 1)])
    }

    /// The left channel's block that fades out, if that was asked for.
    #[inline(always)]
    pub fn old_lead<'b>(&self, tapped: &'b [Block]) -> Option<&'b Block> {
        (self.has_old_lead).then(|| &tapped[self.taps.len() - 1])
    }
}
