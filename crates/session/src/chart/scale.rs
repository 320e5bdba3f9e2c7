//! Maps values to pixels, and chooses round ticks.

use jiff::ToSpan;

use crate::math::order::Order;
use crate::math::stats;
use crate::time::{DAY, Stamp};

/// A domain ends here, so that its width can still be multiplied by pixels.
const LARGEST: f64 = 1e304;
/// In milliseconds from 1970. The calendar ends well within this.
pub const FURTHEST_TIME: f64 = 1e15;

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub domain: (f64, f64),
    pub range: (f64, f64),
}

/// Of the finite values only, since one infinity would leave the others no scale.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    stats::extent(values.into_iter().filter(|value| value.is_finite()))
}

/// The domain with some width, whatever was given.
pub fn opened((low, high): (f64, f64)) -> (f64, f64) {
    if !(low.is_finite() && high.is_finite()) {
        return (0.0, 1.0);
    }
    let (low, high) = (low.min(high).clamp(-LARGEST, LARGEST), low.max(high).clamp(-LARGEST, LARGEST));
    let size = low.abs().max(high.abs());
    let margin = if size > 1e-12 { size / 10.0 } else { 1.0 };
    if high - low > 1e-11 * size.max(0.1) { (low, high) } else { (low - margin, high + margin) }
}

pub fn padded(domain: (f64, f64), share: f64) -> (f64, f64) {
    let (low, high) = opened(domain);
    (low - share * (high - low), high + share * (high - low))
}

impl Scale {
    pub fn at(&self, value: f64) -> f64 {
        let share = (value - self.domain.0) / (self.domain.1 - self.domain.0);
        // Renderers drop paths with enormous coordinates.
        self.range.0 + share.clamp(-100.0, 100.0) * (self.range.1 - self.range.0)
    }

    pub fn holds(&self, value: f64) -> bool {
        (self.domain.0..=self.domain.1).contains(&value)
    }

    pub fn length(&self) -> f64 {
        (self.range.1 - self.range.0).abs()
    }

    /// Round values at least `gap` pixels and `least_step` apart, with their labels.
    pub fn ticks(&self, gap: f64, least_step: f64, label: impl Fn(f64, f64) -> String) -> Vec<(f64, String)> {
        let (low, high) = self.domain;
        let rough = ((high - low) * gap / self.length().max(gap)).max(least_step);
        let power = 10_f64.powf(rough.log10().floor());
        let steps = [1.0, 2.0, 2.5, 5.0, 10.0].map(|multiple| multiple * power);
        let step = steps
            .into_iter()
            .find(|&step| step >= rough && (least_step == 0.0 || step.fract() == 0.0))
            .unwrap_or(rough);
        ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(|i| i as f64 * step)
            .map(|value| (value, label(value, step)))
            .collect()
    }

    /// For a domain in milliseconds: whole years, months, days or hours.
    pub fn time_ticks(&self, gap: f64) -> Vec<(f64, String)> {
        const MONTHS: [i32; 13] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000];
        const HOUR: i64 = DAY / 24;
        let (low, high) = self.domain;
        if low < -FURTHEST_TIME || high > FURTHEST_TIME {
            return Vec::new();
        }
        // Times of day would mean nothing between dates.
        let least_step = if low % DAY as f64 == 0.0 && high % DAY as f64 == 0.0 { DAY as f64 } else { 0.0 };
        let rough = ((high - low) * gap / self.length().max(gap)).max(least_step);
        let fixed = [HOUR / 60, HOUR / 12, HOUR / 4, HOUR, 3 * HOUR, 6 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
        if let Some(step) = fixed.into_iter().find(|&step| step as f64 >= rough) {
            let stamps =
                ((low / step as f64).ceil() as i64..=(high / step as f64).floor() as i64).map(|i| Stamp(i * step));
            let label = |stamp: Stamp| match stamp.civil() {
                time if stamp == stamp.midnight() => format!("{} {}", time.day(), &stamp.month_name()[..3]),
                time => format!("{:02}:{:02}", time.hour(), time.minute()),
            };
            return stamps.map(|stamp| (stamp.0 as f64, label(stamp))).collect();
        }
        let months =
            MONTHS.into_iter().find(|&months| f64::from(months) * 30.0 * DAY as f64 >= rough).unwrap_or(24_000);
        let year = i32::from(Stamp(low as i64).year());
        let first = Stamp::of_date((year - year.rem_euclid((months / 12).max(1))).into(), 1, 1).unwrap_or(Stamp(0));
        let dates = first.civil().date().series(months.months());
        let stamps = dates.filter_map(|date| Stamp::of_date(date.year().into(), date.month().into(), 1));
        let inside = stamps.take_while(|stamp| stamp.0 as f64 <= high).filter(|stamp| stamp.0 as f64 >= low);
        let label = |stamp: Stamp| match months {
            ..12 => format!("{} {}", &stamp.month_name()[..3], stamp.year()),
            _ => stamp.year().to_string(),
        };
        inside.map(|stamp| (stamp.0 as f64, label(stamp))).collect()
    }
}

/// Moves labels as little as it takes to stand `gap` apart within `low` to `high`. Keeps their order.
pub fn spread(wanted: &[f64], gap: f64, (low, high): (f64, f64)) -> Vec<f64> {
    let mut order: Vec<usize> = (0..wanted.len()).collect();
    order.order_by(|&a, &b| wanted[a].total_cmp(&wanted[b]));
    let (mut placed, mut floor, mut ceiling) = (wanted.to_vec(), low, high);
    for &index in &order {
        placed[index] = placed[index].max(floor);
        floor = placed[index] + gap;
    }
    for &index in order.iter().rev() {
        placed[index] = placed[index].min(ceiling);
        ceiling = placed[index] - gap;
    }
    placed
}
