//! What a file's name and the `.editorconfig` files above it say about editing it.

use std::path::{Component, Path, PathBuf};

use ec4rs::{
    ConfigFile, Properties, PropertiesSource,
    property::{FinalNewline, IndentSize, IndentStyle, TabWidth},
};
use rotedit::{Rule, file::Document};

use super::{git, rules};

/// The properties of EditorConfig that the editor follows. One that is not set is `None`.
#[derive(Default)]
pub struct EditorConfig {
    uses_tabs: Option<bool>,
    indent_size: Option<usize>,
    pub tab_width: Option<usize>,
    pub insert_final_newline: Option<bool>,
    /// Why a `.editorconfig` file could not be read. Nothing is set then.
    pub error: Option<String>,
}

impl EditorConfig {
    pub fn of(document: &Document) -> Self {
        let Some(path) = document.path() else { return Self::default() };
        let mut properties = match properties_of(&without_dots(path)) {
            Ok(properties) => properties,
            Err(error) => return Self { error: Some(error.to_string()), ..Self::default() },
        };
        properties.use_fallbacks();
        let sane = |width: usize| (1..=64).contains(&width).then_some(width);
        Self {
            uses_tabs: properties.get().ok().map(|style: IndentStyle| style == IndentStyle::Tabs),
            indent_size: match properties.get() {
                Ok(IndentSize::Value(size)) => sane(size),
                _ => None,
            },
            tab_width: properties.get().ok().and_then(|TabWidth::Value(width)| sane(width)),
            insert_final_newline: properties.get().ok().map(|FinalNewline::Value(it)| it),
            error: None,
        }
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

/// As ec4rs's own function, but it reads only regular files of a sane size. A FIFO or a device would never end.
fn properties_of(path: &Path) -> Result<Properties, ec4rs::Error> {
    let (mut files, mut properties) = (Vec::new(), Properties::new());
    for config in path.ancestors().skip(1).map(|folder| folder.join(".editorconfig")) {
        let is_sane = config.metadata().is_ok_and(|it| it.is_file() && it.len() < 1 << 20);
        files.extend(is_sane.then(|| ConfigFile::open(config).ok()).flatten());
        if files.last().is_some_and(|it| it.reader.is_root) {
            break;
        }
    }
    files.iter_mut().rev().try_for_each(|file| file.apply_to(&mut properties, path))?;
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
