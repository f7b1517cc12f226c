{{ config(meta={'dagster': {'ref': {'name': 'int_floor_classes'}}}) }}

select {{ key() }}
from {{ ref('int_floor_classes') }}
inner join {{ ref('int_floor_bases') }} using ({{ key() }})
group by {{ key() }}, trea_unfloored, standardised_trea
having not (
    {{ adds_up('sum(rwa)', 'trea_unfloored') }}
    and {{ adds_up('sum(rwa_standardised)', 'standardised_trea') }}
)
