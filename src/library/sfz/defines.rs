//! The variables that `#define` sets.

use std::collections::HashMap;

use crate::file::{MEBIBYTE, quoted};

const MAX_NAME_BYTES: usize = 128;
/// Of variables whose values name other variables.
const MAX_DEPTH: usize = 16;
/// Of one opcode's name or value, once it is expanded.
const MAX_VALUE_BYTES: usize = 4096;
/// Of all the values that are put in the place of a variable.
const MAX_EXPANDED_BYTES: u64 = 32 * MEBIBYTE;

#[derive(Default)]
pub struct Defines {
    /// By name, without the `$`.
    values: HashMap<String, String>,
    longest_name: usize,
    expanded_bytes: u64,
}

impl Defines {
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        if name.len() > MAX_NAME_BYTES {
            return Err(format!(
                "a variable's name is longer than the limit of {MAX_NAME_BYTES} bytes"
            ));
        }
        self.longest_name = self.longest_name.max(name.len());
        self.values.insert(name.to_owned(), value.to_owned());
        Ok(())
    }

    /// Replaces each variable by its current value. A `$` that starts no known name stays.
    pub fn expand(&mut self, text: &str) -> Result<String, String> {
        let (mut expanded, mut total) = (String::new(), self.expanded_bytes);
        self.append(text, 0, &mut expanded, &mut total)?;
        self.expanded_bytes = total;
        Ok(expanded)
    }

    fn append(
        &self,
        mut text: &str,
        depth: usize,
        out: &mut String,
        total: &mut u64,
    ) -> Result<(), String> {
        while let Some((before, after)) = text.split_once('$') {
            out.push_str(before);
            text = after;
            let Some((name, value)) = self.variable_at(after) else {
                out.push('$');
                continue;
            };
            *total += value.len() as u64 + 1;
            if depth == MAX_DEPTH {
                let name = quoted(&format!("${name}"));
                return Err(format!(
                    "{name} is defined by itself, or deeper than the limit of {MAX_DEPTH}"
                ));
            }
            if *total > MAX_EXPANDED_BYTES {
                let limit = MAX_EXPANDED_BYTES / MEBIBYTE;
                return Err(format!("the defines expand past the limit of {limit} MiB"));
            }
            self.append(value, depth + 1, out, total)?;
            text = &after[name.len()..];
        }
        out.push_str(text);
        if out.len() > MAX_VALUE_BYTES {
            return Err(format!(
                "an opcode is longer than the limit of {MAX_VALUE_BYTES} bytes"
            ));
        }
        Ok(())
    }

    /// The longest known name that `text` starts with: `$KEY_2.wav` may mean `$KEY` or `$KEY_2`.
    fn variable_at(&self, text: &str) -> Option<(&String, &String)> {
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let letters = text.bytes().take(self.longest_name).take_while(is_letter);
        (1..=letters.count())
            .rev()
            .find_map(|length| self.values.get_key_value(&text[..length]))
    }
}
