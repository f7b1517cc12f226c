{{ latest_rows('balance_sheets', key()) }}
