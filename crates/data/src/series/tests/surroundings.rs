//! Settings, small tables and units around the samples.

use super::super::Series;
use super::made_up::{Case, assert_read};
use super::read;

pub(super) const SETTINGS_AND_TIMES_BESIDE_THE_SAMPLES: &[Case] = &[
    (
        "Record Length,40,,{s},{a},{side}\nSample Interval,2e-3,,{s},{a},{side}\n,,,{s},{a},{side}\nSource,CH1,,{s},{a},{side}\n\
      Vertical Units,V,,{s},{a},{side}\nVertical Scale,0.5,,{s},{a},{side}\n,,,{s},{a},\n",
        "CH1/V",
        "",
    ),
    (
        "\"Record Length\",40,\"Points\",{s},{a}{side}\n\"Sample Interval\",2e-3,s,{s},{a}{side}\n\"Note\",,,{s},{a}{side}\n,,,{s},{a}\n",
        "column5/",
        "",
    ),
    (
        "Source,CH1,,{s},{a},,Source,CH2,,{s},{b}{side}\nVertical Units,V,,{s},{a},,Vertical Units,A,,{s},{b}{side}\n,,,{s},{a},,,,,{s},{b}\n",
        "CH1/V CH2/A",
        "column 4 is taken as the time",
    ),
    (
        "Fx (N),Fy (N),,Operator,Li\n{a},{b},,Sample rate,500 Hz{side}\n{a},{b},,Tool,CNMG{side}\n{a},{b},,,\n",
        "Fx/N Fy/N",
        "",
    ),
    (
        "Name;scope;\nFile;a.csv;\n\nName;Fx;Name;Fy\nData-Type;REAL32;Data-Type;REAL32\nSampleTime[ms];2;SampleTime[ms];2\n\
      Offset;0;Offset;0\nScaleFactor;1;ScaleFactor;1\nUnit;N;Unit;kN\n\n{ms};{a};{ms};{b}\nEOF\n",
        "Fx/N Fy/kN",
        "in ms, which fits",
    ),
    ("Time (s),Fx (N),Time (s),Fy (N)\n{s},{a},{s},{b}\n", "Fx/N Fy/N", ""),
    ("X_Fx,Fx,X_Fy,Fy\n{s},{a},{s},{b}\n", "Fx/ Fy/", "`X_Fx` is taken as the time"),
    (
        "Rate: 500 Hz,{s},{a}{side}\nUnit: kN,{s},{a}{side}\n,{s},{a}\n",
        "column3/kN",
        "as line 2 says",
    ),
    ("TIME,CH1,,TIME,CH2\n{s},{a},,{s},{b}\n", "CH1/ CH2/", ""),
    ("t1 [ms]\tFx\tt2 [ms]\tFy\n{ms}\t{a}\t{ms}\t{b}\n", "Fx/ Fy/", ""),
    ("Time - Fx\tFx\tTime - Fy\tFy\n{s}\t{a}\t{s}\t{b}\n", "Fx/ Fy/", "is taken as the time"),
    ("Fx,,Fy,\nTime (s),Force (N),Time (s),Force (N)\n{s},{a},{s},{b}\n", "Fx/N Fy/N", ""),
    ("X,Fx,X,Fy\ns,N,s,N\n{s},{a},{s},{b}\n", "Fx/N Fy/N", ""),
];

pub(super) const SMALL_TABLES_AND_UNITS_IN_TEXT: &[Case] = &[
    (
        "Sample rate: 500\n\nEvents\nType\tEvent\tTime\n1\tstarted\t0.0\n2\tstopped\t1.2\n\nData1\nTime (s)\tFx (N)\tFy (N)\n{s}\t{a}\t{b}\n",
        "Fx/N Fy/N",
        "table 1, from line 5",
    ),
    (
        "Time,Fx,Fy\n{s},{a},{b}\n\nMarker,Begin,End\n1,0.01,0.02\n2,0.03,0.04\n",
        "Fx/ Fy/",
        "table 2, from line 44",
    ),
    (
        "No,Name,Unit,Range\n1,Fx,kN,5\n2,Fy,N,500\n\nTime,Fx,Fy\n{s},{a},{b}\n",
        "Fx/kN Fy/N",
        "`Fx` is taken to be in kN, as line 2",
    ),
    ("Forces in kN, time in ms\ntime,Fx,Fy\n{ms},{a},{b}\n", "Fx/kN Fy/kN", "as line 1 says"),
    ("time Fx Fy\n40 3\n{s} {a} {b}\n", "Fx/ Fy/", "line 2 is taken as the size"),
    ("Fx in N, Fy in kN\ntime,Fx,Fy\n{s},{a},{b}\n", "Fx/N Fy/kN", "as line 1 says"),
    ("单位：kN\n时间,Px,Py\n{s},{a},{b}\n", "Px/kN Py/kN", "as line 1 says"),
    ("Unit,mV\ntime,CH1,CH2\n{s},{a},{b}\n", "CH1/mV CH2/mV", "as line 1 says"),
    (",Force (kN),\nTime,Feed,Normal\n{s},{a},{b}\n", "Feed/kN Normal/kN", ""),
    (
        "time,Fx,Fy\n{ms},{a},{b}\nAll forces are in kN, and the time is in ms.\n",
        "Fx/kN Fy/kN",
        "as line 42 says",
    ),
    ("Load cell 5 kN\ntime,Fx (N),Fy (N)\n{s},{a},{b}\n", "Fx/N Fy/N", ""),
    ("time,Fx,Fy\n{s},{a},{b}\nStopped after 80 ms\n", "Fx/ Fy/", "below the last row"),
    ("Gain,200\ntime,Fx,Fy\n{s},{a},{b}\n", "Fx/ Fy/", "line 1 states a gain"),
];

#[test]
fn settings_and_further_times_beside_the_samples_are_no_channels() {
    assert_read(SETTINGS_AND_TIMES_BESIDE_THE_SAMPLES);
}

#[test]
fn small_tables_are_passed_over_and_units_in_text_are_used() {
    assert_read(SMALL_TABLES_AND_UNITS_IN_TEXT);
}

#[test]
fn long_files_of_each_layout_keep_every_row() {
    const ROWS: usize = 20_000;
    // A header, and a row in which `#` counts from 0 and `F` is the force.
    for (header, row) in [
        ("X,CH1,Increment\nSequence,V,0.5 s\n", "#,F,"),
        ("dt = 0.5 s\nIndex Fx\n", "# F"),
        ("dt = 0.5 s\nFx\n", "F"),
        ("Name;Fx;Name;Fy\ndt;0.5;dt;0.5\n", "#;F;#;1.5"),
    ] {
        let force = |at: usize| (at * 7 % 11) as f64 + 0.5;
        let line = |at: usize| {
            row.replace('#', &at.to_string()).replace('F', &force(at).to_string()) + "\n"
        };
        let text = header.to_string() + &(0..ROWS).map(line).collect::<String>();
        let Series { times, channels, .. } = read(&text).unwrap();
        let is_right =
            |at: usize| times[at] == 0.5 * at as f64 && channels[0].values[at] == force(at);
        assert!(times.len() == ROWS && (0..ROWS).all(is_right), "{header}");
        if row.contains(";#;") {
            let message = read(&text.replace(";15000;", ";15009;")).unwrap_err();
            assert!(message.contains("line 15003: the channels have different times"), "{message}");
        }
    }
}
