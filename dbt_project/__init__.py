"""The dbt project, as a package so that it ships in the wheel."""
