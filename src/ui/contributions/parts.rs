//! Where the risk comes from, by position and by group.

use leptos::prelude::*;

use crate::Report;
use crate::chart::shares::{self, Share};
use crate::math::order::Order;
use crate::project::Project;
use crate::text::Format;
use crate::ui::state::Cached;
use crate::ui::state::Page;
use crate::ui::status::AnalysisStatus;
use crate::ui::widgets::{Card, Chart, Figure, FigureRow, LongTable, Table, choice, headings, number_cell};

use super::risk;

/// The columns that positions and groups both have.
const AMOUNTS: [&str; 6] = ["Value", "Component VaR", "Smoothed", "Component ES", "Stand-alone VaR", "Incremental VaR"];

/// All with the decimals that suit the whole VaR.
fn money_figures(amounts: [Option<f64>; 6], var: Option<f64>, format: &Format) -> Vec<Figure> {
    amounts.map(|amount| Figure::new(amount, &|amount| format.money_like(amount, var.unwrap_or(amount)))).to_vec()
}

#[component]
pub fn PartsCards() -> impl IntoView {
    let page = Page::get();
    let analysis = page.analyses.contributions;
    let found = Memo::new(move |_| analysis.get(None));
    let stale = Signal::derive(move || found.get().is_some_and(|found| !found.current));
    let summary = move || {
        let (risk, format) = (risk(&found.get()?.value), page.format());
        let Some((var, es)) = risk.var.zip(risk.es) else { return risk.error.map(|error| error.message) };
        let benefit = risk.diversification.filter(|_| risk.contributions.len() > 1).map(|benefit| {
            format!(
                " The positions' own VaRs add up to {}, so diversification is worth {}.",
                format.money(var + benefit),
                format.money(benefit)
            )
        });
        Some(format!(
            "The parts below add up to the VaR of {} and the ES of {}. A position with a negative part of the ES is a hedge.{}",
            format.money(var),
            format.money(es),
            benefit.unwrap_or_default()
        ))
    };
    let draw = move |width: f64| {
        let report = found.get()?.value;
        let risk = risk(&report);
        let (total, base) = (risk.es.filter(|&es| es > 0.0)?, report.percent_of.map(|base| base.amount));
        let grouped = risk.groups.iter().map(|group| (&group.name, group.value, group.es));
        let single = report
            .positions
            .iter()
            .zip(&risk.contributions)
            .map(|(position, part)| (&position.name, position.value, part.es));
        let shares = grouped.chain(single.filter(|_| risk.groups.is_empty())).map(|(name, value, es)| {
            Some(Share { name: name.clone(), risk: 100.0 * es? / total, value: base.map(|base| 100.0 * value / base) })
        });
        Some(shares::draw(shares.collect::<Option<_>>()?, width, &page.format()))
    };
    let rows = move || {
        let Some(Cached { value: report, .. }) = found.get() else { return Vec::new() };
        let (risk, format) = (risk(&report), page.format());
        let mut parts: Vec<_> = report.positions.iter().zip(&risk.contributions).collect();
        parts.order_by(|a, b| b.1.es.unwrap_or_default().total_cmp(&a.1.es.unwrap_or_default()));
        let row = |(position, part): (&crate::PositionReport, &crate::Contribution)| {
            let amounts =
                [Some(position.value), part.var, part.smoothed_var, part.es, part.standalone_var, part.incremental_var];
            let mut figures = money_figures(amounts, risk.var, &format);
            figures.push(Figure::new(part.marginal_var.map(|share| 100.0 * share), &|share| format.percent(share)));
            figures.push(Figure::new(part.beta, &|beta| format.fixed(beta, 2)));
            FigureRow { name: position.name.clone(), figures }
        };
        parts.into_iter().map(row).collect()
    };
    let headings = headings("Position", &[&AMOUNTS[..], &["Marginal VaR", "Beta"]].concat());
    view! {
        <Card
            title="Where the risk comes from"
            actions=move || (group_choice(page), crate::ui::overview::model_picker(page))
            lead=true
        >
            <crate::ui::inputs::Unmatched />
            <AnalysisStatus task=analysis.task retry=move || analysis.retry() />
            <div class:stale=stale>
                <p class="introduction">{summary}</p>
                <Chart draw />
            </div>
        </Card>
        <GroupsCard found stale />
        <VolatilityCard found stale />
        <Card title="By position" stale>
            <LongTable label="Contributions" headings rows />
            <p class="quiet note">
                "Incremental VaR is what selling the position would remove; marginal VaR is what each further unit of money adds. \
                 Under historical and simulated methods a part of the VaR rests on one or two scenarios. The smoothed part averages over those near the VaR, and is steadier."
            </p>
        </Card>
    }
}

/// It shows once the positions have groups, as those of a list of holdings do.
fn group_choice(page: Page) -> impl IntoView {
    let headings = Memo::new(move |_| {
        let named = page.project.with(|project| {
            project.group_headings().into_iter().map(|heading| (Some(heading.clone()), heading.clone())).collect()
        });
        [vec![(None, "position".to_owned())], named].concat()
    });
    let choose = move |heading| page.project.update(|project| project.group_by = heading);
    view! {
        <Show when=move || {
            headings.with(Vec::len) != 1
        }>{choice("Group by", headings, move || page.project.with(Project::grouping), choose)}</Show>
    }
}

#[component]
fn GroupsCard(found: Memo<Option<Cached<Report>>>, stale: Signal<bool>) -> impl IntoView {
    let page = Page::get();
    let heading = Memo::new(move |_| page.project.with(Project::grouping));
    let rows = move || {
        let Some(Cached { value: report, .. }) = found.get() else { return Vec::new() };
        let (mut risk, format) = (risk(&report), page.format());
        risk.groups.order_by(|a, b| b.es.unwrap_or_default().total_cmp(&a.es.unwrap_or_default()));
        let row = |group: &crate::Group| {
            let amounts = [
                Some(group.value),
                group.var,
                group.smoothed_var,
                group.es,
                group.standalone_var,
                group.incremental_var,
            ];
            FigureRow { name: group.name.clone(), figures: money_figures(amounts, risk.var, &format) }
        };
        risk.groups.iter().map(row).collect()
    };
    view! {
        <Show when=move || heading.with(Option::is_some)>
            <Card title=Signal::derive(move || format!("By {}", heading.get().unwrap_or_default())) stale>
                <LongTable label="Groups" headings=headings("Group", &AMOUNTS) rows />
            </Card>
        </Show>
    }
}

/// It shows where an option's volatility follows a series.
#[component]
fn VolatilityCard(found: Memo<Option<Cached<Report>>>, stale: Signal<bool>) -> impl IntoView {
    let page = Page::get();
    let whole =
        Memo::new(move |_| found.get().map(|found| risk(&found.value)).filter(|risk| risk.volatility_split.is_some()));
    let rows = move || {
        let (whole, format) = (whole.get()?, page.format());
        let split = whole.volatility_split?;
        let row = |(name, figures): (&'static str, [Option<f64>; 2])| {
            view! {
                <tr>
                    <th scope="row">{name}</th>
                    {figures
                        .map(|figure| number_cell(
                            figure,
                            &|amount| format.money_like(amount, whole.var.unwrap_or(amount)),
                        ))}
                </tr>
            }
        };
        Some(
            [
                ("Prices alone", [split.price_var, split.price_es]),
                ("Volatility alone", [split.volatility_var, split.volatility_es]),
                ("Both", [whole.var, whole.es]),
            ]
            .map(row),
        )
    };
    view! {
        <Show when=move || whole.with(Option::is_some)>
            <Card title="Prices and volatility" stale>
                <Table label="Prices and volatility" headings=&["What moves", "#VaR", "#ES"]>
                    {rows}
                </Table>
                <p class="quiet note">
                    "They do not add up, since a volatility and its price move together, often in opposite directions."
                </p>
            </Card>
        </Show>
    }
}
