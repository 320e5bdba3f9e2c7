//! The histogram of past gains, with the tail, VaR, ES and fitted densities.

use super::Figure;
use super::plot::{Anchor, BOLD, Frame, LINE_HEIGHT, Plot, text_width};
use super::scale::{extent, padded};
use crate::math::order::Order;
use crate::text::Format;
use crate::view::overview::Histogram;
use crate::view::thinning::Point;

pub struct Distribution<'a> {
    pub histogram: &'a Histogram,
    pub var: Option<f64>,
    pub es: Option<f64>,
    /// Name and density. The first is drawn solid, the second dashed.
    pub curves: Vec<(String, &'a [Point])>,
    /// What the bars count, such as "day".
    pub noun: &'a str,
    pub zoomed: bool,
}

struct Bar {
    from: f64,
    to: f64,
    count: u32,
}

impl Distribution<'_> {
    pub fn draw(&self, width: f64, format: &Format) -> Figure {
        let marks = || self.var.into_iter().chain(self.es).map(|loss| -loss);
        let Histogram { start, width: fine, counts, .. } = self.histogram;
        let (low, mut high) = extent(marks().chain([*start, start + fine * counts.len() as f64]));
        if let Some(var) = self.var.filter(|_| self.zoomed) {
            high = high.min(-var + (0.25 * var.abs()).max(0.08 * (-var - low)).max(2.0 * fine));
        }
        let domain = padded((low, high), 0.02);
        // The bins to a bar are a float, as bins that are tiny beside the axis outnumber any integer.
        let least = (4.0 * (domain.1 - domain.0) / (width * fine)).ceil().clamp(1.0, f64::MAX);
        let merged = if self.zoomed { least } else { 2.0 * (least / 2.0).ceil() };
        let bars = self.bars(merged, high);
        let total = counts.iter().map(|&count| f64::from(count)).sum::<f64>();
        let per_density = total * fine * merged;
        let tallest = bars.iter().map(|bar| f64::from(bar.count)).fold(1.0, f64::max);
        let curves = self.curves.iter().flat_map(|curve| curve.1).filter(|point| point.0 <= high);
        let top = curves.map(|point| point.1 * per_density).fold(tallest, f64::max).min(1.5 * tallest) * 1.04;

        let narrow = width < 680.0;
        let frame = Frame {
            top: if narrow { 50.0 } else { 26.0 },
            bottom: if narrow { 66.0 } else { 48.0 },
            foot: if narrow { 18.0 } else { 0.0 },
            ..Frame::new(width, if narrow { 288.0 } else { 256.0 })
        };
        let title = format!("{}s", self.noun);
        let mut plot = Plot::new(frame, domain, (0.0, top), &title, |y| {
            y.ticks(44.0, 1.0, |count, step| format.short(count, step))
        });
        plot.x_axis(
            plot.x.ticks(if narrow { 56.0 } else { 90.0 }, 0.0, |gain, step| format.short_money(gain, step)),
            if domain.1 > 0.0 { "← loss · gain →" } else { "← loss" },
        );
        let (floor, ceiling) = plot.y.range;
        if let Some(var) = self.var {
            plot.boxes("tail-area", [((plot.x.range.0, ceiling), (plot.x.at(-var), floor))]);
        }
        self.draw_bars(&mut plot, &bars, total, format);
        let classes = ["accent", "muted dashed"];
        for (class, (_, density)) in classes.iter().zip(&self.curves).rev() {
            plot.line(class, density.iter().map(|&(gain, height)| (gain, height * per_density)));
        }
        let names: Vec<(&str, String)> =
            classes.into_iter().zip(&self.curves).map(|(class, curve)| (class, curve.0.clone())).collect();
        plot.key_below(&names);
        self.draw_marks(&mut plot, text_width(&title), format);
        plot.finish(self.describe(total, format))
    }

    fn bars(&self, merged: f64, high: f64) -> Vec<Bar> {
        let Histogram { start, width, counts, .. } = self.histogram;
        let edge = |index: usize| start + width * (index as f64 * merged);
        let bars = counts.chunks((merged as usize).max(1)).enumerate().map(|(index, run)| Bar {
            from: edge(index),
            to: edge(index + 1),
            count: run.iter().sum(),
        });
        bars.filter(|bar| bar.from < high).collect()
    }

    fn draw_bars(&self, plot: &mut Plot, bars: &[Bar], total: f64, format: &Format) {
        let (x, y) = (plot.x, plot.y);
        let floor = y.range.0;
        let in_tail = |bar: &&Bar| self.var.is_some_and(|var| (bar.from + bar.to) / 2.0 < -var);
        // A single observation must stay visible beside a peak of thousands.
        let corners = |bar: &Bar| {
            (
                (x.at(bar.from) + 0.4, y.at(f64::from(bar.count)).min(floor - 1.5)),
                (x.at(bar.to).min(x.range.1) - 0.4, floor),
            )
        };
        let (tail, rest): (Vec<&Bar>, Vec<&Bar>) = bars.iter().filter(|bar| bar.count > 0).partition(in_tail);
        plot.boxes("bar", rest.into_iter().map(corners));
        plot.boxes("bar-tail", tail.into_iter().map(corners));
        let beyond =
            self.histogram.lowest.iter().filter(|&&gain| self.var.is_some_and(|var| gain < -var) && x.holds(gain));
        plot.boxes("tail", beyond.map(|&gain| ((x.at(gain) - 0.5, floor + 2.0), (x.at(gain) + 0.5, floor + 9.0))));
        let mut so_far = 0.0;
        for bar in bars.iter().filter(|bar| bar.count > 0) {
            so_far += f64::from(bar.count);
            let [from, to] = [bar.from, bar.to].map(|edge| format.money_like(edge, bar.to - bar.from));
            let share = format!("{} were this low or lower", format.percent(100.0 * so_far / total));
            plot.probe(
                (bar.from + bar.to) / 2.0,
                vec![format!("{from} to {to}"), format.counted(bar.count as usize, self.noun), share],
            );
        }
    }

    /// The lower mark's label leans left and the other's right; one moves up where they still meet.
    fn draw_marks(&self, plot: &mut Plot, title_width: f64, format: &Format) {
        let named = [("ES", self.es), ("VaR", self.var)].into_iter().filter_map(|(name, loss)| Some((name, loss?)));
        let mut marks: Vec<(f64, String)> =
            named.map(|(name, loss)| (plot.x.at(-loss), format!("{name} {}", format.money(loss)))).collect();
        marks.order_by(|a, b| a.0.total_cmp(&b.0));
        let (floor, ceiling) = plot.y.range;
        let roomy = ceiling > 3.0 * LINE_HEIGHT;
        let (mut free, edge) = (if roomy { 0.0 } else { title_width + 10.0 }, plot.x.range.1);
        let close = marks.len() == 2 && marks[1].0 - marks[0].0 < BOLD * text_width(&marks[0].1) + 12.0;
        for (index, (x, label)) in marks.iter().enumerate() {
            let width = BOLD * text_width(label);
            let lean = if close { [width - 4.0, 0.0][index] } else { width / 2.0 };
            let room_for_next = if index == 0 && close && !roomy { width + 20.0 } else { 0.0 };
            let left = (x - lean).min(edge - width - room_for_next).max(if roomy { 0.0 } else { free });
            let raised = if roomy && index == 1 && left < free { LINE_HEIGHT } else { 0.0 };
            plot.segment("rule", (*x, ceiling), (*x, floor));
            plot.text("mark", (left, ceiling - 6.0 - raised), Anchor::Start, label);
            free = left + width + 8.0;
        }
    }

    fn describe(&self, total: f64, format: &Format) -> String {
        let worst = self.histogram.lowest.first().copied().unwrap_or_default();
        let marks = [("VaR", self.var), ("ES", self.es)]
            .map(|(name, loss)| loss.map(|loss| format!(" {name} is {}.", format.money(loss))));
        let marks: String = marks.into_iter().flatten().collect();
        format!(
            "Histogram of profit and loss over {}, the lowest being {}.{marks}",
            format.counted(total as usize, self.noun),
            format.money(worst)
        )
    }
}
