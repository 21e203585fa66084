//! What the file browser has been opened for, and the job that its choice starts.

use std::path::PathBuf;

use crate::document::Side;
use crate::editor::session::Session;
use crate::loader::FileKind::{self, *};
use crate::loader::{InstrumentEdit, Job, OpenFiles};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Load,
    /// Adding recordings to a side's instrument.
    Add(Side),
    /// Replacing the recording of one zone.
    Replace(Side, usize),
    /// Finding a missing instrument.
    Find(Side),
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Load => "Open",
            Self::Add(_) => "Add recordings",
            Self::Replace(..) => "Replace a recording",
            Self::Find(_) => "Find the instrument",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Load => {
                "Select recordings to make one instrument of them, or take the whole folder with its \
                 subfolders. A library, a picture, a preset or a scale loads as you click it."
            }
            Self::Add(_) => "Select recordings. Each gets the keys around its own pitch.",
            Self::Replace(..) => {
                "Click a recording. It takes over the keys, velocities and loudness of the old one."
            }
            Self::Find(_) => {
                "Click the instrument's file, or search a folder for it. If the file is lost, click \
                 the library that it was made from, or rebuild it from its folder of recordings."
            }
        }
    }

    pub fn kinds(self) -> &'static [FileKind] {
        match self {
            Self::Load => &[
                Recording, Library, Instrument, Wavetable, Picture, Preset, Scale, Mapping,
            ],
            Self::Add(_) | Self::Replace(..) => &[Recording],
            Self::Find(_) => &[Instrument, Library],
        }
    }

    /// `paths` is not empty. `shown` is the side that a new instrument goes to.
    pub fn start(self, mut paths: Vec<PathBuf>, shown: Side, is_mono: bool, session: &mut Session) {
        let (side, edit) = match self {
            Self::Load => {
                let files = OpenFiles {
                    paths,
                    side: shown,
                    is_mono,
                    ..OpenFiles::default()
                };
                return session.start(Job::Open(files));
            }
            Self::Add(side) => (side, InstrumentEdit::Add { paths, is_mono }),
            Self::Replace(side, zone) => {
                let path = paths.swap_remove(0);
                (
                    side,
                    InstrumentEdit::Replace {
                        zone,
                        path,
                        is_mono,
                    },
                )
            }
            Self::Find(side) if FileKind::by_name(&paths[0]) == Some(Library) => {
                (side, InstrumentEdit::Rebuild(paths))
            }
            Self::Find(side) => (side, InstrumentEdit::Find(paths.swap_remove(0))),
        };
        session.start_edit(side, edit);
    }
}
