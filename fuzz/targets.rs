//! Feeds libFuzzer's inputs to the target that TILTLAB_FUZZ_TARGET names.
#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| {
    let name = std::env::var("TILTLAB_FUZZ_TARGET").unwrap_or_default();
    tiltlab::fuzz_target(&name).unwrap_or_else(|| panic!("there is no fuzz target '{name}'"))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
