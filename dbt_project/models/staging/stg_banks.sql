{{ latest_rows('banks', 'bank_id') }}
