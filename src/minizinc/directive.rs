//! The comments in which a model says how a contest's files look, such as `% input: n a[n]`.

pub struct Directive<'a> {
    line: usize,
    pub text: &'a str,
    /// Its key is not in lower case, so it may as well be prose: `% Answer: the fewest swaps`.
    pub may_be_prose: bool,
}

impl<'a> Directive<'a> {
    /// One in lower case goes before any other.
    pub fn find(model: &'a str, key: &str) -> Result<Option<Self>, String> {
        let found = model.lines().zip(1..).filter_map(|(text, line)| {
            let comment = text.trim_start().strip_prefix('%')?.trim_start_matches(['%', ' ', '\t']);
            let (word, text) = comment.split_once(':')?;
            let directive = Self { line, text: text.trim(), may_be_prose: word.trim_end() != key };
            word.trim_end().eq_ignore_ascii_case(key).then_some(directive)
        });
        let (others, mut exact): (Vec<_>, Vec<_>) = found.partition(|it| it.may_be_prose);
        match &exact[..] {
            [] => Ok(others.into_iter().find(|other| !other.text.is_empty())),
            [only] if only.text.is_empty() => {
                Err(only.fault(&format!("nothing follows `% {key}:`")))
            }
            [_] => Ok(exact.pop()),
            [_, second, ..] => Err(second.fault(&format!("`% {key}:` is given twice"))),
        }
    }

    pub fn fault(&self, cause: &str) -> String {
        format!("line {}: {cause}", self.line)
    }
}
