with recursive ancestors as (
    select bank_id, parent_id as ancestor_id, parent_since as since, 1 as depth
    from {{ ref('banks') }}
    where parent_id is not null

    union all

    select ancestors.bank_id, parents.parent_id, greatest(since, parents.parent_since), depth + 1
    from ancestors
    inner join {{ ref('banks') }} as parents on ancestors.ancestor_id = parents.bank_id
    where parents.parent_id is not null and depth < 10
),

-- One row per bank and date: a group's figures already hold its own individual ones.
filers as (
    select {{ key() }}
    from {{ source('marts', 'buffer_usability') }}
    inner join {{ ref('int_capital_stacks') }} as stacks using ({{ key() }})
    where scenario = 'baseline' and stacks.is_scale_settled and stacks.units_per_euro is not null
    qualify row_number() over (partition by bank_id, period order by stacks.is_assumed, scope) = 1
),

beside_parent as (
    select distinct filers.bank_id, filers.period
    from filers
    inner join ancestors using (bank_id)
    inner join filers as parents
        on ancestors.ancestor_id = parents.bank_id and filers.period = parents.period
    where ancestors.ancestor_id != filers.bank_id and coalesce(since <= filers.period, true)
),

-- The EBA's exercises cover banks at their highest level in the EU, whoever has bought them since.
in_exercise as (
    select distinct bank_id, period from {{ ref('stg_exercise_facts') }} where scenario = 'actual'
)

select {{ key() }}, 'all_filers' as sample from filers

union all

select {{ key() }}, 'groups'
from filers
inner join {{ ref('banks') }} using (bank_id)
anti join beside_parent using (bank_id, period)
where parent_id is not null
    or not coalesce(is_subsidiary, false)
    or (bank_id, period) in (select (bank_id, period) from in_exercise)
