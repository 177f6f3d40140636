{{- $name := printf "%s-api" (include "sluice.name" .) -}}
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "sluice.labels" . | nindent 4 }}
spec:
  selector:
    {{- include "sluice.selector" . | nindent 4 }}
  ports:
    - name: api
      port: 8080
      protocol: TCP
      targetPort: http
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: {{ $name }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "sluice.labels" . | nindent 4 }}
rules:
  # The verb update is for uploads, which the operator takes only from someone who may edit the run.
  - apiGroups: [""]
    resources: [services/proxy]
    resourceNames: ["{{ $name }}:api"]
    verbs: [get, update]
{{- with (.Values.api).subjects }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: {{ $name }}
  namespace: {{ $.Release.Namespace | quote }}
  labels:
    {{- include "sluice.labels" $ | nindent 4 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ $name }}
subjects:
  {{- toYaml . | nindent 2 }}
{{- end }}
