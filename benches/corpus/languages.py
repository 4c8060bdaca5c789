"""What the judge knows of each language: its files, its grammar, and what counts as an item."""

import re
from typing import NamedTuple


class Language(NamedTuple):
    files: str
    grammar: str  # a tree-sitter package, and its function if that is not `language`
    containers: str  # the kinds of node whose children people reorder


C = (
    "translation_unit compound_statement case_statement field_declaration_list enumerator_list initializer_list"
    " argument_list parameter_list declaration_list preproc_if preproc_ifdef preproc_else preproc_elif"
)
JS = (
    "program statement_block class_body object array arguments formal_parameters switch_body switch_case switch_default"
    " named_imports export_clause object_pattern enum_body interface_body object_type"
)
LANGUAGES = {
    "c": Language("*.c", "c", C),
    "c++": Language("*.cc *.cpp *.h *.hpp", "cpp", C),
    "c#": Language(
        "*.cs",
        "c_sharp",
        "compilation_unit declaration_list block enum_member_declaration_list initializer_expression"
        " argument_list parameter_list switch_body switch_section switch_expression accessor_list",
    ),
    "css": Language("*.css", "css", "stylesheet block keyframe_block_list"),
    "dockerfile": Language("Dockerfile", "containerfile", "source_file"),
    "go": Language(
        "*.go",
        "go",
        "source_file statement_list field_declaration_list interface_type import_spec_list const_declaration"
        " var_spec_list literal_value argument_list parameter_list expression_switch_statement type_switch_statement",
    ),
    "hcl": Language("*.tf *.hcl", "hcl", "body object tuple function_arguments"),
    "html": Language("*.html", "html", "document element"),
    "ini": Language("*.ini setup.cfg", "", "document table"),
    "java": Language(
        "*.java",
        "java",
        "program class_body interface_body enum_body enum_body_declarations block constructor_body"
        " switch_block switch_block_statement_group array_initializer argument_list formal_parameters",
    ),
    "javascript": Language("*.js *.mjs *.cjs", "javascript", JS),
    "json": Language("*.json", "json", "object array"),
    "kotlin": Language(
        "*.kt *.kts",
        "kotlin",
        "source_file class_body enum_class_body block lambda_literal when_expression"
        " value_arguments function_value_parameters class_parameters",
    ),
    "lua": Language("*.lua", "lua", "chunk block table_constructor arguments"),
    "makefile": Language("Makefile *.mk", "make", "makefile"),
    "markdown": Language("*.md", "markdown", "document section list pipe_table"),
    "php": Language(
        "*.php",
        "php.language_php",
        "program declaration_list enum_declaration_list compound_statement switch_block"
        " case_statement default_statement match_block array_creation_expression arguments formal_parameters",
    ),
    "python": Language(
        "*.py",
        "python",
        "module block list dictionary set tuple argument_list parameters import_from_statement",
    ),
    "ruby": Language(
        "*.rb",
        "ruby",
        "program body_statement block_body then else do begin case hash array argument_list method_parameters",
    ),
    "rust": Language(
        "*.rs",
        "rust",
        "source_file declaration_list block field_declaration_list enum_variant_list match_block"
        " field_initializer_list array_expression arguments parameters use_list",
    ),
    "shell": Language(
        "*.sh *.bash",
        "bash",
        "program compound_statement subshell do_group if_statement elif_clause else_clause"
        " case_statement case_item array",
    ),
    "sql": Language("*.sql", "sql", "program column_definitions"),
    "toml": Language("*.toml", "toml", "document table table_array_element array"),
    "typescript": Language("*.ts", "typescript.language_typescript", JS),
    "xml": Language("*.xml *.csproj *.xaml *.plist", "xml.language_xml", "content"),
    "yaml": Language("*.yml *.yaml", "yaml", "block_mapping block_sequence flow_mapping flow_sequence"),
}
COMMENTS = {
    "comment",
    "Comment",
    "line_comment",
    "block_comment",
    "documentation_comment",
    "marginalia",
    "js_comment",
}
IGNORED = {
    "block_continuation",
    "list_marker_dot",
}  # Markdown's indents, and numbers that a move may keep in order
ATTRIBUTES = {"attribute_item", "decorator"}  # siblings in the tree, but part of the next item
TABLES = {"table", "table_array_element"}
ONLY = {
    "html": {"element", "script_element", "style_element"},
    "xml": {"element"},
    "sql": {"statement", "column_definition"},
    "markdown": {"section", "list_item", "pipe_table_row"},
}
# Children that have a fixed place, that continue their parent, or whose extent is a matter of taste.
FIXED = re.compile(
    r"package_\w+|php_tag|hash_bang_line|shebang|file_annotation|inner_attribute_item|file_scoped_\w+|text\w*"
    r"|else|elsif|elif_clause|else_clause|rescue|ensure|uninterpreted|\w+_(start|end)|enum_body_declarations"
    r"|preproc_(el\w+|region|endregion|pragma|nullable)|label\w*|compound_statement|statement_block"
    r"|base_field_initializer|explicit_constructor_invocation|from_instruction"
)
# What some would count as part of the next item: a case without a body, a lone annotation, .PHONY.
STICKY = re.compile(rb"(case\b|default\b).*:|@[A-Z][\w.]*(\(.*\))?|\.PHONY\b(?s:.*)|\[assembly:.*")
# Comments that belong to the file or to a stretch of it, not to the next item.
MARKER = re.compile(
    rb"\s*(#!|//!|# *syntax=|.*(coding[:=]|\bregion\b|keep-sorted|fmt: *o|clang-format o|SPDX-|Copyright))"
)
VOID = re.compile(
    rb"<(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)\b[^<>]*>|.*/>",
    re.DOTALL | re.IGNORECASE,
)
