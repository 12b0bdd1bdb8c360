{{/* Short enough for a part's name to follow. */}}
{{- define "syncline.name" -}}
{{- ternary .Release.Name (printf "%s-syncline" .Release.Name) (contains "syncline" .Release.Name) | trunc 52 | trimSuffix "-" -}}
{{- end }}

{{/* The helpers below take the root context with `part`: server, worker, browser or migrate. */}}
{{- define "syncline.selector" -}}
app.kubernetes.io/name: syncline
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/component: {{ .part }}
{{- end }}

{{- define "syncline.metadata" -}}
name: {{ include "syncline.name" . }}-{{ .part }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "syncline.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{- define "syncline.podMetadata" -}}
{{- $own := index .Values .part -}}
labels:
  {{- include "syncline.selector" . | nindent 2 }}
  {{- with $own.podLabels }}{{ toYaml . | nindent 2 }}{{ end }}
{{- with $own.podAnnotations }}
annotations: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "syncline.pod" -}}
{{- $own := index .Values .part -}}
automountServiceAccountToken: false
# They would add variables that begin with SYNCLINE_ and TEMPORAL_.
enableServiceLinks: false
securityContext: {{ toJson .Values.podSecurityContext }}
{{- range $field, $value := merge (pick .Values "serviceAccountName" "imagePullSecrets") (pick $own "nodeSelector" "tolerations" "affinity") }}
{{- if $value }}
{{ $field }}: {{ toJson $value }}
{{- end }}
{{- end }}
volumes:
  - name: tmp
    emptyDir: { sizeLimit: {{ $own.tmpSize }} }
  {{- with .Values.caBundle.configMap }}
  - name: ca
    configMap:
      name: {{ quote . }}
      items: [{ key: {{ quote $.Values.caBundle.key }}, path: ca.pem }]
  {{- end }}
  {{- with .Values.extraVolumes }}{{ toYaml . | nindent 2 }}{{ end }}
{{- end }}

{{- define "syncline.container" -}}
{{- $values := .Values -}}
name: {{ .part }}
image: "{{ required "Set image.repository to where you pushed the image of the Dockerfile." $values.image.repository }}:{{ $values.image.tag | default .Chart.AppVersion }}"
imagePullPolicy: {{ $values.image.pullPolicy }}
securityContext: {{ toJson $values.securityContext }}
resources: {{ toJson (index $values .part).resources }}
volumeMounts:
  - { name: tmp, mountPath: /tmp }
  {{- if $values.caBundle.configMap }}
  - { name: ca, mountPath: /etc/syncline, readOnly: true }
  {{- end }}
  {{- with $values.extraVolumeMounts }}{{ toYaml . | nindent 2 }}{{ end }}
envFrom:
  - secretRef:
      name: {{ required "Set existingSecret to a Secret with DATABASE_URL, SYNCLINE_API_KEY and SYNCLINE_ENCRYPTION_KEY." $values.existingSecret | quote }}
{{- $env := dict "HOME" "/tmp" "TEMPORAL_NAMESPACE" $values.temporal.namespace }}
{{- $_ := set $env "TEMPORAL_ADDRESS" (required "Set temporal.address to the host and port of Temporal's frontend." $values.temporal.address) }}
{{- if $values.caBundle.configMap }}{{ $_ := set $env "NODE_EXTRA_CA_CERTS" "/etc/syncline/ca.pem" }}{{ end }}
{{- if has .part (list "worker" "browser") }}
{{- $_ := merge $env (dict "SYNCLINE_WORKER_METRICS" "0.0.0.0:9464" "SYNCLINE_WORKER_HEALTH" "0.0.0.0:9465") }}
{{- end }}
{{- range $name, $value := $values.env }}
{{- if and (hasKey $env $name) (ne (toString $value) (get $env $name)) }}
{{- fail (printf "The chart sets %s to %s, so env.%s would have no effect. Remove it, and see values.yaml for temporal and caBundle." $name (get $env $name) $name) }}
{{- end }}
{{- end }}
env:
  {{- range $name, $value := merge $env $values.env }}
  {{- /* A proxy's URL needs no scheme, and Postgres also takes a password as a parameter. */}}
  {{- if or (regexMatch "(_KEYS?|_KEY_DATA|_SECRET|PASSWORD|_TOKEN|OTLP_(TRACES_)?HEADERS)$" $name) (regexMatch "(://[^/@]*:|^[\\w%.-]+:)[^/@ ]+@|[?&]password=" (toString $value)) }}
  {{- fail (printf "env.%s holds a secret, which Helm would store in plain text. Put it into the Secret %s." $name $values.existingSecret) }}
  {{- end }}
  {{- /* Helm reads a number as a float, and would print a large one with an exponent. */}}
  - name: {{ $name }}
    value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
  {{- end }}
  {{- with $values.extraEnv }}{{ toYaml . | nindent 2 }}{{ end }}
{{- end }}
