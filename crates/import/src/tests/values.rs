//! Numbers and dates, decided per column.

use serde_json::json;

use super::*;

fn table(dates: [&str; 3], prices: [&str; 3]) -> String {
    dates.iter().zip(prices).fold("Date\tP\n".to_owned(), |text, (date, price)| format!("{text}{date}\t{price}\n"))
}

const DATES: [&str; 3] = ["2024-01-29", "2024-01-30", "2024-01-31"];
const PRICES: [&str; 3] = ["1200.5", "1190", "1210.25"];

#[test]
fn one_mark_holds_for_a_column() {
    let columns = [
        ["1.200,5", "1.190", "1.210,25"],
        ["1,200.5", "1,190", "1,210.25"],
        ["1 200,50 €", "1 190,00 €", "1\u{a0}210,25 €"],
        ["CHF 1'200.50", "CHF 1’190", "CHF 1'210.25"],
        ["１２００．５", "１，１９０", "1210.25"],
        ["1.2005E3", "1.19e+03", "1.21025E+3"],
    ];
    for prices in columns {
        assert_reads(&table(DATES, prices), CLEAN);
    }
}

#[test]
fn other_columns_settle_a_doubtful_one_or_else_it_is_asked() {
    assert_reads("A\tB\n105.070\t1,5\n104.466\t1,6", "A price* 105070 104466\nB price* 1.5 1.6");
    assert_reads("A\n998\n1,002\n995", "A price* 998 1002 995");
    assert_eq!(doubts(&import("A\n1.234\n1.240")), ["ambiguous_numbers"]);
    let chosen =
        import_with(Content::Text("A\n1.234\n1.240".into()), json!({"decimal": "comma"}), json!({})).0.unwrap();
    assert_eq!((listing(&chosen).as_str(), doubts(&chosen)), ("A price* 1234 1240", vec![]));
}

#[test]
fn missing_values_are_gaps_and_slips_are_not() {
    for mark in ["", "null", "#N/A", ".", "ND", "-99.99", "-999"] {
        assert_reads(&format!("{}2024-02-01\t{mark}", table(DATES, PRICES)), CLEAN);
    }
    assert_reads("P&L\n-999\n2500\n-1400", "P&L P&L* -999 2500 -1400");
    assert_eq!(doubts(&import(&table(DATES, ["1200.5", "1190,5", "1210.25"]))), ["bad_number"]);
    assert_eq!(doubts(&import("P\n100\n101\nabc\n102")), ["bad_number"]);
}

#[test]
fn a_slip_is_named_in_the_first_row_as_in_any_other() {
    for slip in ["about 1200.5", "12O0.5"] {
        for row in 0..3 {
            let mut prices = PRICES;
            prices[row] = slip;
            assert_eq!(doubts(&import(&table(DATES, prices))), ["bad_number"], "{slip} in row {row}");
        }
    }
}

#[test]
fn one_style_holds_for_a_column_of_dates() {
    let columns = [
        ["29/01/2024", "30/01/2024", "31/01/2024"],
        ["1/29/24", "1/30/24", "1/31/24"],
        ["29.01.24", "30.01.24", "31.01.24"],
        ["29-Jan-24", "30-Jan-24", "31-Jan-24"],
        ["29 janv. 2024", "30 janv. 2024", "31 janv. 2024"],
        ["20240129", "20240130", "20240131"],
        ["29012024", "30012024", "31012024"],
        ["45320", "45321", "45322"],
        ["739280", "739281", "739282"],
        ["29/01/2567", "30/01/2567", "31/01/2567"],
        ["1706486400", "1706572800", "1706659200"],
        ["1706538600000", "1706625000000", "1706711400000"],
        ["2024-01-29 00:00:00+09:00", "2024-01-30 00:00:00+09:00", "2024-01-31 00:00:00+09:00"],
        ["1/29/2024 4:00 PM", "1/30/2024 1:00 PM", "1/31/2024 4:00 PM"],
    ];
    for dates in columns {
        assert_reads(&table(dates, PRICES), CLEAN);
    }
    assert_reads("P,t\n1210.25,1706659200000\n1190,1706572800000\n1200.5,1706486400000", CLEAN);
    assert_reads("Year,Month,Day,P\n2024,1,29,1200.5\n2024,1,30,1190\n2024,1,31,1210.25", CLEAN);
}

#[test]
fn months_alone_are_their_first_day_and_short_years_run_on() {
    let monthly = "P price* 1999-11-01=1200.5 1999-12-01=1190 2000-01-01=1210.25";
    for dates in [
        ["199911", "199912", "200001"],
        ["Nov-99", "Dec-99", "Jan-00"],
        ["1999M11", "1999M12", "2000M01"],
        ["1999.11", "1999.12", "2000.01"],
    ] {
        assert_reads(&table(dates, PRICES), monthly);
    }
    assert_reads(
        &table(["Nov-49", "Dec-49", "Jan-50"], PRICES),
        &monthly.replace("1999", "1949").replace("2000", "1950"),
    );
}

#[test]
fn intraday_bars_are_separate_observations_in_true_order() {
    let across_a_clock_change = ["2024-10-27 02:30+02:00", "2024-10-27 02:00+01:00", "2024-10-27 02:30+01:00"];
    assert_reads(
        &table(across_a_clock_change, PRICES),
        "P price* 2024-10-27T00:30:00=1200.5 2024-10-27T01:00:00=1190 2024-10-27T01:30:00=1210.25",
    );
    assert_reads(
        "Date;Time;P\n20240129;100000;10\n20240129;93000;12",
        "P price* 2024-01-29T09:30:00=12 2024-01-29T10:00:00=10",
    );
}

#[test]
fn an_open_date_order_is_asked_unless_the_rhythm_settles_it() {
    let open = import(&table(["01/02/2026", "01/03/2026", "01/04/2026"], PRICES));
    assert!(open.warnings[0].message.contains("2 January 2026 or 1 February 2026"), "{:?}", open.warnings);
    let monthly: String =
        (0..24).map(|i| format!("01/{:02}/{},{}\n", i % 12 + 1, 2020 + i / 12, 100 + i % 5)).collect();
    let settled = import(&format!("Date,P\n{monthly}"));
    assert_eq!((settled.timelines[0].date(1).unwrap().as_str(), doubts(&settled)), ("2020-02-01", vec![]));
}

#[test]
fn dates_that_a_spreadsheet_half_swapped_are_mended_aloud() {
    let dataset = import(&table(["2024-11-01", "2024-12-01", "15/01/2024"], PRICES));
    assert_eq!(
        (dataset.timelines[0].date(0).unwrap().as_str(), doubts(&dataset)),
        ("2024-01-11", vec!["ambiguous_dates"])
    );
    // Neither order reads all of them, so there is nothing to choose.
    assert_eq!(reading(&table(["2024-11-01", "2024-12-01", "15/01/2024"], PRICES)).questions, []);
}

#[test]
fn impossible_dates_are_refused_by_row() {
    assert_refused(&table(["2024-02-28", "2024-02-30", "2024-03-01"], PRICES), &["“2024-02-30”", "row 3"]);
    assert_refused(&table(["13/01/2026", "01/14/2026", "01/15/2026"], PRICES), &["13/01/2026", "01/14/2026"]);
    assert_refused("Date,P\nJan 29,1\nJan 30,2\nJan 31,3\nFeb 01,4", &["no year"]);
    assert_refused(
        &table(["31 Smarch 2024", "30 Smarch 2024", "29 Smarch 2024"], PRICES),
        &["dates cannot be read", "row 2"],
    );
}

#[test]
fn unread_dates_are_refused_at_the_cell_that_is_wrong() {
    assert_refused(&table(["1.022024", "31.012024", "30.012024"], PRICES), &["“1.022024”", "row 2"]);
    assert_refused(&table(["2024-01-29", "2024=01-30", "2024=01-31"], PRICES), &["“2024=01-30”", "row 3"]);
    assert_refused(&table(["20240131", "20241330", "20240129"], PRICES), &["“20241330”", "row 3"]);
    for dates in ["31/01 30/01 29/01 26/01 25/01", "31.012024 30.012024 29.012024 26.012024 25.012024"] {
        assert_refused(
            &format!("When\tP\n{}\t10.5", dates.replace(' ', "\t11.5\n")),
            &["dates cannot be read", "row 2"],
        );
    }
    assert_reads("Time\tP\n0.25\t10\n0.5\t12\n0.75\t11", "P price* 10 12 11");
}

#[test]
fn local_midnights_written_in_utc_keep_their_day() {
    let first_and_last = |days: [u8; 7], time: &str| {
        let dataset = import(&days.map(|day| format!("2024-01-{day:02} {time},1{}\n", day % 4)).concat());
        let timeline = &dataset.timelines[0];
        (timeline.date(0).unwrap(), timeline.date(6).unwrap(), doubts(&dataset).join(""))
    };
    let from_sunday = first_and_last([7, 8, 9, 10, 11, 14, 15], "23:00:00");
    assert_eq!(from_sunday, ("2024-01-08".into(), "2024-01-16".into(), "shifted_dates".into()));
    let closing_times = first_and_last([8, 9, 10, 11, 12, 15, 16], "21:00:00");
    assert_eq!(closing_times, ("2024-01-08".into(), "2024-01-16".into(), String::new()));
}
