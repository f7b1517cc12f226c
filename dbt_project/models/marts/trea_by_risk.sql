{%- set cms1 = {
    'rwa_modelled': 'true',
    'rwa_unmodelled': 'true',
    'rwa_standardised': 'standardised_trea is not null',
    'rwa_standardised_transitional': 'standardised_trea_transitional is not null',
} %}

with risks as (
    select
        {{ key() }},
        category as risk_type,
        sum(amount) filter (template = 'OV1' and is_ov1_sound) as rwa,
        {%- for measure, is_usable in cms1.items() %}
        sum(amount) filter (
            template = 'CMS1' and measure = '{{ measure }}' and floor_basis = 'cms1' and {{ is_usable }}
        ) as {{ measure }}{{ "," if not loop.last }}
        {%- endfor %}
    from {{ ref('int_template_breakdowns') }}
    inner join {{ ref('int_disclosed_totals') }} using ({{ key() }})
    left join {{ ref('int_floor_bases') }} as bases using ({{ key() }})
    where template in ('OV1', 'CMS1')
        -- Where the floor does not bind, this row of OV1 is not part of the total.
        and not (category = 'floor_adjustment' and coalesce(bases.trea_unfloored = bases.trea, true))
    group by all
)

select {{ key() }}, risk_type, currency, {{ if_scale_settled(['rwa'] + cms1 | list) }}
from risks
inner join {{ ref('int_capital_stacks') }} using ({{ key() }})
where rwa != 0 or rwa_standardised != 0 or rwa_standardised_transitional != 0
order by {{ key() }}, risk_type
