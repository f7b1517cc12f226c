sources:
  - name: marts
    tables:
      - name: buffer_usability
        description: >-
          How much of its combined buffer a bank can use before it breaches the leverage ratio. One
          row per bank, scope, date and scenario.
