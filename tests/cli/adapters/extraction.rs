//! The script that reads Abaqus's output database, against a stand-in for its Python module.

use super::assert_near;
use super::stand_in::ALL;
use crate::harness::has_python_module;

/// Two steps, in which node 7 is driven with (4, −1.5, 0) N and node 9 with twice that.
/// Of the 500 elements in the tool's way, 400 are deleted.
const ODB_ACCESS: &str = r#"
from types import SimpleNamespace as Object

def region(scale):
    def output(force):
        return Object(data=[(index * 2.5e-5, scale * force) for index in range(21)])
    return Object(historyOutputs={"RF1_ANTIALIASING": output(4.0), "RF2": output(-1.5), "ALLKE": output(9)})

def openOdb(path, readOnly):
    assert path == "job.odb" and readOnly
    regions = {"Assembly": Object(historyOutputs={}), "Node PART-1-1.7": region(1), "Node PART-1-1.9": region(2)}
    frame = Object(fieldOutputs={"STATUS": Object(values=[Object(data=0.0)] * 400 + [Object(data=1.0)] * 900)})
    steps = {start: Object(totalTime=start, historyRegions=regions, frames=[frame]) for start in (0, 5e-4)}
    return Object(steps=steps, close=lambda: None)
"#;

#[test]
fn the_script_joins_the_steps_and_asks_which_node_is_the_tool() {
    if !has_python_module("sys") {
        return;
    }
    let sandbox = ALL[0].sandbox("");
    sandbox.write("modules/odbAccess.py", ODB_ACCESS);
    sandbox.program(
        "bin/abaqus",
        r#"[ "$1" = python ] && shift && PYTHONPATH=../../../modules exec python3 "$@"
        cp ../../../answer/job.sta ."#,
    );
    sandbox.fails("run c.toml", "as `source` in [solver]: Node PART-1-1.7, Node PART-1-1.9");
    sandbox.write("c.toml", &(sandbox.read("c.toml") + "source = 9"));
    assert!(super::symptoms::doubts(&sandbox.json("run c.toml")).contains("lost its chip: 80 %"));
    assert_near(sandbox.result("Fc"), 800.0, 1e-9);
    assert_near(sandbox.result("Ff"), 300.0, 1e-9);
}
