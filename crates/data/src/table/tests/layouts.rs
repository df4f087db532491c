//! Headers, titles and footnotes around one set of runs.

use super::*;

const SPEEDS: [f64; 6] = [60.0, 60.0, 120.0, 120.0, 180.0, 180.0];
const FEEDS: [f64; 6] = [0.1, 0.2, 0.1, 0.2, 0.1, 0.2];
const FORCES: [[f64; 6]; 3] = [
    [240.0, 410.0, 220.0, 385.0, 205.0, 360.0],
    [236.0, 415.0, 224.0, 380.0, 209.0, 366.0],
    [243.0, 404.0, 217.0, 391.0, 200.0, 357.0],
];

/// The line with `$` is written for each run. `$v`, `$f` and `$1` to `$3` are in m/min, mm and N, and `$V`, `$U`
/// and `$K` in m/s, µm and kN. `$m` is the mean force, `$r` a roughness and `$n` the run's number.
fn filled(form: &str) -> String {
    let run = |line: &str, run: usize| {
        let [first, second, third] = FORCES.map(|forces| forces[run]);
        let values = [
            ("$v", SPEEDS[run]),
            ("$V", SPEEDS[run] / 60.0),
            ("$f", FEEDS[run]),
            ("$U", 1000.0 * FEEDS[run]),
            ("$1", first),
            ("$2", second),
            ("$3", third),
            ("$K", first / 1000.0),
            ("$m", ((first + second + third) / 0.3).round() / 10.0),
            ("$r", (run * 7 % 6 + 8) as f64 / 10.0),
            ("$n", (run + 1) as f64),
        ];
        values
            .iter()
            .fold(format!("{line}\n"), |line, (mark, value)| line.replace(mark, &value.to_string()))
    };
    let written = |line: &str| {
        (0..if line.contains('$') { 6 } else { 1 })
            .map(|index| run(line, index))
            .collect::<String>()
    };
    form.lines().map(written).collect()
}

const SINGLE: &[&str] = &[
    ",Parameters,,Forces (kN),\nNo.,vc,f,Ff,Fc\n$n,$v,$f,0.1,$K",
    "No.,Parameters,,Forces [kN],,Ra\n,vc,f,Fc,Ff,\n$n,$v,$f,$K,0.1,$r",
    ",,,Kräfte in kN\nvc,f,Fc,Ff\n$v,$f,$K,0.1",
    "试验号,切削参数,,切削力/kN,\n,vc,f,Fc,Ff\n$n,$v,$f,$K,0.1",
    "Speed (m/s),Feed (µm/rev),Main force (kN)\nvc,f,Fc\n$V,$U,$K",
    "vc,f,Fc\nspeed [m/s],feed [µm],force [kN]\n$V,$U,$K",
    "vc;f;Fc\nGeschwindigkeit;Vorschub;Kraft\nm/s;µm;kN\n$V;$U;$1e-3",
    "vc,f,Fc\nm/s,µm,kN\nset,set,measured\n$V,$U,$K",
    "m/s,µm,kN\nvc,f,Fc\n$V,$U,$K",
    "vc,f,Fc\n,,kN\n$v,$f,$K",
    "vc,f,Fc\nin m/s,in µm,in kN\n$V,$U,$K",
    "Turning, all forces in kN\nvc,f,Fc\n$v,$f,$K",
    "Table 3. Cutting forces of 42CrMo4 (kN)\n\nvc,f,Fc\n$v,$f,$K",
    "Alle Kräfte in kN\nvc\tf\tFc\n$v\t$f\t$K",
    "表1 切削力试验结果（单位：千牛）\nvc,f,Fc\n$v,$f,$K",
    "Force unit,kN\nvc,f,Fc\n$v,$f,$K",
    "Units:,m/s,mm,kN\n\nvc,f,Fc\n$V,$f,$K",
    "# speed in m/s, feeds in µm, Fc in kN, Ff in N\nvc,f,Fc,Ff\n$V,$U,$K,1",
    "vc,f,Fc\n$v,$f,$K\n\n* Forces are given in kN.",
    "vc,f,Fc\n$V,$f,$K\nNote: vc in m/s, forces in kN",
    "Dynamometer up to 10 kN; edge radius 30 µm; measured by Dan in May\nvc,f,Fc\n$v,$f,$1",
    "Preload (kN):,5\nvc,f,Fc\n$v,$f,$1",
    "Effect of f on roughness (µm)\nvc,f,Fc,Ra\n$v,$f,$1,$r",
    "# force in N, depth in mm, speed in m/min\nvc,f,Fc\n$v,$f,$1\nRa in µm",
    "f in µm, Fc in kN, vc in m/s\nvc,f,Fc\n$V,$U,$K",
    "Speed in m/s\nn,vc,f,Fc\n$n,$V,$f,$1",
    "FORCES IN KN\nvc,f,Fc\n$v,$f,$K",
    "vc,f,Fc*\n$v,$f,$K\n* in kN",
    "vc,f,f unit,Fc,unit\n$v,$U,µm,$K,kN",
    "vc,f,Fc,,\n$v,$f,$K,,forces in kN",
    ",Factor 1,Factor 2,Response 1\nStd,A:vc,B:f,Fc\n,m/s,mm,kN\n$n,$V,$f,$K",
    "Velocità di taglio vc [m/s],Avanzamento f [mm],Forza di taglio Fc [N]\n$V,$f,$1",
    "| **vc** | **f** | **Fc** |\n|--|--|--|\n| $v | $f | $1 |",
    "\"vc\" \"f\" \"Fc\"\n\"$n\" $v $f $1",
    "// columns: vc f Fc\n$v $f $1",
    "Speed 100 m/min or 100-200 m/min, feed 0.1 mm, overhang 10 mm, force up to 1000 N, step = 50 [µm]\n\nvc,f,Fc\n$v,$f,$1",
    "Workpiece length (m), from data/2020/m\n\nvc,f,Fc\n$v,$f,$1",
    "All lengths in µm\nvc,f,Fc\n$v,$U,$1",
    "All forces in kN\nvc,f,Fc (N)\n$v,$f,$1",
    ",Roughness (µm),,,\nvc,Ra,Rz,f,Fc\n$v,$r,$r,$f,$1",
    "试验号,切削速度vc/(m·s-1),进给量f/(mm·r-1),主切削力Fc/kN\n$n,$V,$f,$K",
    "切削速度（m/min）,进给量（mm/r）,切削力（N）\n$v,$f,$1",
    "Скорость резания V, м/с;Подача S, мм/об;Сила Fc, кН\n$V;$f;$1e-3",
    "vc,Feed per rev,Fc,F\n$v,$f,$1,$2",
    "vc,Feed,Fc,F\n$v,$f,$1,$2",
    "vc,F,Fc\n$v,$f,$1",
    "Some words\n\n| vc | f | Fc (kN) |\n|:--|--:|---|\n| $v | $f | $K |",
    "+----+---+----+\n| vc | f | Fc |\n+====+===+====+\n| $v | $f | $1 |\n+----+---+----+",
    "# all forces in kN\n# vc f Fc\n$v $f $K",
    "# vc f Fc\n# m/s µm kN\n$V $U $K",
    "% vc f Fc\n$v,$f,$1",
    "# vc,f,Fc\n$v,$f,$1",
    "vc (m/s) f (mm) Fc (kN)\n$V $f $K",
    "Cutting speed   Feed (mm/rev)   Cutting force\n-----  ----  -----\n$v $f $1",
    "vc,f,Fc\n$v,$f,$1 ± 3.5",
    "vc f Fc\n$v $f $1 ± 3.5",
    "vc,f,Fc\n$v,$f,$K+/-0.002 kN",
    "vc,f,Fc\n$v,$f,$1 (3.5)",
    "vc,f,Fc ± SD (kN)\n$v,$f,$K ± 2%",
    "Run,vc,f,Fc\nDry,,,\n$n,$v,$f,$1",
    "vc,f,Fc (kN),\n,,mean,SD\n$v,$f,$K,0.01",
    "vc,f,Fc,\n$v,$f,$1,$r",
    "vc,f,Fc1,Fc2,Fc\n$v,$f,$2,$3,$1",
];

const REPLICATED: &[&str] = &[
    "vc,f,Fc_1,Fc_2,Fc_3\n$v,$f,$1,$2,$3",
    "vc,f,Fc (N) rep 1,Fc (N) rep 2,Fc (N) rep 3,Fc mean\n$v,$f,$1,$2,$3,$m",
    "vc,f,Fc(1),Fc(2),Fc(3)\n$v,$f,$1,$2,$3",
    "vc,f,Fc R1,Fc R2,Fc R3\n$v,$f,$1,$2,$3",
    ",,Fc (N),,\nvc,f,first,second,third\n$v,$f,$1,$2,$3",
    "vc,f,Fc_a,Fc_b,Fc_c\n$v,$f,$1,$2,$3",
    "vc,f,Trial 1 Fc,Trial 2 Fc,Trial 3 Fc\n$v,$f,$1,$2,$3",
    "vc,f,Cutting force 1 (kN),Cutting force 2 (N),Cutting force 3 (N)\n$v,$f,$K,$2,$3",
    "vc,f,Fc,Fc,Fc\n$v,$f,$1,$2,$3",
    "vc,f,Fc,Fc.1,Fc.2\n$v,$f,$1,$2,$3",
    "vc,f,Fc (kN),,,,Ra\n$v,$f,$K,$2e-3,$3e-3,$me-3,$r",
    "vc,f,Fc (kN),,\n,,1,2,3\n$v,$f,$K,$2e-3,$3e-3",
    ",,Fc,,,,Ff,\nvc,f,1,2,3,Mean,1,2\n$v,$f,$1,$2,$3,$m,$r,$r",
    "vc,f,Cutting force (N),,\n,,Run 1,Run 2,Run 3\n$v,$f,$1,$2,$3",
    "切削速度,每转进给量,主切削力Fc/N,,,\n,,第一次,第二次,第三次,平均值\n$v,$f,$1,$2,$3,$m",
    ",,Trial 1,,Trial 2,,Trial 3,\nvc,f,Fc,Ra,Fc,Ra,Fc,Ra\n$v,$f,$1,$r,$2,$r,$3,$r",
    "vc,f,Fc,Fc,Fc\n,,I,II,III\n$v,$f,$1,$2,$3",
];

pub(super) fn all_forms() -> impl Iterator<Item = String> {
    SINGLE.iter().chain(REPLICATED).map(|form| filled(form))
}

/// The speeds, the feeds and each column of forces.
fn columns(form: &str, options: &TableOptions) -> Result<Vec<Vec<f64>>, String> {
    let names = ["vc", "f", "Fc"];
    let columns = || {
        let table = read(filled(form).as_bytes(), options)?;
        let settings = [("vc", "m/min"), ("f", "mm")]
            .map(|(name, unit)| table.column(name, &names)?.numbers(unit));
        let forces = table.replicates("Fc", &names)?;
        settings
            .into_iter()
            .chain(forces.iter().map(|column| column.numbers("N")))
            .collect::<Result<_>>()
    };
    columns().map_err(|error| error.to_string())
}

fn expected(replicates: usize) -> Result<Vec<Vec<f64>>, String> {
    Ok([SPEEDS, FEEDS].iter().chain(&FORCES[..replicates]).map(|column| column.to_vec()).collect())
}

#[test]
fn every_layout_gives_the_same_runs() {
    let mut wrong = Vec::new();
    for (forms, replicates) in [(SINGLE, 1), (REPLICATED, 3)] {
        let found = forms.iter().map(|form| (form, columns(form, &TableOptions::default())));
        wrong.extend(
            found
                .filter(|found| found.1 != expected(replicates))
                .map(|(form, found)| format!("{form}\n{found:?}")),
        );
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn what_is_in_doubt_is_refused_and_can_be_said_by_hand() {
    let hand = |header: Option<usize>, lines: &str, columns: &str| TableOptions {
        header,
        lines: lines.parse().ok(),
        columns: columns.parse().unwrap_or_default(),
    };
    let new = |columns: &str| hand(None, "", columns);
    for (form, message, options) in [
        ("Preload in kN\nvc,f,Fc\n$v,$f,$1", "line 1: this line mentions kN", new("Fc (N)=Fc")),
        ("All in µm\nvc,f,Fc\n$v,$U,$1", "line 1: this line mentions µm", new("f (µm)=f")),
        ("Forces in N and kN\nvc,f,Fc\n$v,$f,$K", "mentions kN", new("Fc/kN=C")),
        ("Forces (×1000 N)\nvc,f,Fc\n$v,$f,$K", "a multiple of N", new("Fc/kN=3")),
        ("Forces in 1000 N\nvc,f,Fc\n$v,$f,$K", "a multiple of N", new("Fc/kN=3")),
        ("Ff in kN\nvc,f,Fc,Ff\n$v,$f,$1,1", "mentions kN", new("Fc (N)=Fc")),
        ("Forces in V\nvc,f,Fc\n$v,$f,$1", "line 1: `Fc` is given as `V`", new("Fc (N)=Fc")),
        (
            ",,Forces (N/mm),\nvc,f,Ff,Fc\n$v,$f,1,$1",
            "`N/mm`, which cannot be converted",
            new("Fc (N)=Fc"),
        ),
        ("vc,f,Fc1,Fc2\n$v,$f,$1,$v", "differ too much to be replicates", new("Fc=Fc1")),
        (
            ",,Dry,,Wet,\nvc,f,Fc,Ra,Fc,Ra\n$v,$f,$1,$r,$2,$r",
            "`Dry Fc` and `Wet Fc` could both be",
            new("Fc=Dry Fc"),
        ),
        ("vc,x,Fc,F\n$v,$f,$1,$2", "there is no column `f`", new("f=x")),
        ("Speed, m/s;f;vc;Fc\n$V;$f;a;$1", "which is not a number", new("vc=Speed, m/s")),
        ("$v,$f,$1", "add a first row", new("vc=1,f=2,Fc=3")),
        ("1,2,3\nvc,f,Fc\n$v,$f,$1", "no column", hand(Some(2), "", "")),
        ("vc,f,Fc\n$v,$f,$2\nvc,f,Fc (kN)\n$v,$f,$K", "line 8", hand(None, "9:14", "")),
        (
            "vc,f,Fc\nDry\n$v,$f,$2\nWet\n$v,$f,$1",
            "`Dry` or `Wet` divide the runs",
            hand(None, "10-15", ""),
        ),
    ] {
        let refusal = columns(form, &TableOptions::default()).expect_err(form);
        assert!(refusal.contains(message), "{refusal}");
        assert_eq!(columns(form, &options), expected(1), "{form}");
    }
    let refusal =
        columns("vc,f,Fc\n$v,$f,$1\n# from here forces in kN\n$v,$f,$K", &new("")).unwrap_err();
    assert!(refusal.contains("line 8: this line mentions kN"), "{refusal}");
    assert_eq!(columns("vc,f,a,b,c\n$v,$f,$1,$2,$3", &new("Fc=a,Fc=b,Fc=c")), expected(3));
    let table = read(
        filled("vc,f,Fc\nDry,,\n$v,$f,$2\nWet,,\n$v,$f,$1").as_bytes(),
        &new("coolant=section"),
    )
    .unwrap();
    assert_eq!(
        table.column("coolant", &[]).unwrap().labels().unwrap(),
        [["Dry"; 6], ["Wet"; 6]].concat()
    );
}

#[test]
fn a_simulation_beside_its_experiment_is_no_replicate() {
    let form = "vc,f,Fc (N),\n,,Exp,FEM\n$v,$f,$1,$2";
    assert_eq!(columns(form, &TableOptions::default()), expected(0));
    assert_eq!(
        columns(
            form,
            &TableOptions { columns: "Fc=Fc Exp".parse().unwrap(), ..TableOptions::default() }
        ),
        expected(1)
    );
}
