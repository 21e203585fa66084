//! The headers, opcodes and directives in a line of SFZ.

#[derive(Debug, PartialEq)]
pub enum Token<'a> {
    Header(&'a str),
    /// The name of a header that lacks its `>`.
    UnclosedHeader(&'a str),
    /// A name and a value.
    Opcode(&'a str, &'a str),
    /// A name without its `$`, and a value.
    Define(&'a str, &'a str),
    Include(&'a str),
}

/// Holds what carries over from one line to the next.
#[derive(Default)]
pub struct Tokens {
    is_in_comment: bool,
}

impl Tokens {
    /// Takes the next token off the front of `line`. Stray words are skipped, as players skip them.
    pub fn next<'a>(&mut self, line: &mut &'a str) -> Option<Token<'a>> {
        loop {
            if self.is_in_comment {
                *line = line.split_once("*/")?.1;
                self.is_in_comment = false;
            }
            *line = line.trim_start();
            if line.is_empty() || line.starts_with("//") {
                return None;
            } else if let Some(rest) = line.strip_prefix("/*") {
                (*line, self.is_in_comment) = (rest, true);
            } else if let Some(rest) = line.strip_prefix('<') {
                let (word, after) = split_name(rest.trim_start());
                if word.starts_with(char::is_alphabetic) && !after.trim_start().starts_with('>') {
                    *line = after;
                    return Some(Token::UnclosedHeader(word));
                }
                let name;
                (name, *line) = rest.split_once('>')?;
                return Some(Token::Header(name));
            } else if let Some(rest) = strip_directive(line, "#include") {
                let path;
                (path, *line) = rest.split_once('"')?.1.split_once('"')?;
                return Some(Token::Include(path));
            } else if let Some(rest) = strip_directive(line, "#define") {
                let (name, rest) = split_name(rest.trim_start());
                *line = rest.trim_start();
                return Some(Token::Define(
                    name.trim_start_matches('$'),
                    take_value(line),
                ));
            } else if let Some((name, rest)) = split_opcode(line) {
                *line = rest;
                return Some(Token::Opcode(name, take_value(line)));
            } else {
                let first = line.chars().next()?.len_utf8();
                *line = &line[split_name(line).0.len().max(first)..];
            }
        }
    }
}

/// What follows `directive`, if `text` starts with it in any letter case.
fn strip_directive<'a>(text: &'a str, directive: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(directive.len())?;
    start.eq_ignore_ascii_case(directive).then_some(rest)
}

fn split_name(text: &str) -> (&str, &str) {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '$');
    text.split_at(text.find(|c| !is_letter(c)).unwrap_or(text.len()))
}

/// The name of the opcode that `text` starts with, and what follows its `=`.
fn split_opcode(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_name(text);
    let rest = rest.trim_start().strip_prefix('=')?;
    (!name.is_empty()).then_some((name, rest))
}

/// A value may hold spaces, so it runs up to the next token or comment.
fn take_value<'a>(line: &mut &'a str) -> &'a str {
    let mut follows_space = false;
    let end = line.char_indices().find(|&(index, c)| {
        let rest = &line[index..];
        let starts_word = std::mem::replace(&mut follows_space, c.is_whitespace());
        c == '<'
            || rest.starts_with("//")
            || rest.starts_with("/*")
            || (starts_word
                && !c.is_whitespace()
                && (strip_directive(rest, "#include").is_some()
                    || strip_directive(rest, "#define").is_some()
                    || split_opcode(rest).is_some()))
    });
    let value;
    (value, *line) = line.split_at(end.map_or(line.len(), |(index, _)| index));
    value.trim()
}
