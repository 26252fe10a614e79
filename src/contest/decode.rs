//! Turns a file, however it was saved, into text with `\n` and plain spaces.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Never fails: what is not ASCII can only be a space, or part of a word that the reader rejects.
pub fn decode(bytes: &[u8]) -> String {
    let utf8 = str::from_utf8(bytes).ok();
    let encoding = guess(bytes, utf8.is_some());
    // The usual file skips the decoder, which is built without optimisation.
    let text =
        utf8.filter(|_| encoding == UTF_8).map_or_else(|| encoding.decode(bytes).0, Into::into);
    let text = text.trim_end_matches(|c: char| c == '\u{1a}' || c.is_whitespace());
    if text.is_ascii() && !text.contains('\r') {
        return text.into();
    }
    let plain = |c: char| match c {
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{feff}' | '\u{200b}' => None,
        '\u{2212}' => Some('-'),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    };
    text.replace("\r\n", "\n").chars().filter_map(plain).collect()
}

/// A byte order mark overrides the guess.
fn guess(bytes: &[u8], is_utf8: bool) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if is_utf8 => UTF_8,
        _ => WINDOWS_1252,
    }
}
