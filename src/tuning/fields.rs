//! What scales and mappings share: comments, and one value to a line.

use std::ops::RangeInclusive;

use crate::file::{self, Fault, quoted};

/// The lines of a Scala file that are not comments.
pub struct Fields<'a> {
    /// Line numbers and lines in reverse order, so that `pop` gives the next.
    lines: Vec<(usize, &'a str)>,
    last_line: usize,
    /// Whether a blank line came before the first field.
    pub starts_blank: bool,
}

impl<'a> Fields<'a> {
    pub fn new(text: &'a str) -> Result<Self, Fault> {
        let mut lines: Vec<_> = file::lines(text)?.collect();
        let last = lines.iter().rfind(|(_, line)| !line.is_empty());
        let &(last_line, _) = last.ok_or(Fault::new("the file is empty"))?;
        lines.retain(|(_, line)| !line.starts_with('!'));
        let starts_blank = lines.first().is_some_and(|(_, line)| line.is_empty());
        lines.retain(|(_, line)| !line.is_empty());
        lines.reverse();
        Ok(Self {
            lines,
            last_line,
            starts_blank,
        })
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a str> {
        self.lines.iter().rev().nth(ahead).map(|&(_, line)| line)
    }

    /// Reads the next field, which messages call `what`.
    pub fn take<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(&'a str) -> Result<T, String>,
    ) -> Result<T, Fault> {
        let Some((line, text)) = self.lines.pop() else {
            return Err(self.fault_at_end(format!("the file ends before {what}")));
        };
        read(text).map_err(|why| Fault::at(line, format!("{what} is {}: {why}", quoted(text))))
    }

    pub fn take_whole(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64, Fault> {
        let (min, max) = (range.start(), range.end());
        self.take(what, |text| {
            (whole(text).filter(|number| range.contains(number)))
                .ok_or_else(|| format!("expected a whole number from {min} to {max}"))
        })
    }

    /// The line that the next field is on.
    pub fn line(&self) -> usize {
        self.lines.last().map_or(self.last_line, |&(line, _)| line)
    }

    pub fn fault_at_end(&self, cause: String) -> Fault {
        Fault::at(self.last_line, cause)
    }
}

/// Splits a line into the number at its start and the text after it, which Scala ignores. The
/// number runs to the last digit of the first word, so that `7\12` is refused, not read as 7.
pub fn split_number(text: &str) -> (&str, &str) {
    let ends_word = |c: char| c.is_whitespace() || matches!(c, '!' | '#' | ';' | '(');
    let word = text.split(ends_word).next().unwrap_or_default();
    let number = word.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
    (number, text[number.len()..].trim_start())
}

/// Whether `number` and `rest` are one number with a space between the thousands, such as `1
/// 200.0`.
pub fn is_split_at_thousands(number: &str, rest: &str) -> bool {
    let group = rest.bytes().take_while(u8::is_ascii_digit).count();
    number.trim_start_matches('-').len() == 1 && group == 3
}

pub fn whole(text: &str) -> Option<i64> {
    split_number(text).0.replace('−', "-").parse().ok()
}

/// A finite number, with a decimal point or a decimal comma.
pub fn decimal(number: &str) -> Option<f64> {
    let number: f64 = number.replace(',', ".").replace('−', "-").parse().ok()?;
    number.is_finite().then_some(number)
}
