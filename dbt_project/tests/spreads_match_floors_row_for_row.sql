{{ config(meta={'dagster': {'ref': {'name': 'spread_summary'}}}) }}
-- depends_on: {{ ref('spread_summary') }}

-- Every row of floor_impact has a key of its own, and is priced once for each cost of equity.
{%- set row_key = 'hash(' ~ key() ~ ', ' ~ floor_variant() ~ ', exposure_class)' %}
select cost_of_equity
from {{ source('marts', 'spread_impact') }}
group by all
having (count(*), bit_xor({{ row_key }}))
    != (select (count(distinct {{ row_key }}), bit_xor({{ row_key }})) from {{ source('marts', 'floor_impact') }})
