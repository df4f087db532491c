//! The shop floor's symbol for a column that is headed in words, as `vc` for `Cutting speed (m/min)`.

use orthocut_model::units;

use crate::heading::folded;

struct Quantity {
    symbol: &'static str,
    /// These name it by themselves.
    names: &'static [&'static str],
    /// These are also other quantities' names. They need the symbol beside them, or a unit that tells.
    kinds: &'static [&'static str],
    /// The unit that tells, and that of the other quantity.
    telling: Option<[&'static str; 2]>,
}

const FEED: &[&str] = &["feed", "feed rate"];
const FORCE: &[&str] = &["force", "cutting force", "feed force"];

const fn named(
    symbol: &'static str,
    names: &'static [&'static str],
    kinds: &'static [&'static str],
) -> Quantity {
    Quantity { symbol, names, kinds, telling: None }
}

/// A spindle's power includes its idling, and a thrust may lie along either axis, so neither is here.
const QUANTITIES: [Quantity; 14] = [
    Quantity { telling: Some(["m/min", "r/min"]), ..named("vc", &["cutting speed"], &["speed"]) },
    Quantity { telling: Some(["r/min", "m/min"]), ..named("n", &["spindle speed"], &["speed"]) },
    Quantity { telling: Some(["mm/tooth", "mm/rev"]), ..named("fz", &["feed per tooth"], FEED) },
    Quantity {
        telling: Some(["mm/rev", "mm/tooth"]),
        ..named("f", &["feed per revolution", "feed per rev"], FEED)
    },
    named("ap", &["depth of cut", "axial depth of cut", "axial depth"], &["depth"]),
    named(
        "ae",
        &["radial depth of cut", "radial depth", "radial width"],
        &["width", "width of cut"],
    ),
    named("h", &["uncut chip thickness", "uncut thickness"], &["thickness"]),
    named("Fc", &["cutting force", "main cutting force"], &["force"]),
    named("Ff", &["feed force"], &["force"]),
    named("Fp", &["passive force"], &["force"]),
    named("Fx", &[], FORCE),
    named("Fy", &[], FORCE),
    named("Fz", &[], FORCE),
    named("P", &["cutting power"], &["power"]),
];

/// For a header without its unit, and that unit.
pub(crate) fn symbol(name: &str, unit: &str) -> Option<&'static str> {
    let is_among = |text: &str, names: &[&str]| {
        let text = folded(text.trim_matches([' ', ',']));
        names.iter().any(|name| folded(name) == text)
    };
    let is_meant = |Quantity { symbol, names, kinds, telling }: &&Quantity| {
        let tells = telling.is_some_and(|units| {
            units.map(|to| units::convert(1.0, unit, to).is_some()) == [true, false]
        });
        let is_symbol = |word: &str| word == *symbol || word == symbol.to_uppercase();
        let beside = [
            name.rsplit_once(' ').filter(|parts| is_symbol(parts.1)).map(|parts| parts.0),
            name.split_once(' ').filter(|parts| is_symbol(parts.0)).map(|parts| parts.1),
        ];
        let is_name_or_kind = |rest: &str| is_among(rest, names) || is_among(rest, kinds);
        is_among(name, names)
            || (tells && is_among(name, kinds))
            || beside.into_iter().flatten().any(is_name_or_kind)
    };
    QUANTITIES.iter().find(is_meant).map(|quantity| quantity.symbol)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_give_a_symbol_only_where_they_leave_no_doubt() {
        for (name, unit, expected) in [
            ("Cutting speed", "m/min", Some("vc")),
            ("cutting_speed", "", Some("vc")),
            ("Cutting speed, vc", "m/min", Some("vc")),
            ("Speed", "rpm", Some("n")),
            ("Speed", "m/s", Some("vc")),
            ("Speed", "", None),
            ("Feed", "mm/rev", Some("f")),
            ("Feed rate", "mm/z", Some("fz")),
            ("Feed", "mm", None),
            ("Feed rate", "mm/min", None),
            ("Feed fz", "mm", Some("fz")),
            ("Feed force Fx", "N", Some("Fx")),
            ("Fz force", "N", Some("Fz")),
            ("FEED FZ", "MM", Some("fz")),
            ("FORCE FZ", "N", Some("Fz")),
            ("Force fz", "N", None),
            ("Predicted Fx", "N", None),
            ("Fx max", "N", None),
            ("Spindle power", "kW", None),
        ] {
            assert_eq!(symbol(name, unit), expected, "{name} ({unit})");
        }
    }
}
