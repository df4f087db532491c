//! The examples that end each command's `--help`. The tests run them all, in this order.

use clap::Command;

const EXAMPLES: &[(&str, &[&str])] = &[
    (
        "cut",
        &[
            "cut turning material=4140 hardness=35HRC insert=CNMG120408 holder=PCLNR vc=180 f=0.25 ap=2",
            "cut milling material=6061 diameter=12 teeth=3 ap=6 ae=3 fz=0.08 n=8000",
        ],
    ),
    ("new", &["new first", "new slot --example gh536"]),
    ("check", &["check first.toml"]),
    ("plan", &["plan first.toml"]),
    ("run", &["run first.toml", "run first.toml --out results --jobs 2"]),
    ("status", &["status first.toml"]),
    ("cancel", &["cancel first.toml"]),
    ("report", &["report first.toml --save first.docx --save first.xlsx"]),
    (
        "design",
        &[
            "design --levels 3,3,3,3",
            "design --factor vc=100,150,200 --factor f=0.1,0.2,0.3 --randomize > sheet.csv",
        ],
    ),
    ("fit", &["fit first.out/results.csv --factors h,vc,rake --responses Fc,Ff --out fitted"]),
    ("signal", &["signal cut1.lvm --plot cut1.svg", "signal slot.csv --rpm 6000 --teeth 2"]),
    (
        "predict",
        &[
            "predict first.out h=0.05 vc=25 rake=8",
            "predict first.out --table first.out/design.csv",
        ],
    ),
    (
        "export",
        &["export first.out --out first.xlsx", "export first.out --format python --out first.py"],
    ),
    (
        "optimize",
        &[
            "optimize first.out --at-most Fc=120 --confirm first.toml",
            "optimize first.out --minimize Fc --at-least mrr=2000 --fix rake=10",
        ],
    ),
    ("refine", &["refine first.toml --runs 2"]),
    ("calibrate", &["new ti --example calibrate", "calibrate ti.toml --constants coulomb"]),
    ("identify", &["new k --example identify", "identify k.toml"]),
    ("mill", &["new corner --example j01", "mill corner.toml"]),
    ("materials", &["materials", "materials stainless", "materials 4140"]),
    ("template", &["template slurm"]),
    ("schema", &["schema --out campaign.schema.json"]),
    ("completions", &["completions bash > orthocut.bash"]),
    ("solve", &["plan first.toml --out by-hand", "solve by-hand/runs/001-*/deck.toml"]),
    ("task", &["plan study.toml", "task study.out/batches/slurm-1-* 1"]),
];

pub(crate) fn with_examples(program: Command) -> Command {
    EXAMPLES.iter().fold(program, |program, (name, examples)| {
        let help = format!("Example:\n  orthocut {}", examples.join("\n  orthocut "));
        program.mut_subcommand(name, |command| command.after_help(help))
    })
}
