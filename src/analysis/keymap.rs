//! Lays recordings out over the keys and the velocities, and makes them equally loud.

use super::note::C4;
use crate::model::Zone;

/// Takes whose roots are this close are of one pitch.
const SAME_PITCH_SEMITONES: f32 = 0.5;

/// The highest peak of any zone. At the default `Gain` that is −8.5 dBFS, much as a drawn sawtooth.
const MOST_PEAK: f32 = 1.5;

pub struct Member {
    pub zone: Zone,
    /// Whether the zone's root is already chosen.
    pub has_root: bool,
    /// The level of the recording, whose peak is 1.
    pub level: f32,
    /// The peak of its take.
    pub peak: f32,
}

impl Member {
    /// How hard the note was played: mostly its level, but takes that were all brought to one level
    /// still differ in brightness. An octave of that counts as 6 dB.
    fn strength(&self) -> f32 {
        let recording = &self.zone.recording;
        let (mut sum, mut power) = (0.0, 1e-12);
        for frame in (0..recording.times().len()).map(|it| recording.frame(it)) {
            for (ratio, level) in frame.ratios.iter().zip(frame.levels) {
                (sum, power) = (sum + ratio * level * level, power + level * level);
            }
        }
        self.level * self.peak * (sum / power).clamp(1.0, 16.0)
    }
}

/// The zones stay in their order.
pub fn lay_out(mut members: Vec<Member>) -> Vec<Zone> {
    // Each is then as loud as a full sine, unless one of them would peak too high.
    let level = (members.iter()).fold(1.0, |level, it| (MOST_PEAK * it.level).min(level));
    for member in &mut members {
        member.zone.gain = level / member.level;
    }

    let (mut rooted, mut others): (Vec<_>, Vec<_>) = members.iter_mut().partition(|it| it.has_root);
    let is_free = |key: &u8| {
        rooted
            .iter()
            .all(|it| it.zone.root.round() != f32::from(*key))
    };
    for (member, key) in others.iter_mut().zip((C4..).filter(is_free)) {
        (member.zone.root, member.zone.keys) = (key.into(), key..=key);
    }
    spread(if rooted.is_empty() {
        &mut others
    } else {
        &mut rooted
    });
    members.into_iter().map(|it| it.zone).collect()
}

/// Gives each key to the nearest root, and shares the velocities among the takes of that root.
fn spread(members: &mut [&mut Member]) {
    members.sort_by(|a, b| a.zone.root.total_cmp(&b.zone.root));
    let (mut rest, mut lowest) = (members, 0);
    while let Some(root) = rest.first().map(|it| it.zone.root) {
        let count = rest.partition_point(|it| it.zone.root - root < SAME_PITCH_SEMITONES);
        let (layers, above) = rest.split_at_mut(count);
        let highest = above.first().map_or(127, |next| {
            let halfway = (layers[count - 1].zone.root.round() + next.zone.root.round()) / 2.0;
            (halfway as u8).clamp(lowest, 127)
        });
        layers.sort_by_cached_key(|it| it.strength().to_bits());
        for (layer, member) in layers.iter_mut().enumerate() {
            let edge = |layer: usize| 128 * layer / count;
            member.zone.keys = lowest..=highest;
            member.zone.velocities = edge(layer) as u8..=(edge(layer + 1) - 1) as u8;
        }
        (rest, lowest) = (above, (highest + 1).min(127));
    }
}
