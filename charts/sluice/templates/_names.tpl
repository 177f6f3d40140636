{{- define "sluice.name" -}}
{{- ternary .Release.Name (printf "%s-sluice" .Release.Name) (contains "sluice" .Release.Name) | trunc 54 | trimSuffix "-" -}}
{{- end -}}

{{/* Releases with selectors can share a namespace, so each has a Lease of its own. */}}
{{- define "sluice.lease" -}}
{{- empty .Values.runSelector | ternary "sluice" (include "sluice.name" .) -}}
{{- end -}}

{{- define "sluice.selector" -}}
app.kubernetes.io/name: sluice
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "sluice.labels" -}}
{{ include "sluice.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
{{- end -}}

{{- define "sluice.tag" -}}
{{- .Values.image.tag | default .Chart.AppVersion -}}
{{- end -}}

{{/* Not empty unless the release is to have Roles alone. An upgrade with --reuse-values brings no value for this. */}}
{{- define "sluice.clusterRoles" -}}
{{- if ne (toString .Values.rbac.clusterRoles) "false" -}}
true
{{- else if not .Values.watchNamespaces -}}
{{- fail "rbac.clusterRoles=false needs watchNamespaces." -}}
{{- end -}}
{{- end -}}

{{/* Kubernetes expands $(NAME) in a variable's value; $$ keeps the user's text as it is. */}}
{{- define "sluice.literal" -}}
{{- . | replace "$" "$$" | quote -}}
{{- end -}}
