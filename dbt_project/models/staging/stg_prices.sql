select
    ticker,
    date,
    close,
    dense_rank() over (order by {{ latest_first() }}) as file_rank
from {{ source('raw', 'prices') }}
inner join {{ source('raw', 'files') }} using (file_id, source_file)
