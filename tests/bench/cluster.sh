# shellcheck shell=bash
# What the benchmarks of the lab's operator share. Sourced, never run. Each gets the namespace $SPACE, with the storage Secret.

# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

SPACE=bench-$$
kubelet=

leave_cluster() {
  [[ -z $kubelet ]] || kill "$kubelet"
  kubectl delete namespace "$SPACE" --timeout 5m >/dev/null
  rm -rf "$SCRATCH"
}

# manifest NAME SCHEDULER SCRIPT: a WorkflowRun in JSON. Pods for the scheduler "simulated" stay off the node.
manifest() {
  jq --null-input --arg name "$1" --arg scheduler "$2" --arg script "$3" --arg work "s3://sluice/$SPACE" '{
    apiVersion: "sluice.dev/v1alpha1", kind: "WorkflowRun", metadata: {name: $name},
    spec: {source: {inline: $script}, config: "process.container = \"lab.invalid/bash:1\"", workDir: $work,
      podTemplate: {spec: {schedulerName: $scheduler}}}}'
}

# bare_spec SCHEDULER: one container that does nothing, with no volume, and the requests of a task and its stager in the lab.
bare_spec() {
  jq --null-input --arg scheduler "$1" '{
    restartPolicy: "Never", schedulerName: $scheduler, automountServiceAccountToken: false, enableServiceLinks: false,
    containers: [{name: "task", image: "lab.invalid/bash:1", command: ["/bin/bash", "-c", "true"],
      resources: {requests: {cpu: "20m", memory: "64Mi"}}}]}'
}

# bare_seconds PODS AT_ONCE SPEC STEPS
bare_seconds() { figure seconds "$("$BENCHMARKS" bare-pods "$SPACE" "$@")"; }

# run_pipeline SCHEDULER SCRIPT: runs it to its end, and prints its figures.
run_pipeline() {
  local name=run-$EPOCHSECONDS
  manifest "$name" "$1" "$2" >"$SCRATCH/$name.json"
  "$BENCHMARKS" cluster-run "$SPACE" "$name" "$SCRATCH/$name.json"
}

# scatter COUNT: a pipeline of that many tasks that do nothing.
scatter() {
  printf 'process NOTHING {\n input:\n val number\n script:\n "true"\n}\nworkflow { NOTHING(channel.of(1..%s)) }\n' "$1"
}

# simulate_kubelet Running|Succeeded
simulate_kubelet() {
  "$BENCHMARKS" simulated-kubelet "$SPACE" "$1" &
  kubelet=$!
}

# A new process holds no memory from earlier benchmarks.
restart_operator() {
  kubectl delete pods --all --namespace sluice-system >/dev/null
  retry 5 quietly kubectl wait pods --all --namespace sluice-system --for condition=Ready --timeout 2m
}

# are_running COUNT: whether that many runs have a running task.
are_running() {
  local runs failure
  runs=$(kubectl get workflowruns --namespace "$SPACE" --output json)
  failure=$(jq --raw-output 'first(.items[].status | select(.phase == "Failed") | .message)' <<<"$runs")
  [[ -z $failure ]] || die "a run failed: $failure"
  (($(jq '[.items[] | select(.status.tasks.running > 0)] | length' <<<"$runs") == $1))
}

# hold_runs COUNT MANIFEST: starts that many copies of a run, whose tasks never end, and waits until each has one.
hold_runs() {
  simulate_kubelet Running
  jq --argjson runs "$1" '{apiVersion: "v1", kind: "List", items: [range($runs) as $number | .metadata.name = "run-\($number)"]}' <<<"$2" |
    kubectl create --namespace "$SPACE" --filename - >/dev/null
  retry 100 are_running "$1" || die "not all of $1 runs started"
}

# api_requests VERBS RESOURCES: the API server's own count of such requests, from any client, without the kubelets' reports.
api_requests() {
  kubectl get --raw /metrics | awk -v verbs="verb=\"($1)\"" -v resources="[{,]resource=\"($2)\"" '
    /^apiserver_request_total/ && $0 ~ verbs && $0 ~ resources && !/resource="pods".*subresource="status"/ { total += $NF }
    END { print total + 0 }'
}

# operator_metric NAME
operator_metric() {
  kubectl get --raw /api/v1/namespaces/sluice-system/services/sluice-metrics:8080/proxy/metrics | awk -v name="$1" '$1 == name { print $2 }'
}

operator_mib() { calculate "$(operator_metric process_working_set_bytes) / 2 ^ 20"; }

install_packages jq
use_benchmarks
use_lab
kubectl create namespace "$SPACE" >/dev/null
trap leave_cluster EXIT
kubectl get secret sluice-storage --namespace default --output json | jq '.metadata = {name: .metadata.name}' |
  kubectl create --namespace "$SPACE" --filename - >/dev/null
retry 10 quietly kubectl get serviceaccount default --namespace "$SPACE" 2>/dev/null
