{{- $name := include "sluice.name" . }}
{{- /* An upgrade with --reuse-values brings none of these values. */}}
{{- $monitoring := .Values.monitoring | default dict }}
{{- if dig "serviceMonitor" "enabled" false $monitoring }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- merge (include "sluice.labels" . | fromYaml) ($monitoring.labels | default dict) | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels:
      {{- include "sluice.selector" . | nindent 6 }}
      app.kubernetes.io/component: metrics
  endpoints:
    - port: http
      path: /metrics
      {{- with $monitoring.serviceMonitor.interval }}
      interval: {{ . }}
      {{- end }}
{{- end }}
{{- if dig "alerts" "enabled" false $monitoring }}
{{- $own := printf "job=\"%s-metrics\", namespace=\"%s\"" $name .Release.Namespace }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- merge (include "sluice.labels" . | fromYaml) ($monitoring.labels | default dict) | toYaml | nindent 4 }}
spec:
  {{- .Files.Get "monitoring/alerts.yaml" | replace "job=\"sluice-metrics\"" $own | fromYaml | toYaml | nindent 2 }}
{{- end }}
{{- if dig "dashboard" "enabled" false $monitoring }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-grafana
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- merge (include "sluice.labels" . | fromYaml) ($monitoring.labels | default dict) (dict "grafana_dashboard" "1") | toYaml | nindent 4 }}
data:
  sluice.json: |
    {{- .Files.Get "monitoring/dashboard.json" | nindent 4 }}
{{- end }}
