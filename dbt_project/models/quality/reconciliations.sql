select
    {{ key() }},
    template,
    measure,
    compared_with,
    {{ if_scale_settled(['parts', 'total']) }},
    gap,
    adds_up,
    reconciliations.source_file
from {{ ref('int_reconciliations') }} as reconciliations
inner join {{ ref('int_capital_stacks') }} using ({{ key() }})
order by all
