//! The playheads that a blend makes from a voice's own.

use super::super::cursor::{Cursor, played_span};
use super::super::seam::Cause;
use super::super::transport::Transport;
use super::{Head, looped};
use crate::dsp::Smoother;
use crate::model::Zone;

impl Head {
    /// A playhead in another zone, which has played `seconds` of it.
    pub fn beside(&self, index: usize, zone: &Zone, transport: &Transport, seconds: f64) -> Self {
        let mut head = Self::strike(index, zone, transport, None, 0.0);
        if seconds > 0.0 {
            let (place, gain) = looped(zone, transport, head.cursor.seconds + seconds);
            (head.cursor.seconds, head.cursor.steadying) = (place, Smoother::at(gain));
            (head.unslowed_seconds, head.ahead_seconds) =
                (self.unslowed_seconds, self.ahead_seconds);
            head.cursor.loop_decay = self.cursor.loop_decay;
        }
        if self.is_released() {
            head.release();
        }
        head
    }

    pub fn without_earlier_strike(&self) -> Self {
        Self {
            seam: self.seam.filter(|it| it.cause != Cause::Strike),
            ..*self
        }
    }

    pub fn at(&self, cursor: Cursor) -> Self {
        Self {
            cursor,
            seam: None,
            ..*self
        }
    }

    /// For reading: it stands no nearer to the recording's end than `margin_seconds`, or than a
    /// tenth of a short one.
    pub fn before_end(&self, zone: &Zone, margin_seconds: f64) -> Self {
        let ([start, end], mut head) = (played_span(zone), *self);
        let last = end - margin_seconds.min(0.1 * (end - start));
        head.cursor.seconds = head.cursor.seconds.min(last);
        head
    }
}
