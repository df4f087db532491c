//! Scripts that stand in for each solver. They check how they are started, and leave prepared files
//! in that solver's formats. They test orthocut's side alone.

use std::fs;

use super::cut;
use crate::harness::Sandbox;

/// Stands for what the solver prints.
const PRINTED: &str = "printed";
/// Leaves the prepared files.
const ANSWER: &str = "cp ../../../answer/* . && cat printed";

/// On the tool of [`cut`], in N: Fc and Ff.
pub const FORCES: [f64; 2] = [400.0, 150.0];

/// The time, and the force on the tool in x and y.
type Row = [f64; 3];

pub struct StandIn {
    pub kind: &'static str,
    /// Each with a test of its arguments and its input. The first is the solver proper.
    pub programs: &'static [(&'static str, &'static str)],
    pub log: &'static str,
    good_end: &'static str,
    pub error: &'static str,
    /// s.
    duration: f64,
    /// From the cut's force to that in x and y of the model.
    scale: [f64; 2],
    history: fn(&[Row]) -> Vec<(String, String)>,
}

/// A slab one element thick: a fifth of 0.1 mm, against a width of 2 mm.
const SLAB: [f64; 2] = [-0.01, 0.01];

pub const ALL: [StandIn; 6] = [
    StandIn {
        kind: "abaqus",
        programs: &[(
            "abaqus",
            r#"[ "$*" = "python extract.py job.odb forces.csv" -a -f extract.py ] && exit
               [ "$1 $2 $6" = "job=job input=job.inp interactive" -a -f job.inp ]"#,
        )],
        log: "job.sta",
        good_end: "  THE ANALYSIS HAS COMPLETED SUCCESSFULLY",
        error: "***ERROR: There are a total of 3 excessively distorted elements",
        duration: 1e-3,
        scale: SLAB,
        history: table,
    },
    StandIn {
        kind: "lsdyna",
        programs: &[("lsdyna", r#"[ "$1" = i=job.k -a -f job.k ]"#)],
        log: "messag",
        good_end: " N o r m a l    t e r m i n a t i o n",
        error: "*** Error 40509 (SOL+509)",
        duration: 1e-3,
        scale: SLAB,
        history: |rows| {
            let side = |name: &str, [time, x, y]: Row| {
                format!("  {name}   1 time {time:E}  x {x:E}  y {y:E}  z 0.0E+00 mass 0.0E+00\n")
            };
            let state =
                |row: &Row| side("SURFA", [row[0], -row[1], -row[2]]) + &side("SURFB", *row);
            vec![("rcforc".into(), rows.iter().map(state).collect())]
        },
    },
    StandIn {
        kind: "radioss",
        programs: &[
            ("engine_linux64_gf", r#"[ "$*" = "-i job_0001.rad" -a -f job_0001.rad ]"#),
            ("starter_linux64_gf", r#"[ "$*" = "-i job_0000.rad -np 1" -a -f job_0000.rad ]"#),
            ("th_to_csv_linux64_gf", r#"[ "$*" = jobT01 ]"#),
        ],
        log: "job_0001.out",
        good_end: "     NORMAL TERMINATION",
        error: "RUN KILLED: ENERGY ERROR LIMIT REACHED",
        duration: 1e-3,
        scale: SLAB,
        history: |rows| {
            let impulse = |&[time, x, y]: &Row| format!("{time},7,{},{},0\n", x * time, y * time);
            let header = "\"time\",\"MASS\",\"tool var 3\",\"tool var 4\",\"tool var 5\"\n";
            vec![("jobT01.csv".into(), rows.iter().map(impulse).fold(header.into(), join))]
        },
    },
    StandIn {
        kind: "calculix",
        programs: &[("ccx", r#"[ "$*" = "-i job" -a -f job.inp ]"#)],
        log: PRINTED,
        good_end: " Job finished",
        error: "*ERROR in readinput: cannot open file job.inp",
        duration: 1.5e-5,
        scale: [-1.0, 1.0],
        history: |rows| {
            let reaction = |&[time, x, y]: &Row| {
                let heading = format!(" total force (fx,fy,fz) for set TOOL and time {time:E}");
                format!("\n{heading}\n\n   {:E} {:E} 0.0E+00\n", -x, -y)
            };
            vec![("job.dat".into(), rows.iter().map(reaction).collect())]
        },
    },
    StandIn {
        kind: "deform",
        programs: &[
            ("DEF_ARM_CTL.COM", r#"[ "$*" = "job B" -a -f job.DB ]"#),
            ("DEF_PRE.EXE", r#"grep -qx GENDB.* "$(sed -n 4p)" && touch job.DB; true"#),
        ],
        log: "job.MSG",
        good_end: " NORMAL STOP",
        error: "NEGATIVE JACOBIAN DETECTED AT ELEMENT 12",
        duration: 1e-3,
        // Plane strain, on 1 mm of the 2.
        scale: [-0.5, 0.5],
        history: |rows| {
            let step = |(index, [time, x, y]): (usize, &Row)| {
                let name = if index + 1 == rows.len() { "last".into() } else { index.to_string() };
                let text = format!("TNOW {time:E}\nFORCE 1 9.0 9.0\nFORCE 2 {x:E} {y:E}\n");
                (format!("step-{name}.KEY"), text)
            };
            rows.iter().enumerate().skip(1).map(step).collect()
        },
    },
    StandIn {
        kind: "command",
        programs: &[("cut", r#"[ "$*" = "0.1" ]"#)],
        log: PRINTED,
        good_end: "done",
        error: "ERROR: the mesh is tangled",
        duration: 1e-3,
        scale: [1.0, 1.0],
        history: table,
    },
];

fn join(text: String, more: String) -> String {
    text + &more
}

fn table(rows: &[Row]) -> Vec<(String, String)> {
    let lines = rows.iter().map(|[time, x, y]| format!("{time},{x},{y},0\n"));
    vec![("forces.csv".into(), lines.fold("time,Fx,Fy,Fz\n".into(), join))]
}

impl StandIn {
    /// A sandbox in which [`cut`], with `more` after it, runs well.
    pub fn sandbox(&self, more: &str) -> Sandbox {
        let command = match self.kind {
            "command" => {
                "command = [\"{{ campaign_dir }}/bin/cut\", \"{{ h }}\"]\nduration = 0.001\n"
            }
            _ => "",
        };
        let sandbox = Sandbox::with_campaign(&format!("{}{command}{more}", cut(self.kind)));
        for (name, test) in self.programs {
            sandbox.program(&format!("bin/{name}"), test);
        }
        self.solve_by(&sandbox, ANSWER);
        self.prepare(&sandbox, "", |_| {});
        sandbox
    }

    /// Replaces what the solver proper does.
    pub fn solve_by(&self, sandbox: &Sandbox, script: &str) {
        let (name, test) = self.programs[0];
        // A command's own script is part of its runs' identity, so that one stays the same.
        sandbox.program(&format!("bin/{name}"), &format!("{test} || exit 9\n. ../../../solve.sh"));
        sandbox.write("solve.sh", script);
    }

    /// The files of a run whose log has a `last_line` after its good end, and whose history is spoilt.
    pub fn prepare(&self, sandbox: &Sandbox, last_line: &str, spoil: fn(&mut Vec<Row>)) {
        let [x, y] = [0, 1].map(|axis| FORCES[axis] * self.scale[axis]);
        let mut rows =
            (0..=20).map(|step| [self.duration * f64::from(step) / 20.0, x, y]).collect();
        spoil(&mut rows);
        let _ = fs::remove_dir_all(sandbox.path("answer"));
        sandbox.write(&format!("answer/{PRINTED}"), "");
        sandbox
            .write(&format!("answer/{}", self.log), &format!("{}\n{last_line}\n", self.good_end));
        for (name, text) in (self.history)(&rows) {
            sandbox.write(&format!("answer/{name}"), &text);
        }
    }

    /// Puts those files into a folder, as somebody does who has run the solver by hand.
    pub fn deliver(&self, sandbox: &Sandbox, folder: &str) {
        sandbox.copy_in(&sandbox.path("answer"), folder);
        let [printed, log] = [PRINTED, "solver.log"].map(|name| sandbox.path(folder).join(name));
        fs::rename(printed, log).unwrap();
    }
}
