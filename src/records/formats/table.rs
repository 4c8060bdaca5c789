//! A row for each format. To add one, add its row here and a case to `tests/program/formats.txt`.

use super::{FormatRow, Reader, Syntax, Validator, code, data};

pub(super) static FORMATS: &[FormatRow] = &[
    lexed("c", "*.c", &code::C),
    lexed("c++", "*.h *.cc *.cpp *.cxx *.c++ *.hh *.hpp *.hxx *.h++ *.inl *.ipp *.tpp *.cu *.cuh *.ino", &code::C),
    lexed("c#", "*.cs *.csx", &code::C_SHARP).spaced(4),
    lexed("java", "*.java", &code::JAVA).spaced(4),
    lexed("kotlin", "*.kt *.kts #!kotlin", &code::KOTLIN).spaced(4),
    lexed("go", "*.go go.mod go.work", &code::GO).tabbed(),
    lexed("rust", "*.rs", &code::RUST).spaced(4),
    lexed("javascript", "*.js *.mjs *.cjs *.jsx #!node #!nodejs", &code::JSX).spaced(2),
    lexed("typescript", "*.ts *.mts *.cts #!deno #!bun #!ts-node", &code::TYPESCRIPT).spaced(2),
    lexed("tsx", "*.tsx", &code::JSX).spaced(2),
    lexed("python", "*.py *.pyi *.pyw *.bzl *.bazel sconstruct sconscript BUILD WORKSPACE #!python #!pypy", &code::PYTHON).spaced(4),
    lexed(
        "ruby",
        "*.rb *.rake *.gemspec *.podspec *.ru gemfile rakefile vagrantfile podfile brewfile guardfile fastfile #!ruby",
        &code::RUBY,
    )
    .spaced(2),
    lexed("php", "*.php *.phtml #!php", &code::PHP).spaced(4),
    lexed("lua", "*.lua *.rockspec .luacheckrc #!lua #!luajit", &code::LUA).spaced(2),
    lexed(
        "shell",
        "*.sh *.bash *.zsh *.ksh *.ebuild .bashrc .bash_profile .bash_aliases .profile .zshrc .zprofile .zshenv .envrc \
         pkgbuild apkbuild #!sh #!bash #!dash #!ash #!ksh #!zsh",
        &code::SHELL,
    ),
    lexed("sql", "*.sql *.ddl *.psql", &code::SQL),
    lexed("css", "*.css", &data::CSS).spaced(2),
    lexed("scss", "*.scss *.less", &data::SCSS).spaced(2),
    lexed("html", "*.html *.htm *.vue *.svelte", &data::HTML).spaced(2).wrapped(),
    lexed(
        "xml",
        "*.xml *.xhtml *.svg *.xsd *.xsl *.xslt *.xaml *.axaml *.plist *.csproj *.vbproj *.fsproj *.vcxproj *.props \
         *.targets *.resx *.nuspec *.pom *.rss *.atom *.wsdl *.xlf *.xliff *.xib *.storyboard *.gpx *.kml *.opml \
         web.config app.config packages.config nuget.config",
        &data::XML,
    )
    .spaced(2)
    .validated(Validator::Xml)
    .wrapped(),
    lexed(
        "json",
        "*.json *.jsonc *.json5 *.jsonl *.ndjson *.geojson *.webmanifest *.ipynb *.har *.code-workspace composer.lock \
         pipfile.lock flake.lock .babelrc .jshintrc",
        &data::JSON,
    )
    .spaced(2)
    .validated(Validator::Json)
    .wrapped(),
    lexed("npm", "package.json", &data::NPM).spaced(2).validated(Validator::Json).wrapped(),
    lexed("yaml", "*.yaml *.yml *.cff .clang-format .clang-tidy", &data::YAML).spaced(2).strictly().validated(Validator::Yaml),
    lexed("toml", "*.toml cargo.lock poetry.lock uv.lock pipfile", &data::TOML).validated(Validator::Toml),
    lexed("ini", "*.ini *.cfg *.cnf .flake8 .pylintrc pylintrc .coveragerc .pypirc", &data::INI),
    lexed("conf", "*.properties *.desktop .npmrc", &data::CONF),
    lexed("gitconfig", "*.gitconfig .gitmodules .git/config git/config", &data::GITCONFIG),
    lexed("systemd", "*.service *.socket *.timer *.mount *.target *.network", &data::SYSTEMD),
    lexed("editorconfig", ".editorconfig", &data::EDITORCONFIG),
    lexed("requirements", "requirements*.txt *-requirements.txt requirements*.in constraints.txt", &data::REQUIREMENTS),
    lexed("rebase", "git-rebase-todo", &data::REBASE).validated(Validator::Rebase),
    lexed("env", "*.env .env.*", &data::ENV),
    lexed("ignore", "*.gitignore *.dockerignore .npmignore .prettierignore .eslintignore .ignore", &data::IGNORE),
    lexed("codeowners", "codeowners", &data::CODEOWNERS),
    lexed("gitattributes", "*.gitattributes info/attributes git/attributes", &data::GITATTRIBUTES),
    lexed("hcl", "*.hcl *.tf *.tfvars *.nomad", &data::HCL).spaced(2),
    lexed("makefile", "*.mk *.mak *.make *.makefile makefile gnumakefile kbuild makefile.* #!make", &data::MAKEFILE).tabbed().strictly(),
    lexed("dockerfile", "*.dockerfile dockerfile* containerfile*", &data::DOCKERFILE),
    lexed("ssh_config", "ssh_config sshd_config .ssh/config", &data::SSH_CONFIG),
    own("markdown", "*.md *.markdown *.mdown *.mkd *.mdx", Reader::Markdown).spaced(2).validated(Validator::Links).wrapped(),
    own("org", "*.org", Reader::Org).wrapped(),
    own("rst", "*.rst *.rest", Reader::RestructuredText).wrapped(),
    own("asciidoc", "*.adoc *.asciidoc", Reader::AsciiDoc).wrapped(),
    own("latex", "*.tex *.ltx *.latex", Reader::Latex).wrapped(),
    own("diff", "*.diff *.patch", Reader::Diff).wrapped(),
    own("po", "*.po *.pot", Reader::Gettext),
    own("srt", "*.srt", Reader::SubRip),
    own("log", "*.log *.log.1 *.log.2 *.log.3 syslog syslog.* access_log error_log", Reader::Log),
];

const fn lexed(name: &'static str, files: &'static str, syntax: &'static Syntax) -> FormatRow {
    own(name, files, Reader::Lexer(syntax))
}

const fn own(name: &'static str, files: &'static str, reader: Reader) -> FormatRow {
    FormatRow {
        name,
        files,
        reader,
        is_wrapped: false,
        indent: None,
        is_indent_strict: false,
        validator: None,
    }
}

impl FormatRow {
    const fn validated(self, validator: Validator) -> Self {
        Self { validator: Some(validator), ..self }
    }

    const fn tabbed(self) -> Self {
        Self { indent: Some("\t"), ..self }
    }

    const fn spaced(self, width: usize) -> Self {
        Self { indent: Some("        ".split_at(width).0), ..self }
    }

    const fn strictly(self) -> Self {
        Self { is_indent_strict: true, ..self }
    }

    const fn wrapped(self) -> Self {
        Self { is_wrapped: true, ..self }
    }
}
