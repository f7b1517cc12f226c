{% macro floor_variant() %}ruleset, floor_level, floor_rate, capital_target{% endmacro %}
