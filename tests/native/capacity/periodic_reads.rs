//! Meter reads that cover more than a day, such as monthly ones.

use super::support::*;

#[test]
fn monthly_reads_give_an_mdq_by_the_seasonality_factor() {
    for text in [
        "Month,GJ\nJul 2011,3100\nAug-11,2480\n",
        "Date,GJ\n31/7/2011,3100\n31/8/2011,2480\n",
        "Read date,GJ\n14/7/2011,0\n14/8/2011,3100\n14/9/2011,2480\n",
        "month,gj\n2011-07-01,3100\n2011-08-01,2480\n",
        "from,to,mj\n1/7/2011,31/7/2011,3100000\n1/8/2011,31/8/2011,2480000\n",
    ] {
        let analysis = of(ALLGAS, &read(text, 8));
        assert_eq!(
            (
                analysis.next_year.unwrap().without_interval_metering,
                analysis.peak_day,
                analysis.recommendation
            ),
            (Some(gj("130")), None, None),
            "{text}"
        );
    }
    // 3,100 over 20 days of operation, × 1.3
    assert_eq!(
        of(ALLGAS, &read("month,gj,operating days\n2011-07,3100,20\n", 8))
            .next_year
            .unwrap()
            .without_interval_metering,
        Some(gj("201.5"))
    );
}

#[test]
fn a_month_of_gas_is_never_taken_for_a_day() {
    let capacity =
        |text, flags| run(&format!("capacity - --network allgas --zone 1 --mdq 100 --mhq 10 {flags}"), text);
    let monthly = "Date,GJ\n15/7/2011,3100\n16/8/2011,3100\n14/9/2011,3000\n";
    assert_eq!(capacity(monthly, "").status, 1);
    capacity(monthly, "").asks("--column Date=current_read_date");
    assert_says(&capacity(monthly, "--column Date=gas_day").out, "3,100 GJ on 15 July 2011");
    assert_says(&capacity(monthly, "--column Date=month").out, "1 July 2011 to 30 September 2011");
    assert_says(
        &capacity(monthly, "--column Date=current_read_date").out,
        "The read of 15 July 2011 has no previous",
    );

    let mangled = read("month,gj,operating days\n1/7/2011,3100,20\n1/8/2011,1,20\n", 8);
    assert_eq!(mangled.reads[0].operating_days, Some(20));
    let unclear = [
        monthly,
        "Dates,GJ\n15/7/2011,1\n16/8/2011,1\n14/9/2011,1\n",
        "Month,GJ/day\nJul 2011,100\n",
        "month,gj,operating days\n1/7/2011,3100,20.5\n1/8/2011,1,20\n",
    ];
    insta::assert_snapshot!(refusals(unclear.map(|file| capacity(file, ""))));
}

#[test]
fn a_read_can_have_its_period_in_one_cell() {
    let series = read("Billing period,GJ\n5/7/2011 - 3/8/2011,3000\n4/8/2011 - 31/8/2011,2800\n", 8);
    assert_eq!(series.reads.iter().map(|read| read.period.days()).collect::<Vec<_>>(), [30, 28]);
}

#[test]
fn a_rate_in_a_column_of_units_must_fit_the_rows_and_an_unused_estimate_is_pointed_out() {
    let capacity = |header: &str, cells: &str| {
        let rows: String = (1..=5).map(|day| format!("2011-07-0{day},90,{cells}\n")).collect();
        run(
            "capacity - --network allgas --zone 1 --mdq 100 --mhq 10",
            format!("Date,Usage (GJ),{header}\n{rows}"),
        )
    };
    assert_says(&capacity("Unit", "GJ/day").out, "90 GJ on 1 July 2011");
    capacity("Unit", "GJ/h").asks("a row is not one hour");
    assert_says(&capacity("Estimated GJ", "150").err, "'Estimated GJ' is not used for a day or an hour");
}
