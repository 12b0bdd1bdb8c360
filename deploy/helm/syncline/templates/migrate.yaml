{{- $part := merge (dict "part" "migrate") (pick . "Values" "Release" "Chart") -}}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "syncline.metadata" $part | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    # A failed one stays, for its log.
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 2
  template:
    metadata:
      {{- include "syncline.podMetadata" $part | nindent 6 }}
    spec:
      restartPolicy: Never
      {{- include "syncline.pod" $part | nindent 6 }}
      containers:
        - args: [migrate]
          {{- include "syncline.container" $part | nindent 10 }}
