//! What a name before an equals sign stands for, in a preset or on the command line.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::recordings::built_in_name;
use super::{Preset, RECORDING_FIELDS, model, needs_analysis};
use crate::file::{quoted, spelling, suggestion};
use crate::patch::{AMOUNTS, Field, Param};

#[derive(Clone, Copy)]
pub enum Setting {
    Param(Param),
    Field(Field),
}

impl Setting {
    pub fn all() -> impl Iterator<Item = Self> {
        (Param::ALL.into_iter().map(Self::Param)).chain(Field::all().map(Self::Field))
    }

    pub fn name(self) -> String {
        match self {
            Self::Param(param) => param.name().to_owned(),
            Self::Field(field) => field.name(),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        static BY_SPELLING: LazyLock<HashMap<String, Setting>> = LazyLock::new(|| {
            Setting::all()
                .map(|it| (spelling(&it.name()), it))
                .collect()
        });
        BY_SPELLING.get(&spelling(name)).copied()
    }

    /// The suggestion of the setting, or one of `others`, whose name is nearest.
    pub fn nearest(name: &str, others: &[&str]) -> String {
        let slot = spelling(name)
            .strip_prefix("mod")
            .map(|rest| rest.trim_end_matches(char::is_alphabetic).parse());
        if slot.is_some_and(|slot: Result<usize, _>| slot.is_ok_and(|it| it > AMOUNTS.len())) {
            return format!("; the last slot is Mod {}", AMOUNTS.len());
        }
        let names: Vec<_> = Self::all().map(Self::name).collect();
        let names = names.iter().map(String::as_str);
        suggestion(name.trim(), names.chain(others.iter().copied()))
    }
}

impl Preset {
    /// Sets a parameter, or a field such as `Mod 9 Source`, from what a person typed.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match Setting::named(name) {
            Some(Setting::Param(param)) => {
                let position = param.parse(value).map_err(|why| why.to_string())?;
                self.patch.set_position(param, position);
                Ok(())
            }
            Some(Setting::Field(field)) => field.read(value, &mut self.content),
            None if let Some(side) =
                (RECORDING_FIELDS.iter()).position(|it| spelling(it) == spelling(name)) =>
            {
                let value = value.trim();
                let model = model(built_in_name(value).ok_or_else(|| needs_analysis(value))?)?;
                (self.set_recording(side, model)).map_err(|fault| fault.to_string())
            }
            None => {
                let hint = Setting::nearest(name, &[]);
                Err(format!("unknown parameter {}{hint}", quoted(name)))
            }
        }
    }
}
