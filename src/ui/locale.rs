//! The browser's way of writing numbers.

use std::cell::RefCell;
use std::collections::HashMap;

use js_sys::{Array, Function, Intl, JSON};
use wasm_bindgen::prelude::*;

use crate::import::options::Decimal;
use crate::text::Format;

thread_local! {
    static WRITERS: RefCell<HashMap<(usize, usize), Function>> = RefCell::default();
}

/// Latin digits throughout, since the fields read no others back.
fn writer(options: &str) -> Function {
    let options = JSON::parse(&format!(r#"{{"numberingSystem":"latn",{options}}}"#)).unwrap_throw();
    Intl::NumberFormat::new(&Array::new(), options.unchecked_ref()).format()
}

fn write(writer: &Function, value: f64) -> String {
    writer
        .call1(&JsValue::NULL, &value.into())
        .ok()
        .and_then(|text| text.as_string())
        .unwrap_or_else(|| value.to_string())
}

fn digits(value: f64, least: usize, most: usize) -> String {
    let options = || writer(&format!(r#""minimumFractionDigits":{least},"maximumFractionDigits":{most}"#));
    WRITERS.with_borrow_mut(|writers| write(writers.entry((least, most)).or_insert_with(options), value))
}

pub fn format() -> Format {
    Format {
        digits,
        decimal: if digits(0.5, 1, 1).contains(',') { Decimal::Comma } else { Decimal::Point },
        currency: String::new(),
        currency_follows: write(&writer(r#""style":"currency","currency":"EUR""#), 1.0).starts_with('1'),
    }
}
