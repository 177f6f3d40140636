# docs/install.md describes each value.

image:
  # Where you pushed sluice-operator and sluice-stager. The default names images that were loaded straight onto a node.
  registry: lab.invalid
  # Empty: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
# For the operator's pod. Task pods pull the stager with the Secrets of their service account or of tasks.podTemplate.
imagePullSecrets: []

crds:
  # The definition is upgraded with the chart, and stays after an uninstall, as do the runs.
  install: true

# The namespaces whose runs the operator serves, and the only ones in which it has rights. Empty: all.
watchNamespaces: []

# A label selector for the runs that this release serves, such as "team in (a, b)". Empty: all. No two releases may select one run.
runSelector: ""

rbac:
  # Lets Kubernetes' view role read runs, and its edit and admin roles change them.
  aggregate: true
  # With watchNamespaces, false makes every role a Role, so that the release has nothing at the level of the cluster.
  clusterRoles: true

api:
  # Who may reach the operator through the API server, as kubectl sluice does. They see only the runs that they may get.
  subjects:
    - {apiGroup: rbac.authorization.k8s.io, kind: Group, name: "system:authenticated"}

serviceAccount:
  annotations: {}

workloadIdentity:
  # The namespaces whose runs, if they have no keys, reach their buckets with the cloud identity of the operator's service account.
  namespaces: []
  # Where it serves them, such as s3://bucket/{namespace}. Empty: wherever it reaches.
  prefixes: []

network:
  # The private addresses, ranges and host names that runs may have the operator reach, such as 10.20.0.0/16 or minio.storage.svc.
  allow: []

# For runs that do not give their own.
defaults:
  # Such as s3://bucket/work.
  workDir: ""
  # The name of a Secret in each run's namespace.
  storageSecret: ""

# URL prefixes, each with the mirror from which it is read: {"https://example.org/data": "s3://mirror/data"}.
mirrors: {}

tasks:
  # Task pods at once, over all runs.
  maxParallel: 1000
  # How long a pod may fail to pull its image before its task fails.
  imagePullGraceSeconds: 300
  # Merged over every task pod; the containers are named task and stager.
  podTemplate: {}
  # Fields that runs may set in their pods besides the harmless ones, such as spec.volumes.nfs.
  allowedPodFields: []

# Whether runs may ask for privileged containers, host paths and host namespaces.
allowPrivilegedPods: false

monitoring:
  # For the three objects below, such as the label by which your Prometheus selects its own.
  labels: {}
  # These two need the Prometheus Operator's definitions.
  serviceMonitor:
    enabled: false
    # Empty: Prometheus's own.
    interval: ""
  alerts:
    enabled: false
  # A ConfigMap for the sidecar of Grafana's chart.
  dashboard:
    enabled: false

# Changes to the limits on each run, such as {steps: 500000000}. docs/budgets.md lists them.
budgets: {}

# One replica leads and the others stand by.
replicaCount: 1
logLevel: Information
resources:
  requests:
    cpu: 100m
    memory: 256Mi
  limits:
    memory: 2Gi
# The size of /tmp, where sources are fetched and packed.
scratchSize: 2Gi

podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
affinity: {}
priorityClassName: ""
extraEnv: []
extraVolumes: []
extraVolumeMounts: []
