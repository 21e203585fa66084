//! Runs independent jobs on every core.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::{panic, thread};

/// The results in the order of the items. No job begins once one has failed, and the error is that
/// of the earliest item that failed. The calling thread works too, alone if it can start no other.
pub fn try_map<Item: Sync, Output: Send, Error: Send>(
    items: &[Item],
    job: impl Fn(&Item) -> Result<Output, Error> + Sync,
) -> Result<Vec<Output>, Error> {
    let (next, has_failed) = (AtomicUsize::new(0), AtomicBool::new(false));
    let work = || {
        let mut results = Vec::new();
        while !has_failed.load(Relaxed) {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else { break };
            let result = job(item);
            has_failed.fetch_or(result.is_err(), Relaxed);
            results.push((index, result));
        }
        results
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let mut results = thread::scope(|scope| {
        let others: Vec<_> = (1..cores.min(items.len()))
            .flat_map(|_| thread::Builder::new().spawn_scoped(scope, work))
            .collect();
        let mut results = work();
        for other in others {
            results.extend(other.join().unwrap_or_else(|it| panic::resume_unwind(it)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_the_earliest_error_is_given() {
        let items = Vec::from_iter(0..1000);
        let squares = try_map(&items, |&it| Ok::<_, ()>(it * it));
        assert_eq!(squares, Ok(items.iter().map(|it| it * it).collect()));
        let failed = try_map(&items, |&it| if it < 500 { Ok(()) } else { Err(it) });
        assert_eq!(failed, Err(500));
    }
}
