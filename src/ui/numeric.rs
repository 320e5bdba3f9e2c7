//! A field for one number of the project.

use crate::text::entry::is_percentage;
use leptos::prelude::*;

use super::state::Page;
use super::widgets::Field;

pub struct Numeric {
    label: String,
    unit: Signal<String>,
    /// What is shown per unit of what is stored.
    scale: Signal<f64>,
    /// What an empty field means, if it may be empty.
    unset: Option<String>,
    /// It lies above the first and up to the second.
    bounds: (f64, f64),
    class: &'static str,
}

impl Numeric {
    pub fn new(label: impl Into<String>) -> Self {
        let bounds = (f64::NEG_INFINITY, f64::INFINITY);
        Self { label: label.into(), unit: Signal::default(), scale: 1.0.into(), unset: None, bounds, class: "medium" }
    }

    pub fn percent(self) -> Self {
        self.scaled("%".to_owned().into(), 100.0.into())
    }

    pub fn scaled(self, unit: Signal<String>, scale: Signal<f64>) -> Self {
        Self { unit, scale, ..self }
    }

    pub fn optional(self, unset: impl Into<String>) -> Self {
        Self { unset: Some(unset.into()), ..self }
    }

    /// In the unit shown.
    pub fn above(self, least: f64) -> Self {
        Self { bounds: (least, self.bounds.1), ..self }
    }

    pub fn up_to(self, most: f64) -> Self {
        Self { bounds: (self.bounds.0, most), ..self }
    }

    pub fn wide(self) -> Self {
        Self { class: "wide", ..self }
    }

    pub fn view(
        self,
        get: impl Fn() -> Option<f64> + Send + Sync + 'static,
        set: impl Fn(Option<f64>) + Send + Sync + 'static,
    ) -> AnyView {
        self.erased(Signal::derive(get), Callback::new(set))
    }

    /// Not generic, so that it is compiled once.
    fn erased(self, value: Signal<Option<f64>>, set: Callback<Option<f64>>) -> AnyView {
        let (page, Self { label, unit, scale, unset, bounds: (above, most), class }) = (Page::get(), self);
        let optional = unset.is_some();
        let shown = Signal::derive(move || {
            value.get().map(|value| page.format().number(value * scale.get(), 6)).unwrap_or_default()
        });
        let enter = move |text: String| {
            let format = page.format();
            let read = || match unit.get().as_str() {
                unit if unit.starts_with('%') => format.read_in_percent(&text),
                "" if is_percentage(&text) => format.read_percent(&text),
                _ if is_percentage(&text) => Err("This is no percentage.".to_owned()),
                _ => format.read_number(&text),
            };
            let typed = (!optional || !text.trim().is_empty()).then(read).transpose()?;
            match typed {
                Some(typed) if typed <= above => return Err(format!("It must be above {}.", format.number(above, 4))),
                Some(typed) if typed > most => return Err(format!("It must be at most {}.", format.number(most, 4))),
                _ => {}
            }
            let stored = typed.map(|typed| typed / scale.get());
            if stored.is_some_and(|stored| !stored.is_finite()) {
                return Err("In this unit it needs a price, a position or a tenor that is not zero.".to_owned());
            }
            set.run(stored);
            Ok(())
        };
        view! { <Field label unit class placeholder=unset.unwrap_or_default() shown enter /> }.into_any()
    }
}
