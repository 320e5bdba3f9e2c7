//! Values over time, as lines or as spikes from zero.

use super::Figure;
use super::plot::{Frame, Plot, text_width};
use super::scale::padded;
use crate::math::stats::extent;
use crate::notice::clipped;
use crate::report::thinning::Point;
use crate::text::Format;
use crate::time::Stamp;

/// Neighbours differ in dash as well as colour, and each line is named where it ends.
pub const PALETTE: [&str; 8] =
    ["accent", "ink", "muted", "tail", "accent dashed", "ink dashed", "muted dashed", "tail dashed"];

#[derive(Default)]
pub struct Timeline<'a> {
    pub title: &'a str,
    /// Otherwise time is a count of rows.
    pub dated: bool,
    pub in_money: bool,
    /// Class, name and points.
    pub lines: Vec<(&'a str, &'a str, &'a [Point])>,
    /// What the spikes are, and their points.
    pub spikes: Option<(&'a str, &'a [Point])>,
    /// Points to ring, and what the readout calls them.
    pub marked: Option<(&'a str, &'a [Point])>,
}

impl Timeline<'_> {
    pub fn draw(&self, width: f64, height: f64, format: &Format) -> Figure {
        let spikes = self.spikes.map_or(&[][..], |spikes| spikes.1);
        let all = || self.lines.iter().flat_map(|line| line.2).chain(spikes);
        let zero = self.spikes.map(|_| 0.0);
        let (x, y) = (extent(all().map(|point| point.0)), extent(all().map(|point| point.1).chain(zero)));
        let names: Vec<(&str, f64, String)> = self
            .lines
            .iter()
            .filter_map(|&(class, name, points)| {
                Some((class, points.last()?.1, clipped(name, (width / 45.0) as usize)))
            })
            .collect();
        let right = names.iter().map(|name| text_width(&name.2) + 10.0).fold(12.0, f64::max);
        let tick =
            |value, step| if self.in_money { format.short_money(value, step) } else { format.short(value, step) };
        let mut plot = Plot::new(Frame { right, ..Frame::new(width, height) }, x, padded(y, 0.03), self.title, |y| {
            y.ticks(32.0, 0.0, tick)
        });
        plot.x_axis(
            if self.dated {
                plot.x.time_ticks(64.0)
            } else {
                plot.x.ticks(64.0, 1.0, |row, step| format.short(row, step))
            },
            "",
        );
        let half = (plot.x.length() / spikes.len().max(1) as f64 / 3.0).clamp(0.5, 4.0);
        let corners: Vec<_> = spikes
            .iter()
            .map(|&point| plot.pixel(point))
            .map(|(x, y)| ((x - half, y), (x + half, plot.y.at(0.0))))
            .collect();
        plot.boxes("bar", corners);
        for &(class, _, points) in self.lines.iter().rev() {
            plot.line(&format!("thin {class}"), points.iter().copied());
        }
        plot.end_labels(&names);
        plot.dots("tail ringed", 3.0, self.marked.into_iter().flat_map(|marked| marked.1).copied());
        self.add_probes(&mut plot, format);
        let description = format!(
            "{} from {} to {}, between {} and {}.",
            self.title,
            self.when(x.0),
            self.when(x.1),
            self.value(y.0, format),
            self.value(y.1, format)
        );
        plot.finish(description)
    }

    fn when(&self, time: f64) -> String {
        if self.dated { Stamp(time as i64).to_string() } else { format!("change {time}") }
    }

    fn value(&self, value: f64, format: &Format) -> String {
        if self.in_money { format.money(value) } else { format.number(value, 4) }
    }

    /// At the times of the leading series. The others are read out only where they have that very time.
    fn add_probes(&self, plot: &mut Plot, format: &Format) {
        let series: Vec<(&str, &[Point])> =
            self.spikes.into_iter().chain(self.lines.iter().map(|line| (line.1, line.2))).collect();
        let find = |points: &[Point], time: f64| {
            points.binary_search_by(|point| point.0.total_cmp(&time)).ok().map(|index| points[index].1)
        };
        for &(time, _) in series.first().map_or(&[][..], |leading| leading.1) {
            let values = series.iter().filter_map(|(name, points)| {
                Some(format!("{} {}", clipped(name, 24), self.value(find(points, time)?, format)))
            });
            let mark = self.marked.filter(|marked| find(marked.1, time).is_some()).map(|marked| marked.0.to_owned());
            plot.probe(time, [self.when(time)].into_iter().chain(values).chain(mark).collect());
        }
    }
}
