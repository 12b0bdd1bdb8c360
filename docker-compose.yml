# Copy .env.example to .env and fill it in, then: docker compose up -d --scale worker=2

x-syncline: &syncline
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: ${DATABASE_URL:-postgres://syncline:${POSTGRES_PASSWORD:?Set it in .env}@postgres/syncline}
    TEMPORAL_ADDRESS: ${TEMPORAL_ADDRESS:-temporal:7233}
    TEMPORAL_UI_URL: ${TEMPORAL_UI_URL:-http://localhost:8233}
    SYNCLINE_API_KEY: ${SYNCLINE_API_KEY:?Set it in .env}
    SYNCLINE_ENCRYPTION_KEY: ${SYNCLINE_ENCRYPTION_KEY:?Set it in .env}
    SYNCLINE_WORKER_METRICS: 0.0.0.0:9464
    SYNCLINE_WORKER_HEALTH: 127.0.0.1:9465
  # A stopping worker waits up to two minutes for the answer to a write that it has sent.
  stop_grace_period: 150s
  depends_on:
    migrate: { condition: service_completed_successfully }
    temporal-namespace: { condition: service_completed_successfully }

x-checks: &checks
  interval: 5s
  timeout: 10s
  retries: 24

services:
  postgres:
    image: postgres:17.6-bookworm
    restart: unless-stopped
    command: postgres -c max_connections=200
    environment:
      POSTGRES_USER: syncline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *checks
      # Over TCP, because the image's first start runs a temporary server on the socket alone.
      test: pg_isready -h 127.0.0.1 -U syncline

  temporal-schema:
    image: temporalio/admin-tools:1.30.1
    environment:
      SQL_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    entrypoint: [sh, -ec]
    command:
      - |
        prepare() {
          tool="temporal-sql-tool --plugin postgres12 --ep postgres -p 5432 -u syncline --db $$1"
          $$tool create
          $$tool setup-schema -v 0.0
          $$tool update-schema -d "/etc/temporal/schema/postgresql/v12/$$2/versioned"
        }
        prepare temporal temporal
        prepare temporal_visibility visibility
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.30.1
    restart: unless-stopped
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: syncline
      POSTGRES_PWD: ${POSTGRES_PASSWORD:?Set it in .env}
      # It cannot be changed once the server has started. An installation from 0.2.0 has 4.
      NUM_HISTORY_SHARDS: ${TEMPORAL_HISTORY_SHARDS:-4}
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/dynamic.yaml
    volumes:
      - ./scripts/temporal-dynamic.yaml:/etc/temporal/dynamic.yaml:ro
    healthcheck:
      <<: *checks
      test: nc -z localhost 7233
    depends_on:
      temporal-schema: { condition: service_completed_successfully }

  temporal-namespace:
    image: temporalio/admin-tools:1.30.1
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    entrypoint: [sh, -ec]
    command:
      - |
        until temporal operator namespace describe --namespace default; do
          temporal operator namespace create --namespace default --retention 72h || true
          sleep 2
        done
    depends_on:
      temporal: { condition: service_healthy }

  temporal-ui:
    image: temporalio/ui:2.34.0
    restart: unless-stopped
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    # It has no sign-in, so it stays on loopback.
    ports: ['127.0.0.1:8233:8080']
    depends_on:
      temporal: { condition: service_healthy }

  migrate:
    <<: *syncline
    command: [migrate]
    restart: 'no'
    depends_on:
      postgres: { condition: service_healthy }

  server:
    <<: *syncline
    command: [serve]
    # Put a reverse proxy with TLS in front of it.
    ports: ['127.0.0.1:4000:4000']
    healthcheck:
      <<: *checks
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:4000/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]

  worker:
    <<: *syncline
    command: [worker]
    healthcheck:
      <<: *checks
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:9465/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]

volumes:
  postgres:
