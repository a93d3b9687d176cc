# yaml-language-server: $schema=../form.schema.json
# What all forms share. A form's own form.yaml lies over this.

# The sites whose pages may post here. A form's own page always may.
origins: [https://www.example.com]

mail:
  # Before you deploy: SES must have verified this address or its domain.
  from: Example site <forms@example.com>
