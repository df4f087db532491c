//! Which rows are runs, and what their cells hold.

use super::*;

const RUNS: [[f64; 3]; 6] = [
    [60.0, 0.1, 240.3],
    [60.0, 0.2, 410.1],
    [120.0, 0.1, 220.8],
    [120.0, 0.2, 385.4],
    [180.0, 0.1, 205.2],
    [180.0, 0.2, 360.7],
];

/// The rows that count as runs, of those six with `label` before each, and the rows `below`.
fn count(label: &str, below: &str) -> usize {
    let run = |(run, [vc, f, force]): (usize, [f64; 3])| {
        format!("{}{vc},{f},{force}\n", label.replace('#', &(run + 1).to_string()))
    };
    let runs: String = RUNS.into_iter().enumerate().map(run).collect();
    let header = if label.is_empty() { "vc,f,Fc" } else { "id,vc,f,Fc" };
    let table =
        read(format!("{header}\n{runs}{below}").as_bytes(), &TableOptions::default()).expect(below);
    assert_eq!(
        table.notes().is_empty(),
        table.row_count() == 6 + below.trim().lines().count(),
        "{below}"
    );
    table.row_count()
}

/// The statistics are those of Python's `statistics` module.
#[test]
fn a_statistic_is_known_by_its_numbers() {
    for (label, below) in [
        ("#,", "Ecart-type,53.67,0.0548,91.48"),
        ("#,", "Медиана,120,0.15,300.5\nРазмах,120,0.1,204.9"),
        ("#,", "最大,180,0.2,410.1"),
        ("#,", ",,,303.75"),
        ("#,", "7,53.666,0.05477,91.48"),
        ("#,", "K1,650.4,666.3,\nK2,606.2,1156.2,\nK3,565.9,,\nR,28.2,163.3,"),
        ("T#,", "Média,120,0.15,303.8"),
        ("", "120,0.15,303.75"),
        ("", "120,0.15,303.8\n49,0.05,83.5"),
        ("", "180,0.2,410.1\n60,0.1,205.2"),
        ("", "53.7,0.055,91.5"),
        ("", "720,0.9,1822.5"),
        ("", "\n180,0.2,410.1\n60,0.1,205.2"),
        ("", ",Promedio,303.75"),
    ] {
        assert_eq!(count(label, below), 6, "{below}");
    }
    let subtotals =
        "f,try,Fc\n0.1,1,10\n0.1,2,12\n0.1,x̄,11\n0.1,s,1.41\n0.2,1,20\n0.2,2,23\n0.2,x̄,21.5\n";
    let table = read(subtotals.as_bytes(), &TableOptions::default()).unwrap();
    assert_eq!(table.column("Fc", &[]).unwrap().numbers("N").unwrap(), [10.0, 12.0, 20.0, 23.0]);
}

#[test]
fn a_centre_point_a_repeat_and_a_check_are_runs() {
    for (label, below) in [
        ("#,", "7,120,0.15,303.75"),
        ("#,", "check,150,0.15,300.2"),
        ("#,", "check,150,0.15,"),
        ("T#,", "T7,120,0.15,301.0"),
        ("", "120,0.15,305.1"),
        ("", "60,0.2,410.1"),
        ("", "180,0.2,"),
        ("", "\n120,0.15,*"),
    ] {
        assert_eq!(count(label, below), 7, "{below}");
    }
    for (text, runs) in [
        ("x,y\n1,10\n3,30\n1,14\n3,34\n2,22\n", 5),
        ("a,b\n4,1\n2,2\n3,4\n1,3\n1,1\n", 5),
        ("x,y\n1,10.1\n2,20.3\n3,30.2\n4,40.6\n\n1,10.1\n2,20.3\n", 6),
        ("x,y\n1,100.01\n3,300.02\n1,100.07\n3,300.11\n2,200.05\n", 5),
        ("x,y\n-1,67\n-1,107\n1,171\n1,210\n0,138\n0,139\n", 6),
        ("a,b\n1,1\n1,2\n2,1\n2,2\n\n1.5,1.5\n2,2\n", 6),
    ] {
        assert_eq!(
            read(text.as_bytes(), &TableOptions::default()).unwrap().row_count(),
            runs,
            "{text}"
        );
    }
}

#[test]
fn marks_of_a_missing_value_are_empty_cells() {
    let table =
        read("x,y\n1,*\n2,NA\n3,5\n4,NaN\n5,—\n6,#N/A\n".as_bytes(), &TableOptions::default())
            .unwrap();
    assert_eq!(
        table.column("y", &[]).unwrap().optional_numbers("").unwrap(),
        [None, None, Some(5.0), None, None, None]
    );
    assert!(
        table
            .column("y", &[])
            .unwrap()
            .numbers("")
            .unwrap_err()
            .to_string()
            .contains("line 2: `y` is empty")
    );
}

#[test]
fn grades_are_words_and_dates_are_not() {
    for (cells, is_text) in [
        ("304L 316L", true),
        ("304H 321H", true),
        ("42CrMo4 6061-T6", true),
        ("17-4PH 15-5PH", true),
        ("304 316L", false),
        ("1-May 2-May", false),
        ("2024-05-01 2024-05-02", false),
        ("10N 20N", false),
        ("NA *", false),
    ] {
        let text = format!("y,alloy\n1,{}\n", cells.replace(' ', "\n2,"));
        let table = read(text.as_bytes(), &TableOptions::default()).unwrap();
        assert_eq!(table.column("alloy", &[]).unwrap().is_text(), is_text, "{cells}");
    }
}

#[test]
fn a_setting_is_carried_down_only_in_equal_groups() {
    assert_eq!(feeds(b"fz,y\n0.1,1\n,2\n0.2,3\n,5\n"), Ok(vec![0.1, 0.1, 0.2, 0.2]));
    assert!(
        feeds(b"fz,y\n0.1,1\n,2\n0.2,3\n0.3,5\n").unwrap_err().contains("line 3: `fz` is empty")
    );
}
