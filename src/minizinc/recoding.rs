//! Models that were saved with a byte order mark, in UTF-16, or with the spaces and minus signs of a web page.

use std::fs;
use std::path::Path;

use zincite_syntax::TokenKind;

use crate::contest::plain;

/// The model with plain spaces and minus signs, but for those in its strings and comments.
pub fn with_plain_code(model: &str) -> String {
    if model.is_ascii() {
        return model.into();
    }
    let lexed = zincite_syntax::lex(model);
    let pieces =
        lexed.tokens().iter().map(|token| match (token.kind, &model[token.range.clone()]) {
            (TokenKind::Error | TokenKind::Whitespace | TokenKind::Identifier, code) => plain(code),
            (_, text) => text.into(),
        });
    pieces.collect()
}

/// Whether MiniZinc would read `text` from the file.
pub fn is_saved_as(file: &Path, text: &str) -> bool {
    fs::read_to_string(file).is_ok_and(|saved| saved.replace("\r\n", "\n").trim_end() == text)
}
