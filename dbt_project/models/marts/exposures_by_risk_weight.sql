with bands as (
    select {{ key() }}, category as exposure_class, measure as band, columns.risk_weight, amount as ead
    from {{ ref('int_template_breakdowns') }}
    inner join (select * from {{ ref('template_columns') }} where grid = 'CR5') as columns using (measure)
    semi join (select * from {{ ref('int_class_breakdowns') }} where is_sound and is_ead_sound)
        using ({{ key() }}, template)
    where template = 'CR5' and measure != 'ead' and amount > 0
)

select {{ key() }}, exposure_class, band, risk_weight, currency, {{ if_scale_settled(['ead']) }}
from bands
inner join {{ ref('int_capital_stacks') }} using ({{ key() }})
order by {{ key() }}, exposure_class, risk_weight
