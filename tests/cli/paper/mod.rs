//! The report as something to publish from: its first screen, its figures, Word and Excel, and its statistics.

mod figures;
mod office;
mod page;
mod statistics;

/// An L9 of turning, with F = 2000 f^0.8 ap exactly. Cutting speed has no effect.
fn product_l9() -> String {
    let row = |run: usize| {
        let (vc, f) = ([100, 140, 180][run / 3], [0.1, 0.2, 0.3f64][run % 3]);
        let ap = [1.0, 1.5, 2.0][(run / 3 + run) % 3];
        format!("{vc},{f},{ap},{:.6}\n", 2000.0 * f.powf(0.8) * ap)
    };
    "vc (m/min),f (mm),ap (mm),F (N)\n".to_string() + &String::from_iter((0..9).map(row))
}

const FIT: &str = "fit t.csv --factors vc,f,ap --responses F";
