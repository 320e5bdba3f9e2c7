//! Every method's VaR and ES side by side. Choosing a row drives the headline and the charts.

use leptos::prelude::*;

use super::catalogue::{Catalogue, MethodDetails};
use crate::chart::strip;
use crate::math::stats::extent;
use crate::notice::Notice;
use crate::ui::state::Page;
use crate::ui::widgets::{Card, number_cell};

/// A warning in a few words. The headline gives it in full once the row is chosen.
fn badge(warning: &Notice) -> impl IntoView + use<> {
    let words = match &*warning.code {
        "cornish_fisher_domain" => "outside its valid range",
        "short_sample" => "too few in the tail",
        "loss_exceeds_value" => "more than can be lost",
        "overlapping" => "overlapping",
        "sqrt_drift" => "drift matters",
        _ => "caution",
    };
    view! { <span class="badge warn" title=warning.message.clone()>{words}</span> }
}

#[component]
pub fn MethodsCard() -> impl IntoView {
    let results = Page::get().results;
    let browsing = RwSignal::new(false);
    let domain = Memo::new(move |_| {
        let risks =
            results.answers.with(|answers| answers.iter().flatten().map(|answer| answer.risk()).collect::<Vec<_>>());
        extent(risks.iter().flat_map(|risk| risk.var.into_iter().chain(risk.es)).chain([0.0]))
    });
    let toggle = move || {
        view! { <button class="link" aria-expanded=move || browsing.get().to_string() on:click=move |_| browsing.update(|open| *open = !*open)>"More methods"</button> }
    };
    view! {
        <Card title="Methods side by side" actions=toggle>
            <Show when=move || browsing.get()><Catalogue /></Show>
            <table class="methods" aria-label="Methods">
                <thead>
                    <tr>
                        <th scope="col">"Method"</th>
                        <th scope="col" class="number">"VaR"</th>
                        <th scope="col" class="number">"ES"</th>
                        <th scope="col" class="strip"><span class="ink-text">"●"</span>" VaR\u{2003}"<span class="tail-text">"◆"</span>" ES"</th>
                    </tr>
                </thead>
                <tbody>
                    <For each=move || 0..results.methods.with(Vec::len) key=|index| *index let:index><MethodRow index domain /></For>
                </tbody>
            </table>
            <MethodDetails />
        </Card>
    }
}

#[component]
fn MethodRow(index: usize, domain: Memo<(f64, f64)>) -> impl IntoView {
    let page = Page::get();
    let results = page.results;
    let answer = Memo::new(move |_| results.answer(index));
    let is_chosen = move || results.chosen.get() == index;
    let label = move || results.methods.with(|methods| methods.get(index).map(|method| method.label()));
    let badges = move || answer.get().map(|answer| answer.view.report.warnings.iter().map(badge).collect_view());
    let cells = move || {
        let Some(risk) = answer.get().map(|answer| answer.risk()) else {
            return view! { <td colspan="3" class="quiet">{move || if results.task.is_working() { "computing…" } else { "not computed" }}</td> }.into_any();
        };
        if let Some(error) = risk.error.as_ref().filter(|_| risk.var.is_none()) {
            return view! { <td colspan="3" class="failure">{error.message.clone()}</td> }.into_any();
        }
        let (low, high) = domain.get();
        let money = |loss: Option<f64>| {
            number_cell(loss.map(|loss| page.format().money_like(loss, loss.abs().max(high.max(-low) / 10.0))))
        };
        view! { {money(risk.var)}{money(risk.es)}<td class="strip" inner_html=strip::risk(risk.var, risk.es, (low, high))></td> }.into_any()
    };
    view! {
        <tr class:chosen=is_chosen class:stale=move || answer.get().is_some_and(|answer| !results.is_current(&answer)) on:click=move |_| results.chosen.set(index)>
            <th scope="row">
                <label><input type="radio" name="method" prop:checked=is_chosen on:change=move |_| results.chosen.set(index) />{label}</label>
                {badges}
            </th>
            {cells}
        </tr>
    }
}
