//! Textbook cases: two in which the VaR punishes diversification, and a Cholesky factor.

use leptos::prelude::*;

use super::level_slider;
use crate::lessons::axioms::Comparison;
use crate::lessons::toys;
use crate::measure::Confidence;
use crate::text::Format;
use crate::ui::state::Page;
use crate::ui::widgets::{Card, Slider, Table, number_cell};

const HEADINGS: &[&str] = &["Measure", "#Each", "#Added", "#Together", "Subadditive?"];

fn row(name: &'static str, each: f64, together: f64, format: &Format) -> impl IntoView + use<> {
    let cells = [each, 2.0 * each, together].map(|figure| number_cell(figure, &|figure| format.fixed(figure, 2)));
    let (class, verdict) = if (Comparison { left: together, right: 2.0 * each }).holds(false) {
        ("good-text", "✓ yes")
    } else {
        ("bad-text", "✕ no")
    };
    view! {
        <tr>
            <th scope="row">{name}</th>
            {cells}
            <td class=class>{verdict}</td>
        </tr>
    }
}

#[component]
pub fn ParetoCard() -> impl IntoView {
    let (page, (slider, level)) = (Page::get(), level_slider("Pareto level", 950));
    let rows = move || {
        let [each, together] = toys::pareto_vars(level.get());
        row("VaR", each, together, &page.format())
    };
    view! {
        <Card title="Two Pareto losses">
            <p class="introduction">
                "Each of two independent losses exceeds x with the chance 1/(1 + x). Pooling them raises the VaR at every level."
            </p>
            {slider}
            <Table label="Pareto losses" headings=HEADINGS>
                {rows}
            </Table>
            <p class="quiet note">
                "Their sum exceeds x with the chance 2/(2 + x) + 2·ln(1 + x)/(2 + x)². \
                 These losses have no mean, so their ES is infinite."
            </p>
        </Card>
    }
}

#[component]
pub fn BondsCard() -> impl IntoView {
    let (page, place) = (Page::get(), RwSignal::new(7));
    let chance = move || (place.get() + 1) as f64 / 200.0;
    let rows = move || {
        let [one, two] = toys::bonds(chance(), Confidence::per_mille(950));
        [row("VaR", one.var, two.var, &page.format()), row("ES", one.es, two.es, &page.format())]
    };
    let shown = Signal::derive(move || page.format().fixed(100.0 * chance(), 1) + "%");
    view! {
        <Card title="Two bonds that may default">
            <p class="introduction">
                "Each loses 100 if it defaults, independently. The 95% VaR misses a default rarer than 5%, until two bonds make one likely enough."
            </p>
            <Slider label="Default chance" stops=20 place shown />
            <Table label="Bonds" headings=HEADINGS>
                {rows}
            </Table>
        </Card>
    }
}

fn matrix(rows: [[f64; 3]; 3], format: &Format) -> String {
    let cell = |value: f64| format!("<mtd><mn>{}</mn></mtd>", format.number(value, 4));
    let rows = rows.map(|row| format!("<mtr>{}</mtr>", row.map(cell).concat()));
    format!("<math><mtable>{}</mtable></math>", rows.concat())
}

#[component]
pub fn CholeskyCard() -> impl IntoView {
    let page = Page::get();
    let matrices = move || {
        let named = [("Covariance", toys::TEXTBOOK_COVARIANCE), ("Factor L", toys::factor(toys::TEXTBOOK_COVARIANCE)?)];
        Some(named.map(|(name, rows)| view! { <span>{name}" "<span class="matrix" inner_html=matrix(rows, &page.format())></span></span> }))
    };
    view! {
        <Card title="How Monte Carlo correlates its draws">
            <p class="introduction">
                "Cholesky's method finds a triangular L for which L·Lᵀ is the covariance. Independent draws multiplied by L then have that covariance. \
                 For this matrix a textbook gives the diagonal √5, √205/5 and 14√41/41, and Tailrisk's own routine agrees."
            </p>
            <div class="matrices">{matrices}</div>
        </Card>
    }
}
