select
    {{ key() }},
    member as portfolio,
    exposure_class,
    irb_method,
    pd_from,
    pd_to,
    currency,
    {{ if_scale_settled(['ead', 'rwa']) }},
    -- Averages outside their range were filed in percent, or in days.
    case when pd between pd_from * 0.9 and least(pd_to * 1.1, 1) then pd end as pd,
    case when lgd between 0 and 1 then lgd end as lgd,
    case when maturity between 0 and 50 then maturity end as maturity
from {{ ref('int_pd_bands') }}
inner join {{ ref('int_capital_stacks') }} using ({{ key() }})
semi join (select * from {{ ref('int_class_breakdowns') }} where template = 'CR6' and is_sound)
    using ({{ key() }})
order by {{ key() }}, portfolio, pd_from
