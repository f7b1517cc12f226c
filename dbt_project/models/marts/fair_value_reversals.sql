{%- set ratios = ['cet1', 'at1', 't2', 'tier1', 'total'] %}
{%- set cases = 'basis, asset, deferred_tax, provisions, variant' %}

-- Each bank once: at its latest date, and as a group where it files both ways.
with latest as (
    from {{ source('marts', 'fair_value_sensitivities') }}
    qualify dense_rank() over (partition by bank_id, basis order by scope, period desc) = 1
),

rises as (
    {%- for ratio in ratios %}
    select
        {{ cases }}, '{{ ratio }}' as ratio,
        unnest(['fair_value', 'prudent_value', 'both']) as loss_in,
        -unnest([
            {{ ratio }}_ratio_per_fair,
            {{ ratio }}_ratio_per_prudent,
            {{ ratio }}_ratio_per_fair + {{ ratio }}_ratio_per_prudent
        ]) as rise
    from latest
    {{ "union all" if not loop.last }}
    {%- endfor %}
)

-- The threshold keeps out sums that are 0 but for rounding.
select
    {{ cases }}, loss_in, ratio,
    count(rise) as banks,
    count(*) filter (rise > 1e-12) as banks_raised,
    median(rise) filter (rise > 1e-12) as median_rise
from rises
group by all
having banks_raised > 0
order by all
