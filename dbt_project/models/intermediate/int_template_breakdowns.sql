with filed as (
    select {{ key() }}, grid, row_code, column_code, amount from {{ ref('stg_template_cells') }}
    union all
    select {{ key() }}, grid, row_code, column_code, amount from {{ ref('stg_exercise_exposures') }}
),

cells as (
    select {{ key() }}, grid, row_code, measure, sum(amount) as amount
    from filed
    inner join {{ ref('template_columns') }} using (grid, column_code)
    group by all
),

placed as (
    select
        cells.*,
        layout.category,
        layout.parent_row_code is not null as is_child,
        coalesce(layout.parent_row_code, cells.row_code) as family
    from cells
    inner join {{ ref('template_rows') }} as layout using (grid, row_code)
),

families as (
    select
        {{ key() }}, grid, family, measure,
        coalesce(sum(amount) filter (is_child), 0) as children,
        -- Banks leave a heading row blank, or zero, when they fill the rows under it.
        coalesce(nullif(sum(amount) filter (not is_child), 0), children) as parent
    from placed
    group by {{ key() }}, grid, family, measure
),

-- "Of which" rows are used only if they fit in their parent in every column, so that a class's
-- exposure and its RWA always cover the same loans.
judged as (
    select
        *,
        bool_and(children <= parent + {{ var('rounding_tolerance') }} * abs(parent))
            over (partition by {{ key() }}, grid, family) as children_fit
    from families
),

parts as (
    select {{ key() }}, grid, measure, placed.category, placed.amount
    from placed
    inner join judged using ({{ key() }}, grid, family, measure)
    where placed.is_child and judged.children_fit

    union all

    select {{ key() }}, judged.grid, measure, layout.category, parent - if(children_fit, children, 0)
    from judged
    inner join {{ ref('template_rows') }} as layout
        on judged.grid = layout.grid and judged.family = layout.row_code
    where not (children_fit and children != 0 and {{ adds_up('children', 'parent') }})
)

select {{ key() }}, split_part(grid, '/', 1) as template, category, measure, sum(amount) as amount
from parts
group by all
