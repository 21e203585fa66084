//! When a state is loaded on another thread than the one that made the instance, the framework
//! posts a task to a worker that all instances share. If the instance goes while that is queued,
//! the worker stops and the framework panics, which takes the host down. So such a load waits
//! until the queue is empty.

use std::sync::mpsc::{self, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use nice_plug::prelude::AsyncExecutor;

use crate::plugin::Argand;

const TIMEOUT: Duration = Duration::from_secs(2);
const POLL_INTERVAL: Duration = Duration::from_micros(100);

/// Polls: a blocking wait could wake this thread while the worker still holds the instance.
pub fn wait_for_queue(executor: &AsyncExecutor<Argand>) {
    let post = || {
        let (sender, receiver) = mpsc::channel();
        // Nobody listens if the wait has timed out.
        executor.execute_background(Box::new(move || _ = sender.send(())));
        receiver
    };
    let (start, mut receiver) = (Instant::now(), post());
    while start.elapsed() < TIMEOUT {
        thread::sleep(POLL_INTERVAL);
        match receiver.try_recv() {
            Ok(()) => return,
            Err(TryRecvError::Empty) => {}
            // The queue was full.
            Err(TryRecvError::Disconnected) => receiver = post(),
        }
    }
}
