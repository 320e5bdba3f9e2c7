//! Flags what looks wrong in a series. Values change only by a remedy that the user has chosen.

use super::meaning::Guess;
use super::options::{ColumnOptions, Gap, Remedy, Rescale};
use super::shape::Column;
use super::words::{self, Words};
use tailrisk_engine::data::stale::freezes;
use tailrisk_engine::data::{Flag, Kind, Series, Timeline, line_name, not_positive};
use tailrisk_engine::math::stats;
use tailrisk_engine::notice::{Code, Notice, counted, quoted, rounded};

const SPLITS: [f64; 14] = [1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 15.0, 20.0, 25.0, 30.0, 50.0];
const UNIT_CHANGES: [f64; 2] = [100.0, 1000.0];
const MOST_JUMPS: usize = 5;

fn flag(notice: Notice, remedies: Vec<(String, Remedy)>) -> Flag {
    Flag { notice, blocks: false, span: None, remedies }
}

pub fn unreadable(name: &str, column: &Column, timeline: &Timeline) -> Option<Flag> {
    let (row, text) = column.unreadable.first()?;
    let others = match column.unreadable.len() - 1 {
        0 => String::new(),
        count => format!(", nor {} below it", counted(count, "more cell")),
    };
    let message = format!(
        "{} in {} of {} is not a number like the rest{others}.",
        quoted(text),
        line_name(timeline.across, *row),
        quoted(name)
    );
    let notice = Notice::new(Code::BadNumber, message).in_series(name).at_row(*row);
    Some(Flag { blocks: true, ..flag(notice, vec![("Treat as missing".into(), Remedy::Gaps(Gap::Unreadable))]) })
}

pub fn doubts(name: &str, column: &Column, guess: Guess, options: &ColumnOptions) -> Vec<Flag> {
    let describe = |kind: Kind, percent: bool| match (kind, percent) {
        (Kind::Pnl, _) => "P&L in money".to_owned(),
        (Kind::PriceDifference, _) => "a running total".to_owned(),
        _ if !kind.is_ratio() => "prices".to_owned(),
        (_, true) => format!("{}s in percent", kind.noun()),
        (_, false) => format!("{}s as fractions", kind.noun()),
    };
    let ask = |code, message: String, remedies| flag(Notice::new(code, message).in_series(name), remedies);
    let taken = describe(guess.kind, guess.percent);
    let mut flags = Vec::new();
    if let Some((kind, percent)) = guess.rival {
        let other = describe(kind, percent);
        let remedies = vec![
            (format!("Read as {other}"), Remedy::Reading(kind, percent)),
            (format!("Keep as {taken}"), Remedy::Reading(guess.kind, guess.percent)),
        ];
        let message = format!("Does {} hold {taken} or {other}? It was read as {taken}.", quoted(name));
        flags.push(ask(Code::AmbiguousKind, message, remedies));
    }
    if column.percent_signs > 0
        && column.percent_signs < column.present().filter(|&value| value != 0.0).count()
        && guess.kind.is_ratio()
    {
        flags.push(ask(
            Code::MixedPercent,
            format!("Only some cells of {} have a percent sign. All were read as {taken}.", quoted(name)),
            Vec::new(),
        ));
    }
    let header = Words::of(&column.header);
    let says_loss = guess.kind == Kind::Pnl && header.has(words::LOSS) && !header.has(words::PNL);
    if says_loss && guess.quantity.is_some() && options.losses.is_none() {
        let message = format!(
            "Are the positive numbers in {} losses? They were read so, by holding a quantity of −1.",
            quoted(name)
        );
        let remedies =
            vec![("They are gains".into(), Remedy::Losses(false)), ("They are losses".into(), Remedy::Losses(true))];
        flags.push(ask(Code::LossSign, message, remedies));
    }
    flags
}

/// What is odd about a series' values, as they stand after the remedies.
pub fn oddities(series: &Series, timeline: &Timeline) -> Vec<Flag> {
    if series.kind != Kind::Price {
        return ordered(series, timeline).into_iter().collect();
    }
    let mut flags = jumps(series, timeline);
    flags.extend(frozen(series, timeline));
    if stats::any(&series.values, |value| value <= 0.0)
        && let Some((index, value)) = series.present().find(|&(_, value)| value <= 0.0)
    {
        let mut remedies = vec![("Use price differences".to_owned(), Remedy::Kind(Kind::PriceDifference))];
        remedies.push(("Leave out this price".into(), Remedy::OmitRow(timeline.rows[index])));
        if series.present().any(|(_, value)| value == 0.0) {
            remedies.push(("Treat zeros as missing".into(), Remedy::Gaps(Gap::Zero)));
        }
        flags.push(Flag {
            span: Some((timeline.stamps[index], timeline.stamps[index])),
            ..flag(not_positive(series, timeline, index, value), remedies)
        });
    }
    flags
}

fn ordered(series: &Series, timeline: &Timeline) -> Option<Flag> {
    let values = || series.present().map(|(_, value)| value);
    let is_ordered = || values().is_sorted() || values().rev().is_sorted();
    if timeline.dated || series.kind.is_level() || !is_ordered() || values().count() < 10 {
        return None;
    }
    let message = format!(
        "{} is in order of size, not of time. Methods that weight recent values, and all backtests, mean nothing on it.",
        quoted(&series.name)
    );
    Some(flag(Notice::new(Code::OrderedValues, message).in_series(&series.name), Vec::new()))
}

/// The median size of the ten moves around one. A split or a slip leaves them calm, and a crash or a squeeze does not.
fn size_around(moves: &[f64], step: usize) -> Option<f64> {
    let (before, after) = (moves.get(step.checked_sub(5)?..step)?, moves.get(step + 1..step + 6)?);
    stats::median(before.iter().chain(after).map(|change| change.abs()).collect())
}

fn jumps(series: &Series, timeline: &Timeline) -> Vec<Flag> {
    // The test is written to hold for a gap and for a price that is not positive too, which the slow way then skips.
    let is_calm = |before: f64, price: f64| (price < 1.4 * before) & (before < 1.4 * price);
    if !stats::any_pair(&series.values, 1, |before, price| !is_calm(before, price)) {
        return Vec::new();
    }
    let prices: Vec<(usize, f64)> = series.present().filter(|&(_, value)| value > 0.0).collect();
    if prices.windows(2).all(|pair| is_calm(pair[0].1, pair[1].1)) {
        return Vec::new();
    }
    let moves: Vec<f64> = prices.windows(2).map(|pair| (pair[1].1 / pair[0].1).ln()).collect();
    let usual = stats::median(
        moves.iter().map(|change| change.abs()).filter(|&size| size > 0.0 && size < 1.4_f64.ln()).collect(),
    )
    .unwrap_or(0.3);
    let mut flags = Vec::new();
    let mut step = 0;
    while step < moves.len() && flags.len() < MOST_JUMPS {
        let (size, (before, after)) = (moves[step].abs(), (prices[step], prices[step + 1]));
        let near = |ratio: &&f64| {
            (size - ratio.ln()).abs() < (0.03 + 2.0 * usual).min(if **ratio < 2.0 { 0.03 } else { 0.12 })
        };
        let (unit, split) = (
            UNIT_CHANGES.iter().find(near),
            SPLITS.iter().filter(near).min_by(|a, b| (size - a.ln()).abs().total_cmp(&(size - b.ln()).abs())),
        );
        let returns = moves.get(step + 1).is_some_and(|next| (moves[step] + next).abs() < 0.2 * size);
        let is_amid_turmoil = size_around(&moves, step).is_some_and(|around| size < 8.0 * around);
        step += 1;
        if is_amid_turmoil
            || size < 12.0 * usual
            || size < 1.4_f64.ln()
            || size < 1.8_f64.ln() && split.is_none() && !returns
        {
            continue;
        }
        let row = timeline.rows[after.0];
        let rescale = |ratio: f64| {
            let (verb, factor) = if after.1 > before.1 { ("Multiply", ratio) } else { ("Divide", 1.0 / ratio) };
            vec![(format!("{verb} earlier prices by {ratio}"), Remedy::Rescale(Rescale { before_row: row, factor }))]
        };
        let (cause, remedies) = match (unit, split) {
            _ if returns => (
                " and then back, like a typing slip".to_owned(),
                vec![("Leave out this price".into(), Remedy::OmitRow(row))],
            ),
            (Some(&ratio), _) => (format!(", like a {ratio}-fold change of unit"), rescale(ratio)),
            (_, Some(&ratio)) if after.1 < before.1 => {
                (format!(", like an unadjusted {ratio}-for-1 split"), rescale(ratio))
            }
            (_, Some(&ratio)) => (format!(", like an unadjusted 1-for-{ratio} reverse split"), rescale(ratio)),
            _ => (", far more than it usually moves".to_owned(), Vec::new()),
        };
        step += usize::from(returns);
        let (from, to) = (rounded(before.1, 6), rounded(after.1, 6));
        let message = format!(
            "{} goes from {from} to {to} {}{cause}. It counts as a real move.",
            quoted(&series.name),
            timeline.place(after.0)
        );
        let span = Some((timeline.stamps[after.0], timeline.stamps[after.0]));
        flags.push(Flag { span, ..flag(timeline.notice(Code::PriceJump, &series.name, after.0, message), remedies) });
    }
    flags
}

fn frozen(series: &Series, timeline: &Timeline) -> Option<Flag> {
    let freezes = freezes(&series.values);
    let longest = freezes.iter().rev().max_by_key(|run| run.len())?;
    let others = if freezes.len() > 1 {
        format!(", and freezes {}", counted(freezes.len() - 1, "more time"))
    } else {
        String::new()
    };
    let message = format!(
        "{} stays at {} for {} starting {}{others}. Frozen prices make risk look smaller.",
        quoted(&series.name),
        rounded(series.values[longest.start], 6),
        counted(longest.len(), "further row"),
        timeline.place(longest.start)
    );
    let notice = timeline.notice(Code::FrozenPrice, &series.name, longest.start, message);
    let span = Some((timeline.stamps[freezes[0].start], timeline.stamps[freezes[freezes.len() - 1].end - 1]));
    Some(Flag { span, ..flag(notice, vec![("Treat repeats as missing".into(), Remedy::Gaps(Gap::Frozen))]) })
}
