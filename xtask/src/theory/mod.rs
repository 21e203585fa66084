//! Measures the built bundle for `docs/theory.md`: every plot, and every table of figures.

mod comparison;
mod level;
mod plot;
mod tone;

use anyhow::Result;
use testkit::{ALGORITHMS, Library};

use crate::project::Project;
use crate::{bundle, record};

const PAGE: &str = "docs/theory.md";

const TAYLOR: &str = "Phasor (Taylor)";
const TWO_POLE: &str = "Two-Pole";

const A4: u8 = 69;
const DEFAULT_INTERVAL: u32 = 256;
const FULL_WORD: u32 = 24;
const SHORT_WORD: u32 = 16;

pub fn run(project: &Project) -> Result<()> {
    let library = &Library::load(&bundle::build(project)?.clap)?;
    level::plot_corrections(library)?;
    tone::plot_detuning(library)?;
    record::write(PAGE, "bound", &level::plot_bound(library)?)?;
    record::write(PAGE, "strides", &tone::stride_spurs(library))?;

    let table = comparison::table(library, &level::plot_drift(library)?);
    let results = format!("{table}\nMeasured on {}.\n", record::machine());
    println!("\n{results}");
    record::write(PAGE, "algorithms", &results)
}

fn two_digits(value: f64) -> String {
    record::significant(value, 2)
}
