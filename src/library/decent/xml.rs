//! Makes a preset well-formed XML.
//!
//! Real presets have a bare `&`, repeated attributes, attributes with no space between them, `--` in
//! comments, text before the declaration, and end tags with the wrong name. Line numbers are kept.

use crate::file::Fault;

const MAX_ATTRIBUTES: usize = 256;
const MAX_VALUE_BYTES: usize = 1 << 16;
const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = 200_000;

/// The tags of `text` alone, since the format has no use for text between them.
pub fn repair(text: &str) -> Result<String, Fault> {
    let (mut out, mut rest) = (String::new(), text);
    let (mut open_elements, mut elements) = (Vec::new(), 0);
    while let Some(start) = rest.find('<') {
        keep_line_ends(&rest[..start], &mut out);
        rest = &rest[start..];
        let at_line = |cause: String| {
            let before = &text[..text.len() - rest.len()];
            Fault::at(1 + before.matches('\n').count(), cause)
        };
        let length = if let Some(length) = skipped_length(rest).map_err(at_line)? {
            length
        } else if rest.starts_with("</") {
            out.extend(["</", open_elements.pop().unwrap_or_default(), ">"]);
            rest.find('>').map_or(rest.len(), |end| end + 1)
        } else {
            let length = copy_tag(rest, &mut out).map_err(at_line)?;
            open_elements.extend((!out.ends_with("/>")).then_some(split_name(&rest[1..]).0));
            elements += 1;
            length
        };
        if open_elements.len() > MAX_DEPTH {
            return Err(at_line(format!(
                "elements are nested deeper than the limit of {MAX_DEPTH}"
            )));
        } else if elements > MAX_ELEMENTS {
            return Err(at_line(format!(
                "more than the limit of {MAX_ELEMENTS} elements"
            )));
        } else if open_elements.is_empty() && elements > 0 {
            return Ok(out);
        }
        keep_line_ends(&rest[..length], &mut out);
        rest = &rest[length..];
    }
    Err(Fault::new(match elements {
        0 => "not a DecentSampler preset",
        _ => "the file is cut short, or an element is never closed",
    }))
}

fn keep_line_ends(text: &str, out: &mut String) {
    out.extend(text.matches('\n'));
}

/// The length of the comment or declaration that `text` starts with, if it starts with one.
fn skipped_length(text: &str) -> Result<Option<usize>, String> {
    let kinds = [
        ("<!--", "-->"),
        ("<![CDATA[", "]]>"),
        ("<?", "?>"),
        ("<!", ">"),
    ];
    let Some((opening, closing)) = kinds.into_iter().find(|it| text.starts_with(it.0)) else {
        return Ok(None);
    };
    let end = text
        .find(closing)
        .ok_or_else(|| format!("{opening} is never closed by {closing}"))?;
    if opening == "<!" && text[..end].contains('[') {
        return Err("it declares XML entities, which are not read".to_owned());
    }
    Ok(Some(end + closing.len()))
}

fn split_name(text: &str) -> (&str, &str) {
    let is_end = |c: char| c.is_whitespace() || "=/<>\"'".contains(c);
    text.split_at(text.find(is_end).unwrap_or(text.len()))
}

/// Copies the start tag that `text` starts with, on one line, and returns its length.
fn copy_tag(text: &str, out: &mut String) -> Result<usize, String> {
    let (name, mut rest) = split_name(&text[1..]);
    out.extend(["<", name]);
    let mut names: Vec<&str> = Vec::new();
    for _ in 0..=MAX_ATTRIBUTES {
        rest = rest.trim_start();
        if let Some(closing) = [">", "/>"].into_iter().find(|it| rest.starts_with(it)) {
            out.push_str(closing);
            return Ok(text.len() - rest.len() + closing.len());
        }
        let (name, value);
        (name, value, rest) =
            attribute(rest).ok_or("a tag is not closed, or a value lacks its quotes")?;
        if value.len() > MAX_VALUE_BYTES {
            return Err(format!(
                "a value is longer than the limit of {MAX_VALUE_BYTES} bytes"
            ));
        }
        let is_repeated = names.iter().any(|it| it.eq_ignore_ascii_case(name));
        // The format has no namespaces, but editors add a schema's.
        if !is_repeated && !name.contains(':') && name != "xmlns" {
            names.push(name);
            out.extend([" ", name, "=\""]);
            escape(value, out);
            out.push('"');
        }
    }
    Err(format!(
        "more than the limit of {MAX_ATTRIBUTES} attributes in an element"
    ))
}

/// The name, the value and what follows.
fn attribute(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = split_name(text);
    let rest = rest.trim_start().strip_prefix('=')?.trim_start();
    let quote = rest.chars().next().filter(|it| matches!(it, '"' | '\''))?;
    let (value, rest) = rest[1..].split_once(quote)?;
    Some((name, value, rest))
}

fn escape(value: &str, out: &mut String) {
    let references = ["&amp;", "&lt;", "&gt;", "&quot;", "&apos;"];
    for (index, c) in value.char_indices() {
        let rest = &value[index..];
        let is_numeric = || {
            let digits = rest.strip_prefix("&#").unwrap_or_default();
            digits
                .trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == 'x')
                .starts_with(';')
        };
        match c {
            '&' if !references.iter().any(|it| rest.starts_with(it)) && !is_numeric() => {
                out.push_str("&amp;");
            }
            '<' => out.push_str("&lt;"),
            '"' => out.push_str("&quot;"),
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
}
