models:
  - name: spread_averages
    description: >-
      Spreads weighted by exposure in euro: for whole books by every dimension, and for the classes
      of banking groups overall, by approach and by bank_group.
    columns:
      - name: dimension
        description: all, region, country, bank_group, or approach (irb or sa, for the whole bank).
      - name: member
        description: The region, country, group or approach; or all.
      - name: exposure_class
        description: The class, over the banks where it is matched; or all for whole books.
      - name: banks
        description: Number of banks in the average.
      - name: own_beta_share
        description: Share of the exposure that is priced with its bank's own beta; a fraction.
