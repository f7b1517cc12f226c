with own as (
    select * from {{ ref('int_exposures') }}
),

-- The transparency exercise has counterparty risk too, so the two are never mixed for one date.
from_transparency as (
    select * exclude (approach_rwa, file_id), 'EUR' as currency, true as is_scale_settled
    from {{ ref('int_transparency_exposures') }}
    anti join (select * from own where exposure_class != 'unallocated') using ({{ key() }})
),

chosen as (
    select * from own anti join from_transparency using ({{ key() }})
    union all by name
    select * from from_transparency
)

select
    {{ key() }},
    approach,
    exposure_class,
    currency,
    {{ if_scale_settled(['ead', 'rwa']) }},
    rwa / nullif(ead, 0) as risk_weight,
    template,
    source_file
from chosen
order by {{ key() }}, approach, exposure_class
