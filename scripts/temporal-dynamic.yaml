# Temporal's dynamic configuration, for docker-compose.yml. The server needs the file to exist.
limit.maxIDLength:
  - value: 255
    constraints: {}
