//! Tells the one price to hold from the open, high, low, volume and change beside it.

use std::collections::HashMap;

use super::bars;
use crate::import::shape::Column;
use crate::import::words::{self, List, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The closing price of something.
    Close,
    /// A series in its own right, of a kind yet to be told.
    Own,
    /// A price that a close beside it supersedes.
    OtherPrice,
    /// A volume, a count or the like.
    Size,
    /// The change of a price beside it.
    Change,
}

/// Closing prices stand last, the best of them at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    Unknown,
    Size,
    Extra,
    Change,
    Previous,
    Open,
    High,
    Low,
    Price,
    Last,
    Close,
    Adjusted,
}

const FIELDS: [(List, Field); 11] = [
    (words::SIZE, Field::Size),
    (words::PREVIOUS, Field::Previous),
    (words::CHANGE, Field::Change),
    (words::OPEN, Field::Open),
    (words::HIGH, Field::High),
    (words::LOW, Field::Low),
    (words::EXTRA, Field::Extra),
    (words::ADJUSTED, Field::Adjusted),
    (words::CLOSE, Field::Close),
    (words::LAST, Field::Last),
    (words::PRICE, Field::Price),
];

/// The field that a header names, and the words left over, which name the asset.
fn field(header: &str) -> (Field, Words) {
    let header =
        Words::of(header.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(". ").unwrap_or(header));
    match FIELDS.iter().find(|(list, _)| header.has(*list)) {
        _ if header.has(words::RETURN) || header.has(words::YIELD) => (Field::Unknown, header),
        Some(&(list, field)) => {
            (field, header.without(&[list, words::ADJUSTED, words::CLOSE, words::PRICE, words::PERCENT]))
        }
        None => (Field::Unknown, header),
    }
}

/// Whether a header names only a field, such as "Adj Close", and no asset.
pub fn is_field(header: &str) -> bool {
    let (field, asset) = field(header);
    field != Field::Unknown && asset.is_empty()
}

/// Whether a header would fit any file, so that the file's name says more.
pub fn is_generic(header: &str) -> bool {
    let words = Words::of(header);
    is_field(header) || words.without(&[words::RETURN, words::LOG, words::PNL, words::PERCENT]).is_empty()
}

pub fn roles(columns: &[Column]) -> Vec<Role> {
    let fields: Vec<(Field, Words)> = columns.iter().map(|column| field(&column.header)).collect();
    let mut assets: HashMap<&Words, Vec<Field>> = HashMap::new();
    fields.iter().for_each(|(field, asset)| assets.entry(asset).or_default().push(*field));
    let best = |asset: &Words| assets[asset].iter().copied().max().filter(|&field| field >= Field::Price);
    let has_range = |fields: &[Field]| {
        [Field::Open, Field::High, Field::Low].iter().filter(|field| fields.contains(field)).count() >= 2
    };
    let barred: Vec<&Words> = assets.iter().filter(|(_, fields)| has_range(fields)).map(|(asset, _)| *asset).collect();
    let secondary = |field: Field, column: &Column| match field {
        Field::Size | Field::Extra => Role::Size,
        Field::Change => Role::Change,
        Field::Unknown if column.percent_signs > 0 || column.present().any(|value| value < 0.0) => Role::Change,
        _ => Role::OtherPrice,
    };
    // One asset's bars: everything else in the table describes that asset, whatever its header.
    let close = match barred[..] {
        [asset] => (0..columns.len()).rev().filter(|&index| fields[index].0 >= Field::Price).max_by_key(|&index| {
            let (field, own) = &fields[index];
            (*field == Field::Adjusted || own == asset, *field)
        }),
        _ => None,
    };
    let unknown_close = barred.len() <= 1 && fields.iter().filter(|(field, _)| *field >= Field::Price).count() <= 1;
    if let Some(close) = close.or_else(|| bars::close(columns).filter(|_| unknown_close)) {
        return (0..columns.len())
            .map(|index| if index == close { Role::Close } else { secondary(fields[index].0, &columns[index]) })
            .collect();
    }
    let role = |((field, asset), column): (&(Field, Words), &Column)| {
        // VAR and VOL may be tickers.
        let ticker_like = column.header.len() <= 4 && column.header.bytes().all(|byte| byte.is_ascii_uppercase());
        let named_beside = assets[asset].contains(&Field::Unknown);
        match field {
            Field::Unknown => Role::Own,
            _ if best(asset) == Some(*field) => Role::Close,
            Field::Size => Role::Size,
            Field::Change if asset.is_empty() && !ticker_like || secondary(Field::Unknown, column) == Role::Change => {
                Role::Change
            }
            _ if best(asset).is_some() || named_beside => secondary(*field, column),
            Field::Extra
                if Words::of(&column.header).is(List("vol|dividend|dividends|splits|shares")) && !ticker_like =>
            {
                Role::Size
            }
            _ => Role::Own,
        }
    };
    fields.iter().zip(columns).map(role).collect()
}
