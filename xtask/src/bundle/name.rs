//! The bundles' name, which `bundler.toml` gives in the format of the framework's bundler.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::PACKAGE;

const FILE: &str = "bundler.toml";

pub fn read() -> Result<String> {
    let text = fs::read_to_string(FILE).with_context(|| format!("cannot read {FILE}"))?;
    parse(&text).context(FILE)
}

fn parse(text: &str) -> Result<String> {
    let packages: toml::Table = text.parse()?;
    let name = packages
        .get(PACKAGE)
        .and_then(|it| it.get("name")?.as_str());
    let name = name.with_context(|| format!("[{PACKAGE}] has no `name`"))?;
    // The name becomes a file's and a folder's, and stands in XML.
    let is_plain = name.starts_with(char::is_alphanumeric)
        && (name.chars()).all(|it| it.is_alphanumeric() || " -_.".contains(it));
    ensure!(
        is_plain,
        "the name {name:?} must start with a letter or digit, and hold only those, spaces and -_."
    );
    Ok(name.into())
}

#[test]
fn the_name_is_that_of_our_package_and_never_a_path() {
    let with_name = |name| parse(&format!("[other]\nname = 'B'\n[argand]\nname = '{name}'"));
    assert_eq!(with_name("Argand 2").unwrap(), "Argand 2");
    for name in ["", "..", "a/b"] {
        assert!(with_name(name).is_err(), "{name:?}");
    }
    assert!(parse("[other]\nname = 'B'").is_err());
}
