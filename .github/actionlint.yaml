paths:
  .github/workflows/ship.yml:
    ignore:
      # GitHub has these two, which name a reusable workflow's own commit. actionlint does not know them yet.
      - property "workflow_(repository|sha)" is not defined
