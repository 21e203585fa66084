//! One instance in a host's window, playing in real time.

use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::Result;
use testkit::{Desktop, Host, Library, Picture, Score};

const SAMPLE_RATE: f64 = 48_000.0;
const BUFFER_SECONDS: f64 = 0.016;
/// Long enough for a few frames of software rendering on a busy machine.
const SETTLE_SECONDS: f64 = 1.0;

pub struct Instance<'a> {
    pub host: Host,
    pub desktop: &'a Desktop,
    frame: u32,
    is_open: bool,
}

impl<'a> Instance<'a> {
    /// Its frame lies `left` pixels from the edge of the display.
    pub fn new(library: &Library, desktop: &'a Desktop, left: i16) -> Result<Self> {
        Ok(Self {
            host: Host::of(library, SAMPLE_RATE),
            frame: desktop.frame(left)?,
            desktop,
            is_open: false,
        })
    }

    pub fn open(&mut self, scale: Option<f64>) -> Result<()> {
        self.host.create_window();
        self.show(scale)
    }

    pub fn show(&mut self, scale: Option<f64>) -> Result<()> {
        self.host.show_window(self.frame, scale);
        self.is_open = true;
        self.desktop.resize(self.frame, self.host.window_size())
    }

    pub fn close(&mut self) {
        if std::mem::take(&mut self.is_open) {
            self.host.close_window();
        }
    }

    pub fn resize(&mut self, size: (u32, u32)) -> Result<()> {
        self.host.resize_window(size);
        self.desktop.resize(self.frame, self.host.window_size())?;
        self.settle().map(drop)
    }

    /// Returns the peak of the last buffer.
    pub fn play(&mut self, score: &Score, seconds: f64) -> Result<f64> {
        let start = Instant::now();
        let mut audio = self.host.render(score, BUFFER_SECONDS);
        for buffer in 1..(seconds / BUFFER_SECONDS) as u32 {
            sleep(
                Duration::from_secs_f64(f64::from(buffer) * BUFFER_SECONDS)
                    .saturating_sub(start.elapsed()),
            );
            audio = self.host.render(&Score::new(), BUFFER_SECONDS);
            if let Some(size) = self.host.take_resize_request() {
                self.desktop.resize(self.frame, size)?;
            }
        }
        Ok(audio.left.peak())
    }

    /// Plays on until the window has had time to redraw. Returns the peak of the last buffer.
    pub fn settle(&mut self) -> Result<f64> {
        self.play(&Score::new(), SETTLE_SECONDS)
    }

    /// Runs an xdotool command, and returns the peak of the sound after it.
    pub fn act(&mut self, command: &str) -> Result<f64> {
        self.desktop.act(command)?;
        self.settle()
    }

    pub fn point(&mut self, (x, y): (u32, u32)) -> Result<f64> {
        self.act(&format!("mousemove --window {} {x} {y}", self.frame))
    }

    pub fn click(&mut self, place: (u32, u32)) -> Result<f64> {
        self.point(place)?;
        self.act("click 1")
    }

    pub fn drag(&mut self, from: (u32, u32), to: (u32, u32)) -> Result<f64> {
        self.point(from)?;
        self.act("mousedown 1")?;
        self.point(to)?;
        self.act("mouseup 1")
    }

    pub fn window(&self) -> Result<u32> {
        self.desktop.embedded(self.frame)
    }

    pub fn picture(&self) -> Result<Picture> {
        self.desktop.picture(self.window()?)
    }
}

impl Drop for Instance<'_> {
    fn drop(&mut self) {
        self.close();
        let _ = self.desktop.destroy(self.frame);
    }
}
