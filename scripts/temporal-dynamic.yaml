# Temporal's dynamic configuration, for docker-compose.yml. The server needs the file to exist.
limit.maxIDLength:
  - value: 255
    constraints: {}
# Has the server heed priorities, and lets customers take turns within a queue.
matching.enableFairness:
  - value: true
    constraints: {}
# Drains the tasks that were queued before fairness was on.
matching.enableMigration:
  - value: true
    constraints: {}
