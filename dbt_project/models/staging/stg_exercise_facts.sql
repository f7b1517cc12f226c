{{ latest_rows('exercise_facts', 'bank_id, period, exercise, scenario, item') }}
