//! The habits of real hosts, which the test hosts can take on.
//! `docs/contributing/host-habits.md` gives the source of each.

use std::cell::Cell;
use std::env;

/// Whose name and order of calls a test host has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Profile {
    /// A host that follows the specifications to the letter.
    Standard,
    /// Bitwig Studio.
    Bitwig,
    /// Reaper.
    Reaper,
}

/// Where a host departs from the usual order of calls.
#[derive(Clone, Copy, Default)]
pub(crate) struct Habits {
    /// CLAP: gives the window a parent, and never calls `show`.
    pub never_shows: bool,
    /// CLAP: a note-off has no note ID, although its note-on had one.
    pub note_offs_lack_ids: bool,
    /// CLAP: calls `get_value` from within the plugin's call to `rescan`.
    pub reads_values_in_rescan: bool,
    /// CLAP: calls `start_processing` and `stop_processing` on the main thread.
    pub starts_on_main_thread: bool,
    /// CLAP: calls `flush` between process calls.
    pub flushes_while_processing: bool,
    /// Sends an automated parameter's value with every buffer, changed or not.
    pub repeats_automation: bool,
    /// VST3: the order of the calls that activate the plugin.
    pub activation: &'static [ActivationCall],
    /// VST3: a state's stream begins with a header of the host's, and is positioned after it.
    pub state_follows_header: bool,
    /// VST3: refuses `resizeView` until `attached` has returned.
    pub refuses_resize_while_attaching: bool,
    /// VST3: agrees to `resizeView` without calling `onSize`.
    pub omits_on_size: bool,
    /// VST3: bypasses a plugin with `setProcessing(false)` followed at once by `true`.
    pub stays_processing_in_bypass: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum ActivationCall {
    SetBusArrangements,
    ActivateBuses,
    SetupProcessing,
    SetActive,
}

thread_local!(static CHOSEN: Cell<Option<Profile>> = const { Cell::new(None) });

impl Profile {
    /// The environment variable that chooses a profile for a whole process: `bitwig` or `reaper`.
    pub const VARIABLE: &str = "ARGAND_TEST_HOST";

    /// The profile that a new host gets: that of [`Self::during`], or else of [`Self::VARIABLE`].
    pub fn current() -> Self {
        let named = || match env::var(Self::VARIABLE).as_deref() {
            Err(_) => Self::Standard,
            Ok("bitwig") => Self::Bitwig,
            Ok("reaper") => Self::Reaper,
            Ok(other) => panic!("{} is {other:?}, not bitwig or reaper", Self::VARIABLE),
        };
        CHOSEN.get().unwrap_or_else(named)
    }

    /// Gives this profile to every host that `body` makes on this thread.
    pub fn during<T>(self, body: impl FnOnce() -> T) -> T {
        let outer = CHOSEN.replace(Some(self));
        let result = body();
        CHOSEN.set(outer);
        result
    }

    /// The name and the vendor that the host gives the plugin.
    pub(crate) fn name_and_vendor(self) -> (&'static str, &'static str) {
        match self {
            Self::Standard => ("testkit", "Argand"),
            Self::Bitwig => ("Bitwig Studio", "Bitwig GmbH"),
            Self::Reaper => ("REAPER", "Cockos"),
        }
    }

    pub(crate) fn habits(self) -> Habits {
        use ActivationCall::*;
        match self {
            Self::Standard => Habits {
                activation: &[
                    SetBusArrangements,
                    ActivateBuses,
                    SetupProcessing,
                    SetActive,
                ],
                ..Habits::default()
            },
            Self::Bitwig => Habits {
                never_shows: true,
                note_offs_lack_ids: true,
                reads_values_in_rescan: true,
                activation: &[SetupProcessing, SetActive, ActivateBuses],
                state_follows_header: true,
                refuses_resize_while_attaching: true,
                omits_on_size: true,
                ..Habits::default()
            },
            Self::Reaper => Habits {
                starts_on_main_thread: true,
                flushes_while_processing: true,
                repeats_automation: true,
                activation: &[
                    ActivateBuses,
                    SetupProcessing,
                    SetBusArrangements,
                    SetActive,
                ],
                stays_processing_in_bypass: true,
                ..Habits::default()
            },
        }
    }
}
