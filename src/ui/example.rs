//! The note of a worked example, with the published figures beside ours.

use leptos::prelude::*;

use super::state::Page;
use super::status::AnalysisStatus;
use super::widgets::{Card, Table, number_cell};
use crate::lessons::examples::{self, Example, Row};

#[component]
pub fn ExampleNote() -> impl IntoView {
    let page = Page::get();
    let id = Memo::new(move |_| page.project.with(|project| project.example.clone()));
    move || Some(note(page, examples::find(&id.get()?)?))
}

fn note(page: Page, example: &'static Example) -> impl IntoView {
    let analysis = page.analyses.example;
    let found = Memo::new(move |_| analysis.get(None).filter(|found| found.value.id == example.id));
    let compares = example.rows.iter().any(|row| row.published.is_some());
    let rows = move || {
        let (found, format) = (found.get(), page.format());
        let line = |(index, row): (usize, &Row)| {
            let (printed, decimals) = row.published.unzip();
            let ours = found.as_ref().and_then(|found| *found.value.figures.get(index)?);
            view! {
                <tr class:stale=found.as_ref().is_some_and(|found| !found.current)>
                    <th scope="row">{row.label}</th>
                    {compares.then(|| number_cell(printed, &|figure| format.fixed(figure, decimals.unwrap_or(0))))}
                    {number_cell(ours, &|figure| format.fixed(figure, row.decimals))}
                    <td class="quiet-text">{row.remark}</td>
                </tr>
            }
        };
        example.rows.iter().enumerate().map(line).collect_view()
    };
    let headings: &[&str] =
        if compares { &["Figure", "#Published", "#Tailrisk", "Why"] } else { &["Figure", "#Tailrisk", "Remark"] };
    let close = move || {
        view! {
            <button class="link" on:click=move |_| page.project.update(|project| project.example = None)>
                "Close the note"
            </button>
        }
    };
    view! {
        <div class="example lead">
            <Card title=example.title actions=close>
                <p class="introduction">{example.note}</p>
                <AnalysisStatus task=analysis.task retry=move || analysis.retry() />
                <Table label="Example" headings>
                    {rows}
                </Table>
                <p class="quiet note">
                    {example.source}
                    ". Each row fixes some inputs, and follows your changes to the others. The remarks are about the example as it opens."
                </p>
            </Card>
        </div>
    }
}
