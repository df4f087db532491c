//! Patching a keyword file that was saved from DEFORM.

use std::fs;

use super::{STEEL, assert_near, cut, flow_stress};
use crate::harness::{Sandbox, shared};

/// With Windows line endings, a name that is not UTF-8, and a title that looks like a record.
pub const SAVED: &str = "* saved by hand\nTITLE \nTMAX study\nUNIT   1\nPDIE   2   0\nTMAX   2.0E-003\nDTMAX   2.0E-005   0.0
MTNAME   4\nStahl ~\nFSTRES   4   1\n  1.0 2.0\n  3.0\nYOUNG   4   0   1.0E+005   7\nEXPAND   4   0   1.2E-005
OBJTYP   1   2   0\nMTLGRP   1   0   4\nRZ   1   1\n   1   0.5   0.25\nOBJTYP   2   1   0
MOVCTL   2   1   0   -1.0   0.0   0.0   1.0E+003   \nFRCFAC   1   2   1   0   9.0E-001\n* end";

/// The numbers of the last record that starts with a keyword and some operands, after those.
pub fn record(deck: &str, keyword: &str, first: &[i32]) -> Vec<f64> {
    let lines: Vec<&str> = deck.lines().collect();
    let wanted: Vec<String> =
        [keyword.into()].into_iter().chain(first.iter().map(i32::to_string)).collect();
    let starts = |line: &&str| line.split_whitespace().take(wanted.len()).eq(&wanted);
    let at = lines.iter().rposition(starts).unwrap_or_else(|| panic!("no {wanted:?}"));
    let words = lines[at..].iter().flat_map(|line| line.split_whitespace()).skip(wanted.len());
    words.map_while(|word| word.parse().ok()).collect()
}

/// Holds the data of `FSTRES` to Johnson-Cook's law. Its stresses are in units of so many MPa.
pub fn assert_flow_table(numbers: &[f64], megapascals: f64, to_celsius: fn(f64) -> f64) {
    let (strains, rest) = numbers[3..].split_at(numbers[0] as usize);
    let (rates, rest) = rest.split_at(numbers[1] as usize);
    let (temperatures, stresses) = rest.split_at(numbers[2] as usize);
    assert_eq!(stresses.len(), strains.len() * rates.len() * temperatures.len());
    let mut compared = 0;
    for (index, stress) in stresses.iter().enumerate() {
        let (strain, row) = (strains[index % strains.len()], index / strains.len());
        let (rate, celsius) =
            (rates[row % rates.len()], to_celsius(temperatures[row / rates.len()]));
        if rate >= 0.5 && (25.1..1450.0).contains(&celsius) {
            assert_near(stress * megapascals, flow_stress(strain, rate, celsius), 1e-6);
            compared += 1;
        }
    }
    assert!(compared > 1000 && stresses.iter().all(|&stress| stress > 0.0));
}

fn patched(campaign: &str, saved: &[u8]) -> Vec<u8> {
    let sandbox = Sandbox::with_campaign(&format!("{campaign}patch = \"saved.KEY\""));
    fs::write(sandbox.path("saved.KEY"), saved).unwrap();
    fs::read(sandbox.path(&sandbox.planned()[0]).join("job.KEY")).unwrap()
}

/// The lines, with their endings, that belong to none of some records.
fn all_but<'a>(file: &'a [u8], keywords: &str) -> Vec<&'a [u8]> {
    let mut is_patched = false;
    let is_kept = |line: &&[u8]| {
        if !line.starts_with(b" ") {
            is_patched = keywords
                .split(' ')
                .any(|keyword| line.starts_with(format!("{keyword}  ").as_bytes()));
        }
        !is_patched
    };
    file.split_inclusive(|&byte| byte == b'\n').filter(is_kept).collect()
}

const CHANGED: &str =
    "FSTRES YOUNG POISON THRCND HEATCP MASDEN FRAE2H FRCMOD FRCFAC MOVCTL ANGMOV TMAX DTMAX";

#[test]
fn the_material_friction_and_motion_change_and_every_other_byte_stays() {
    let saved: Vec<u8> = SAVED
        .replace('\n', "\r\n")
        .bytes()
        .map(|byte| if byte == b'~' { 0xE4 } else { byte })
        .collect();
    let bytes = patched(&cut("deform"), &saved);
    assert_eq!(all_but(&bytes, CHANGED), all_but(&saved, CHANGED));
    let deck = String::from_utf8_lossy(&bytes);
    assert_eq!(deck.matches('\n').count(), deck.matches("\r\n").count());
    assert_flow_table(&record(&deck, "FSTRES", &[4, 2]), 1.0, |celsius| celsius);
    assert_eq!(record(&deck, "YOUNG", &[4, 0]), [210_000.0, 7.0]);
    assert_eq!(record(&deck, "MASDEN", &[4, 0]), [7.85e-9]);
    assert_eq!(record(&deck, "FRCFAC", &[1, 2]), [2.0, 0.0, 0.35]);
    // At twice the speed, the same stroke takes half the time.
    assert_eq!(record(&deck, "MOVCTL", &[2, 1, 0]), [-1.0, 0.0, 0.0, 2000.0]);
    assert_eq!([record(&deck, "TMAX", &[])[0], record(&deck, "DTMAX", &[])[0]], [1e-3, 1e-5]);
}

#[test]
fn a_file_saved_during_a_run_has_as_far_left_to_cut() {
    let saved = SAVED.replace("\nTMAX   2.0", "\nTNOW   1.5E-003   1.5E-003   0   0.0\nTMAX   2.0");
    let deck = String::from_utf8(patched(&cut("deform"), saved.as_bytes())).unwrap();
    // It had 0.5 ms left at 1000 mm/s, and now moves at 2000.
    assert_near(record(&deck, "TMAX", &[])[0] - record(&deck, "TNOW", &[])[0], 2.5e-4, 1e-9);
}

/// As the 2D cutting wizard saves it before V13.0.1. Node 3 is free, and has its speed from a step.
pub const BY_NODES: &str = "GEOTYP   2\nUNIT   1\nSTPINC   10\nPDIE   2   0\nTMAX   2.0E-003\nDTMAX   1.0E-005   0.0
MTNAME   1\nSteel\nOBJTYP   1   2   0\nMOVCTL   1   1   0   0.0   0.0\nBCCDEF   1   2   0\n   1   1   1\n   2   1   1
URZ   1   3   0.0\n   1   -1.0E+003   0.0\n   2   -1.0E+003   0.0\n   3   -1.5E+003   4.0E+002\nMTLGRP   1   0   1
RMTIME   1   1.0E-004\nRMSTRK   1   5.0E-002\nMGUSER   1   1   3   2.0E+001   -1.0E+003   0.0   0\n   1   0.5   0.5
WINTMP   1   1   3   0   0   0   1   0\n   -1.0E+003   0.0\n   0.5   0.5
OBJTYP   2   1   0\nMOVCTL   2   1   0   -90.0   0.0\nFRCFAC   1   2   1   0   9.0E-001\n";

#[test]
fn a_2d_model_that_moves_by_nodal_speeds_gets_the_cutting_speed() {
    let deck = String::from_utf8(patched(&cut("deform"), BY_NODES.as_bytes())).unwrap();
    let speeds = [1.0, -2000.0, 0.0, 2.0, -2000.0, 0.0, 3.0, -3000.0, 800.0];
    assert_eq!(record(&deck, "URZ", &[1, 3])[1..], speeds);
    assert_eq!([record(&deck, "TMAX", &[])[0], record(&deck, "DTMAX", &[])[0]], [1e-3, 5e-6]);

    let Some(folder) = shared("formats/deform") else { return };
    for name in ["made_up_2d_nodal_speed.KEY", "made_up_2d_movctl.KEY"] {
        let deck = patched(&cut("deform"), &fs::read(folder.join(name)).unwrap());
        let deck = String::from_utf8(deck).unwrap();
        assert_near(record(&deck, "URZ", &[1, 1])[2], 2000.0, 1e-9);
        assert_near(record(&deck, "TMAX", &[])[0] * 2000.0, 2.4e-4 * 4166.6, 1e-9);
    }
}

#[test]
fn mesh_windows_keep_up_with_the_cut_and_remeshing_comes_as_often_along_it() {
    let deck = String::from_utf8(patched(&cut("deform"), BY_NODES.as_bytes())).unwrap();
    assert_eq!(record(&deck, "MGUSER", &[1, 1, 3]), [20.0, -2000.0, 0.0, 0.0, 1.0, 0.5, 0.5]);
    assert_eq!(record(&deck, "WINTMP", &[1, 1, 3])[5..], [-2000.0, 0.0, 0.5, 0.5]);
    assert_eq!([record(&deck, "RMTIME", &[1]), record(&deck, "RMSTRK", &[1])], [[5e-5], [0.05]]);

    let saved = format!("{SAVED}\nMGUSER   1   1   2.0E+001   -1.0E+003   0.0   5.0   1   1\n");
    let deck = String::from_utf8(patched(&cut("deform"), saved.as_bytes())).unwrap();
    assert_eq!(record(&deck, "MGUSER", &[1, 1]), [20.0, -2000.0, 0.0, 10.0, 1.0, 1.0]);
}

#[test]
fn a_file_that_cannot_take_the_campaign_is_refused() {
    for (saved, more, parts) in [
        (SAVED.replace("UNIT   1\n", ""), "", ["saved.KEY", "no record UNIT"]),
        (
            SAVED.replace("MOVCTL   2   1", "MOVCTL   2   2"),
            "",
            ["saved.KEY, line", "not a constant speed"],
        ),
        (SAVED.into(), "\n[factors]\nh = [0.1, 0.2]", ["`h` is never used", "no geometry"]),
    ] {
        let sandbox =
            Sandbox::with_campaign(&format!("{}patch = \"saved.KEY\"{more}", cut("deform")));
        sandbox.write("saved.KEY", &saved);
        sandbox.refuses("check c.toml", &parts);
    }
}

/// The samples are excerpts, so each gets the few records that it lacks.
#[test]
fn real_files_of_versions_11_and_14_are_patched_in_their_own_units() {
    let Some(folder) = shared("formats/deform") else { return };
    let tool = "OBJTYP       3       1       0\nMOVCTL       3       1       0   1.0   0.0   0.0   5.0E+000\n";
    let saved = |name: &str, more: &str| {
        (fs::read_to_string(folder.join(name)).unwrap() + tool + more).into_bytes()
    };

    let old = saved("v11_controls_object_contact_excerpt.KEY", "");
    let bytes = patched(&cut("deform"), &old);
    assert_eq!(all_but(&bytes, CHANGED), all_but(&old, CHANGED));
    let deck = String::from_utf8(bytes).unwrap();
    assert_eq!(record(&deck, "FRCFAC", &[1, 2]), [1.0, 0.0, 0.9]);
    assert_eq!(record(&deck, "FRCFAC", &[1, 3]), [2.0, 0.0, 0.35]);
    assert_eq!(record(&deck, "YOUNG", &[1]), [0.0, 210_000.0]);
    assert_near(record(&deck, "TMAX", &[])[0], 34.0 * 5.0 / 2000.0, 1e-9);

    let more = "OBJTYP  1  2\nFRCFAC  1  3  1  0  0.3\nTMAX  1.0\nDTMAX  0.01\n";
    let new = saved("v14_material_excerpt.KEY", more);
    let bytes = patched(&cut("deform"), &new);
    assert_eq!(all_but(&bytes, CHANGED), all_but(&new, CHANGED));
    let deck = String::from_utf8(bytes).unwrap();
    assert!(deck.contains("FRCMOD       2    -999"));
    assert_eq!(record(&deck, "FRCMOD", &[2, 0]), [0.7, 0.0, 0.0, 0.0, 100.0, 0.0, 0.0, 1.0]);
    // NIST SP 811: 1 ksi is 6.894757 MPa, 1 Btu/(h ft °F) is 1.730735 W/(m K), and 1 Btu/(lb °F) is 4186.8 J/(kg K).
    assert_flow_table(&record(&deck, "FSTRES", &[2, 2]), 6.894_757, |degrees| {
        (degrees - 32.0) / 1.8
    });
    let pounds_per_cubic_inch = 7850.0 / 27_679.9;
    for (keyword, expected) in [
        ("THRCND", 49.8 / 1.730_735 / 3600.0 / 12.0),
        ("HEATCP", 486.0 / 4186.8 * pounds_per_cubic_inch),
        ("MASDEN", pounds_per_cubic_inch / 386.0886 / 1000.0),
    ] {
        assert_near(record(&deck, keyword, &[2, 0])[0], expected, 1e-5);
    }
    assert_near(record(&deck, "MOVCTL", &[3, 1, 0])[3], 2000.0 / 25.4, 1e-9);
}

#[test]
fn a_mill_gets_its_spin_and_feed_and_keeps_its_angle_of_turn() {
    let mill =
        "[tool]\ndiameter = 4\nteeth = 3\n[process]\nfz = 0.05\nvc = 24\n[friction]\nshear = 0.6
        [solver]\nkind = \"deform\"\n";
    let bytes = patched(
        &format!("{STEEL}{mill}"),
        format!("{SAVED}\nANGMOV   2   1   0   -50.0\n").as_bytes(),
    );
    let deck = String::from_utf8(bytes).unwrap();
    assert_eq!(
        [record(&deck, "ANGMOV", &[2, 1, 0])[0], record(&deck, "TMAX", &[])[0]],
        [-200.0, 5e-4]
    );
    assert_near(record(&deck, "MOVCTL", &[2, 1, 0])[3], 0.15 * 200.0 / std::f64::consts::TAU, 1e-9);
}
