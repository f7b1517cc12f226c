select
    {{ key() }},
    approach,
    exposure_class,
    currency,
    {{ if_scale_settled(['ead', 'rwa']) }},
    rwa / nullif(ead, 0) as risk_weight,
    template,
    source_file
from {{ ref('int_exposures') }}
order by {{ key() }}, approach, exposure_class
