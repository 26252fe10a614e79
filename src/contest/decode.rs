//! Turns a file, however it was saved, into text with `\n` and plain spaces.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Never fails: what is not ASCII can only be a space, or part of a word that the reader rejects.
pub fn decode(bytes: &[u8]) -> String {
    let text = decode_verbatim(bytes);
    if text.is_ascii() { text } else { plain(&text) }
}

/// Leaves every character as it is, but for the byte order mark and the ends of lines.
pub fn decode_verbatim(bytes: &[u8]) -> String {
    let text = guess(bytes).decode(bytes).0;
    let text = text.trim_end_matches(|c: char| c == '\u{1a}' || c.is_whitespace());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

/// The text with plain spaces, line ends and minus signs.
pub fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.into();
    }
    let plain = |c: char| match c {
        '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{feff}' | '\u{200b}' => None,
        '\u{2212}' => Some('-'),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    };
    text.chars().filter_map(plain).collect()
}

/// A byte order mark overrides the guess.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
