//! Interactions as people write them: `vc:f`, `1:2` or `all`.

use orthocut_base::{InputError, Result, suggestion};

const ALL: &str = "all";

/// The pairs of factors that some texts name, each once, as rising indices into `names`. An error is
/// placed at the campaign's `key`.
pub fn interactions(
    key: &'static str,
    texts: &[String],
    names: &[impl AsRef<str>],
) -> Result<Vec<(usize, usize)>> {
    let mut pairs = Vec::new();
    for text in texts {
        let named = match text.trim() {
            ALL => {
                (0..names.len()).flat_map(|a| (a + 1..names.len()).map(move |b| (a, b))).collect()
            }
            text => vec![interaction(key, text, names)?],
        };
        pairs.extend(Vec::from_iter(named.into_iter().filter(|pair| !pairs.contains(pair))));
    }
    Ok(pairs)
}

/// One pair of factors, by their names or their numbers from 1.
pub fn interaction(
    key: &'static str,
    text: &str,
    names: &[impl AsRef<str>],
) -> Result<(usize, usize)> {
    const EXAMPLE: &str =
        "write two factors with a colon between them, as in vc:f or 1:2, or write `all`";
    let refuse = |why: &str, help: &str| {
        Err(InputError::at_key(key, format!("`{text}` is not a pair of factors{why}"), help))
    };
    let index = |word: &str| {
        let numbered = || word.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
        names.iter().position(|name| name.as_ref() == word).or_else(numbered)
    };
    // A name may hold a colon, so each one is tried.
    let splits: Vec<(&str, &str)> = (text.match_indices([':', '*', '×']))
        .map(|(at, sign)| (text[..at].trim(), text[at + sign.len()..].trim()))
        .collect();
    match (splits.iter().find_map(|&(a, b)| index(a).zip(index(b))), &splits[..]) {
        (Some((a, b)), _) if a != b => Ok((a.min(b), a.max(b))),
        (Some(_), _) => refuse(", since it names one factor twice", EXAMPLE),
        (None, &[(a, b)]) if !a.is_empty() && !b.is_empty() => {
            let unknown = if index(a).is_none() { a } else { b };
            refuse(&format!(", since there is no factor `{unknown}`"), &suggestion(unknown, names))
        }
        (None, _) => refuse("", EXAMPLE),
    }
}
