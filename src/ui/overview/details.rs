//! What the chosen method does, what it fitted, and its options.

use leptos::prelude::*;

use super::catalogue::{about, edit_methods};
use crate::ModelReport;
use crate::model::garch::MOST_LAGS;
use crate::model::weighted::{AGE_DECAY, EWMA_DECAY};
use crate::model::{Garch, Index, Method, Shocks};
use crate::report::overview::ModelView;
use crate::text::Format;
use crate::ui::numeric::Numeric;
use crate::ui::state::Page;
use crate::ui::widgets::{Field, Table, choice, number_cell, options};

/// A fitted parameter with its standard error.
fn parameter(method: &Method, report: &ModelReport, key: &str, format: &Format) -> String {
    let in_money = match key {
        "scale" | "threshold" => matches!(method, Method::StudentT { .. } | Method::Evt { filter: false }),
        _ => matches!(
            key,
            "mean"
                | "mu"
                | "location"
                | "volatility"
                | "long_run_volatility"
                | "market_volatility"
                | "specific_volatility"
        ),
    };
    let write = |value: f64, digits| if in_money { format.money(value) } else { format.number(value, digits) };
    let name = if key == "dof" { "degrees of freedom".to_owned() } else { key.replace('_', " ") };
    let error = report.standard_errors.get(key).map_or(String::new(), |&error| format!(" ± {}", write(error, 2)));
    format!("{name} {}{error}", write(report.parameters[key], 4)).replace(' ', "\u{a0}")
}

/// A market model's betas, a mapping's table, or the interval for the value.
fn breakdown(view: &ModelView, format: &Format) -> impl IntoView + use<> {
    let row = |name: &String, cells: Vec<AnyView>| view! { <tr><th scope="row">{name.clone()}</th>{cells}</tr> };
    let money = |amount: f64| number_cell(amount, &|amount| format.money(amount));
    let percent = |share: f64| number_cell(100.0 * share, &|share| format.percent(share));
    let table = |label, headings, rows: Vec<_>| {
        (!rows.is_empty()).then(|| view! { <div class="long"><Table label headings>{rows}</Table></div> })
    };
    let betas = view.regressions.iter().map(|each| {
        let beta = number_cell(each.beta, &|beta| format.fixed(beta, 3));
        row(&each.series, vec![money(each.exposure), beta, percent(each.alpha), percent(each.residual_variance.sqrt())])
    });
    let mapped = view.mapping.iter().map(|each| {
        let years = number_cell(each.years, &|years| format.number(years, 4));
        row(&each.series, vec![years, money(each.value), percent(each.volatility)])
    });
    let interval = view.report.risk.first().and_then(|risk| risk.value_interval);
    (
        interval.map(|[low, high]| view! { <p>{format!("At this level, the value ends between {} and {}.", format.money(low), format.money(high))}</p> }),
        table("Betas", &["Series", "#Exposure", "#Beta", "#Alpha", "#Specific volatility"][..], betas.collect()),
        table("Mapped cash flows", &["Tenor", "#Years", "#Present value", "#Volatility"][..], mapped.collect()),
    )
}

#[component]
pub fn MethodDetails() -> impl IntoView {
    let page = Page::get();
    let results = page.results;
    let method = Memo::new(move |_| results.chosen_method());
    let fitted = move || {
        let (answer, format) = (results.answer(results.chosen.get())?, page.format());
        let view = answer.view.clone();
        let values: Vec<String> =
            view.report.parameters.keys().map(|key| parameter(&view.method, &view.report, key, &format)).collect();
        let heading =
            if view.report.standard_errors.is_empty() { "Parameters: " } else { "Parameters, ± one standard error: " };
        (!values.is_empty()).then(|| view! { <p class="parameters" class:stale=move || !results.is_current(&answer)>{heading}{values.join(" · ")}</p> })
    };
    // Fields are rebuilt only for another row, so that typing in one keeps its focus.
    let row = Memo::new(move |_| (results.chosen.get(), method.with(|method| method.as_ref().map(Method::key))));
    let fields =
        move || row.get().1.and(method.get_untracked()).map(|current| controls(Editor { page, method }, &current));
    view! {
        <div class="details">
            <p>{move || method.get().map(|method| view! { <strong>{method.label()}". "</strong>{about(&method)} })}</p>
            {fitted}
            {move || results.answer(results.chosen.get()).map(|answer| breakdown(&answer.view, &page.format()))}
            <div class="dials">{fields}</div>
        </div>
    }
}

#[derive(Clone, Copy)]
struct Editor {
    page: Page,
    method: Memo<Option<Method>>,
}

/// Reaches one option of a method.
type Lens<T> = fn(&mut Method) -> Option<&mut T>;

impl Editor {
    fn read<T: Copy>(self, lens: Lens<T>) -> Option<T> {
        lens(&mut self.method.get()?).copied()
    }

    fn write<T>(self, lens: Lens<T>, value: T) {
        let chosen = self.page.results.chosen.get_untracked();
        edit_methods(self.page, |methods| methods.get_mut(chosen).and_then(lens).map_or((), |field| *field = value));
    }

    /// `unset` is what an empty field means, if it may be empty. The value lies above the first bound and up to the second.
    fn number(
        self,
        label: &'static str,
        unset: Option<String>,
        (above, most): (f64, f64),
        lens: Lens<Option<f64>>,
    ) -> AnyView {
        let (page, optional) = (self.page, unset.is_some());
        let shown = Signal::derive(move || {
            self.read(lens).flatten().map(|value| page.format().number(value, 8)).unwrap_or_default()
        });
        let enter = move |text: String| {
            let format = page.format();
            match (!optional || !text.trim().is_empty()).then(|| format.read_number(&text)).transpose()? {
                Some(value) if value <= above => return Err(format!("It must be above {}.", format.number(above, 4))),
                Some(value) if value > most => return Err(format!("It must be at most {}.", format.number(most, 4))),
                value => self.write(lens, value),
            }
            Ok(())
        };
        view! { <Field label placeholder=unset.unwrap_or_default() shown enter /> }.into_any()
    }

    fn market(self) -> AnyView {
        let current =
            move || self.method.get().and_then(|method| method.market().map(str::to_owned)).unwrap_or_default();
        choice("Market", self.page.names(|kind| kind != crate::Kind::Yield), current, move |name| {
            self.write(Method::market_mut, name)
        })
    }

    fn pick<T: Copy + Default + PartialEq + Send + Sync + 'static>(
        self,
        label: &str,
        list: Vec<(T, String)>,
        lens: Lens<T>,
    ) -> AnyView {
        choice(label, list, move || self.read(lens).unwrap_or_default(), move |value| self.write(lens, value))
    }
}

fn controls(editor: Editor, method: &Method) -> Vec<AnyView> {
    let (above_two, any) = ((2.0, f64::INFINITY), (f64::NEG_INFINITY, f64::INFINITY));
    let fitted = || Some("fitted".to_owned());
    let decay = |usual: f64, lens| {
        editor.number("Decay", Some(untrack(|| editor.page.format().number(usual, 4))), (0.0, 1.0), lens)
    };
    let lags = |least: usize| (least..=MOST_LAGS).map(|count| (count, count.to_string())).collect();
    match method {
        Method::StudentT { .. } => {
            vec![editor.number("Degrees of freedom", fitted(), above_two, lens!(Method::StudentT { dof } => dof))]
        }
        Method::MonteCarlo { distribution: Shocks::StudentT, .. } => {
            vec![editor.number("Degrees of freedom", None, above_two, lens!(Method::MonteCarlo { dof, .. } => dof))]
        }
        Method::CornishFisher { .. } => vec![
            editor.number("Skewness", fitted(), any, lens!(Method::CornishFisher { skewness, .. } => skewness)),
            editor.number(
                "Excess kurtosis",
                fitted(),
                any,
                lens!(Method::CornishFisher { excess_kurtosis, .. } => excess_kurtosis),
            ),
        ],
        Method::Ewma { .. } => vec![decay(EWMA_DECAY, lens!(Method::Ewma { decay } => decay))],
        Method::AgeWeighted { .. } => vec![decay(AGE_DECAY, lens!(Method::AgeWeighted { decay } => decay))],
        Method::Garch(_) => vec![
            editor.pick("Shock lags, p", lags(1), lens!(Method::Garch(Garch { p, .. }) => p)),
            editor.pick("Variance lags, q", lags(0), lens!(Method::Garch(Garch { q, .. }) => q)),
            editor.pick(
                "Innovations",
                options(&[(Shocks::Normal, "normal"), (Shocks::StudentT, "Student t")]),
                lens!(Method::Garch(Garch { innovations, .. }) => innovations),
            ),
            editor.pick(
                "Leverage term",
                options(&[(false, "no"), (true, "yes")]),
                lens!(Method::Garch(Garch { leverage, .. }) => leverage),
            ),
        ],
        Method::SingleIndex { .. } => vec![editor.market()],
        Method::Capm(_) | Method::MarketLognormal(_) => {
            let rate: Lens<Option<f64>> = lens!(Method::Capm(Index { risk_free, .. }) | Method::MarketLognormal(Index { risk_free, .. }) => risk_free);
            let field = Numeric::new("Risk-free rate").percent().optional("needed");
            vec![
                editor.market(),
                field.view(move || editor.read(rate).flatten(), move |value| editor.write(rate, value)),
            ]
        }
        _ => Vec::new(),
    }
}
