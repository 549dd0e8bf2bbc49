//! Lists whose items keep their elements as the report changes.

use std::collections::HashMap;

use leptos::prelude::*;

/// A view for each item of a changing list. An item keeps its elements, and so focus and a drag in progress,
/// while its `key` stays the same. Items with one key are told apart by their order.
pub fn each<T: Clone + PartialEq + Send + Sync + 'static>(
    list: Memo<Vec<T>>,
    key: fn(&T) -> String,
    view: impl Fn(Memo<T>) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let keys = Memo::new(move |_| list.with(|items| numbered(items.iter().map(key).collect())));
    let child = move |own: (usize, String)| {
        let place = place_of(own, keys);
        // An item that has left the list keeps its last value until its view is removed.
        let latest = Memo::new(move |last: Option<&T>| {
            // Only the list can change it.
            let place = place.get_untracked();
            list.with(|items| {
                place
                    .and_then(|place| items.get(place))
                    .or(last)
                    .expect("the key came from this list")
                    .clone()
            })
        });
        let change = relay(Box::new(move || latest.with(|_| ())));
        view(Memo::new(move |_| {
            change.track();
            latest.get_untracked()
        }))
    };
    keyed(keys, std::sync::Arc::new(child))
}

/// Fires once what `read` reads has changed. Leptos wakes all that might depend on a signal, at any depth, and most of
/// a report is as it was.
fn relay(read: Box<dyn Fn()>) -> Trigger {
    let change = Trigger::new();
    Effect::new(move |earlier: Option<()>| {
        read();
        earlier.inspect(|()| change.notify());
    });
    change
}

/// Each key, after the number of equal ones before it.
fn numbered(keys: Vec<String>) -> Vec<(usize, String)> {
    let mut counts = HashMap::new();
    keys.into_iter()
        .map(|key| (*counts.entry(key.clone()).and_modify(|count| *count += 1).or_insert(0), key))
        .collect()
}

fn place_of(own: (usize, String), keys: Memo<Vec<(usize, String)>>) -> Memo<Option<usize>> {
    Memo::new(move |_| keys.with(|keys| keys.iter().position(|key| *key == own)))
}

/// Apart from `each`, so that the list machinery is compiled once and not for every type.
fn keyed(
    keys: Memo<Vec<(usize, String)>>,
    child: std::sync::Arc<dyn Fn((usize, String)) -> AnyView + Send + Sync>,
) -> AnyView {
    view! { <For each=move || keys.get() key=Clone::clone children=move |key| child(key) /> }.into_any()
}
