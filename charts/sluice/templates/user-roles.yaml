{{- /* The empty name stands for the whole cluster. */}}
{{- range $namespace := empty (include "sluice.clusterRoles" .) | ternary .Values.watchNamespaces (list "") }}
{{- $aggregates := and $.Values.rbac.aggregate (empty $namespace) }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ empty $namespace | ternary "ClusterRole" "Role" }}
metadata:
  name: {{ include "sluice.name" $ }}-view
  {{- with $namespace }}
  namespace: {{ quote . }}
  {{- end }}
  labels:
    {{- include "sluice.labels" $ | nindent 4 }}
    {{- if $aggregates }}
    rbac.authorization.k8s.io/aggregate-to-view: "true"
    {{- end }}
rules:
  - apiGroups: [sluice.dev]
    resources: [workflowruns, workflowruns/status]
    verbs: [get, list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ empty $namespace | ternary "ClusterRole" "Role" }}
metadata:
  name: {{ include "sluice.name" $ }}-edit
  {{- with $namespace }}
  namespace: {{ quote . }}
  {{- end }}
  labels:
    {{- include "sluice.labels" $ | nindent 4 }}
    {{- if $aggregates }}
    rbac.authorization.k8s.io/aggregate-to-edit: "true"
    rbac.authorization.k8s.io/aggregate-to-admin: "true"
    {{- end }}
rules:
  - apiGroups: [sluice.dev]
    resources: [workflowruns]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
{{- end }}
