apiVersion: v2
name: syncline
description: Syncline's server, workers and browser worker, against your own Postgres and Temporal
type: application
version: 0.3.0
appVersion: 0.3.0
kubeVersion: '>=1.25.0-0'
