//! Every method calibrated on the worst year in the data.

use leptos::prelude::*;

use super::cautions::remedy_button;
use crate::model::Method;
use crate::notice::Code;
use crate::report::Remedy;
use crate::ui::state::Page;
use crate::ui::status::AnalysisStatus;
use crate::ui::widgets::{Card, Table, number_cell};

const TITLE: &str = "Stressed VaR and ES";

/// Its entry among the methods.
#[component]
pub fn Switch() -> impl IntoView {
    let page = Page::get();
    let toggle = move |_| {
        page.project.update(|project| project.stressed = !project.stressed);
        // The card opens below a long table, so it is brought into sight.
        request_animation_frame(|| {
            if let Ok(Some(card)) = document().query_selector(&format!("[aria-label='{TITLE}']")) {
                card.scroll_into_view();
            }
        });
    };
    view! {
        <label>
            <input
                type="checkbox"
                prop:checked=move || page.project.with(|project| project.stressed)
                on:change=toggle
            />
            <span>{TITLE}<small>"Each method again, calibrated on the worst year in the data."</small></span>
        </label>
    }
}

#[component]
pub fn StressedCard() -> impl IntoView {
    let page = Page::get();
    let (analysis, results) = (page.analyses.stressed, page.results);
    let introduction = move || {
        let found = results.methods.get().iter().find_map(|method| analysis.get(Some(method)))?;
        let year = found
            .value
            .first_date
            .clone()
            .zip(found.value.last_date.clone())
            .map_or(String::new(), |(first, last)| format!(", {first} to {last}"));
        let text = format!(
            "Each method is calibrated on the year in which today's positions had the highest historical ES{year}."
        );
        let short = found.value.warnings.iter().find(|warning| warning.is(Code::ShortSample)).map(|warning| {
            let changes = results.overview.get().and_then(|overview| overview.summary.periods_per_year);
            let remedy = changes.and_then(|changes| Remedy::level_for(changes.round() as usize));
            view! {
                <ul class="warnings" aria-label="Warnings about the stressed year">
                    <li>{warning.message.clone()}" "{remedy.map(|remedy| remedy_button(page, remedy))}</li>
                </ul>
            }
        });
        Some(view! {
            <div class="introduction" class:stale=!found.current>
                <p>{text}</p>
                {short}
            </div>
        })
    };
    let row = move |(index, method): (usize, Method)| {
        let (found, format) = (analysis.get(Some(&method))?, page.format());
        let risk = &found.value.risk;
        let usual = results
            .answer(index)
            .filter(|answer| found.current && results.is_current(answer))
            .and_then(|answer| answer.risk().es);
        let ratio = risk.es.zip(usual.filter(|&es| es > 0.0)).map(|(stressed, usual)| stressed / usual);
        let cells = match &risk.error {
            Some(error) if risk.var.is_none() => view! {
                <td colspan="3" class="quiet-text">
                    {error.message.clone()}
                </td>
            }
            .into_any(),
            _ => view! {
                {[risk.var, risk.es].map(|loss| number_cell(loss, &|loss| format.money(loss)))}
                {number_cell(ratio, &|ratio| format.times(ratio))}
            }
            .into_any(),
        };
        let badges = found
            .value
            .warnings
            .iter()
            .filter(|warning| !warning.is(Code::ShortSample))
            .map(super::methods::badge)
            .collect_view();
        Some(view! {
            <tr class:stale=!found.current>
                <th scope="row">{method.label()}" "{badges}</th>
                {cells}
            </tr>
        })
    };
    view! {
        <Card title=TITLE>
            {introduction} <AnalysisStatus task=analysis.task retry=move || analysis.retry() />
            <Table label="Stressed figures" headings=&["Method", "#Stressed VaR", "#Stressed ES", "#ES against usual"]>
                {move || results.methods.get().into_iter().enumerate().map(row).collect_view()}
            </Table>
        </Card>
    }
}
