-- A bank's shocks are one scenario, so a later file replaces all of its positions at that date.
select positions.*
from {{ source('raw', 'positions') }} as positions
inner join {{ source('raw', 'files') }} using (file_id, source_file)
qualify dense_rank() over (partition by {{ key() }} order by {{ latest_first() }}) = 1
