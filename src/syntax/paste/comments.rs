//! Definitions that were copied from the comments of a program.

/// `text` without its comment marks, if it is all comments and they define something, as those copied from a program do.
pub fn uncommented(text: &str) -> Option<String> {
    let is_comment = |line: &str| {
        line.trim().is_empty() || line.trim_start().starts_with('#') || line.trim_start().starts_with("//")
    };
    if !text.lines().all(is_comment) || !(text.contains(['=', '→']) || text.contains("->")) {
        return None;
    }
    let blanked = text.split_inclusive('\n').map(|line| {
        let content = line.trim_start_matches([' ', '\t']).trim_start_matches(['#', '/']);
        " ".repeat(line.len() - content.len()) + content
    });
    Some(blanked.collect())
}
