//! Finding a chain that is too long to compile. MiniJinja itself limits only the nesting of brackets and blocks.

use minijinja::machinery::{Token, tokenize};
use minijinja::syntax::SyntaxConfig;

use crate::budget::LONGEST_CHAIN;

/// The chain of operators that is being read.
#[derive(Default)]
struct Chain {
    links: usize,
    /// For each open bracket, the longest chain that has ended before it or inside it.
    longest: Vec<usize>,
}

impl Chain {
    fn open(&mut self) {
        self.longest.push(std::mem::take(&mut self.links));
    }

    fn next_item(&mut self) {
        let links = std::mem::take(&mut self.links);
        self.longest.last_mut().into_iter().for_each(|longest| *longest = links.max(*longest));
    }

    /// What follows a bracket makes the longest chain in it longer.
    fn close(&mut self) {
        self.links = 1 + self.links.max(self.longest.pop().unwrap_or(0));
    }
}

/// The line on which the operators in a row and the open `elif` branches first become too many.
pub(crate) fn overlong_chain(text: &str) -> Option<usize> {
    let mut operators = Chain::default();
    // The open `elif` branches, and their number at the start of each open `if`.
    let (mut branches, mut outer_branches) = (0, Vec::new());
    let mut opens_block = false;
    // The compiler reports a token that cannot be read.
    for (token, span) in tokenize(text, false, SyntaxConfig::default()).map_while(Result::ok) {
        match token {
            Token::Ident("if") if opens_block => outer_branches.push(branches),
            Token::Ident("elif") if opens_block => branches += 1,
            Token::Ident("endif") if opens_block => branches = outer_branches.pop().unwrap_or(0),
            Token::Ident("and" | "if" | "in" | "is" | "not" | "or") => operators.links += 1,
            Token::Ident(_) | Token::Str(_) | Token::String(_) | Token::TemplateData(_) => {}
            Token::Int(_) | Token::Int128(_) | Token::Float(_) => {}
            Token::VariableStart | Token::VariableEnd | Token::BlockStart | Token::BlockEnd => {
                operators = Chain::default();
            }
            Token::BracketOpen | Token::ParenOpen | Token::BraceOpen => operators.open(),
            Token::BracketClose | Token::ParenClose | Token::BraceClose => operators.close(),
            Token::Comma => operators.next_item(),
            _ => operators.links += 1,
        }
        opens_block = matches!(token, Token::BlockStart);
        if operators.links + branches > LONGEST_CHAIN {
            // The span's own line stops at 65535.
            let before = text.bytes().take(span.start_offset as usize);
            return Some(1 + before.filter(|&byte| byte == b'\n').count());
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_may_have_4000_links_and_no_more() {
        for link in ["+1", "|abs", ".a", "[0]", "()", " or 1", " if 1 else 2", "~'a'"] {
            let text = |links: usize| format!("a\n{{{{ x{} }}}}", link.repeat(links));
            assert_eq!([4000, 4001].map(|links| overlong_chain(&text(links))), [None, Some(2)]);
        }
        let branches =
            format!("{{% if a %}}{}", "\n{% elif b %}{% if c %}{% endif %}".repeat(5000));
        assert_eq!(overlong_chain(&branches), Some(4002));
        let bracketed = format!("{{{{ ((x{0}){0}){0} }}}}", "+1".repeat(1500));
        assert_eq!(overlong_chain(&bracketed), Some(1));
    }

    #[test]
    fn long_lists_many_tags_and_plain_text_are_no_chains() {
        let list = format!("{{% set nodes = [{}] %}}", "[-1.5, 2 * h], ".repeat(9000));
        let tags = "{% if a %}{{ 1 + 1 }}{% elif b %}{% endif %}".repeat(9000);
        let raw = format!("{{% raw %}}{{{{ {} }}}}{{% endraw %}}", "1+".repeat(9000));
        for text in [list, tags, raw, "1+".repeat(9000)] {
            assert_eq!(overlong_chain(&text), None);
        }
    }
}
