//! Digests as text. Stored files carry them, so the spelling must never change.

pub(crate) fn lower(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
