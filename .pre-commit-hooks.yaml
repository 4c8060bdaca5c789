- id: rotedit-keep-sorted
  name: keep marked blocks sorted with rotedit
  description: Sorts the records between the comments "keep-sorted start" and "keep-sorted end", and nothing else.
  language: rust
  entry: rotedit --in-place
  # Without these, it would also get the file of a commit's message.
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
  args: [--execute, sort --marked, --]
  types: [text]
- id: rotedit-sort
  name: sort keys with rotedit
  description: Sorts the keys of JSON, YAML and TOML at every depth. Lists keep their order, and comments stay with their keys.
  language: rust
  entry: rotedit --in-place
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
  args: [--execute, sort --deep, --]
  # No name matches, since only the user knows in which files the order of keys means nothing.
  files: ^$
  # A tool writes these, and would undo the sort.
  exclude: (?i)(^|/)((.*[-.])?lock(\..*)?|npm-shrinkwrap|pylock(\..*)?|.*[-.]lockfile)\.(json|ya?ml|toml)$
