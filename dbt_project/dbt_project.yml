name: bankcap
profile: bankcap
config-version: 2

flags:
  send_anonymous_usage_stats: false

vars:
  # Parts that are this close to their total add up to it. Banks round each row on its own.
  rounding_tolerance: 0.005
  # A breakdown that exceeds its total by more than this share is not used.
  breakdown_tolerance: 0.05

# Tables throughout: a DuckDB view holds the file's name, and breaks in a renamed copy.
models:
  bankcap:
    +materialized: table
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate
    marts:
      +schema: marts
    quality:
      +schema: quality

seeds:
  bankcap:
    +schema: layouts
