with weighted as (
    select
        usability.*,
        usability.cbr / stacks.units_per_euro as weight
    from {{ source('marts', 'buffer_usability') }} as usability
    inner join {{ ref('int_capital_stacks') }} as stacks using ({{ key() }})
)

select
    period,
    scenario,
    sample,
    dimension,
    member,
    count(*) as banks,
    sum(weight) as cbr_eur,
    sum(weight * usability) / sum(weight) as usability,
    sum(weight * total_usability) / sum(weight) as total_usability,
    sum(if(is_assumed, weight, 0)) / sum(weight) as assumed_share
from weighted
inner join {{ ref('int_sample_members') }} using ({{ key() }})
inner join {{ ref('int_bank_dimensions') }} using ({{ key() }})
group by period, scenario, sample, dimension, member
order by all
