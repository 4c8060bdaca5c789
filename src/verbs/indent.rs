//! The indent that a text has, or should get.

use std::path::Path;

use crate::{
    LineBuffer,
    records::{Format, read::indentation::step_near},
};

/// # Indentation
impl LineBuffer {
    /// What one level of indent is in this text, if it is the file at `path`: a tab, or two to eight
    /// spaces. It is what the first 1,000 lines show, or else what is usual in the format, or else
    /// a tab. Make, Go and TSV always get a tab, and YAML never does.
    ///
    /// ```
    /// let text = rotedit::LineBuffer::from("a:\n  b\n");
    /// assert_eq!(text.indent_step(None), "  ");
    /// assert_eq!(text.indent_step(Some("Makefile".as_ref())), "\t");
    /// ```
    pub fn indent_step(&self, path: Option<&Path>) -> &'static str {
        let extension = path.and_then(Path::extension).map(|it| it.to_ascii_lowercase());
        let format = Format::of(path, self);
        let needs_tabs = extension.is_some_and(|it| it == "tsv" || it == "tab")
            || format.is_some_and(Format::needs_tabs);
        let is_allowed =
            |step: &&str| !needs_tabs && format.is_none_or(|it| it.allows_indent(step));
        step_near(self, 0)
            .filter(is_allowed)
            .or(format.and_then(Format::usual_indent))
            .unwrap_or("\t")
    }
}
