//! Listing a library's programs, and choosing one by name or number.

use std::fmt;
use std::path::PathBuf;

use super::importable::Importable;
use crate::file::{Fault, FileError, one_line, quoted, spelling, suggestion};
use crate::library::{self, Program};

#[derive(Clone, Debug, PartialEq)]
pub struct ProgramName {
    pub name: String,
    pub number: Option<u32>,
}

impl ProgramName {
    /// What [`super::Request::program`] takes for it. Names may repeat, and numbers do not.
    pub fn choice(&self) -> String {
        self.number.map_or(self.name.clone(), |it| it.to_string())
    }
}

impl fmt::Display for ProgramName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let number = self.number.map(|it| it.to_string()).unwrap_or_default();
        write!(out, "{number:>3}  {}", one_line(&self.name))
    }
}

/// None unless the paths stand for a library. The first is the default. No sample is decoded.
pub fn programs(paths: &[PathBuf]) -> Result<Vec<ProgramName>, FileError> {
    let Importable::Library(path) = Importable::of(paths)? else {
        return Ok(Vec::new());
    };
    let name = |Program { name, number, .. }| ProgramName { name, number };
    Ok(library::read(&path)?
        .programs
        .into_iter()
        .map(name)
        .collect())
}

/// By number, by name in any letter case, or by a part of a name that only one has.
pub fn choose<'a>(programs: &'a [Program], wanted: &str) -> Result<&'a Program, Fault> {
    let number = wanted.trim().parse::<u32>().ok();
    let exact = (programs
        .iter()
        .find(|it| number.is_some() && it.number == number))
    .or_else(|| programs.iter().find(|it| it.name == wanted))
    .or_else(|| {
        programs
            .iter()
            .find(|it| spelling(&it.name) == spelling(wanted))
    });
    let is_part =
        |it: &&Program| number.is_none() && spelling(&it.name).contains(&spelling(wanted));
    match (exact, &Vec::from_iter(programs.iter().filter(is_part))[..]) {
        (Some(program), _) | (None, &[program]) => Ok(program),
        (None, [first, second, ..]) => Err(Fault::new(format!(
            "{} fits several programs, such as {} and {}",
            quoted(wanted),
            quoted(&first.name),
            quoted(&second.name)
        ))),
        (None, []) => {
            let hint = suggestion(wanted, programs.iter().map(|it| it.name.as_str()));
            Err(Fault::new(format!(
                "it has no program {} among the {} that --list-programs names{hint}",
                quoted(wanted),
                programs.len()
            )))
        }
    }
}
