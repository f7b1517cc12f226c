models:
  - name: findings
    description: >-
      Everything that was wrong, doubtful or changed in an input, and what was done about it.
    data_tests:
      - holds:
          name: findings_name_their_cause
          arguments:
            condition: length(message) > 0 and length(rule) > 0
