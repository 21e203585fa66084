//! One instance in the storm, and the keys that it holds down.

use fastrand::Rng;
use testkit::Profile;
use testkit::daw::{Format, Message, Track, isolated};

const FIRST_RATE: f64 = 48_000.0;
const PEDAL: u8 = 64;
const MOD_WHEEL: u8 = 1;
const MOST_KEYS: usize = 4;
const SILENCE_SECONDS: f64 = 0.3;

pub struct Player {
    pub track: Track,
    pub format: Format,
    pub sample_rate: f64,
    pub first_state: Vec<u8>,
    held_keys: Vec<u8>,
}

impl Player {
    pub fn new((format, profile): (Format, Profile)) -> Self {
        let mut track = Track::with_profile(format, profile);
        Self {
            first_state: track.save_state(),
            track,
            format,
            sample_rate: FIRST_RATE,
            held_keys: Vec::new(),
        }
    }

    pub fn play(&mut self, random: &mut Rng) {
        let key = random.u8(36..84);
        let message = match random.u8(..8) {
            0 => Message::Controller(PEDAL, 127 * u8::from(random.bool())),
            1 => Message::Controller(MOD_WHEEL, random.u8(..128)),
            2..7 if self.held_keys.len() < MOST_KEYS && !self.held_keys.contains(&key) => {
                self.held_keys.push(key);
                Message::On(key)
            }
            _ => Message::Off(self.held_keys.pop().unwrap_or(key)),
        };
        self.track.send(message);
    }

    /// Ends all that should sound, without a reset or an All Notes Off. Every parameter returns to
    /// its default, where a note that is left would sound for ever.
    pub fn release_all(&mut self) {
        let track = self.track.close_window().stop_automation().bypass(false);
        if !track.is_active() {
            track.activate(self.sample_rate);
        }
        track.catch_up().send(Message::Controller(PEDAL, 0));
        for key in self.held_keys.drain(..) {
            track.send(Message::Off(key));
        }
        for parameter in track.automatable().to_vec() {
            track.send(Message::Set(parameter.id, parameter.default));
        }
    }

    pub fn assert_falls_silent(&mut self) {
        let what = format!("a stuck note to end in {:?}", self.format);
        let start = self.track.catch_up().played_seconds();
        self.track
            .wait_for(&what, |track| is_silent_since(track, start));
        assert!(!self.track.is_in_gesture(), "a gesture outlasts the window");
    }

    /// Returns to the first state and rate, on which memory depends, and shows that the silence was
    /// not that of a dead instance.
    pub fn restore_first_state(&mut self) {
        if std::mem::replace(&mut self.sample_rate, FIRST_RATE) != FIRST_RATE {
            self.track.activate(FIRST_RATE);
        }
        assert!(self.track.load_state(&self.first_state));
        self.track.catch_up().send(Message::On(69));
        self.track
            .wait_for("a note to sound", |track| track.silent_seconds() == 0.0);
        self.track.send(Message::Off(69));
    }
}

fn is_silent_since(track: &Track, start_seconds: f64) -> bool {
    track
        .silent_seconds()
        .min(track.played_seconds() - start_seconds)
        >= SILENCE_SECONDS
}

#[test]
fn a_note_that_is_left_on_is_heard_after_the_round() {
    isolated(|| {
        let mut player = Player::new((Format::Clap, Profile::Standard));
        let gain = player.track.id("Gain");
        player
            .track
            .send(Message::Set(gain, 0.0))
            .send(Message::On(60));
        player.release_all();
        let start = player.track.catch_up().played_seconds();
        let done = |track: &mut Track| {
            is_silent_since(track, start) || track.played_seconds() > start + 2.0
        };
        assert!(!is_silent_since(
            player.track.wait_for("two seconds of audio", done),
            start
        ));
    });
}
