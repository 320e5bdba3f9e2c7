//! Which series a portfolio holds when the user has not said.

use super::dataset::{Dataset, Kind, Series};
use super::meaning::Role;
use crate::notice::{Notice, quoted};

/// For the columns of one file.
pub fn by_default(columns: &[(Role, Kind, bool)]) -> Vec<bool> {
    let main = |role: Role| matches!(role, Role::Close | Role::Own);
    let priced = columns.iter().any(|&(role, kind, _)| main(role) && kind.is_level());
    let any_main = columns.iter().any(|&(role, ..)| main(role));
    let select = |&(role, kind, labelled_change): &(Role, Kind, bool)| match role {
        _ if kind == Kind::Yield => false,
        Role::Close => true,
        Role::Own => !(priced && labelled_change),
        Role::Change => !priced,
        Role::OtherPrice | Role::Size => !any_main && columns.len() == 1,
    };
    columns.iter().map(select).collect()
}

/// Where some series end before others begin, no date serves all. Those that ended give way.
pub fn drop_ended(dataset: &mut Dataset, is_free: impl Fn(usize) -> bool) {
    let span = |series: &Series| {
        let timeline = &dataset.timelines[series.timeline];
        let stamp = |entry: Option<(usize, f64)>| {
            entry.filter(|_| timeline.dated && series.selected).map(|(index, _)| timeline.stamps[index])
        };
        stamp(series.present().next()).zip(stamp(series.present().next_back()))
    };
    let spans: Vec<_> = dataset.series.iter().map(span).collect();
    let Some(latest_start) = spans.iter().flatten().map(|span| span.0).max() else { return };
    let ended: Vec<usize> = (0..spans.len())
        .filter(|&index| is_free(index) && spans[index].is_some_and(|span| span.1 < latest_start))
        .collect();
    // Two files that never meet are a mistake to report, not to work around.
    if ended.is_empty() || ended.len() * 2 >= spans.iter().flatten().count() {
        return;
    }
    ended.iter().for_each(|&index| dataset.series[index].selected = false);
    let names: Vec<String> = ended.iter().take(12).map(|&index| quoted(&dataset.series[index].name)).collect();
    let message = format!("Not held by default, as they end before other series begin: {}.", names.join(", "));
    dataset.warnings.push(Notice::new("series_ended", message));
}
