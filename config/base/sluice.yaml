# Generated from charts/sluice by `make crds`. Do not edit.
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: sluice
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    helm.sh/resource-policy: keep
  name: workflowruns.sluice.dev
spec:
  group: sluice.dev
  names:
    kind: WorkflowRun
    listKind: WorkflowRunList
    plural: workflowruns
    shortNames:
    - wfr
    singular: workflowrun
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.phase
      name: Phase
      priority: 0
      type: string
    - jsonPath: .status.tasks.pending
      name: Pending
      priority: 0
      type: integer
    - jsonPath: .status.tasks.running
      name: Running
      priority: 0
      type: integer
    - jsonPath: .status.tasks.succeeded
      name: Succeeded
      priority: 0
      type: integer
    - jsonPath: .status.tasks.cached
      name: Cached
      priority: 0
      type: integer
    - jsonPath: .status.tasks.failed
      name: Failed
      priority: 0
      type: integer
    - jsonPath: .metadata.creationTimestamp
      name: Age
      priority: 0
      type: date
    - jsonPath: .status.commit
      name: Commit
      priority: 1
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].message
      name: Message
      priority: 1
      type: string
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: One run of a Nextflow pipeline. The operator evaluates the pipeline
          and starts a Pod for each task.
        properties:
          apiVersion:
            description: The group and version of this resource's schema.
            type: string
          kind:
            description: The kind of this resource.
            type: string
          metadata:
            type: object
          spec:
            description: What to run and how. An edit starts the pipeline again and
              keeps every task that it leaves unchanged.
            properties:
              activeDeadlineSeconds:
                description: Fails the run when this many seconds have passed since
                  status.startTime, suspended or not.
                format: int32
                maximum: 2147483647
                minimum: 1
                type: integer
              cancel:
                description: Stops the run and its pods. Finished tasks are kept,
                  and setting it back to false resumes.
                type: boolean
              cleanup:
                description: When task directories are removed. Inputs, published
                  files and results that another run shares stay. By default Keep.
                enum:
                - Keep
                - OnSuccess
                - OnDelete
                type: string
              config:
                description: Nextflow config text, applied after the pipeline's own,
                  like Nextflow's -c.
                type: string
              configData:
                description: 'Config options as data, such as process: {cpus: 2},
                  applied after the pipeline''s own and before config.'
                type: object
                x-kubernetes-preserve-unknown-fields: true
              entry:
                description: The named workflow to run instead of the entry workflow,
                  like Nextflow's -entry.
                type: string
              keepFailedPods:
                description: Keeps the pods of failed tasks until this is unset or
                  the run is deleted.
                type: boolean
              mainScript:
                description: The script to run, relative to the source's root. By
                  default manifest.mainScript, or else main.nf.
                type: string
              maxParallelTasks:
                description: The most task pods that this run has at a time.
                format: int32
                maximum: 2147483647
                minimum: 1
                type: integer
              outputDir:
                description: The bucket prefix to which the pipeline's output block
                  publishes, like Nextflow's -output-dir.
                pattern: ^(s3|gs|az)://[^/]+
                type: string
              params:
                description: The pipeline's parameters, like Nextflow's -params-file.
                  A value is any JSON. These override paramsFrom.
                type: object
                x-kubernetes-preserve-unknown-fields: true
              paramsFrom:
                description: ConfigMaps and Secrets whose keys become parameters,
                  later ones over earlier. Numbers, true and false get their types.
                items:
                  maxProperties: 1
                  minProperties: 1
                  properties:
                    configMapRef:
                      description: A ConfigMap in the run's namespace.
                      properties:
                        name:
                          description: The object's name, in the run's namespace.
                          pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                          type: string
                      required:
                      - name
                      type: object
                    secretRef:
                      description: A Secret in the run's namespace.
                      properties:
                        name:
                          description: The object's name, in the run's namespace.
                          pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                          type: string
                      required:
                      - name
                      type: object
                  type: object
                type: array
              podTemplate:
                description: Metadata and spec merged over every task pod. Lists of
                  named things merge by name; the containers are task and stager.
                type: object
                x-kubernetes-preserve-unknown-fields: true
              profiles:
                description: The config profiles to apply, like Nextflow's -profile.
                items:
                  type: string
                type: array
              resume:
                description: Which earlier results the run may reuse. By default,
                  those of the last run of this name.
                properties:
                  enabled:
                    description: False runs every task afresh. A restart of the operator
                      still repeats nothing. By default true.
                    type: boolean
                  from:
                    description: The name of another run, present or deleted, with
                      the same namespace and workDir, whose results this run reuses.
                    pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                    type: string
                type: object
              secrets:
                description: Where the secret directive and secrets.NAME find their
                  values.
                properties:
                  secretRef:
                    description: A Secret with a key for each name that a process
                      gives to the secret directive.
                    properties:
                      name:
                        description: The object's name, in the run's namespace.
                        pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                        type: string
                    required:
                    - name
                    type: object
                required:
                - secretRef
                type: object
              serviceAccountName:
                description: The service account of task pods. Its token is mounted
                  only if the pod directive or podTemplate asks for it.
                type: string
              source:
                description: Where the pipeline's files come from. Give exactly one
                  of git, configMap, url and inline.
                maxProperties: 1
                minProperties: 1
                properties:
                  configMap:
                    description: A ConfigMap with one file per key.
                    properties:
                      items:
                        description: Paths for the keys that belong in folders, since
                          a key cannot hold a slash. Other keys lie at the root.
                        items:
                          properties:
                            key:
                              description: A key of the ConfigMap.
                              minLength: 1
                              type: string
                            path:
                              description: The file's path in the project, such as
                                bin/count.sh. Files in a folder named bin are executable.
                              minLength: 1
                              type: string
                          required:
                          - key
                          - path
                          type: object
                        type: array
                      name:
                        description: The ConfigMap's name, in the run's namespace.
                        pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                        type: string
                    required:
                    - name
                    type: object
                  git:
                    description: A Git repository.
                    properties:
                      revision:
                        description: A branch, a tag or a commit. By default the repository's
                          default branch.
                        type: string
                      secretRef:
                        description: A Secret with the keys username and password.
                          An access token goes in password.
                        properties:
                          name:
                            description: The object's name, in the run's namespace.
                            pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                            type: string
                        required:
                        - name
                        type: object
                      url:
                        description: The repository's http:// or https:// address,
                          without a user name or password.
                        pattern: ^https?://[^/@]+(/.*)?$
                        type: string
                    required:
                    - url
                    type: object
                  inline:
                    description: The text of the main script.
                    minLength: 1
                    type: string
                  url:
                    description: The address of a .tar, .tar.gz or .zip archive. A
                      single top-level folder in it is taken as the root.
                    pattern: ^(https?|s3|gs|az)://[^/]+/.
                    type: string
                type: object
              storage:
                description: How to reach the object stores.
                properties:
                  secretRef:
                    description: 'A Secret whose keys are the SDKs'' variables: AWS_ACCESS_KEY_ID,
                      AWS_SECRET_ACCESS_KEY, AWS_ENDPOINT_URL and so on.'
                    properties:
                      name:
                        description: The object's name, in the run's namespace.
                        pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                        type: string
                    required:
                    - name
                    type: object
                type: object
              stub:
                description: Runs each process's stub section instead of its script,
                  like Nextflow's -stub-run.
                type: boolean
              suspend:
                description: While true, running tasks finish and no new ones start.
                type: boolean
              ttlSecondsAfterFinished:
                description: Deletes this resource so many seconds after the run ends.
                  Its data stays. Leave it unset under GitOps.
                format: int32
                maximum: 2147483647
                minimum: 0
                type: integer
              workDir:
                description: The bucket prefix that holds task directories and the
                  run's log. By default the installation's.
                pattern: ^(s3|gs|az)://[^/]+
                type: string
            required:
            - source
            type: object
          status:
            default: {}
            description: What the operator last saw of the run.
            properties:
              commit:
                description: The Git commit that runs.
                type: string
              completionTime:
                description: When the run ended.
                format: date-time
                type: string
              conditions:
                description: Ready is true after success, Reconciling while the run
                  goes on, and Stalled after a failure or a cancellation.
                items:
                  properties:
                    lastTransitionTime:
                      description: When the condition's status last changed.
                      format: date-time
                      type: string
                    message:
                      description: The cause, for people.
                      type: string
                    observedGeneration:
                      description: The generation of the spec that this condition
                        describes.
                      format: int64
                      type: integer
                    reason:
                      description: The cause, as one word.
                      type: string
                    status:
                      description: True, False or Unknown.
                      type: string
                    type:
                      description: Ready, Reconciling or Stalled.
                      type: string
                  required:
                  - type
                  - status
                  - reason
                  - message
                  - lastTransitionTime
                  type: object
                type: array
              launchDir:
                description: Where the pipeline's relative paths lead, such as a publishDir
                  of 'results'.
                type: string
              log:
                description: The file that holds the pipeline's printed output and
                  log.
                type: string
              message:
                description: Why the run waits or failed.
                type: string
              observedGeneration:
                default: -1
                description: The generation of the spec that this status describes;
                  -1 until the operator has seen the run.
                format: int64
                type: integer
              observedRetry:
                description: The value of the annotation sluice.dev/retry that this
                  status describes.
                type: string
              operator:
                description: NAMESPACE/NAME of the Service through which kubectl sluice
                  reaches the operator that serves this run.
                type: string
              phase:
                description: Where the run is in its life.
                enum:
                - Pending
                - Running
                - Suspended
                - Succeeded
                - Failed
                - Cancelled
                type: string
              sessionId:
                description: The session, as in workflow.sessionId. Runs in one session
                  share their results.
                type: string
              startTime:
                description: When the run started, or started again after an edit
                  or a retry.
                format: date-time
                type: string
              tasks:
                description: How many tasks are in each state.
                properties:
                  cached:
                    description: Tasks whose earlier result was reused.
                    format: int32
                    type: integer
                  failed:
                    description: Attempts that failed, including those that were retried
                      or ignored.
                    format: int32
                    type: integer
                  pending:
                    description: Tasks that wait for their turn, a node or an image.
                    format: int32
                    type: integer
                  running:
                    description: Tasks whose pod runs.
                    format: int32
                    type: integer
                  succeeded:
                    description: Tasks that ran and succeeded.
                    format: int32
                    type: integer
                type: object
              workDir:
                description: The work directory in use.
                type: string
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: sluice-operator
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
rules:
  - apiGroups: [sluice.dev]
    resources: [workflowruns]
    verbs: [get, list, watch, patch, delete]
  - apiGroups: [sluice.dev]
    resources: [workflowruns/status]
    verbs: [update, patch]
  - apiGroups: [sluice.dev]
    resources: [workflowruns/finalizers]
    verbs: [update]
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch, create, delete]
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [get, create, update]
  - apiGroups: [""]
    resources: [secrets]
    verbs: [get]
  - apiGroups: [""]
    resources: [events]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: sluice-view
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
    rbac.authorization.k8s.io/aggregate-to-view: "true"
rules:
  - apiGroups: [sluice.dev]
    resources: [workflowruns, workflowruns/status]
    verbs: [get, list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: sluice-edit
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
    rbac.authorization.k8s.io/aggregate-to-edit: "true"
    rbac.authorization.k8s.io/aggregate-to-admin: "true"
rules:
  - apiGroups: [sluice.dev]
    resources: [workflowruns]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: sluice-operator
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: sluice-operator
subjects:
  - kind: ServiceAccount
    name: sluice
    namespace: "sluice-system"
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: sluice-api
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
rules:
  # The verb update is for uploads, which the operator takes only from someone who may edit the run.
  - apiGroups: [""]
    resources: [services/proxy]
    resourceNames: ["sluice-api:api"]
    verbs: [get, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: sluice-election
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [sluice]
    verbs: [get, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: sluice-api
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: sluice-api
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: system:authenticated
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: sluice-election
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: sluice-election
subjects:
  - kind: ServiceAccount
    name: sluice
    namespace: "sluice-system"
---
apiVersion: v1
kind: Service
metadata:
  name: sluice-api
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
spec:
  selector:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
  ports:
    - name: api
      port: 8080
      protocol: TCP
      targetPort: http
---
apiVersion: v1
kind: Service
metadata:
  name: sluice-metrics
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
    app.kubernetes.io/component: metrics
  annotations:
    prometheus.io/scrape: "true"
    prometheus.io/port: "8080"
spec:
  selector:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
  ports:
    - name: http
      port: 8080
      protocol: TCP
      targetPort: http
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sluice
  namespace: "sluice-system"
  labels:
    app.kubernetes.io/name: sluice
    app.kubernetes.io/instance: "sluice"
    app.kubernetes.io/version: "0.3.0"
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: sluice
      app.kubernetes.io/instance: "sluice"
  template:
    metadata:
      labels:
        app.kubernetes.io/instance: sluice
        app.kubernetes.io/name: sluice
        app.kubernetes.io/version: 0.3.0
    spec:
      serviceAccountName: sluice
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: operator
          image: lab.invalid/sluice-operator:0.3.0
          imagePullPolicy: IfNotPresent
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
              value: $(POD_NAMESPACE)/sluice-api
            - name: SLUICE_LOG_LEVEL
              value: Information
            - name: SLUICE_STAGER_IMAGE
              value: lab.invalid/sluice-stager:0.3.0
            - name: SLUICE_STAGER_IMAGE_PULL_POLICY
              value: IfNotPresent
            - name: SLUICE_MAX_PARALLEL_TASKS
              value: "1000"
            - name: SLUICE_IMAGE_PULL_GRACE_SECONDS
              value: "300"
            - name: SLUICE_SCRATCH_SIZE
              value: "2Gi"
            - name: SLUICE_ALLOW_PRIVILEGED_PODS
              value: "false"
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
            limits:
              memory: 2Gi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - name: scratch
              mountPath: /tmp
      volumes:
        - name: scratch
          emptyDir:
            sizeLimit: 2Gi
