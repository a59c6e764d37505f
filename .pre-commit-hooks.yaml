# Hooks for https://pre-commit.com. One process at a time, since git's index takes one writer.
# The stage is called `commit`, since pre-commit before 3.2, as in Debian 12, refuses its newer name.
- id: modebits-check
  name: check file modes
  description: Fails if an execute bit in git's index is wrong.
  entry: modebits check --git
  args: [--]
  language: node
  require_serial: true
  stages: [commit, manual]
- id: modebits-fix
  name: fix file modes
  description: Repairs the execute bits in git's index, and those of the working files.
  entry: modebits fix --git
  args: [--]
  language: node
  require_serial: true
  stages: [commit, manual]
