apiVersion: v1
kind: Service
metadata:
  name: {{ include "sluice.name" . }}-metrics
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "sluice.labels" . | nindent 4 }}
    app.kubernetes.io/component: metrics
  annotations:
    prometheus.io/scrape: "true"
    prometheus.io/port: "8080"
spec:
  selector:
    {{- include "sluice.selector" . | nindent 4 }}
  ports:
    - name: http
      port: 8080
      protocol: TCP
      targetPort: http
