//! The storm's random actions.

use testkit::daw::{Format, Pixels};
use testkit::places::{BARS, KNOB, NEXT_PRESET, UNDO, WHITE_KEY, WINDOW};

use super::player::Player;
use super::{HOSTS, Storm};

const MOST_PLAYERS: usize = 7;
const MOST_WINDOWS: usize = 2;
const RATES: [f64; 6] = [8_000.0, 22_050.0, 44_100.0, 48_000.0, 96_000.0, 192_000.0];
/// These multiply the engine's work, so they are kept low.
const COSTLY: [&str; 2] = ["Partials", "Unison"];

impl Storm {
    /// Performs one random action, and returns its name.
    pub(super) fn act(&mut self) -> &'static str {
        let random = &mut self.random;
        let count = self.players.len();
        let windows: Vec<_> = (0..count)
            .filter(|&it| self.players[it].track.has_window())
            .collect();
        let (index, with_window) = (random.usize(..count), random.choice(&windows).copied());
        let player = &mut self.players[index];
        let track = &mut player.track;
        let parameter = random.choice(track.automatable()).unwrap().clone();
        let is_costly = COSTLY.contains(&parameter.name.as_str());

        match (random.u8(..25), with_window) {
            (0..3, _) if !track.has_window() && windows.len() < MOST_WINDOWS => {
                let scale = random.choice([None, None, Some(1.0), Some(1.25)]).unwrap();
                track.open_window_at_scale(scale);
                "open"
            }
            (0..6, Some(index)) if random.bool() => {
                self.players[index].track.close_window();
                "close"
            }
            (6..8, Some(index)) => {
                let size = (random.u32(200..1500), random.u32(200..900));
                self.players[index].track.resize_window(size);
                "resize"
            }
            (8..11, Some(index)) => self.use_mouse(index),
            (11..14, _) if !is_costly => {
                track.automate(if random.bool() {
                    "Cutoff"
                } else {
                    &parameter.name
                });
                "automate"
            }
            (11..15, _) => {
                let position = random.f64() * if is_costly { 0.5 } else { 1.0 };
                track.edit(parameter.id, position);
                "set"
            }
            (15, _) => {
                self.states.push((player.format, track.save_state()));
                "save"
            }
            (16 | 17, _) => {
                let is_clap = |format| format == Format::Clap;
                let fitting = self
                    .states
                    .iter()
                    .filter(|it| is_clap(it.0) == is_clap(player.format));
                let mut states: Vec<_> = fitting.map(|it| &it.1).collect();
                states.push(&player.first_state);
                assert!(
                    track.load_state(random.choice(states).unwrap()),
                    "a state was refused"
                );
                "load"
            }
            (18, _) => {
                player.sample_rate = random.choice(RATES).unwrap();
                track.activate(player.sample_rate);
                "change rate"
            }
            (19, _) if random.bool() => {
                track.activate(player.sample_rate);
                "reactivate"
            }
            (19, _) => {
                track.deactivate();
                "deactivate"
            }
            (20 | 21, _) if index >= HOSTS.len() => {
                self.players.swap_remove(index);
                "remove"
            }
            (20 | 21, _) if count < MOST_PLAYERS => {
                self.players
                    .push(Player::new(random.choice(HOSTS).unwrap()));
                "add"
            }
            (22, _) => {
                track.bypass(random.bool());
                "bypass"
            }
            _ => {
                player.play(random);
                "play"
            }
        }
    }

    /// Waits for no answer, and may leave the button down during the next action.
    fn use_mouse(&mut self, index: usize) -> &'static str {
        let places = [KNOB, KNOB, BARS[0], BARS[1], NEXT_PRESET, UNDO, WHITE_KEY];
        let (x, y) = self.random.choice(places).unwrap();
        let track = &mut self.players[index].track;
        let (width, height) = track.bring_to_front().wait_for_picture().window_size();
        let scaled = |(x, y): Pixels| (x * width / WINDOW.0, y * height / WINDOW.1);
        track
            .hold_button(false)
            .point(scaled((x, y)))
            .hold_button(true);
        for rise in [0, 3, 8] {
            self.players[index].track.point(scaled((x, y - rise)));
            self.pause(60);
        }
        if self.random.bool() {
            self.players[index].track.hold_button(false);
        }
        "mouse"
    }
}
