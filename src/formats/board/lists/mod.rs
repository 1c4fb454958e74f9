//! Boards as programs hold them: JSON, and the lists of Python, numpy and their like.

// Imports point only up this list.
mod brackets; // nested lists

mod listing; // what stands around them

mod document; // what they mean

use serde::de::IgnoredAny;

use super::table::Form;
use super::text;
use crate::formats::source;
use document::Document;

/// `None` if `text` holds no lists.
pub(super) fn document(text: &str) -> Option<Result<Document<'_>, String>> {
    let json =
        (text.trim_start().starts_with(['[', '{'])).then(|| source::json::<IgnoredAny>(text));
    let (form, start) = match (json, listing::start(text)) {
        (Some(Ok(_)), _) => (Form::Json, 0),
        (_, Some(start)) => (Form::Listing, start),
        (json, None) => return json?.err().map(Err),
    };
    let mut notes = Vec::new();
    Some(
        text::preamble(&text[..start], &mut notes).and_then(|stated| {
            let value = listing::parse(text, start, &mut notes)?;
            Ok(Document {
                form,
                text,
                value,
                stated,
                notes,
            })
        }),
    )
}
