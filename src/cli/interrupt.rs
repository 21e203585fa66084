//! Defers Ctrl-C until the unfinished file has been removed.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::Outcome;

/// The number of the signal that was caught, or 0.
pub struct Interrupt(Arc<AtomicUsize>);

impl Interrupt {
    pub fn catch() -> io::Result<Self> {
        let caught = Arc::new(AtomicUsize::new(0));
        let catch = |signal| flag::register_usize(signal, caught.clone(), signal as usize);
        catch(SIGINT)?;
        catch(SIGTERM)?;
        // Under `nohup` standard error is no terminal, and the render should outlive a hang-up.
        #[cfg(unix)]
        if io::IsTerminal::is_terminal(&io::stderr()) {
            catch(signal_hook::consts::SIGHUP)?;
        }
        // With a handler, exceeding a file-size limit fails the write and does not kill the
        // program.
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        Ok(Self(caught))
    }

    /// Fails if a signal has been caught.
    pub fn check(&self) -> Outcome {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            _ => Err("interrupted".into()),
        }
    }

    /// Raises the caught signal again, if any, so that a shell's loop stops too.
    pub fn resume(self) -> io::Result<()> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            signal => low_level::emulate_default_handler(signal as i32),
        }
    }
}
