"""Loads one customer with dlt's REST source. Prints the milliseconds of the run, without Python's start."""

import sys
import time

import dlt
from dlt.sources.rest_api import rest_api_source

provider_url, customer, database_url, strategy, dataset, folder = sys.argv[1:]

source = rest_api_source(
    {
        "client": {
            "base_url": f"{provider_url}/v1/",
            "headers": {"x-integration-id": customer},
            "paginator": {"type": "cursor", "cursor_path": "data.next", "cursor_param": "cursor"},
        },
        "resources": [
            {
                "name": "candidates",
                "endpoint": {"path": "ats/candidates", "params": {"page_size": 250}, "data_selector": "data.results"},
                "primary_key": "id",
                "write_disposition": {"disposition": "merge", "strategy": strategy},
            }
        ],
    },
    # One table, as the others have. By default each nested list gets its own, which is slower.
    max_table_nesting=0,
)
pipeline = dlt.pipeline(
    pipeline_name=dataset,
    pipelines_dir=folder,
    destination=dlt.destinations.postgres(database_url),
    dataset_name=dataset,
)
start = time.perf_counter()
# By COPY, which is faster than the default's INSERT statements.
pipeline.run(source, loader_file_format="csv")
print((time.perf_counter() - start) * 1000)
