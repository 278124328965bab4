//! Pricing a file that holds estimates or earlier results.
//!
//! From July to September 2011, 92 days cost 50.9588. With 5 GJ that is 96.52, and with 250 GJ 2,101.41.

use crate::support::*;

const QUARTER: &str = "1/07/2011,30/09/2011";

#[test]
fn an_estimate_is_priced_only_where_there_is_no_actual() {
    for header in ["Actual GJ,Est GJ", "Usage (GJ),Estimated usage (GJ)"] {
        let ran =
            price(format!("From,To,{header}\n{QUARTER},250,99\n{QUARTER},,5\n"), "--rows-are separate-sites");
        assert_eq!(ran.ex_gst(), ["2101.41", "96.52"]);
        assert_eq!(column(&ran.out, "note"), ["", "The gas is from an estimated read."]);
    }
    assert_eq!(price(format!("From,To,Est GJ\n{QUARTER},250\n"), "").ex_gst(), ["2101.41"]);
    let marked = price(
        "Period,GJ\n1 Jul - 30 Sep 2011,250\nJul-Sep 2011,250E\nJul-Sep 2011,250 GJ (est.)\n",
        "--rows-are separate-sites",
    );
    assert_eq!(marked.ex_gst(), ["2101.41"; 3]);
    assert_says(&marked.err, "Estimated reads 2 of those priced");
    price(format!("From,To,GJ\n{QUARTER},250X\n"), "").asks("'250X' is not a number");
}

#[test]
fn pricing_a_priced_file_replaces_its_results() {
    for file in ["from,to,gj\n2011-07-01,2011-09-30,250\n", "From,Days,GJ\n2011-07-01,92,250\n"] {
        let once = price(file, "");
        assert_eq!(once.ex_gst(), ["2101.41"]);
        assert_eq!(price(&once.out, "").out, once.out);
    }
    let edited =
        "from,to,gj,days,ex_gst,gst,inc_gst,note,error,mine\n2011-07-01,2011-07-10,0,92,1,1,1,,,kept\n";
    assert_eq!(
        price(edited, "").out.lines().collect::<Vec<_>>(),
        [
            "from,to,gj,mine,days,ex_gst,gst,inc_gst,note,error",
            "2011-07-01,2011-07-10,0,kept,10,5.54,0.55,6.09,,"
        ]
    );
}
