//! Where DEFORM's programs lie.
//!
//! An installation has a folder `2D` and a folder `3D`, each with programs of the same names. On Linux
//! these are `2d` and `3d`, with the preprocessor in `EXE` below them and the control script in `COM`.

use crate::external::beside;

const CONTROL: &str = "DEF_ARM_CTL.COM";

/// The names of the preprocessor and of the control script for a 2D or a 3D deck, the usual one first.
/// `given` is the preprocessor for either.
pub(super) fn of(given: &str, is_2d: bool) -> Vec<Vec<String>> {
    let is_bare = !given.contains(['/', '\\']);
    let found = is_bare.then(|| which::which(given).ok()).flatten();
    let path = found.map_or(given.into(), |path| path.to_string_lossy().into_owned());
    let renames = if is_2d { [["3D", "2D"], ["3d", "2d"]] } else { [["2D", "3D"], ["2d", "3d"]] };
    let other = renames.into_iter().find_map(|rename| with_folder(&path, rename));
    let in_com = with_folder(other.as_deref().unwrap_or(&path), ["EXE", "COM"]);
    let preprocessor = other.unwrap_or(given.into());
    let mut control = vec![beside(&preprocessor, CONTROL)];
    if let Some(path) = in_com {
        // A bare name is left for the machine that runs it to look up.
        control.insert(usize::from(control[0] == CONTROL), beside(&path, CONTROL));
    }
    vec![vec![preprocessor], control]
}

/// A program's path with one of its last two folders renamed, if that has the `old` name.
fn with_folder(path: &str, [old, new]: [&str; 2]) -> Option<String> {
    let mut parts: Vec<String> = path.split_inclusive(['/', '\\']).map(String::from).collect();
    let is_old = |part: &&mut String| part.trim_end_matches(['/', '\\']) == old;
    parts.iter_mut().rev().skip(1).take(2).find(is_old)?.replace_range(..old.len(), new);
    Some(parts.concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paths are those of the manual's appendix III and of its chapter on user routines.
    #[test]
    fn each_dimension_has_its_programs_on_windows_and_on_linux() {
        let first = |given: &str, is_2d| {
            of(given, is_2d).iter().map(|names| names[0].clone()).collect::<Vec<String>>()
        };
        assert_eq!(
            first(r"C:\3D\SFTC\v14.0\3D\DEF_PRE.EXE", true),
            [r"C:\3D\SFTC\v14.0\2D\DEF_PRE.EXE", r"C:\3D\SFTC\v14.0\2D\DEF_ARM_CTL.COM"]
        );
        assert_eq!(
            first("/SFTC/v11.0/2d/EXE/DEF_PRE.EXE", false),
            ["/SFTC/v11.0/3d/EXE/DEF_PRE.EXE", "/SFTC/v11.0/3d/COM/DEF_ARM_CTL.COM"]
        );
        assert_eq!(first("/3D/my/bin/pre", true), ["/3D/my/bin/pre", "/3D/my/bin/DEF_ARM_CTL.COM"]);
    }
}
