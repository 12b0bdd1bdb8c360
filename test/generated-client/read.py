"""Reads employees and their changes through a client that was generated from the OpenAPI document."""

import json
import sys

from syncline_client import AuthenticatedClient
from syncline_client.api.changes import getv_4_changes
from syncline_client.api.unified_api import list_hris_employees
from syncline_client.models import Getv4ChangesView

url, key, integration = sys.argv[1:]
client = AuthenticatedClient(base_url=url, token=key)

employees = list_hris_employees.sync(client=client, x_integration_id=integration).data.results
changes = getv_4_changes.sync(client=client, view=Getv4ChangesView.UNIFIED, workflow_ids=integration).changes
paths = [path.to_dict() for change in changes for difference in change.differences for path in difference.paths]
print(json.dumps({"ids": [employee.id for employee in employees], "paths": paths}))
