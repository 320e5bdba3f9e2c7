//! Adds, adjusts and removes methods.

use leptos::prelude::*;

use crate::model::{Method, Shocks};
use crate::ui::state::Page;
use crate::ui::widgets::Field;

fn about(method: &Method) -> &'static str {
    match method {
        Method::Historical {} => {
            "Replays each past change on today's positions. It assumes no shape, and knows no loss worse than the worst seen."
        }
        Method::Normal {} => {
            "Uses only the mean and the deviation (variance-covariance). Real tails are usually heavier."
        }
        Method::StudentT { .. } => "A bell with heavier tails, the heavier the fewer its degrees of freedom.",
        Method::CornishFisher { .. } => {
            "Corrects the normal for skewness and kurtosis. It holds only while both are moderate."
        }
        Method::Lognormal {} => "The logarithm of the portfolio's growth is normal, so its value stays above zero.",
        Method::MonteCarlo { distribution: Shocks::Normal, .. } => {
            "Draws correlated normal changes of every series, and revalues the positions under each draw."
        }
        Method::MonteCarlo { .. } => {
            "Draws correlated changes with t tails, so that series crash together, and revalues the positions."
        }
    }
}

/// The name of a fitted parameter, and whether it is money.
fn parameter(key: &str) -> (String, bool) {
    let name = match key {
        "dof" => "degrees of freedom",
        other => other,
    };
    (name.replace('_', " "), matches!(key, "mean" | "volatility" | "location" | "scale"))
}

fn edit_methods(page: Page, change: impl FnOnce(&mut Vec<Method>)) {
    page.project.update(|project| change(project.models.get_or_insert_with(Method::defaults)));
}

#[component]
pub fn Catalogue() -> impl IntoView {
    let page = Page::get();
    let entry = move |method: Method| {
        let (label, about) = (method.label(), about(&method));
        let method = StoredValue::new(method);
        let place = move || {
            page.results
                .methods
                .with(|methods| methods.iter().position(|other| method.with_value(|method| other == method)))
        };
        let toggle = move |_| match untrack(place) {
            Some(index) => {
                page.results.chosen.update(|chosen| *chosen -= usize::from(*chosen > index));
                edit_methods(page, |methods| _ = methods.remove(index));
            }
            None => edit_methods(page, |methods| methods.push(method.get_value())),
        };
        let is_last = move || place().is_some() && page.results.methods.with(Vec::len) == 1;
        view! {
            <label><input type="checkbox" prop:checked=move || place().is_some() disabled=is_last on:change=toggle /><span>{label}<small>{about}</small></span></label>
        }
    };
    // Methods whose options were changed are listed too, so that they can be removed.
    let listed = move || {
        let mut all = Method::catalogue();
        page.results
            .methods
            .get()
            .into_iter()
            .for_each(|method| _ = (!all.contains(&method)).then(|| all.push(method)));
        all
    };
    view! { <div class="catalogue" role="group" aria-label="Methods to show"><For each=listed key=|method| format!("{method:?}") children=entry /></div> }
}

/// What the chosen method does, what it fitted, and its options.
#[component]
pub fn MethodDetails() -> impl IntoView {
    let page = Page::get();
    let results = page.results;
    let method = Memo::new(move |_| results.methods.with(|methods| methods.get(results.chosen.get()).cloned()));
    let fitted = move || {
        let (answer, format) = (results.answer(results.chosen.get())?, page.format());
        let value = |(key, &value): (&String, &f64)| match parameter(key) {
            (name, true) => format!("{name} {}", format.money(value)),
            (name, false) => format!("{name} {}", format.number(value, 4)),
        };
        let values: Vec<String> = answer.view.report.parameters.iter().map(value).collect();
        (!values.is_empty()).then(|| view! { <p class="quiet" class:stale=move || !results.is_current(&answer)>"Parameters: "{values.join(" · ")}</p> })
    };
    // Fields are rebuilt only for another row, so that typing in one keeps its focus.
    let row = Memo::new(move |_| {
        (results.chosen.get(), method.with(|method| method.as_ref().map(|method| dials(method).len())))
    });
    let fields = move || {
        row.track();
        method
            .get_untracked()
            .map(|current| dials(&current).into_iter().map(|dial| view! { <DialField dial method /> }).collect_view())
    };
    view! {
        <div class="details">
            <p>{move || method.get().map(|method| view! { <strong>{method.label()}". "</strong>{about(&method)} })}</p>
            {fitted}
            <div class="dials">{fields}</div>
        </div>
    }
}

/// A numeric option of a method.
#[derive(Clone, Copy)]
struct Dial {
    label: &'static str,
    /// What an empty field means, if it may be empty.
    unset: &'static str,
    /// The open interval of its values.
    between: (f64, f64),
    field: fn(&mut Method) -> Option<&mut Option<f64>>,
}

fn dials(method: &Method) -> Vec<Dial> {
    macro_rules! field {
        ($pattern:pat => $field:ident) => {
            |method| if let $pattern = method { Some($field) } else { None }
        };
    }
    let (above_two, any) = ((2.0, f64::INFINITY), (f64::NEG_INFINITY, f64::INFINITY));
    let dof = Dial {
        label: "Degrees of freedom",
        unset: "fitted",
        between: above_two,
        field: field!(Method::StudentT { dof } | Method::MonteCarlo { dof, .. } => dof),
    };
    match method {
        Method::StudentT { .. } => vec![dof],
        Method::MonteCarlo { distribution: Shocks::StudentT, .. } => vec![Dial { unset: "", ..dof }],
        Method::CornishFisher { .. } => vec![
            Dial {
                label: "Skewness",
                unset: "fitted",
                between: any,
                field: field!(Method::CornishFisher { skewness, .. } => skewness),
            },
            Dial {
                label: "Excess kurtosis",
                unset: "fitted",
                between: any,
                field: field!(Method::CornishFisher { excess_kurtosis, .. } => excess_kurtosis),
            },
        ],
        _ => Vec::new(),
    }
}

#[component]
fn DialField(dial: Dial, method: Memo<Option<Method>>) -> impl IntoView {
    let page = Page::get();
    let shown = Signal::derive(move || {
        let value = method.get().and_then(|mut method| *(dial.field)(&mut method)?);
        value.map(|value| page.format().number(value, 8)).unwrap_or_default()
    });
    let enter = move |text: String| {
        let format = page.format();
        let value =
            (dial.unset.is_empty() || !text.trim().is_empty()).then(|| format.read_number(&text)).transpose()?;
        match value {
            Some(value) if value <= dial.between.0 => {
                return Err(format!("It must be above {}.", format.number(dial.between.0, 4)));
            }
            Some(value) if value >= dial.between.1 => {
                return Err(format!("It must be below {}.", format.number(dial.between.1, 4)));
            }
            _ => {}
        }
        edit_methods(page, |methods| {
            methods.get_mut(page.results.chosen.get()).and_then(dial.field).into_iter().for_each(|field| *field = value)
        });
        Ok(())
    };
    view! { <Field label=dial.label placeholder=dial.unset shown enter /> }
}
