# docs/alerts.md has the remedy for each. Every server reports for the whole installation, hence `max`.
groups:
  - name: syncline
    rules:
      - alert: SynclineServerDown
        expr: absent(up{job="syncline-server"} == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No server gives its metrics.
      - alert: SynclineWorkerDown
        expr: absent(up{job="syncline-worker"} == 1)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No worker runs, so nothing is synced, sent or delivered.
      - alert: SynclineBrowserWorkerDown
        expr: max(up{job="syncline-browser"}) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: No browser worker runs, so applications wait.
      - alert: SynclineQueueFull
        expr: max by (task_queue) (temporal_worker_task_slots_available{job=~"syncline-.*", worker_type="ActivityWorker"}) == 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: No worker has a free slot for {{ $labels.task_queue }}.
      - alert: SynclineRequestsRefused
        expr: sum by (lane) (rate(syncline_requests_refused_total[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The servers keep answering 429 in the lane {{ $labels.lane }}.
      - alert: SynclineIntegrationFailing
        expr: max by (integration, provider) (syncline_integration_failing) == 1
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: The integration {{ $labels.integration }} is failing.
      - alert: SynclineProviderFailing
        expr: >-
          max by (provider) (syncline_runs_last_hour{status="FAILED"}) >= 10
          and max by (provider) (syncline_runs_last_hour{status="FAILED"})
          / sum by (provider) (max by (provider, status) (syncline_runs_last_hour)) > 0.5
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Most of the last hour's runs for {{ $labels.provider }} failed.
      - alert: SynclineDataStale
        # An integration that lives on webhooks may rightly sync only once a week.
        expr: max by (integration, provider) (syncline_sync_age_seconds) > 8 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: A model of {{ $labels.integration }} has not been synced for over eight days.
      - alert: SynclineRemovalsHeld
        expr: max by (integration) (syncline_held_removals) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value }} removals of {{ $labels.integration }} wait for confirmation.'
      - alert: SynclineDeliveryLate
        expr: max by (endpoint) (syncline_delivery_lag_seconds) > 900
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Events have waited over 15 minutes for the endpoint {{ $labels.endpoint }}.
      - alert: SynclineEventsSetAside
        expr: max by (endpoint) (syncline_set_aside_events) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The endpoint {{ $labels.endpoint }} has rejected {{ $value }} events.
      - alert: SynclineApplicationsWaiting
        # Half of the default SYNCLINE_QA_WINDOW.
        expr: max(syncline_qa_age_seconds) > 12 * 3600
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: An application has waited over 12 hours for an operator.
