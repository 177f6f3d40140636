apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "sluice.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "sluice.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicaCount }}
  selector:
    matchLabels:
      {{- include "sluice.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "sluice.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      {{- with .Values.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "sluice.name" . }}
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      {{- range $field := list "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with get $.Values $field }}
      {{- dict $field . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      containers:
        - name: operator
          image: {{ .Values.image.registry }}/sluice-operator:{{ include "sluice.tag" . }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: ASPNETCORE_HTTP_PORTS
              value: "8080"
            - name: SLUICE_API_SERVICE
              value: $(POD_NAMESPACE)/{{ include "sluice.name" . }}-api
            - name: SLUICE_LOG_LEVEL
              value: {{ .Values.logLevel }}
            - name: SLUICE_STAGER_IMAGE
              value: {{ .Values.image.registry }}/sluice-stager:{{ include "sluice.tag" . }}
            - name: SLUICE_STAGER_IMAGE_PULL_POLICY
              value: {{ .Values.image.pullPolicy }}
            - name: SLUICE_MAX_PARALLEL_TASKS
              value: {{ .Values.tasks.maxParallel | int | quote }}
            - name: SLUICE_IMAGE_PULL_GRACE_SECONDS
              value: {{ .Values.tasks.imagePullGraceSeconds | int | quote }}
            - name: SLUICE_SCRATCH_SIZE
              value: {{ .Values.scratchSize | quote }}
            - name: SLUICE_ALLOW_PRIVILEGED_PODS
              value: {{ .Values.allowPrivilegedPods | quote }}
            {{- with .Values.tasks.podTemplate }}
            - name: SLUICE_POD_TEMPLATE
              value: {{ toJson . | include "sluice.literal" }}
            {{- end }}
            {{- with .Values.watchNamespaces }}
            - name: SLUICE_WATCH_NAMESPACES
              value: {{ join "," . | quote }}
            {{- end }}
            {{- with .Values.runSelector }}
            - name: SLUICE_RUN_SELECTOR
              value: {{ quote . }}
            - name: SLUICE_LEASE_NAME
              value: {{ include "sluice.lease" $ }}
            {{- end }}
            {{- with .Values.workloadIdentity.namespaces }}
            - name: SLUICE_IDENTITY_NAMESPACES
              value: {{ join "," . | quote }}
            {{- end }}
            {{- with .Values.workloadIdentity.prefixes }}
            - name: SLUICE_IDENTITY_PREFIXES
              value: {{ join "," . | include "sluice.literal" }}
            {{- end }}
            {{- with (.Values.network | default dict).allow }}
            - name: SLUICE_NETWORK_ALLOW
              value: {{ join "," . | quote }}
            {{- end }}
            {{- with .Values.tasks.allowedPodFields }}
            - name: SLUICE_ALLOWED_POD_FIELDS
              value: {{ join "," . | quote }}
            {{- end }}
            {{- with .Values.budgets }}
            - name: SLUICE_BUDGETS
              value: {{ toJson . | quote }}
            {{- end }}
            {{- with .Values.mirrors }}
            {{- $rules := list }}
            {{- range $prefix, $mirror := . }}
            {{- $rules = printf "%s=%s" $prefix $mirror | append $rules }}
            {{- end }}
            - name: SLUICE_MIRRORS
              value: {{ join "," $rules | include "sluice.literal" }}
            {{- end }}
            {{- with .Values.defaults.workDir }}
            - name: SLUICE_DEFAULT_WORK_DIR
              value: {{ include "sluice.literal" . }}
            {{- end }}
            {{- with .Values.defaults.storageSecret }}
            - name: SLUICE_DEFAULT_STORAGE_SECRET
              value: {{ quote . }}
            {{- end }}
            {{- with .Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - name: http
              containerPort: 8080
              protocol: TCP
          startupProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - name: scratch
              mountPath: /tmp
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - name: scratch
          emptyDir:
            sizeLimit: {{ .Values.scratchSize }}
        {{- with .Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
