//! Models for other solvers, and writing files whole.

use std::fs;

use routecover::{ErrorKind, Instance, Network, Result, Site, io};

use crate::{assert_refused, json, read};

/// An id that would end a comment and the model, if it were written as it is.
const HOSTILE: &str = "é\nEnd\nENDATA";

fn chain() -> Instance {
    let sites = [(HOSTILE, 0.0, 1.5), ("b", 1.0, 2.0), ("c", 4.0, 1e-7), ("far", 99.0, 4.0)];
    let sites =
        sites.map(|(id, x, cost)| Site::new(id, [x], 2.5).unwrap().with_cost(cost).unwrap());
    let instance = Instance::new(Network::new([[0.0], [5.0]], [[0, 1]]).unwrap(), sites);
    instance.unwrap().require(["far"]).unwrap()
}

fn written(instance: &Instance, name: &str, read_back: &str) -> Result<String> {
    let folder = tempfile::tempdir().unwrap();
    io::write_model(instance, folder.path().join(name))?;
    Ok(fs::read_to_string(folder.path().join(read_back)).unwrap())
}

#[test]
fn lp_and_mps_hold_the_rows_the_required_sites_and_the_ids() {
    let lp = written(&chain(), "m.lp", "m.lp").unwrap();
    let model = "Minimize\n cost: 1.5 x1 + 2 x2 + 1e-7 x3 + 4 x4\nSubject To\n r1: x1 + x2 >= 1\n \
        r2: x3 >= 1\n r3: x4 >= 1\nBinary\n x1 x2 x3 x4\nEnd\n";
    assert!(lp.ends_with(model), "{lp}");
    let mps = written(&chain(), "m.mps", "m.mps").unwrap();
    assert!(mps.contains("    x4        cost      4\n    x4        r3        1\n"), "{mps}");
    for (text, comment) in [(lp, "\\ x1 "), (mps, "* x1 ")] {
        let id = text.lines().find_map(|line| line.strip_prefix(comment)).unwrap();
        assert_eq!(serde_json::from_str::<String>(id).unwrap(), HOSTILE);
        assert!(text.is_ascii());
    }
}

#[test]
fn or_library_reads_back_and_lists_its_ids() {
    let again = read(written(&chain(), "m.txt", "m.txt").unwrap()).unwrap().into_instance();
    assert_eq!(json(&again), json(read("3 4 1.5 2 1e-7 4 2 1 2 1 3 1 4").unwrap().instance()));
    let ids = written(&chain(), "m.txt", "m.txt.ids").unwrap();
    assert!(ids.lines().map(|id| serde_json::from_str::<String>(id).unwrap()).eq(chain().ids()));
}

#[test]
fn an_unreachable_point_is_never_dropped() {
    let gap = chain().exclude(["c"]).unwrap();
    assert_refused(written(&gap, "m.mps", "m.mps"), "no site reaches the point [4.25");
    let matrix = read("2 1\n1\n1 1\n0\n").unwrap().into_instance();
    assert_refused(written(&matrix, "m.lp", "m.lp"), "no site reaches row 2");
    assert_eq!(written(&gap, "m.json", "m.json").unwrap(), json(&gap));
}

#[test]
fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.txt");
    fs::write(&path, "earlier").unwrap();
    let failed = io::write_atomically(&path, |out| {
        out.write_all(&[b'x'; 100_000])?;
        Err(std::io::ErrorKind::StorageFull.into())
    });
    assert_eq!(failed.unwrap_err().kind(), ErrorKind::Output);
    assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_to_an_input_and_its_parts_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for name in ["roads.shp", "roads.dbf", "model.txt.ids"] {
        fs::write(path(name), "").unwrap();
    }
    std::os::unix::fs::symlink(path("roads.shp"), path("soft.json")).unwrap();
    fs::hard_link(path("roads.dbf"), path("hard.csv")).unwrap();
    for name in ["roads.shp", "roads.prj", "soft.json", "hard.csv"] {
        assert_refused(io::check_not_input(path(name), path("roads.shp")), "overwrite the input");
    }
    assert_refused(io::check_not_input(path("model.txt"), path("model.txt.ids")), "overwrite");
    io::check_not_input(path("roads.json"), path("roads.shp")).unwrap();
}
