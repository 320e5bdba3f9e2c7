//! One entry of a project's `data`.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

use crate::import::options::{Columns, Dialect};
use crate::import::{self, Content, Dataset, File, limits};
use crate::notice::{Notice, Result};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Source {
    name: String,
    text: Option<String>,
    base64: Option<String>,
    dialect: Dialect,
    columns: Columns,
}

impl Source {
    pub fn of_bytes(name: &str, bytes: &[u8]) -> Result<Self> {
        limits::check_bytes(bytes.len() as u64).map_err(|error| error.within(name))?;
        Ok(Self { name: name.to_owned(), base64: Some(BASE64_STANDARD.encode(bytes)), ..Self::default() })
    }

    pub fn import(sources: &[Self]) -> Result<Dataset> {
        if sources.is_empty() {
            return Err(Notice::new("no_data", "The project has neither data nor assumptions."));
        }
        let decoded: Vec<Vec<u8>> = sources.iter().map(Self::decode).collect::<Result<_>>()?;
        let files: Vec<File> = (sources.iter().zip(&decoded))
            .map(|(source, bytes)| File {
                name: source.name(),
                content: source.text.as_deref().map_or(Content::Bytes(bytes), Content::Text),
                dialect: &source.dialect,
                columns: &source.columns,
            })
            .collect();
        import::read(&files).0
    }

    fn name(&self) -> &str {
        if self.name.is_empty() { "data" } else { &self.name }
    }

    fn decode(&self) -> Result<Vec<u8>> {
        let refuse = |message: String| Notice::new("bad_project", message).within(self.name());
        match (&self.text, &self.base64) {
            (Some(_), None) => Ok(Vec::new()),
            (None, Some(encoded)) => {
                limits::check_bytes(encoded.len() as u64 / 4 * 3).map_err(|error| error.within(self.name()))?;
                let packed: Vec<u8> = encoded.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
                BASE64_STANDARD.decode(packed).map_err(|error| refuse(format!("The base64 is damaged: {error}")))
            }
            _ => Err(refuse("Give one of text and base64.".into())),
        }
    }
}
