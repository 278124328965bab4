//! Sorts on several threads.

/// An unstable sort, which cuts the items at their median and gives each half its own threads.
pub fn sort_by_key<T: Send, K: Ord>(threads: usize, items: &mut [T], key: &(impl Fn(&T) -> K + Sync)) {
    const WORTH_A_THREAD: usize = 1000;
    let is_shared = threads > 1 && !cfg!(target_family = "wasm") && items.len() >= WORTH_A_THREAD;
    if !is_shared || items.is_sorted_by_key(key) {
        return items.sort_unstable_by_key(key);
    }
    let (lower, _, upper) = items.select_nth_unstable_by_key(items.len() / 2, key);
    std::thread::scope(|scope| {
        scope.spawn(|| sort_by_key(threads / 2, lower, key));
        sort_by_key(threads - threads / 2, upper, key);
    });
}
