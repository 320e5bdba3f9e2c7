//! From bytes to a grid of cells, whatever holds them.

mod aligned;
mod decode;
mod delimited;
mod markup;
mod workbook;

use super::grid::Grid;
use super::options::Separator;
use super::review::Reading;
use super::{Content, File};
use crate::notice::Result;

/// Fills in the guesses of `reading` that concern the container.
pub fn open(file: &File, reading: &mut Reading) -> Result<Grid> {
    let text = match file.content {
        Content::Bytes(bytes) if workbook::is_workbook(bytes) => return workbook::read(bytes, reading),
        Content::Bytes(bytes) => decode::text(bytes, &mut reading.dialect.encoding)?,
        Content::Text(text) => text.into(),
    };
    let text = text.trim_start_matches('\u{feff}');
    if markup::is_markup(text) { markup::read(text) } else { delimited::read(text, reading) }
}

impl Separator {
    fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Pipe => b'|',
            Self::Space => b' ',
            // The unit separator, which no table's text holds.
            Self::None => 0x1f,
        }
    }
}
