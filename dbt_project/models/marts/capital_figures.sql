select
    {{ key() }},
    item,
    -- An amount in an unknown unit shows only as it was filed.
    case when is_scale_settled or not is_amount then value end as value,
    value_filed,
    basis,
    figures.source_file,
    source_cell
from {{ source('screened', 'capital_figures') }} as figures
inner join {{ ref('int_capital_stacks') }} using ({{ key() }})
order by {{ key() }}, item
