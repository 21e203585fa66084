//! The window shows a chord while it sounds. `ARGAND_PICTURE` names a PNG file in which to save it.

use std::env;
use std::path::Path;

use testkit::daw::{Format, Message, Track, isolated};

use crate::with_window;

/// Within the Argand plane, only the figure of a sounding note is amber.
fn figure_pixels(track: &Track) -> usize {
    track.picture().crop(480..800, 90..320).amber_pixels()
}

#[test]
fn a_sounding_chord_is_drawn() {
    isolated(|| {
        let mut track = with_window(Format::Clap);
        let at_rest = figure_pixels(&track);
        for key in [48, 55, 64] {
            track.send(Message::On(key));
        }
        track.wait_for("the chord's figure", |it| {
            figure_pixels(it.run(0.1)) > at_rest + 200
        });
        if let Some(path) = env::var_os("ARGAND_PICTURE") {
            track.picture().save(Path::new(&path)).unwrap();
        }
    });
}
