with comparisons as (
    select reconciliations.*, starts_with(template, 'tr_cre') or stacks.is_scale_settled as is_scale_settled
    from {{ ref('int_reconciliations') }} as reconciliations
    left join {{ ref('int_capital_stacks') }} as stacks using ({{ key() }})
)

select
    {{ key() }},
    template,
    measure,
    compared_with,
    {{ if_scale_settled(['parts', 'total']) }},
    gap,
    adds_up,
    source_file
from comparisons
order by all
