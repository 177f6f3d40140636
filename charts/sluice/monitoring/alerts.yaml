# The chart puts the release's own job and namespace in the place of job="sluice-metrics".
groups:
  - name: sluice
    rules:
      - alert: SluiceHasNoLeader
        expr: absent(sluice_leader{job="sluice-metrics"} == 1)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No replica of the Sluice operator is working.
          description: Task pods go on, but no new ones start. Look at the operator's pods and its Lease.
      - alert: SluiceKeepsRestarting
        expr: changes(process_start_time_seconds{job="sluice-metrics"}[30m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: The Sluice operator has restarted {{ $value }} times in half an hour.
          description: It may be out of memory, or losing its Lease to a slow API server.
      - alert: SluiceRunQuarantined
        expr: max(sluice_runs_quarantined{job="sluice-metrics"}) > 0
        labels: {severity: warning}
        annotations:
          summary: Sluice has quarantined a run that made the operator crash.
          description: Its Ready condition has the reason Quarantined. Edit, retry or delete it.
      - alert: SluiceReconcileErrors
        expr: sum(rate(sluice_reconciles_total{job="sluice-metrics", result="error"}[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The Sluice operator keeps failing to reconcile a run.
          description: The operator's log and the run's status say why. Often a right is missing.
      - alert: SluiceApiServerTrouble
        expr: >-
          sum(rate(sluice_api_retries_total{job="sluice-metrics"}[5m]))
          / sum(rate(sluice_api_requests_total{job="sluice-metrics"}[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than a tenth of Sluice's requests to the API server must be repeated.
          description: The API server is away, broken or throttling the operator.
      - alert: SluiceTaskPodsAtLimit
        expr: >-
          max(sluice_task_pods{job="sluice-metrics"}) >= 0.9 * max(sluice_task_pods_limit{job="sluice-metrics"})
          and max(sluice_tasks{job="sluice-metrics", state="Pending"}) > 0
        for: 1h
        labels: {severity: info}
        annotations:
          summary: Tasks have waited an hour for Sluice's own limit on pods.
          description: If the cluster has room, raise the chart's tasks.maxParallel.
      - alert: SluiceTaskPodsLost
        expr: sum(increase(sluice_task_pods_lost_total{job="sluice-metrics"}[30m])) > 20
        labels: {severity: warning}
        annotations:
          summary: The cluster keeps taking task pods away before they finish.
          description: Their tasks run again. Look for evictions, preemption and failing nodes.
