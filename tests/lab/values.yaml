# The chart's values for test clusters.
resources:
  limits:
    memory: 1Gi
defaults:
  workDir: s3://sluice/work
  storageSecret: sluice-storage
network:
  # The stores and the tests' own servers are in private ranges: on the lab, at 10.213.0.1.
  allow: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16]
tasks:
  # Nothing can be pulled, so a missing image will stay missing.
  imagePullGraceSeconds: 10
  # One small node has to fit many tasks at once.
  podTemplate:
    spec:
      containers:
        - name: task
          resources:
            requests:
              cpu: 10m
