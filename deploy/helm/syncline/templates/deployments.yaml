{{- range $name := list "server" "worker" "browser" }}
{{- $part := merge (dict "part" $name) (pick $ "Values" "Release" "Chart") }}
{{- $own := index $.Values $name }}
{{- $isServer := eq $name "server" }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "syncline.metadata" $part | nindent 2 }}
spec:
  {{- if hasKey $own "replicas" }}
  replicas: {{ $own.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels:
      {{- include "syncline.selector" $part | nindent 6 }}
  template:
    metadata:
      {{- include "syncline.podMetadata" $part | nindent 6 }}
    spec:
      {{- if $isServer }}
      # 5 seconds of preStop, and at most 25 for the server to finish its requests.
      terminationGracePeriodSeconds: 35
      {{- else }}
      # A stopping worker waits up to two minutes for the answer to what it has sent.
      terminationGracePeriodSeconds: 150
      {{- end }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "syncline.selector" $part | nindent 14 }}
      {{- include "syncline.pod" $part | nindent 6 }}
      containers:
        {{- if $isServer }}
        - args: [serve, --host, '0.0.0.0', --port, '4000']
          ports:
            - { name: http, containerPort: 4000 }
          lifecycle:
            # Requests still arrive until every node has heard that the pod is leaving.
            preStop:
              exec: { command: [sleep, '5'] }
        {{- else }}
        - args: [worker, --queues, {{ eq $name "browser" | ternary "forms" "main,bulk,sends,deliveries" | quote }}]
          ports:
            - { name: metrics, containerPort: 9464 }
            - { name: http, containerPort: 9465 }
        {{- end }}
          {{- include "syncline.container" $part | nindent 10 }}
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: {{ $own.readinessPath | default "/readyz" }}, port: http }
            periodSeconds: 5
            timeoutSeconds: 6
            failureThreshold: 3
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "syncline.metadata" $part | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "syncline.selector" $part | nindent 6 }}
{{- end }}
