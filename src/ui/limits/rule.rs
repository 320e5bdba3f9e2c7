//! One limit: its result, a bar of its use, and its working.

use leptos::prelude::*;

use crate::text::Format;
use crate::text::limits::{Line, Rule, Statement};
use crate::ui::state::{Page, Tab};
use crate::ui::status::AnalysisStatus;
use crate::ui::widgets::{Card, Table, number_cell};

pub fn working(label: &str, lines: Vec<Line>, format: &Format) -> AnyView {
    let row = |line: Line| {
        view! {
            <tr>
                <th scope="row">{line.label}</th>
                {number_cell(line.value, &|value| line.unit.write(value, format))}
                <td class="quiet-text">{line.how}</td>
            </tr>
        }
    };
    let rows = lines.into_iter().map(row).collect_view();
    view! {
        <div class="reckoning">
            <Table label headings=&["Figure", "#Value", "How"]>
                {rows}
            </Table>
        </div>
    }
    .into_any()
}

/// The limit stands at four fifths of the track, so that a breach has room to show.
fn bar((label, used): (&'static str, f64), format: &Format) -> impl IntoView + use<> {
    let is_breached = used > 1.0;
    view! {
        <div class="use" class:breached=is_breached>
            <span>{label}</span>
            <span class="track" aria-hidden="true">
                <span style:width=format!("{:.1}%", (80.0 * used).clamp(0.0, 100.0))></span>
            </span>
            <strong>{is_breached.then_some("✕ ")}{format.fixed(100.0 * used, 1)}"% used"</strong>
        </div>
    }
}

fn scale(class: u8) -> impl IntoView {
    view! {
        <ol class="classes" aria-hidden="true">
            {(1..=7).map(|step| view! { <li class:own=step == class>{step}</li> }).collect_view()}
        </ol>
    }
}

#[component]
pub fn RuleCard(rule: Rule) -> impl IntoView {
    let page = Page::get();
    let analysis = match rule {
        Rule::Own => page.desk.own,
        Rule::Basel => page.desk.basel,
        _ => page.desk.funds,
    };
    let statement = Memo::new(move |_| {
        rule.statement(&analysis.get(None)?.value, page.project.with(|project| project.rules), &page.format())
    });
    let stale = move || analysis.get(None).is_some_and(|found| !found.current);
    let result = move || {
        let (Statement { summary, bars, class, warnings, .. }, format) = (statement.get()?, page.format());
        let items = warnings.iter().map(|warning| view! { <li>{warning.clone()}</li> }).collect_view();
        Some(view! {
            <p class="introduction">{summary}</p>
            {bars.into_iter().map(|each| bar(each, &format)).collect_view()}
            {class.map(scale)}
            {(!warnings.is_empty())
                .then(|| {
                    view! {
                        <ul class="warnings" aria-label="Warnings">
                            {items}
                        </ul>
                    }
                })}
        })
    };
    let lines = Memo::new(move |_| statement.get().map(|statement| statement.working).unwrap_or_default());
    let is_printed = untrack(|| page.tab.get() == Tab::Report);
    let is_shown = move || !is_printed || rule != Rule::Own || statement.with(Option::is_some);
    view! {
        <Show when=is_shown>
            <Card title=rule.title()>
                <div class:stale=stale>{result}</div>
                <div class="dials">{super::fields::of(rule, page)}</div>
                // The three rules that are tested together show their progress once.
                {(![Rule::Sec, Rule::Priips].contains(&rule))
                    .then(|| view! { <AnalysisStatus task=analysis.task retry=move || analysis.retry() /> })}
                <Show when=move || !lines.with(Vec::is_empty)>
                    <details class="more" class:stale=stale open=is_printed>
                        <summary>"Working"</summary>
                        {move || working(&format!("Working: {}", rule.title()), lines.get(), &page.format())}
                    </details>
                </Show>
                <p class="quiet note">{rule.caveat()}</p>
            </Card>
        </Show>
    }
}
