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
    pub fn new(
        get: impl Fn() -> T + Send + Sync + 'static,
        set: impl Fn(T) + Send + Sync + 'static,
    ) -> Self {
        Self { get: Arc::new(get), set: Arc::new(set) }
    }

    /// One field of the struct in a signal.
    pub fn field<S: Send + Sync + 'static>(signal: RwSignal<S>, field: fn(&mut S) -> &mut T) -> Self
    where
        S: Clone,
        T: Clone + 'static,
    {
        Self::new(
            move || field(&mut signal.get()).clone(),
            move |value| *field(&mut signal.write()) = value,
        )
    }

    pub fn get(&self) -> T {
        (self.get)()
    }

    pub fn set(&self, value: T) {
        (self.set)(value);
    }
}

impl<T: Clone + Send + Sync + 'static> From<RwSignal<T>> for Binding<T> {
    fn from(signal: RwSignal<T>) -> Self {
        Self::new(move || signal.get(), move |value| signal.set(value))
    }
}
