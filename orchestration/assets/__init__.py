"""Dagster assets, each thin over a function in pipelines or a dbt model."""
