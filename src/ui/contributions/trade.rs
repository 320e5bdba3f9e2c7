//! What one trade would do to the risk.

use leptos::prelude::*;

use crate::data::Kind;
use crate::portfolio::{Asset, DEFAULT_VALUE, Position, Sizing};
use crate::ui::numeric::Numeric;
use crate::ui::state::Page;
use crate::ui::status::AnalysisStatus;
use crate::ui::widgets::{Card, choice};

use super::{before_and_after, risk};

/// More of a position held, or a series not yet held, each at size zero.
fn candidates(page: Page) -> Vec<(Option<Position>, String)> {
    let mut all = page.positions(<[Position]>::to_vec);
    all.retain(|position| !position.needs().is_empty());
    let unheld = page.instruments().into_iter().filter(|known| known.kind != Kind::Yield && known.kind != Kind::Pnl);
    all.extend(
        unheld.map(|known| Position::Asset(Asset { series: Some(known.name), amount: Some(0.0), ..Asset::default() })),
    );
    let mut listed = std::collections::HashSet::new();
    all.into_iter()
        .filter(|position| listed.insert(position.name()))
        .map(|position| (Some(position.sized(0.0)), position.name()))
        .collect()
}

/// A trade in what is held changes that position. A sale would otherwise stand beside it as a short one.
fn add(positions: &mut Vec<Position>, traded: Position, value: f64) {
    let Some(held) = positions.iter_mut().find(|held| held.sized(0.0) == traded.sized(0.0)) else {
        return positions.push(traded);
    };
    let ((sizing, size), bought) = (held.sizing(), traded.sizing().1);
    // What is held by weight is traded in money.
    held.resize(sizing, size + if sizing == Sizing::Weight { bought / value } else { bought });
}

#[component]
pub fn WhatIf() -> impl IntoView {
    let page = Page::get();
    let (trade, analysis) = (page.analyses.trade, page.analyses.after_trade);
    let list = Memo::new(move |_| candidates(page));
    let what = Memo::new(move |_| {
        let traded = trade.get().map(|position| position.sized(0.0));
        list.with(|list| list.iter().find(|entry| entry.0 == traded).or(list.first()).and_then(|entry| entry.0.clone()))
    });
    Effect::new(move || {
        if trade.get().is_some_and(|position| Some(position.sized(0.0)) != what.get()) {
            trade.set(None);
        }
    });
    let size = move || trade.get().map(|position| position.sizing().1).filter(|&size| size != 0.0);
    let unit = Signal::derive(move || {
        what.get().map(|position| crate::ui::inputs::unit_of(position.sizing().0, page)).unwrap_or_default()
    });
    let field = Numeric::new("Buy, or sell if negative").wide().optional("0").scaled(unit, 1.0.into());
    let outcome = move || {
        size()?;
        let (after, format) = (analysis.get(None)?, page.format());
        let (before, risk) = (page.results.modelled_answer()?.risk(), risk(&after.value));
        let rows = vec![("VaR", before.var, risk.var), ("ES", before.es, risk.es)];
        let make = move |_| {
            page.remember("Trade added.".to_owned());
            let value = page.project.with(|project| project.portfolio.value).unwrap_or(DEFAULT_VALUE);
            page.edit_positions(|positions| {
                if let Some(traded) = trade.try_update(Option::take).flatten() {
                    add(positions, traded, value);
                }
            });
        };
        Some(view! {
            <div class:stale=!after.current>{before_and_after("Before and after", rows, &format)}</div>
            <p class="note">
                {risk.error.map(|error| error.message + " ")}<button on:click=make>"Add it to the portfolio"</button>
            </p>
        })
    };
    view! {
        <Card title="What if">
            <div class="dials">
                {choice("Trade", list, move || what.get(), move |position| trade.set(position))}
                {field
                    .view(
                        size,
                        move |size| trade.set(what.get().map(|position| position.sized(size.unwrap_or_default()))),
                    )}
            </div>
            <AnalysisStatus task=analysis.task retry=move || analysis.retry() />
            {outcome}
        </Card>
    }
}
