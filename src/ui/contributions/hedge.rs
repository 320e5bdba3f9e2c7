//! The best hedge in a chosen series.

use leptos::prelude::*;

use super::before_and_after;
use crate::notice::rounded;
use crate::report::desk::overlay;
use crate::ui::state::Page;
use crate::ui::status::AnalysisStatus;
use crate::ui::widgets::{Card, choice};

#[component]
pub fn HedgeCard() -> impl IntoView {
    let page = Page::get();
    let analysis = page.desk.hedge;
    let series = move || page.project.with(|project| project.hedge.clone());
    let names = page.optional_assets("choose…");
    let outcome = move || {
        let (found, name, format) = (analysis.get(None)?, series()?, page.format());
        let (hedge, before) = &*found.value;
        let sentence = format!(
            "{} {} of {name}. Its correlation with the portfolio is {}, so that removes {}% of the variance, on this same history.",
            if hedge.amount < 0.0 { "Sell" } else { "Buy" },
            format.money(hedge.amount.abs()),
            format.fixed(hedge.correlation, 2),
            format.fixed(100.0 * hedge.correlation.powi(2), 0)
        );
        let rows = vec![("VaR", before.var, hedge.var), ("ES", before.es, hedge.es)];
        let position = overlay(&name, rounded(hedge.amount, 8));
        let apply = move |_| {
            page.change("Hedge added.".to_owned(), |project| {
                project.portfolio.positions.get_or_insert_default().push(position.clone());
                project.hedge = None;
            });
        };
        Some(view! {
            <div class:stale=!found.current>
                <p class="introduction">{sentence}</p>
                {before_and_after("Before and after the hedge", rows, &format)}
                <p class="note">
                    <button disabled=!found.current on:click=apply>
                        "Add the hedge as a future"
                    </button>
                </p>
            </div>
        })
    };
    view! {
        <Card title="Best hedge">
            <div class="dials">
                {choice("Hedge with", names, series, move |name| page.project.update(|project| project.hedge = name))}
            </div>
            <AnalysisStatus task=analysis.task retry=move || analysis.retry() />
            {outcome}
        </Card>
    }
}
