//! Work that is shared between threads.

use std::sync::mpsc::sync_channel;

use gas_tariff_model::Error;

use crate::source::SheetError;

/// Items in hand, among all the threads. With fewer, they run out while the calling thread waits for a core.
const IN_HAND: usize = 24;

/// Works on a stream with only a few items in memory.
/// Items are dealt to the threads in turn and collected in the same turn, so nothing is reordered.
/// `next` and `sink` stay on the calling thread.
pub fn map_in_order<I: Send, S, T: Send>(
    threads: usize,
    mut next: impl FnMut() -> Result<Option<I>, Error>,
    state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, I) -> T + Sync,
    mut sink: impl FnMut(T) -> Result<(), Error>,
) -> Result<(), Error> {
    if threads <= 1 || cfg!(target_family = "wasm") {
        let mut state = state();
        while let Some(item) = next()? {
            sink(work(&mut state, item))?;
        }
        return Ok(());
    }
    let depth = (IN_HAND / threads).max(2);
    std::thread::scope(|scope| {
        let start = |_| {
            let (give, items) = sync_channel(depth);
            let (results, take) = sync_channel(depth);
            let (state, work) = (&state, &work);
            scope.spawn(move || {
                let mut state = state();
                items.into_iter().try_for_each(|item| results.send(work(&mut state, item)).ok())
            });
            (give, take)
        };
        let lanes: Vec<_> = (0..threads).map(start).collect();
        let mut given = 0;
        let mut taken = 0;
        let mut more = true;
        while more || taken < given {
            if more && given - taken < threads * depth {
                match next()? {
                    Some(item) => {
                        lanes[given % threads].0.send(item).map_err(|_| SheetError::ThreadStopped)?;
                        given += 1;
                    }
                    None => more = false,
                }
            } else {
                sink(lanes[taken % threads].1.recv().map_err(|_| SheetError::ThreadStopped)?)?;
                taken += 1;
            }
        }
        Ok(())
    })
}
