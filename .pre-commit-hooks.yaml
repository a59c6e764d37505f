# Hooks for https://pre-commit.com. One process at a time, since git's index takes one writer.
- id: modebits-check
  name: check file modes
  description: Fails if an execute bit in git's index differs from the rules.
  entry: modebits check --git
  args: [--]
  language: node
  require_serial: true
- id: modebits-fix
  name: fix file modes
  description: Sets the execute bits in git's index, and those of the working files, by the rules.
  entry: modebits fix --git
  args: [--]
  language: node
  require_serial: true
