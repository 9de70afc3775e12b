//! Tables that are handed over in memory.

use routecover::io::{self, Data, Table};
use routecover::{Instance, SetCover};
use serde_json::Value;

use crate::saved::{assert_proved, usual};
use crate::{assert_refused, ids};

fn binary(kind: u32, count: Option<u32>, numbers: &[f64]) -> Option<Vec<u8>> {
    let words = [kind].into_iter().chain(count).flat_map(u32::to_le_bytes);
    Some([1].into_iter().chain(words).chain(numbers.iter().flat_map(|x| x.to_le_bytes())).collect())
}

fn route() -> Data {
    Table::from_wkb("routes", [binary(2, Some(2), &[10.0, 50.0, 10.3, 50.0])])
        .with_crs("EPSG:4326")
        .into()
}

fn fields() -> Table {
    let points = [10.04, 10.15, 10.26].map(|x| binary(1, None, &[x, 50.01]));
    Table::from_wkb("fields", [None].into_iter().chain(points)).with_crs("EPSG:4326")
}

#[test]
fn a_site_is_traced_to_its_row() {
    let fields = fields().with_ids(["none", "a", "b", "c"].map(String::from)).unwrap();
    let fields =
        fields.with_column("cost", [Value::Null, 1.into(), 2.5.into(), "4".into()]).unwrap();
    let loaded = io::read_data(route(), [fields.into()], &usual()).unwrap();
    assert_eq!((ids(&loaded), loaded.origin("c")), (vec!["a", "b", "c"], Some([0, 3])));
    assert_proved(&loaded, 7.5);
}

#[test]
fn what_does_not_fit_is_refused() {
    assert_refused(fields().with_column("cost", vec![Value::Null; 3]), "one value for each of 4");
    assert_refused(fields().with_ids(vec![String::new(); 5]), "one value for each of 4");
    let whole = binary(1, None, &[10.1, 50.0]).unwrap();
    for bytes in
        [&whole[..12], &[&whole[..], &[0]].concat(), &binary(2, Some(u32::MAX), &[]).unwrap(), &[]]
    {
        let sites = Table::from_wkb("fields", [Some(bytes)]).with_crs("EPSG:4326");
        assert_refused(io::read_data(route(), [sites.into()], &usual()), "fields, feature 1");
    }
    let matrix = Instance::from(SetCover::new([[0]], [1.0]).unwrap());
    assert_refused(
        io::read_data(matrix.into(), [fields().into()], &Default::default()),
        "--sites does not apply",
    );
}
