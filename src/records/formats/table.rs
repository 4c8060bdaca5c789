//! A row for each format. To add one, add its row here and a case to `tests/program/formats.txt`.

use super::{Row, Syntax, code, data};
use crate::records::read::{OwnReader, Reader, diff, entries, markdown, prose};

pub(super) static FORMATS: &[Row] = &[
    lexed("c", "*.c", &code::C),
    lexed("c++", "*.h *.cc *.cpp *.cxx *.c++ *.hh *.hpp *.hxx *.h++ *.inl *.ipp *.tpp *.cu *.cuh *.ino", &code::C),
    lexed("c#", "*.cs *.csx", &code::C_SHARP),
    lexed("java", "*.java", &code::JAVA),
    lexed("kotlin", "*.kt *.kts #!kotlin", &code::KOTLIN),
    lexed("go", "*.go go.mod go.work", &code::GO),
    lexed("rust", "*.rs", &code::RUST),
    lexed("javascript", "*.js *.mjs *.cjs *.jsx #!node #!nodejs", &code::JSX),
    lexed("typescript", "*.ts *.mts *.cts #!deno #!bun #!ts-node", &code::TYPESCRIPT),
    lexed("tsx", "*.tsx", &code::JSX),
    lexed("python", "*.py *.pyi *.pyw *.bzl *.bazel sconstruct sconscript #!python #!pypy", &code::PYTHON),
    lexed(
        "ruby",
        "*.rb *.rake *.gemspec *.podspec *.ru gemfile rakefile vagrantfile podfile brewfile guardfile fastfile #!ruby",
        &code::RUBY,
    ),
    lexed("php", "*.php *.phtml #!php", &code::PHP),
    lexed("lua", "*.lua *.rockspec .luacheckrc #!lua #!luajit", &code::LUA),
    lexed(
        "shell",
        "*.sh *.bash *.zsh *.ksh *.ebuild .bashrc .bash_profile .bash_aliases .profile .zshrc .zprofile .zshenv .envrc \
         pkgbuild apkbuild #!sh #!bash #!dash #!ash #!ksh #!zsh",
        &code::SHELL,
    ),
    lexed("sql", "*.sql *.ddl *.psql", &code::SQL),
    lexed("css", "*.css", &data::CSS),
    lexed("scss", "*.scss *.less", &data::SCSS),
    lexed("html", "*.html *.htm *.vue *.svelte", &data::HTML).wrapped(),
    lexed(
        "xml",
        "*.xml *.xhtml *.svg *.xsd *.xsl *.xslt *.xaml *.axaml *.plist *.csproj *.vbproj *.fsproj *.vcxproj *.props \
         *.targets *.resx *.nuspec *.pom *.rss *.atom *.wsdl *.xlf *.xliff *.xib *.storyboard *.gpx *.kml *.opml \
         web.config app.config packages.config nuget.config",
        &data::XML,
    )
    .wrapped(),
    lexed(
        "json",
        "*.json *.jsonc *.json5 *.jsonl *.ndjson *.geojson *.webmanifest *.ipynb *.har *.code-workspace composer.lock \
         pipfile.lock flake.lock .babelrc .jshintrc",
        &data::JSON,
    )
    .wrapped(),
    lexed("yaml", "*.yaml *.yml *.cff .clang-format .clang-tidy", &data::YAML),
    lexed("toml", "*.toml cargo.lock poetry.lock uv.lock pipfile", &data::TOML),
    lexed("ini", "*.ini *.cfg .flake8 .pylintrc pylintrc .coveragerc .pypirc", &data::INI),
    lexed(
        "conf",
        "*.properties *.service *.socket *.timer *.mount *.target *.network *.desktop *.gitconfig .gitmodules \
         .git/config git/config .editorconfig .npmrc",
        &data::CONF,
    ),
    lexed("env", "*.env .env.*", &data::ENV),
    lexed("ignore", "*.gitignore *.dockerignore .npmignore .prettierignore .eslintignore .ignore", &data::IGNORE),
    lexed("hcl", "*.hcl *.tf *.tfvars *.nomad", &data::HCL),
    lexed("makefile", "*.mk *.mak *.make makefile gnumakefile makefile.* #!make", &data::MAKEFILE),
    lexed("dockerfile", "*.dockerfile dockerfile* containerfile*", &data::DOCKERFILE),
    lexed("ssh_config", "ssh_config sshd_config .ssh/config", &data::SSH_CONFIG),
    own("markdown", "*.md *.markdown *.mdown *.mkd *.mdx", markdown::read).wrapped(),
    own("org", "*.org", prose::org).wrapped(),
    own("rst", "*.rst *.rest", prose::restructured_text).wrapped(),
    own("asciidoc", "*.adoc *.asciidoc", prose::asciidoc).wrapped(),
    own("latex", "*.tex *.ltx *.latex", prose::latex).wrapped(),
    own("diff", "*.diff *.patch", diff::read).wrapped(),
    own("po", "*.po *.pot", entries::messages),
    own("srt", "*.srt", entries::subtitles),
    own("log", "*.log *.log.1 *.log.2 *.log.3 syslog syslog.* access_log error_log", entries::log),
];

const fn lexed(name: &'static str, files: &'static str, syntax: &'static Syntax) -> Row {
    Row { name, files, reader: Reader::Lexer(syntax), is_wrapped: false }
}

const fn own(name: &'static str, files: &'static str, read: OwnReader) -> Row {
    Row { name, files, reader: Reader::Own(read), is_wrapped: false }
}

impl Row {
    const fn wrapped(self) -> Self {
        Self { is_wrapped: true, ..self }
    }
}
