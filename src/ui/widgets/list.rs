//! Lists whose items keep their elements as the report changes.

use leptos::prelude::*;

/// A view for each item of a changing list. An item keeps its elements, and so focus and a drag in progress,
/// while its place and `key` stay the same.
pub fn each<T: Clone + PartialEq + Send + Sync + 'static>(
    list: Memo<Vec<T>>,
    key: fn(&T) -> String,
    view: impl Fn(Memo<T>) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let keys = Memo::new(move |_| list.with(|items| Vec::from_iter(items.iter().map(key).enumerate())));
    let child = move |(index, own): (usize, String)| {
        // An item that has left the list keeps its last value until its view is removed.
        view(Memo::new(move |last: Option<&T>| {
            list.with(|items| {
                items
                    .get(index)
                    .filter(|item| key(item) == own)
                    .or(last)
                    .expect("the key came from this list")
                    .clone()
            })
        }))
    };
    keyed(keys, std::sync::Arc::new(child))
}

/// Apart from `each`, so that the list machinery is compiled once and not for every type.
fn keyed(
    keys: Memo<Vec<(usize, String)>>,
    child: std::sync::Arc<dyn Fn((usize, String)) -> AnyView + Send + Sync>,
) -> AnyView {
    view! { <For each=move || keys.get() key=Clone::clone children=move |key| child(key) /> }.into_any()
}
