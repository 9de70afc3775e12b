//! What a spreadsheet hides or has not computed.

use routecover::Result;
use routecover::io::Loaded;

use crate::saved::{ROUTE, costs, load, rezipped, sites, usual};
use crate::{assert_refused, assert_says, fixture};

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture("formats").join(name)).unwrap()
}

fn at_one_cost(workbook: Vec<u8>) -> Result<Loaded> {
    load(ROUTE, &[workbook], usual().cost(1.0))
}

/// The `.ods` workbook with its second site hidden and formulas for the first two costs.
fn unfinished_ods() -> Vec<u8> {
    rezipped(bytes("sites.ods"), |mut text| {
        if let Some((at, tag)) = text.match_indices("<table:table-row").nth(2) {
            text.insert_str(at + tag.len(), " table:visibility=\"filter\"");
        }
        text.replace(
            "office:value-type=\"float\" office:value=\"1.5000000000000000\"",
            "table:formula=\"of:=[.D2]/1000\"",
        )
    })
}

#[test]
fn hidden_rows_are_read_and_named() {
    for workbook in [bytes("unfinished.xlsx"), bytes("unfinished.xls"), unfinished_ods()] {
        let loaded = at_one_cost(workbook.clone()).unwrap();
        assert_eq!(costs(&loaded).len(), 3);
        assert_says(loaded.hints(), "1 of the sites (row 3) is hidden");
        let filtered = load(
            ROUTE,
            &[workbook],
            usual().cost(1.0).sites_where("radius != 3200".parse().unwrap()),
        );
        assert_eq!(filtered.unwrap().hints(), [""; 0]);
    }
}

#[test]
fn a_formula_without_its_value_is_refused_where_it_is_used() {
    let stored = |cell: &'static str| {
        rezipped(bytes("unfinished.xlsx"), move |text| {
            text.replace("<v></v>", cell).replace("<v />", cell).replace("<v/>", cell)
        })
    };
    for workbook in
        [bytes("unfinished.xlsx"), stored("<v>0</v>"), bytes("unfinished.xls"), unfinished_ods()]
    {
        assert_refused(sites(workbook), "row 2 (site \"Église\"): the cost is the formula");
    }
    assert_eq!(costs(&sites(stored("<v>2.5</v>")).unwrap()), [2.5; 3]);
    let empty_text =
        rezipped(bytes("unfinished.xlsx"), |text| text.replace("><f>", " t=\"str\"><f>"));
    assert_says(sites(empty_text).unwrap().hints(), "\"cost\" is empty");
}

#[test]
fn rows_repeated_past_the_limit_are_refused() {
    let repeated = rezipped(bytes("sites.ods"), |text| {
        text.replace("<table:table-row", "<table:table-row table:number-rows-repeated=\"1000000\"")
    });
    assert_refused(sites(repeated), "limit");
}
