{{- $root := pick . "Values" "Release" "Chart" }}
{{- $monitoring := .Values.monitoring }}
{{- if $monitoring.enabled }}
{{- range $name := list "server" "worker" "browser" }}
{{- $part := merge (dict "part" $name) $root }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- include "syncline.metadata" $part | nindent 2 }}
    {{- with $monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels:
      {{- include "syncline.selector" $part | nindent 6 }}
  podMetricsEndpoints:
    # The alerts and the dashboard go by these jobs' names.
    - relabelings:
        - { targetLabel: job, replacement: syncline-{{ $name }} }
      {{- if eq $name "server" }}
      port: http
      # Else a label `endpoint` for the port would displace Syncline's own.
      honorLabels: true
      authorization:
        credentials:
          name: {{ required "Set monitoring.keySecret.name to a Secret with an API key whose scope is metrics." $monitoring.keySecret.name | quote }}
          key: {{ quote $monitoring.keySecret.key }}
      {{- else }}
      port: metrics
      {{- end }}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "syncline.metadata" (merge (dict "part" "alerts") $root) | nindent 2 }}
    {{- with $monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  {{- .Files.Get "monitoring/alerts.yaml" | nindent 2 }}
{{- end }}
{{- if $monitoring.dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "syncline.metadata" (merge (dict "part" "dashboard") $root) | nindent 2 }}
    grafana_dashboard: '1'
data:
  syncline.json: {{ .Files.Get "monitoring/dashboard.json" | toJson }}
{{- end }}
