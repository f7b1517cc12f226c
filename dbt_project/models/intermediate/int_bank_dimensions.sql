with banks as (
    select
        {{ key() }},
        'all' as "all",
        case when period >= countries.euro_since then 'euro_area' end as region,
        country,
        bank_group
    from {{ ref('int_capital_stacks') }}
    inner join {{ ref('banks') }} using (bank_id)
    left join {{ source('rules', 'countries') }} as countries using (country)
)

unpivot banks on "all", region, country, bank_group into name dimension value member
