//! SFZ text as headers and their opcodes, with comments, `#define` and `#include` resolved.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::defines::Defines;
use super::tokens::{Token, Tokens};
use crate::file::{self, Fault, FileError, MEBIBYTE, quoted};
use crate::library::paths::Finder;

/// Of all the text, where a file counts each time that it is included.
const MAX_TEXT_BYTES: u64 = 32 * MEBIBYTE;
const MAX_INCLUDES: usize = 100_000;
const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_HEADERS: usize = 200_000;

/// A header and the opcodes under it. Names are in lower case.
#[derive(Default)]
pub struct Section {
    pub header: String,
    pub opcodes: Vec<(String, String)>,
}

#[derive(Default)]
pub struct Text {
    pub sections: Vec<Section>,
    /// Included files that do not exist, as they are written.
    pub missing_files: BTreeSet<String>,
    /// Describes each header that lacks its `>`.
    pub unclosed_headers: Vec<String>,
}

pub fn read(path: &Path) -> Result<Text, FileError> {
    let mut reader = Reader {
        folder: path.parent().unwrap_or(path),
        finder: Finder::default(),
        defines: Defines::default(),
        contents: HashMap::new(),
        open_files: Vec::new(),
        bytes_read: 0,
        includes: 0,
        text: Text::default(),
    };
    reader.read_file(path)?;
    Ok(reader.text)
}

struct Reader<'a> {
    /// Of the main file. Every `#include` starts here, however deep it is.
    folder: &'a Path,
    finder: Finder,
    defines: Defines,
    contents: HashMap<PathBuf, Rc<str>>,
    /// The chain of files that include one another, from the main file to the current one.
    open_files: Vec<PathBuf>,
    bytes_read: u64,
    includes: usize,
    text: Text,
}

impl Reader<'_> {
    fn read_file(&mut self, path: &Path) -> Result<(), FileError> {
        if !self.contents.contains_key(path) {
            let content = file::load_within(path, MAX_TEXT_BYTES, |text| Ok(text.into()))?;
            self.contents.insert(path.to_owned(), content);
        }
        let content = Rc::clone(&self.contents[path]);
        self.bytes_read += content.len() as u64;
        if self.bytes_read > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES / MEBIBYTE;
            let cause = format!("with its includes, the text passes the limit of {limit} MiB");
            return Err(Fault::new(cause).in_file(path));
        }
        self.open_files.push(path.to_owned());
        let mut tokens = Tokens::default();
        for (number, line) in
            file::lines_within(&content, MAX_TEXT_BYTES).map_err(|it| it.in_file(path))?
        {
            let mut rest = line;
            while let Some(token) = tokens.next(&mut rest) {
                let included = self.take(token, number);
                if let Some(included) =
                    included.map_err(|it| Fault::at(number, it).in_file(path))?
                {
                    self.read_file(&included)?;
                }
            }
        }
        self.open_files.pop();
        Ok(())
    }

    /// Returns the file that the token includes, if any.
    fn take(&mut self, token: Token, line: usize) -> Result<Option<PathBuf>, String> {
        match token {
            Token::Header(_) | Token::UnclosedHeader(_)
                if self.text.sections.len() == MAX_HEADERS =>
            {
                return Err(format!("more than the limit of {MAX_HEADERS} headers"));
            }
            Token::Header(name) => self.text.sections.push(Section {
                header: name.trim().to_ascii_lowercase(),
                opcodes: Vec::new(),
            }),
            Token::UnclosedHeader(name) => {
                let (header, place) = (quoted(&format!("<{name}")), self.place(line));
                let described = format!("the unclosed header {header} on {place}");
                self.text.unclosed_headers.push(described);
                // Its opcodes would otherwise override those of the header before it.
                self.text.sections.push(Section::default());
            }
            Token::Opcode(name, value) => {
                let name = self.defines.expand(name)?.to_ascii_lowercase();
                let value = self.defines.expand(value)?;
                if let Some(section) = self.text.sections.last_mut() {
                    section.opcodes.push((name, value));
                }
            }
            Token::Define(name, value) => self.defines.set(name, value)?,
            Token::Include(written) => {
                let written = self.defines.expand(written)?;
                return self.find_included(written);
            }
        }
        Ok(None)
    }

    /// A line of the current file, with the file's name if it is an included one.
    fn place(&self, line: usize) -> String {
        match &self.open_files[..] {
            [_, .., included] => {
                let name = included.file_name().unwrap_or_default().to_string_lossy();
                format!("line {line} of {}", quoted(&name))
            }
            _ => format!("line {line}"),
        }
    }

    fn find_included(&mut self, written: String) -> Result<Option<PathBuf>, String> {
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            return Err(format!("more than the limit of {MAX_INCLUDES} includes"));
        }
        // Some files are written for players that start at the including file instead.
        let own_folder = self.open_files.last().and_then(|path| path.parent());
        let found = ([Some(self.folder), own_folder].into_iter().flatten())
            .map(|folder| self.finder.find(folder, &written))
            .find(|path| path.is_file());
        match found {
            Some(path) if self.open_files.contains(&path) => {
                Err(format!("{} includes itself", quoted(&written)))
            }
            Some(_) if self.open_files.len() > MAX_INCLUDE_DEPTH => Err(format!(
                "includes are nested deeper than the limit of {MAX_INCLUDE_DEPTH}"
            )),
            Some(path) => Ok(Some(path)),
            None => {
                self.text.missing_files.insert(written);
                Ok(None)
            }
        }
    }
}
