//! The folded settings, and presets that match other tools.

use leptos::prelude::*;

use crate::market::Returns;
use crate::measure::{Quantile, Tail};
use crate::model::presets::Preset;
use crate::model::settings::MOST_SIMULATIONS;
use crate::model::{Scaling, Settings, Variance};
use crate::portfolio::Valuation;
use crate::ui::state::Page;
use crate::ui::widgets::{Field, choice, options};

fn setting<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &str,
    list: &[(T, &str)],
    field: fn(&mut Settings) -> &mut T,
) -> AnyView {
    let page = Page::get();
    let current = page.setting(move |settings| *field(&mut settings.clone()));
    choice(label, options(list), move || current.get(), move |value| page.set(|settings| *field(settings) = value))
}

#[component]
pub fn ConventionsPanel() -> impl IntoView {
    let page = Page::get();
    let preset = page.setting(Preset::matching);
    let presets = Signal::derive(move || {
        let named = Preset::ALL.into_iter().map(|preset| (Some(preset), preset.name().to_owned()));
        named.chain(preset.get().is_none().then(|| (None, "Custom".to_owned()))).collect()
    });
    let apply =
        move |preset: Option<Preset>| preset.into_iter().for_each(|preset| page.set(|settings| preset.apply(settings)));
    let quantiles = [
        (Quantile::Linear, "interpolated"),
        (Quantile::Exclusive, "exclusive"),
        (Quantile::InverseCdf, "inverse cdf"),
        (Quantile::KthWorst, "k-th worst"),
    ];
    let tails = [(Tail::Exact, "exact tail"), (Tail::BeyondVar, "beyond VaR"), (Tail::WorstK, "worst k")];
    view! {
        <details class="conventions">
            <summary><h2>"Conventions"</h2>" "<span class="quiet">{move || preset.get().map_or("Custom", Preset::name)}</span></summary>
            {choice("Match", presets, move || preset.get(), apply)}
            <p class="quiet">{move || preset.get().map(Preset::note)}</p>
            {setting("Quantile", &quantiles, |settings| &mut settings.quantile)}
            {setting("ES averages", &tails, |settings| &mut settings.tail)}
            {setting("Loss from", &[(true, "zero (absolute)"), (false, "mean (relative)")], |settings| &mut settings.mean)}
            {setting("Variance", &[(Variance::Sample, "sample, n − 1"), (Variance::Population, "population, n")], |settings| &mut settings.variance)}
            {setting("Returns", &[(Returns::Simple, "simple"), (Returns::Log, "logarithmic")], |settings| &mut settings.returns)}
            {setting("Valuation", &[(Valuation::Full, "full"), (Valuation::Delta, "delta (linear)"), (Valuation::DeltaGamma, "delta-gamma")], |settings| &mut settings.valuation)}
            {setting("Time decay", &[(false, "ignored"), (true, "included")], |settings| &mut settings.time_decay)}
            {setting("Scaling", &[(Scaling::Sqrt, "√ of time"), (Scaling::Model, "by each model")], |settings| &mut settings.scaling)}
            <Numbers />
        </details>
    }
}

#[component]
fn Numbers() -> impl IntoView {
    let page = Page::get();
    let text = move |write: fn(&Settings, &crate::text::Format) -> String| {
        Signal::derive(move || page.project.with(|project| write(&project.settings, &page.format())))
    };
    let per_year = move |text: String| {
        let periods = (!text.trim().is_empty()).then(|| page.format().read_positive(&text)).transpose()?;
        page.set(|settings| settings.periods_per_year = periods);
        Ok(())
    };
    view! {
        <Field
            label="Periods a year"
            placeholder=Signal::derive(move || page.format().number(page.period().per_year(), 6))
            shown=text(|settings, format| settings.periods_per_year.map(|periods| format.number(periods, 8)).unwrap_or_default())
            enter=per_year
        />
        <Field
            label="Simulations"
            class="wide"
            shown=text(|settings, format| format.count(settings.simulations))
            enter=move |text: String| page.format().read_whole(&text, 2..=MOST_SIMULATIONS).map(|count| page.set(|settings| settings.simulations = count))
        />
        <Field
            label="Seed"
            shown=text(|settings, _| settings.seed.to_string())
            enter=move |text: String| page.format().read_whole(&text, 0..=u32::MAX as usize).map(|seed| page.set(|settings| settings.seed = seed as u64))
        />
    }
}
