//! A field for one number of the project.

use leptos::prelude::*;

use super::state::Page;
use super::widgets::Field;

pub struct Numeric {
    label: String,
    unit: Signal<String>,
    /// What is shown per unit of what is stored.
    scale: Signal<f64>,
    /// What an empty field means, if it may be empty.
    unset: Option<&'static str>,
    class: &'static str,
}

impl Numeric {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), unit: Signal::default(), scale: 1.0.into(), unset: None, class: "medium" }
    }

    pub fn percent(self) -> Self {
        self.scaled("%".to_owned().into(), 100.0.into())
    }

    pub fn scaled(self, unit: Signal<String>, scale: Signal<f64>) -> Self {
        Self { unit, scale, ..self }
    }

    pub fn optional(self, unset: &'static str) -> Self {
        Self { unset: Some(unset), ..self }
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
        let (page, Self { label, unit, scale, unset, class }) = (Page::get(), self);
        let shown = Signal::derive(move || {
            value.get().map(|value| page.format().number(value * scale.get(), 6)).unwrap_or_default()
        });
        let enter = move |text: String| {
            let typed =
                (unset.is_none() || !text.trim().is_empty()).then(|| page.format().read_number(&text)).transpose()?;
            let stored = typed.map(|typed| typed / scale.get());
            if stored.is_some_and(|stored| !stored.is_finite()) {
                return Err("In this unit it needs a price and a position that are not zero.".to_owned());
            }
            set.run(stored);
            Ok(())
        };
        view! { <Field label unit class placeholder=unset.unwrap_or_default() shown enter /> }.into_any()
    }
}
