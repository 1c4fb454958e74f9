//! Pictures, which only the page can read.

/// Refuses a picture, which it tells by its first bytes.
pub(super) fn refuse(bytes: &[u8]) -> Result<(), String> {
    let kind = match bytes {
        [0x89, b'P', b'N', b'G', ..] => "PNG",
        [0xff, 0xd8, 0xff, ..] => "JPEG",
        // The others start with letters, as a row of candies does. But text has no zero byte.
        _ if !bytes.iter().take(1024).any(|&byte| byte == 0) => return Ok(()),
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => "GIF",
        [b'R', b'I', b'F', b'F', _, _, _, _, rest @ ..] if rest.starts_with(b"WEBP") => "WebP",
        [b'B', b'M', ..] => "BMP",
        _ => return Ok(()),
    };
    Err(format!(
        "this is a picture ({kind}); run `crushsat serve` with no file, and paste the picture into its page"
    ))
}
