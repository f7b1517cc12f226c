{%- set variant = 'ruleset, floor_level, floor_rate, capital_target' %}

with exposures as (
    select {{ key() }}, sum(ead) as book_ead from {{ ref('exposures') }} group by all
),

books as (
    select
        {{ key() }}, {{ variant }}, cost_of_equity,
        floors.currency, beta, beta_source, floors.is_assumed, is_scale_settled,
        -- This includes classes whose own exposure could not be matched to their RWA.
        case when count(ead) > 0 then any_value(book_ead) end as ead,
        sum(rwa_before) as rwa_before,
        sum(rwa_after) as rwa_after,
        sum(capital_after - capital_before) as extra_capital,
        sum(annual_cost) as annual_cost,
        sum(present_cost) as present_cost,
        sum((capital_after - capital_before) * equity_return) as all_in_annual_cost
    from {{ source('marts', 'spread_impact') }}
    inner join {{ source('marts', 'floor_impact') }} as floors
        using ({{ key() }}, {{ variant }}, exposure_class)
    left join exposures using ({{ key() }})
    where is_scale_settled
    group by all
)

select
    * exclude (is_scale_settled),
    10000 * annual_cost / ead as spread_bp,
    10000 * all_in_annual_cost / ead as all_in_spread_bp
from books
order by {{ key() }}, {{ variant }}, cost_of_equity
