//! What the Overview shows beyond the report, binned and thinned so that its size is bounded.

use serde::{Deserialize, Serialize};

use super::thinning::{Point, over_time, time_of};
use crate::market::{Market, ReturnType};
use crate::math::normal;
use crate::math::stats::Moments;
use crate::measure::{Beyond, Confidence, LossDistribution, Sample};
use crate::model::cash_flow_map::Mapped;
use crate::model::market::Regression;
use crate::model::weighted;
use crate::model::{Fit, FitInput, Method, Scaling, Settings};
use crate::notice::Result;
use crate::report::Study;
use crate::report::working::Working;
use crate::report::{ModelReport, Report, Risk};
use crate::time::Period;

const LEVELS: [u64; 14] = [900, 920, 940, 950, 960, 970, 975, 980, 985, 990, 993, 995, 998, 999];
const SIMULATED_BARS: usize = 10_000;
const WORST_LISTED: usize = 50;
/// More lines than this cannot be told apart.
const HISTORY_LINES: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    pub summary: Report,
    /// The settings that these figures answer, which the inputs may since have left.
    pub settings: Settings,
    pub period: Period,
    /// From typed assumptions, with no history behind it.
    pub assumed: bool,
    pub is_hedged: bool,
    pub available: usize,
    pub histogram: Histogram,
    pub worst: Vec<PastLoss>,
    /// Each period's gain.
    pub gains: Vec<Point>,
    /// The first few factors over time.
    pub levels: Vec<(String, Vec<Point>)>,
    /// Whether `levels` start from 100.
    pub rebased: bool,
    pub factor_count: usize,
    /// Today's volatility over the whole window's.
    pub volatility_ratio: Option<f64>,
}

/// Past gains over the horizon, measured as the settings say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    pub start: f64,
    pub width: f64,
    pub counts: Vec<u32>,
    /// The lowest gains, one by one.
    pub lowest: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PastLoss {
    pub when: String,
    pub loss: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelView {
    pub method: Method,
    pub report: ModelReport,
    /// From 90% to 99.9%.
    pub by_level: Vec<Risk>,
    /// Gain and probability density, by rising gain.
    pub density: Vec<Point>,
    /// For a model that is a sample.
    pub sample_size: Option<usize>,
    pub regressions: Vec<Regression>,
    pub mapping: Vec<Mapped>,
    /// These two are at the first level.
    pub working: Working,
    pub beyond: Option<Beyond>,
}

impl Overview {
    /// Whether the figures are estimated from a history, and so have intervals and a backtest.
    pub fn is_uncertain(&self) -> bool {
        !self.assumed && !self.is_hedged
    }

    pub fn of(study: &Study, histogram: Histogram) -> Self {
        let calendar = &study.market.calendar;
        let rebased = study.market.factors.iter().any(|factor| factor.rule != ReturnType::Difference);
        let worst = Sample::ranking(&study.gains).into_iter().take(WORST_LISTED);
        Self {
            assumed: study.market.assumed.is_some(),
            is_hedged: study.book.is_hedged,
            summary: study.summary(),
            settings: study.settings.clone(),
            period: calendar.period,
            available: study.market.available,
            histogram,
            worst: worst
                .map(|index| PastLoss { when: calendar.label(index), loss: 0.0 - study.gains[index] })
                .collect(),
            gains: over_time(&[&study.gains], &[], |index| time_of(&study.market, index)).remove(0),
            levels: levels(&study.market, rebased),
            rebased,
            factor_count: study.market.factors.len(),
            volatility_ratio: volatility_ratio(&study.gains),
        }
    }
}

/// Today's is RiskMetrics' moving average. In a short window it would be most of the window.
fn volatility_ratio(gains: &[f64]) -> Option<f64> {
    let moments = Some(Moments::of(gains)).filter(|moments| moments.count >= 100 && moments.variance > 0.0)?;
    let weights = weighted::weights(gains.len(), 0.94).ok()?;
    let today: f64 = gains.iter().zip(weights).map(|(gain, weight)| weight * (gain - moments.mean).powi(2)).sum();
    Some((today / moments.variance).sqrt())
}

/// Prices from 100. Where there are none, levels and running totals in their own units.
fn levels(market: &Market, relative: bool) -> Vec<(String, Vec<Point>)> {
    let shown =
        market.factors.iter().enumerate().filter(|(_, factor)| (factor.rule != ReturnType::Difference) == relative);
    // The level before the first change is drawn too, where its time is known.
    let start = match market.calendar.period {
        Period::Undated => Some(0.0),
        _ => market.calendar.start.map(|stamp| stamp.0 as f64),
    };
    let times: Vec<f64> =
        start.into_iter().chain((0..market.calendar.stamps.len()).map(|index| time_of(market, index))).collect();
    let line = |(slot, factor): (usize, &crate::market::Factor)| {
        let mut total = 0.0;
        let running = |row: &[f64]| {
            total = factor.rule.chain(total, row[slot]);
            factor.rule.plain(total)
        };
        let totals: Vec<f64> = start.map(|_| 0.0).into_iter().chain(market.changes().rows().map(running)).collect();
        let (first, last) = (*totals.first()?, *totals.last()?);
        let place = |total: &f64| {
            if relative {
                100.0 * (1.0 + total) / (1.0 + first)
            } else {
                total + factor.level.map_or(0.0, |level| level - last)
            }
        };
        let values: Vec<f64> = totals.iter().map(place).collect();
        values.iter().all(|value| value.is_finite()).then(|| (factor.need.series.clone(), values))
    };
    let (names, values): (Vec<String>, Vec<Vec<f64>>) = shown.take(HISTORY_LINES).filter_map(line).unzip();
    let values: Vec<&[f64]> = values.iter().map(Vec::as_slice).collect();
    let mut lines = over_time(&values, &[], |index| times[index]);
    // More digits than a readout shows would double the first view's download.
    for (_, value) in lines.iter_mut().flatten() {
        *value = crate::notice::rounded(*value, 7);
    }
    names.into_iter().zip(lines).collect()
}

impl Histogram {
    /// The bars are the historical model's own sample, or under assumptions a simulated one.
    pub fn of(study: &Study) -> Result<Self> {
        let simulated = study.market.assumed.is_some();
        let mut settings = Settings { simulations: SIMULATED_BARS, ..study.settings.clone() };
        if !simulated && settings.horizon >= study.gains.len() {
            settings.scaling = Scaling::Sqrt;
        }
        let method = Method::baseline(!simulated);
        let losses = method.fit(&FitInput { settings: &settings, ..study.input(&|_| ()) })?.losses;
        let size = losses.sample().map_or(1, Sample::len);
        let gains = (0..size).map(|rank| losses.inverse_sf((rank as f64 + 0.5) / size as f64).map(|loss| -loss));
        let mut gains: Vec<f64> = gains.collect::<Result<_>>()?;
        let count = gains.len();
        let (low, high) = (gains[0], gains[count - 1]);
        // Half of Freedman and Diaconis's width: the full view merges pairs, and the tail view does not.
        let width = ((gains[count * 3 / 4] - gains[count / 4]) / (count as f64).cbrt())
            .max((high - low) / 400.0)
            .min((high - low) / 12.0);
        // Gains that are all equal stand as one narrow bar, with empty ones on either side.
        let spread = width > 1e-9 * high.abs().max(low.abs());
        let (width, spare) = if spread { (width, 0) } else { (high.abs().max(1.0) / 50.0, 41) };
        let start = if spread { (low / (2.0 * width)).floor() * 2.0 * width } else { low - spare as f64 * width };
        let bin = |gain: f64| ((gain - start) / width) as usize;
        let mut counts = vec![0; (bin(high) + spare.max(1)).next_multiple_of(2)];
        for &gain in &gains {
            counts[bin(gain)] += 1;
        }
        gains.truncate(200);
        Ok(Self { start, width, counts, lowest: gains })
    }
}

impl ModelView {
    pub fn of(study: &Study, method: &Method, fit: &Result<Fit>) -> Self {
        let report = study.report(method, fit);
        let Ok(fit) = fit else {
            return Self {
                method: method.clone(),
                report,
                by_level: Vec::new(),
                density: Vec::new(),
                sample_size: None,
                regressions: Vec::new(),
                mapping: Vec::new(),
                working: Working::default(),
                beyond: None,
            };
        };
        let mut levels: Vec<Confidence> = LEVELS.into_iter().map(Confidence::per_mille).collect();
        levels.extend(
            study
                .settings
                .confidence
                .iter()
                .filter(|level| (levels[0]..levels[levels.len() - 1]).contains(level))
                .copied()
                .collect::<Vec<_>>(),
        );
        levels.sort_unstable();
        levels.dedup();
        let by_level = levels.into_iter().map(|level| study.risk(&fit.losses, level)).collect();
        Self {
            method: method.clone(),
            report,
            by_level,
            density: density(&fit.losses),
            sample_size: fit.losses.sample().map(Sample::len),
            working: Working::of(study, method, fit, study.settings.confidence[0]),
            beyond: fit.losses.beyond(study.settings.confidence[0]).ok().filter(|beyond| beyond.stop_loss.is_finite()),
            regressions: fit.regressions.clone(),
            mapping: fit.mapping.clone(),
        }
    }
}

/// From the quantiles, so that no model needs a density of its own: probability over distance.
/// Empty where the quantiles do not describe a distribution, or the sample is too small to be smooth.
fn density(losses: &LossDistribution) -> Vec<Point> {
    let (steps, reach) = match losses.sample().map(Sample::len) {
        None => (240, 5.0),
        Some(20_000..) => (44, 3.6),
        Some(_) => return Vec::new(),
    };
    let tails = (0..=steps).map(|step| normal::survival(reach * (1.0 - 2.0 * f64::from(step) / f64::from(steps))));
    let quantiles: Vec<Point> = tails.map_while(|tail| Some((-losses.inverse_sf(tail).ok()?, tail))).collect();
    let point = |pair: &[Point]| {
        let height = (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0);
        (height.is_finite() && height > 0.0).then_some((0.5 * (pair[0].0 + pair[1].0), height))
    };
    quantiles.windows(2).map(point).collect::<Option<_>>().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::project::Project;

    #[test]
    fn the_chart_of_prices_starts_from_the_first_price() {
        for text in ["Date,P\n2024-01-02,50\n2024-01-03,45\n2024-01-04,49.5", "Price\n50\n45\n49.5"] {
            let project = Project::from_json(&json!({"data": [{"text": text}]}).to_string()).unwrap();
            let study = Study::new(&crate::import::sources::dataset(&project).unwrap(), &project).unwrap();
            let (_, points) = levels(&study.market, true).remove(0);
            assert_eq!(points.iter().map(|point| point.1).collect::<Vec<_>>(), [100.0, 90.0, 99.0]);
        }
    }
}
