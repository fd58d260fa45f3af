- id: fcfc-lint
  name: fcfc lint
  description: Find what is wrong with .fcf specs.
  entry: fcfc lint
  language: python
  files: '(?i)\.fcf$'
  require_serial: true
- id: fcfc-fmt
  name: fcfc fmt
  description: Rewrite .fcf specs in canonical form.
  entry: fcfc fmt
  language: python
  files: '(?i)\.fcf$'
  require_serial: true
