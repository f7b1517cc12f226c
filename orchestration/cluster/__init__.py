"""Parsing and loan-level weighting on dagster-celery workers. Used only if `[cluster]` is enabled.

The process that holds the home's lock writes tasks to the home, which every machine mounts at the
same path. Workers answer there in Parquet. Building, checking and publishing stay in that process.
"""
