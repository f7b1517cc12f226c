{{ config(meta={'dagster': {'ref': {'name': 'usability_summary'}}}) }}
-- depends_on: {{ ref('usability_summary') }}

select {{ key() }}
from {{ source('marts', 'usability_changes') }} as changes
inner join {{ source('marts', 'buffer_usability') }} as results using ({{ key() }})
where scenario = 'baseline' and not coalesce(
    abs(usability_before + rwd_effect + at1_effect + t2_effect + p2r_effect + buffer_effect - usability) < 1e-9,
    false
)
