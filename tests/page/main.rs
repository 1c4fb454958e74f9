//! The two pages: the one that `--html` writes, and the one that `serve` opens.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

mod chromium;
mod guards;
mod questions;
mod screenshots;
mod served;
mod server;
mod written;

use std::thread;
use std::time::{Duration, Instant};

/// Polls until `is_done`, and says whether that came. The limit is only there to end a failing test.
fn eventually(mut is_done: impl FnMut() -> bool) -> bool {
    let started = Instant::now();
    while started.elapsed() < Duration::from_secs(60) {
        if is_done() {
            return true;
        }
        thread::sleep(Duration::from_millis(20));
    }
    false
}
