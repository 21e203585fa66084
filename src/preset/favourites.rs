//! The presets that the user has starred, kept in a file among their own.

use std::collections::BTreeSet;

use super::{Entry, Library};
use crate::file::{self, Fault, FileError, quoted};

const FILE_NAME: &str = "favourites.txt";
const HEADER: &str = "Argand Favourites";
const VERSION: u32 = 1;
/// The field of a factory preset, and that of the user's own.
const FIELDS: [&str; 2] = ["Factory", "User"];

/// Identifies a preset. The name alone does not, as a user's may repeat a factory preset's.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Identity {
    pub is_users: bool,
    pub name: String,
}

impl Identity {
    pub fn of(entry: &Entry) -> Self {
        Self {
            is_users: entry.path().is_some(),
            name: entry.name.clone(),
        }
    }
}

pub type Favourites = BTreeSet<Identity>;

impl Library {
    pub fn favourites(&self) -> Result<Favourites, FileError> {
        let path = self.folder().join(FILE_NAME);
        if !path.exists() {
            return Ok(Favourites::new());
        }
        file::load(&path, parse)
    }

    /// Reads the file first, since another instance may have written it. One that cannot be read
    /// is left as it is.
    pub fn edit_favourites(&self, edit: impl FnOnce(&mut Favourites)) -> Result<(), FileError> {
        let before = self.favourites()?;
        let mut favourites = before.clone();
        edit(&mut favourites);
        if favourites == before {
            return Ok(());
        }
        let mut text = format!("{HEADER} = {VERSION}\n");
        for Identity { is_users, name } in favourites {
            text += &format!("{} = {name}\n", FIELDS[usize::from(is_users)]);
        }
        let path = self.folder().join(FILE_NAME);
        super::library::write(&path, text.as_bytes(), file::Draft::replace)
    }
}

fn parse(text: &str) -> Result<Favourites, Fault> {
    let mut lines = (file::lines(text)?.filter(|line| !line.1.is_empty())).map(|(number, line)| {
        let (field, value) = line.split_once('=').unwrap_or((line, ""));
        (number, field.trim(), value.trim())
    });
    if let Some((number, field, version)) = lines.next()
        && (!field.eq_ignore_ascii_case(HEADER) || version.parse() != Ok(VERSION))
    {
        let cause = format!("this Argand reads lists that begin with \"{HEADER} = {VERSION}\"");
        return Err(Fault::at(number, cause));
    }
    let favourite = |(number, field, name): (usize, &str, &str)| {
        let place = FIELDS
            .iter()
            .position(|known| known.eq_ignore_ascii_case(field));
        let place =
            place.ok_or_else(|| Fault::at(number, format!("unknown field {}", quoted(field))))?;
        Ok(Identity {
            is_users: place == 1,
            name: name.to_owned(),
        })
    };
    lines.map(favourite).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letter_case_blank_lines_and_line_ends_change_nothing() {
        let typed = "\r\nargand favourites=1 \r\n\r\n FACTORY = Init\r\nuser=A = B";
        let expected = [(false, "Init"), (true, "A = B")].map(|(is_users, name)| Identity {
            is_users,
            name: name.to_owned(),
        });
        assert_eq!(parse(typed).ok(), Some(expected.into()));
    }
}
