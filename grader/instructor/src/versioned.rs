//! The TOML files that an instructor writes, each of which starts with its format's version.

use anyhow::{Result, bail};
use serde::de::DeserializeOwned;

/// Reads `text`, if it has this `version`.
pub fn parse<T: DeserializeOwned>(text: &str, version: u32) -> Result<T> {
    // The version comes first: a newer file's unknown keys would be a misleading error.
    match text.parse::<toml::Table>()?.get("version").and_then(toml::Value::as_integer) {
        Some(found) if found == i64::from(version) => Ok(toml::from_str(text)?),
        Some(found) => bail!(
            "it has format version {found}, and this grader reads version {version}. \
             Update the grader."
        ),
        None => bail!("it must start with `version = {version}`, a number without quotes."),
    }
}
