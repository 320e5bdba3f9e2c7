//! The file's first and last cells, and the rows that were not read.

use leptos::prelude::*;

use crate::import::review::{Reading, Row, Use};

fn grid(label: &'static str, rows: &[Row]) -> impl IntoView + use<> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let row = |(index, row): (usize, &Row)| {
        let (class, note) = match &row.used {
            Use::Header => ("header", "header".to_owned()),
            Use::Data => ("", String::new()),
            Use::Skipped(reason) => ("skipped", format!("skipped: {reason}")),
        };
        let cut = index > 0 && row.line > rows[index - 1].line + 3;
        // A lone title would otherwise widen the first column.
        let cells = match &row.cells[..] {
            [title] if class == "skipped" => vec![view! { <td colspan=width>{title.clone()}</td> }],
            cells => (0..width)
                .map(|column| view! { <td colspan=1_usize>{cells.get(column).cloned().unwrap_or_default()}</td> })
                .collect(),
        };
        view! { <tr class=class class:cut=cut><th scope="row">{row.line}" "<small>{note}</small></th>{cells}</tr> }
    };
    let rows = rows.iter().enumerate().map(row).collect_view();
    view! { <div class="scroll cells" tabindex="0" role="group" aria-label=label><table aria-label=label><tbody>{rows}</tbody></table></div> }
}

#[component]
pub fn Preview(reading: Memo<Reading>) -> impl IntoView {
    move || {
        reading.with(|reading| {
            let listed = if reading.skipped.len() < reading.skipped_count {
                format!(" (the first {} are listed)", reading.skipped.len())
            } else {
                String::new()
            };
            let summary =
                format!("{} skipped{listed}", crate::ui::locale::format().counted(reading.skipped_count, "row"));
            let skipped = (reading.skipped_count > 0).then(
                || view! { <details><summary>{summary}</summary>{grid("Skipped rows", &reading.skipped)}</details> },
            );
            ((!reading.preview.is_empty()).then(|| grid("Preview", &reading.preview)), skipped)
        })
    }
}
