//! Each oddity is flagged and left as it is, and its remedy clears the flag.

use serde_json::json;

use super::*;
use crate::options::ColumnOptions;

/// The flag's code, then the values before and after its first remedy.
fn remedy(text: &str) -> (String, Vec<f64>, Vec<f64>) {
    let values = |dataset: &Dataset| dataset.series[0].present().map(|entry| entry.1).collect();
    let before = import(text);
    let flag = &before.series[0].flags[0];
    let mut options = ColumnOptions::default();
    flag.remedies[0].1.apply(&mut options);
    let after = import_with(Content::Text(text.into()), json!({}), json!({"P": options})).0.unwrap();
    assert_eq!(doubts(&after), Vec::<&str>::new());
    (flag.notice.code.to_string(), values(&before), values(&after))
}

#[test]
fn splits_unit_changes_and_slips() {
    let table = [
        ([400.0, 404.0, 400.0, 101.0, 102.0], vec![100.0, 101.0, 100.0, 101.0, 102.0]),
        ([1.0, 1.01, 1.0, 101.0, 102.0], vec![100.0, 101.0, 100.0, 101.0, 102.0]),
        ([100.0, 101.0, 1000.0, 101.0, 102.0], vec![100.0, 101.0, 101.0, 102.0]),
    ];
    for (prices, mended) in table {
        let text = format!("P\n{}", prices.map(|price: f64| price.to_string()).join("\n"));
        assert_eq!(remedy(&text), ("price_jump".into(), prices.to_vec(), mended));
    }
}

#[test]
fn a_crash_is_not_a_split() {
    assert_eq!(doubts(&import("P\n100\n101\n100\n77\n81")), Vec::<&str>::new());

    // A price halves, amid daily moves of 1% or of 15%.
    let halving = |swing: f64| {
        let price = |day: i32| {
            let size = if (94..106).contains(&day) { swing } else { 0.01 };
            (if day < 100 { 100.0 } else { 50.0 }) * (1.0 + size * f64::from(day % 2))
        };
        import(
            &(0..200)
                .fold("Price".to_owned(), |text, day| format!("{text}\n{:.2}", price(day) + 0.01 * f64::from(day))),
        )
    };
    assert_eq!((doubts(&halving(0.01)), doubts(&halving(0.15))), (vec!["price_jump"], vec![]));
}

#[test]
fn frozen_and_negative_prices() {
    let (code, before, after) = remedy("P\n10\n11\n12\n12\n12\n12\n12\n12\n11");
    assert_eq!((code.as_str(), before.len(), after), ("frozen_price", 9, vec![10.0, 11.0, 12.0, 11.0]));
    let oil = "P\n20\n21\n20\n19\n20\n21\n20\n19\n-3\n18\n19\n20";
    assert_eq!(remedy(oil).0, "price_not_positive");
}

#[test]
fn repeated_dates_matter_only_when_they_disagree() {
    assert_reads("Date,P\n2024-01-29,1200.5\n2024-01-30,1190\n2024-01-30,1190\n2024-01-31,1210.25", CLEAN);
    let conflict = "Date,P\n2024-01-29,10\n2024-01-30,11\n2024-01-30,12";
    assert!(import(conflict).series[0].flags[0].blocks);
    for (rule, value) in [("first", 11.0), ("last", 12.0), ("sum", 23.0)] {
        let dataset =
            import_with(Content::Text(conflict.into()), json!({}), json!({"P": {"duplicates": rule, "kind": "pnl"}}))
                .0
                .unwrap();
        assert_eq!((dataset.series[0].values[1], doubts(&dataset)), (value, vec![]));
    }
}
