# For `promtool test rules`.
rule_files: [../../../charts/sluice/monitoring/alerts.yaml]
tests:
  - name: A healthy leader and its standby raise nothing
    interval: 1m
    input_series:
      - {series: 'sluice_leader{job="sluice-metrics", pod="a"}', values: 1x90}
      - {series: 'sluice_leader{job="sluice-metrics", pod="b"}', values: 0x90}
      - {series: 'process_start_time_seconds{job="sluice-metrics", pod="a"}', values: 1x70 2x19}
      - {series: 'sluice_runs_quarantined{job="sluice-metrics"}', values: 0x90}
      - {series: 'sluice_reconciles_total{job="sluice-metrics", result="error"}', values: 0x80 1x9}
      - {series: 'sluice_api_requests_total{job="sluice-metrics"}', values: 0+100x90}
      - {series: 'sluice_api_retries_total{job="sluice-metrics"}', values: 0+1x90}
      - {series: 'sluice_task_pods{job="sluice-metrics"}', values: 899x90}
      - {series: 'sluice_task_pods_limit{job="sluice-metrics"}', values: 1000x90}
      - {series: 'sluice_tasks{job="sluice-metrics", state="Pending"}', values: 5x90}
      - {series: 'sluice_task_pods_lost_total{job="sluice-metrics"}', values: 0x80 3x9}
    promql_expr_test:
      - {expr: 'ALERTS{alertstate="firing"}', eval_time: 90m, exp_samples: []}
  - name: Each trouble raises its alert
    interval: 1m
    input_series:
      - {series: 'sluice_leader{job="sluice-metrics", pod="a"}', values: 0x90}
      - {series: 'process_start_time_seconds{job="sluice-metrics", pod="a"}', values: 0+1x90}
      - {series: 'sluice_runs_quarantined{job="sluice-metrics"}', values: 1x90}
      - {series: 'sluice_reconciles_total{job="sluice-metrics", result="error"}', values: 0+1x90}
      - {series: 'sluice_api_requests_total{job="sluice-metrics"}', values: 0+100x90}
      - {series: 'sluice_api_retries_total{job="sluice-metrics"}', values: 0+20x90}
      - {series: 'sluice_task_pods{job="sluice-metrics"}', values: 1000x90}
      - {series: 'sluice_task_pods_limit{job="sluice-metrics"}', values: 1000x90}
      - {series: 'sluice_tasks{job="sluice-metrics", state="Pending"}', values: 5x90}
      - {series: 'sluice_task_pods_lost_total{job="sluice-metrics"}', values: 0+1x90}
    promql_expr_test:
      - {expr: 'count(ALERTS{alertstate="firing"})', eval_time: 90m, exp_samples: [{labels: '{}', value: 7}]}
