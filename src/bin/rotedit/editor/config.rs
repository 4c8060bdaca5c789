//! What a file's name and the `.editorconfig` files above it say about editing it.

use std::{
    io::Cursor,
    path::{Component, Path, PathBuf},
};

use ec4rs::{
    ConfigParser, Properties, PropertiesSource,
    property::{
        Charset, EndOfLine, FinalNewline, IndentSize, IndentStyle, TabWidth, TrimTrailingWs,
    },
};
use rotedit::{
    LineBuffer, LineEnding, Rule,
    file::{Document, Encoding},
};

use super::{git, rules};

/// The properties of EditorConfig that the editor follows. One that is not set is `None`.
#[derive(Default)]
pub struct EditorConfig {
    uses_tabs: Option<bool>,
    indent_size: Option<usize>,
    pub tab_width: Option<usize>,
    pub insert_final_newline: Option<bool>,
    pub trims_trailing_whitespace: bool,
    /// These two apply only to a new file, as converting one would alter bytes that the user did not edit.
    end_of_line: Option<EndOfLine>,
    charset: Option<Charset>,
    /// Why a `.editorconfig` file could not be read. Nothing is set then.
    pub error: Option<String>,
}

impl EditorConfig {
    pub fn of(document: &Document) -> Self {
        let Some(path) = document.path() else { return Self::default() };
        let properties = match properties_of(&without_dots(path)) {
            Ok(properties) => properties,
            Err(error) => return Self { error: Some(error.to_string()), ..Self::default() },
        };
        let sane = |width: usize| (1..=64).contains(&width).then_some(width);
        let tab_width = properties.get().ok().and_then(|TabWidth::Value(width)| sane(width));
        let indent_size = properties.get().ok().and_then(|size| match size {
            IndentSize::Value(size) => sane(size),
            IndentSize::UseTabWidth => tab_width,
        });
        Self {
            uses_tabs: properties.get().ok().map(|style: IndentStyle| style == IndentStyle::Tabs),
            indent_size,
            tab_width: tab_width.or(indent_size),
            trims_trailing_whitespace: properties.get() == Ok(TrimTrailingWs::Value(true)),
            end_of_line: properties.get().ok(),
            charset: properties.get().ok(),
            insert_final_newline: properties.get().ok().map(|FinalNewline::Value(it)| it),
            error: None,
        }
    }

    /// Gives `document` its encoding and its line ending, if its file does not exist yet.
    pub fn apply_to_new(&self, document: &mut Document) {
        if document.path().is_none_or(Path::exists) {
            return;
        }
        if let Some(charset) = self.charset.filter(|_| document.encoding() == Encoding::UTF_8) {
            if matches!(charset, Charset::Utf8Bom | Charset::Utf16Le | Charset::Utf16Be) {
                *document.buffer_mut() = LineBuffer::from("\u{FEFF}");
                document.mark_saved();
            }
            document.set_encoding(charset.to_string().parse().unwrap_or_default());
        }
        document.buffer_mut().set_line_ending(match self.end_of_line {
            Some(EndOfLine::CrLf) => LineEnding::CrLf,
            Some(EndOfLine::Cr) => LineEnding::Cr,
            Some(EndOfLine::Lf) => LineEnding::Lf,
            None => return,
        });
    }

    /// One level of indent in `document`. What is not set, or would break its syntax, comes from the text.
    pub fn indent_step(&self, document: &Document) -> String {
        let guessed = document.buffer().indent_step(document.path());
        let guessed_size = (guessed != "\t").then_some(guessed.len());
        let step = match self.uses_tabs.unwrap_or(guessed_size.is_none()) {
            true => "\t".into(),
            false => " ".repeat(self.indent_size.or(guessed_size).unwrap_or(4)),
        };
        match rules::own(document) {
            Rule::Format(format) if !format.allows_indent(&step) => guessed.into(),
            Rule::Csv if guessed_size.is_none() => guessed.into(),
            _ => step,
        }
    }
}

/// As ec4rs's own function, but it reads only regular files of a sane size, as a FIFO or a device would never
/// end. It also takes a byte-order mark before a section, and a comment that is not UTF-8.
fn properties_of(path: &Path) -> Result<Properties, ec4rs::Error> {
    let (mut files, mut properties) = (Vec::new(), Properties::new());
    for folder in path.ancestors().skip(1) {
        let config = folder.join(".editorconfig");
        let is_sane = config.metadata().is_ok_and(|it| it.is_file() && it.len() < 1 << 20);
        let Some(Ok(bytes)) = is_sane.then(|| std::fs::read(config)) else { continue };
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').to_owned();
        let parser = ConfigParser::new(Cursor::new(text)).map_err(ec4rs::Error::Parse)?;
        let is_root = parser.is_root;
        files.push((parser, path.strip_prefix(folder).unwrap_or(path)));
        if is_root {
            break;
        }
    }
    files.iter_mut().rev().try_for_each(|(parser, path)| parser.apply_to(&mut properties, path))?;
    Ok(properties)
}

/// The search walks up the components of a path, so for `../a.py` it would read the working directory's file.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or(path.into()).components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}

/// Whether `document` is written in paragraphs, which read best wrapped.
pub fn is_prose(document: &Document) -> bool {
    if let Rule::Format(format) = rules::own(document) {
        return format.is_prose();
    }
    let name = document.path().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    name.to_lowercase().ends_with(".txt") || git::is_message(document)
}
