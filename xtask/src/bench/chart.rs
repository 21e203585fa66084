//! Draws Argand beside its peers, as SVG.

use super::entries::{ARGAND, DAMPED, HELD, MOVING};
use super::rounds::{Contender, Entry};
use crate::record::significant;
use crate::svg::{self, ACCENT, text};

const WIDTH: f64 = 720.0;
const MARGIN: f64 = 20.0;
const BARS_LEFT: f64 = 210.0;
const LONGEST_BAR: f64 = 440.0;
const ROW: f64 = 26.0;

pub fn draw(entries: &[Entry]) -> String {
    let is_shown = |entry: &&Entry| {
        [HELD, MOVING, DAMPED].contains(&entry.workload)
            && (entry.label == ARGAND || matches!(entry.contender, Contender::Peer(_)))
    };
    let mut shown: Vec<&Entry> = entries.iter().filter(is_shown).collect();
    shown.sort_by(|a, b| a.best_nanoseconds().total_cmp(&b.best_nanoseconds()));
    let slowest = shown
        .iter()
        .map(|entry| entry.best_nanoseconds())
        .fold(0.0, f64::max);

    let mut y = MARGIN + 12.0;
    let mut body = text(
        MARGIN,
        y,
        r#"font-size="17" font-weight="bold""#,
        "Nanoseconds per partial and sample, best round (shorter is faster)",
    );
    for (workload, title) in [
        (HELD, "held"),
        (MOVING, "with vibrato and a filter sweep"),
        (DAMPED, "each dying at its own rate"),
    ] {
        y += 1.5 * ROW;
        let title = format!(
            "{} voices × {} partials, {title}",
            workload.voices, workload.partials
        );
        body += &text(MARGIN, y, r#"font-weight="bold""#, &title);
        for entry in shown.iter().filter(|entry| entry.workload == workload) {
            y += ROW;
            let (top, length) = (y - 14.0, LONGEST_BAR * entry.best_nanoseconds() / slowest);
            let colour = if entry.label == ARGAND {
                ACCENT
            } else {
                "#a9b1ba"
            };
            body += &text(BARS_LEFT - 10.0, y, r#"text-anchor="end""#, &entry.label);
            body += &format!(
                r#"<rect x="{BARS_LEFT}" y="{top}" width="{length:.1}" height="18" fill="{colour}"/>"#
            );
            body += &text(
                BARS_LEFT + length + 6.0,
                y,
                "",
                &significant(entry.best_nanoseconds(), 3),
            );
        }
    }
    svg::document(WIDTH, y + MARGIN, &body)
}
