//! Joins a control to the state behind it.

use std::sync::Arc;

use leptos::prelude::*;

/// How a control reads its value, and how it stores a new one. A signal converts into one.
#[derive(Clone)]
pub struct Binding<T> {
    get: Arc<dyn Fn() -> T + Send + Sync>,
    set: Arc<dyn Fn(T) + Send + Sync>,
}

impl<T> Binding<T> {
    pub fn new(get: impl Fn() -> T + Send + Sync + 'static, set: impl Fn(T) + Send + Sync + 'static) -> Self {
        Self { get: Arc::new(get), set: Arc::new(set) }
    }

    pub fn get(&self) -> T {
        (self.get)()
    }

    pub fn set(&self, value: T) {
        (self.set)(value);
    }
}

impl<T: Clone + Send + Sync + 'static> Binding<T> {
    /// One field of the struct in a signal.
    pub fn field<S: Clone + Send + Sync + 'static>(signal: RwSignal<S>, field: fn(&mut S) -> &mut T) -> Self {
        Binding::from(signal).part(field)
    }

    /// One field of this value.
    pub fn part<P: Clone + 'static>(&self, part: fn(&mut T) -> &mut P) -> Binding<P> {
        let (shown, whole) = (self.clone(), self.clone());
        Binding::new(
            move || part(&mut shown.get()).clone(),
            move |new| whole.update(|value| *part(value) = new),
        )
    }

    /// Changes this value in place.
    pub fn update(&self, change: impl FnOnce(&mut T)) {
        let mut value = untrack(|| self.get());
        change(&mut value);
        self.set(value);
    }

    /// What a button does to this value.
    pub fn action(&self, change: impl Fn(&mut T) + Send + Sync + 'static) -> Callback<()> {
        let whole = self.clone();
        Callback::new(move |()| whole.update(&change))
    }
}

impl<T: Clone + Default + Send + Sync + 'static> Binding<Vec<T>> {
    /// One item of this list. One that has been removed reads as blank until its control goes too.
    pub fn item(self, at: usize) -> Binding<T> {
        let shown = self.clone();
        let get = move || shown.get().get(at).cloned().unwrap_or_default();
        Binding::new(get, move |new| self.update(|list| list[at] = new))
    }
}

impl<T: Clone + Send + Sync + 'static> From<RwSignal<T>> for Binding<T> {
    fn from(signal: RwSignal<T>) -> Self {
        Self::new(move || signal.get(), move |value| signal.set(value))
    }
}
