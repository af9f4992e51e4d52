//! Shares work out among the cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::api::Error;

/// Each thread opens the snapshot for itself, so their number bounds the memory.
const MOST_THREADS: usize = 8;

/// One result for each job, in order. Jobs are begun in that order too, and each thread works with
/// what `open` gave it.
pub(crate) fn map<Job: Sync, Tools, Done: Send>(
    jobs: &[Job],
    open: impl Fn() -> Result<Tools, Error> + Sync,
    work: impl Fn(&mut Tools, &Job) -> Done + Sync,
) -> Result<Vec<Done>, Error> {
    let next = AtomicUsize::new(0);
    let share = || {
        let mut tools = open()?;
        let results = std::iter::from_fn(|| {
            let index = next.fetch_add(1, Ordering::Relaxed);
            Some((index, work(&mut tools, jobs.get(index)?)))
        });
        Ok(results.collect::<Vec<_>>())
    };
    let threads = thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS));
    let shares: Result<Vec<_>, Error> = thread::scope(|scope| {
        let workers: Vec<_> = (1..threads).map(|_| scope.spawn(share)).collect();
        let others = workers
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        // This thread works too, since WebAssembly has no other.
        std::iter::once(share()).chain(others).collect()
    });
    let mut results: Vec<_> = shares?.into_iter().flatten().collect();
    results.sort_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
