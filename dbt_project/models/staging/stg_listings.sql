{{ latest_rows('listings', 'bank_id') }}
