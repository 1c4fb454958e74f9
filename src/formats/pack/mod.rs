//! The files of other games, with one module for each format.
//!
//! To add a format, write a `read` that says whether a file is its own, and name it in a list below.

mod bejeweled;
mod level;
mod panel;
mod puzznic;
mod vexed;
mod vexed_android;
mod vexed_palm;
mod vexed_vxl;

use level::Claim;
pub(crate) use level::Level;
pub use level::Title;

/// The levels in a game's binary file. The `extension` is in lower case, and may be empty.
pub(super) fn read_binary(bytes: &[u8], extension: &str) -> Claim {
    bejeweled::read(bytes, extension)
}

/// [`read_binary`] for a file of text.
pub(super) fn read_text(text: &str, extension: &str) -> Claim {
    (vexed_palm::read(text))
        .or_else(|| vexed_vxl::read(text))
        .or_else(|| vexed_android::read(text))
        .or_else(|| panel::read(text))
        .or_else(|| puzznic::read(text, extension))
}
