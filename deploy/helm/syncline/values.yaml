# Build the image from the Dockerfile, and push it to your own registry.
image:
  repository: ''
  # Default: the chart's appVersion.
  tag: ''
  pullPolicy: IfNotPresent
imagePullSecrets: []

# A Secret with DATABASE_URL, SYNCLINE_API_KEY and SYNCLINE_ENCRYPTION_KEY. Each of its keys becomes a variable.
existingSecret: ''

temporal:
  address: ''
  namespace: default

# Variables of docs/configuration.md that are no secret, such as SYNCLINE_PUBLIC_URL: https://sync.example.com
env: {}
# Entries as in a container's `env`, for keys of other Secrets.
extraEnv: []

# A ConfigMap with private CAs. It is mounted as /etc/syncline/ca.pem, which NODE_EXTRA_CA_CERTS then names.
caBundle:
  configMap: ''
  key: ca.pem

# For example a Secret with Temporal's client certificate, or modules with your own providers.
extraVolumes: []
extraVolumeMounts: []

serviceAccountName: ''
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  seccompProfile: { type: RuntimeDefault }
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities: { drop: [ALL] }

# Each of the next four also takes podAnnotations, podLabels, nodeSelector, tolerations and affinity.
# `tmpSize` limits /tmp, the only folder that can be written. CPU has no limit, since throttling delays heartbeats.
server:
  replicas: 2
  # With /healthz, a server stays in its Service, and goes on storing webhooks, while Temporal is down.
  readinessPath: /readyz
  tmpSize: 2Gi
  resources:
    requests: { cpu: 250m, memory: 512Mi }
    limits: { memory: 1536Mi }

worker:
  replicas: 2
  tmpSize: 8Gi
  resources:
    requests: { cpu: '1', memory: 1Gi }
    limits: { memory: 3Gi }

# Reads and sends application forms. Without AI Apply, set replicas to 0.
browser:
  replicas: 1
  tmpSize: 2Gi
  resources:
    requests: { cpu: 500m, memory: 1Gi }
    limits: { memory: 4Gi }

migrate:
  tmpSize: 64Mi
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 1Gi }

service:
  type: ClusterIP
  port: 80
  annotations: {}

ingress:
  enabled: false
  className: ''
  host: ''
  tlsSecret: ''
  annotations: {}

monitoring:
  # PodMonitors and a PrometheusRule, for the Prometheus Operator.
  enabled: false
  # The Secret and its entry that hold an API key with the scope `metrics`.
  keySecret: { name: '', key: key }
  # What your Prometheus selects them by.
  labels: {}
  # A ConfigMap with the label that Grafana's sidecar looks for.
  dashboard: false
