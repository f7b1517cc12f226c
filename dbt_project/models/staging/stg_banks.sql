with latest as (
    {{ latest_rows('banks', 'bank_id, registry') }}
)

-- A registry fills in what the user's own list leaves blank.
select
    bank_id,
    {%- for column in ['name', 'country', 'sector', 'is_subsidiary', 'parent_id', 'parent_since'] %}
    first({{ column }} order by registry nulls first) filter ({{ column }} is not null)
        as {{ column }}{{ "," if not loop.last }}
    {%- endfor %}
from latest
group by bank_id
