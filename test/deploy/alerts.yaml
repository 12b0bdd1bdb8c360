# For `promtool test rules`. Each alert has series that must fire it, and series that must not.
rule_files: [../../deploy/helm/syncline/monitoring/alerts.yaml]
evaluation_interval: 1m
tests:
  - name: SynclineServerDown
    interval: 1m
    input_series:
      - { series: 'up{job="syncline-server", instance="a"}', values: 0x60 }
      - { series: 'up{job="syncline-server", instance="b"}', values: 1x19 stale }
      - { series: 'up{job="other"}', values: 1x60 }
    alert_rule_test:
      - { alertname: SynclineServerDown, eval_time: 21m }
      - alertname: SynclineServerDown
        eval_time: 22m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: 'No server gives its metrics.' }
  - name: SynclineWorkerDown
    interval: 1m
    input_series:
      - { series: 'up{job="syncline-worker", instance="a"}', values: 0x60 }
      - { series: 'up{job="syncline-worker", instance="b"}', values: 1x19 0x40 }
      - { series: 'up{job="other"}', values: 1x60 }
    alert_rule_test:
      - { alertname: SynclineWorkerDown, eval_time: 24m }
      - alertname: SynclineWorkerDown
        eval_time: 25m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: 'No worker runs, so nothing is synced, sent or delivered.' }
  - name: SynclineBrowserWorkerDown
    interval: 1m
    input_series:
      - { series: 'up{job="syncline-browser", instance="a"}', values: 0x60 }
      - { series: 'up{job="syncline-browser", instance="b"}', values: 1x19 0x40 }
      - { series: 'up{job="other"}', values: 1x60 }
    alert_rule_test:
      - { alertname: SynclineBrowserWorkerDown, eval_time: 24m }
      - alertname: SynclineBrowserWorkerDown
        eval_time: 25m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'No browser worker runs, so applications wait.' }
  - name: SynclineQueueFull
    interval: 1m
    input_series:
      - {
          series: 'temporal_worker_task_slots_available{job="syncline-worker", instance="a", task_queue="bulk", worker_type="ActivityWorker"}',
          values: 0x60,
        }
      - {
          series: 'temporal_worker_task_slots_available{job="syncline-worker", instance="b", task_queue="bulk", worker_type="ActivityWorker"}',
          values: 0x60,
        }
      - {
          series: 'temporal_worker_task_slots_available{job="syncline-worker", instance="a", task_queue="bulk", worker_type="LocalActivityWorker"}',
          values: 9x60,
        }
      - {
          series: 'temporal_worker_task_slots_available{job="syncline-worker", instance="a", task_queue="main", worker_type="ActivityWorker"}',
          values: 0x60,
        }
      - {
          series: 'temporal_worker_task_slots_available{job="syncline-worker", instance="b", task_queue="main", worker_type="ActivityWorker"}',
          values: 1x60,
        }
    alert_rule_test:
      - { alertname: SynclineQueueFull, eval_time: 29m }
      - alertname: SynclineQueueFull
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: warning, task_queue: bulk }
            exp_annotations: { summary: 'No worker has a free slot for bulk.' }
  - name: SynclineRequestsRefused
    interval: 1m
    input_series:
      - { series: 'syncline_requests_refused_total{lane="steady"}', values: 0+1x60 }
      - { series: 'syncline_requests_refused_total{lane="once"}', values: 0x14 500x45 }
    alert_rule_test:
      - { alertname: SynclineRequestsRefused, eval_time: 15m }
      - alertname: SynclineRequestsRefused
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: warning, lane: steady }
            exp_annotations: { summary: 'The servers keep answering 429 in the lane steady.' }
  - name: SynclineIntegrationFailing
    interval: 1m
    input_series:
      - {
          series: 'syncline_integration_failing{instance="a", integration="acme", provider="feed"}',
          values: 1x60,
        }
      - {
          series: 'syncline_integration_failing{instance="b", integration="acme", provider="feed"}',
          values: 1x60,
        }
      - {
          series: 'syncline_integration_failing{instance="a", integration="mended", provider="feed"}',
          values: 1x20 stale,
        }
    alert_rule_test:
      - { alertname: SynclineIntegrationFailing, eval_time: 29m }
      - alertname: SynclineIntegrationFailing
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: warning, integration: acme, provider: feed }
            exp_annotations: { summary: 'The integration acme is failing.' }
  - name: SynclineProviderFailing
    interval: 1m
    input_series:
      - { series: 'syncline_runs_last_hour{instance="a", provider="down", status="FAILED"}', values: 10x60 }
      - { series: 'syncline_runs_last_hour{instance="b", provider="down", status="FAILED"}', values: 10x60 }
      - { series: 'syncline_runs_last_hour{instance="a", provider="down", status="SUCCEEDED"}', values: 9x60 }
      - { series: 'syncline_runs_last_hour{instance="b", provider="down", status="SUCCEEDED"}', values: 9x60 }
      - { series: 'syncline_runs_last_hour{instance="a", provider="rare", status="FAILED"}', values: 9x60 }
      - { series: 'syncline_runs_last_hour{instance="b", provider="rare", status="FAILED"}', values: 9x60 }
      - { series: 'syncline_runs_last_hour{instance="a", provider="busy", status="FAILED"}', values: 50x60 }
      - {
          series: 'syncline_runs_last_hour{instance="a", provider="busy", status="SUCCEEDED"}',
          values: 50x60,
        }
    alert_rule_test:
      - { alertname: SynclineProviderFailing, eval_time: 14m }
      - alertname: SynclineProviderFailing
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, provider: down }
            exp_annotations: { summary: "Most of the last hour's runs for down failed." }
  - name: SynclineDataStale
    interval: 1m
    input_series:
      - {
          series: 'syncline_sync_age_seconds{instance="a", integration="acme", provider="feed"}',
          values: 691260+60x60,
        }
      - {
          series: 'syncline_sync_age_seconds{instance="a", integration="weekly", provider="feed"}',
          values: 604800+60x60,
        }
    alert_rule_test:
      - { alertname: SynclineDataStale, eval_time: 14m }
      - alertname: SynclineDataStale
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, integration: acme, provider: feed }
            exp_annotations: { summary: 'A model of acme has not been synced for over eight days.' }
  - name: SynclineRemovalsHeld
    interval: 1m
    input_series:
      - { series: 'syncline_held_removals{instance="a", integration="acme"}', values: 40x60 }
      - { series: 'syncline_held_removals{instance="b", integration="acme"}', values: 40x60 }
      - { series: 'syncline_held_removals{integration="confirmed"}', values: 40x10 stale }
    alert_rule_test:
      - { alertname: SynclineRemovalsHeld, eval_time: 14m }
      - alertname: SynclineRemovalsHeld
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, integration: acme }
            exp_annotations: { summary: '40 removals of acme wait for confirmation.' }
  - name: SynclineDeliveryLate
    interval: 1m
    input_series:
      - { series: 'syncline_delivery_lag_seconds{endpoint="stuck"}', values: 0+60x60 }
      - { series: 'syncline_delivery_lag_seconds{endpoint="slow"}', values: 900x60 }
    alert_rule_test:
      - { alertname: SynclineDeliveryLate, eval_time: 20m }
      - alertname: SynclineDeliveryLate
        eval_time: 21m
        exp_alerts:
          - exp_labels: { severity: warning, endpoint: stuck }
            exp_annotations: { summary: 'Events have waited over 15 minutes for the endpoint stuck.' }
  - name: SynclineEventsSetAside
    interval: 1m
    input_series:
      - { series: 'syncline_set_aside_events{endpoint="picky"}', values: 2x60 }
      - { series: 'syncline_set_aside_events{endpoint="well"}', values: 0x60 }
    alert_rule_test:
      - { alertname: SynclineEventsSetAside, eval_time: 14m }
      - alertname: SynclineEventsSetAside
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, endpoint: picky }
            exp_annotations: { summary: 'The endpoint picky has rejected 2 events.' }
  - name: SynclineApplicationsWaiting
    interval: 1m
    input_series:
      - { series: 'syncline_qa_age_seconds', values: 42600+60x60 }
    alert_rule_test:
      - { alertname: SynclineApplicationsWaiting, eval_time: 15m }
      - alertname: SynclineApplicationsWaiting
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'An application has waited over 12 hours for an operator.' }
  - name: An installation without a browser worker
    interval: 1m
    input_series:
      - { series: 'up{job="syncline-worker"}', values: 1x60 }
    alert_rule_test:
      - { alertname: SynclineBrowserWorkerDown, eval_time: 60m }
