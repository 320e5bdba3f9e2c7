//! Results in the forms that leave the page. Users' text stays text in each of them.

pub mod delimited;
pub mod facts;
pub mod workbook;
