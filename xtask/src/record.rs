//! Writes measured figures into the manual, so that none is copied by hand.

use std::env::consts::{ARCH, OS};
use std::fs;

use anyhow::{Context, Result};

pub const PERFORMANCE: &str = "docs/performance.md";

/// Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->`.
pub fn write(path: &str, name: &str, markdown: &str) -> Result<()> {
    let page = fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
    let (open, close) = (format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
    let parts = page
        .split_once(&open)
        .and_then(|(before, rest)| Some((before, rest.split_once(&close)?.1)));
    let (before, after) = parts.with_context(|| format!("{path} lacks {open} or {close}"))?;
    fs::write(path, format!("{before}{open}\n{markdown}{close}{after}"))?;
    println!("Recorded in {path}");
    Ok(())
}

/// Describes the processor and the system.
pub fn machine() -> String {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let mut fields = cpuinfo.lines().filter_map(|line| line.split_once(':'));
        fields
            .find(|(key, _)| key.trim() == name)
            .map(|(_, value)| value.trim())
    };
    let processor = match ["model name", "cpu family", "model"].map(field) {
        [Some(name), Some(family), Some(model)] => {
            format!("{name} (family {family}, model {model})")
        }
        _ => "an unnamed processor".into(),
    };
    let is_virtual = field("flags").is_some_and(|flags| flags.contains("hypervisor"));
    format!(
        "{processor}, {ARCH} {OS}{}",
        if is_virtual {
            ", in a virtual machine"
        } else {
            ""
        }
    )
}

/// A Markdown table, padded so that it reads in a terminal too.
pub fn table<const N: usize>(
    head: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let mut rows: Vec<_> = [head.map(String::from)].into_iter().chain(rows).collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .fold(0, usize::max)
    });
    rows.insert(1, widths.map(|width| "-".repeat(width)));
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("| {cell:width$} "));
        cells.collect::<String>() + "|\n"
    };
    rows.iter().map(line).collect()
}

/// Formats with about this many significant digits, and no exponent.
pub fn significant(value: f64, digits: u8) -> String {
    let decimals = f64::from(digits) - 1.0 - value.abs().log10().floor();
    format!("{value:.*}", decimals.clamp(0.0, 8.0) as usize)
}
