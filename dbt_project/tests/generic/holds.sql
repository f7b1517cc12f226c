{# Fails on rows for which a condition is false. Rows for which it is unknown pass. #}
{% test holds(model, condition) %}
select * from {{ model }} where not ({{ condition }})
{% endtest %}
