# shellcheck shell=bash
# What the benchmarks share. Sourced, never run. Each works in $SCRATCH and prints its figures with `row`.

set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"

SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT

# Sets SLUICE to the release command line, unless it names one already.
use_sluice() {
  [[ -n ${SLUICE:-} ]] && return
  "$ROOT/scripts/build"
  SLUICE=$ARTIFACTS/bin/sluice
}

# Sets BENCHMARKS to the program in tests/Sluice.Benchmarks, unless it names one already.
use_benchmarks() {
  [[ -n ${BENCHMARKS:-} ]] && return
  use_dotnet
  quietly dotnet build "$ROOT/tests/Sluice.Benchmarks" --configuration Release
  BENCHMARKS=$ARTIFACTS/build/bin/Sluice.Benchmarks/release/Sluice.Benchmarks
}

# Exports what kubectl and the stores' clients need for the running lab.
use_lab() {
  local exports
  exports=$("$ROOT/tests/lab/cluster" env)
  eval "$exports"
}

# calculate EXPRESSION: prints it to two decimals.
calculate() { awk "BEGIN { printf \"%.2f\", $1 }"; }

# figure NAME TEXT: prints one of the figures that $BENCHMARKS printed.
figure() { sed --quiet "s/^$1=//p" <<<"$2"; }

# Prints the middle one of the numbers on standard input.
median() { sort --general-numeric-sort | awk '{ sorted[NR] = $1 } END { print sorted[int((NR + 1) / 2)] }'; }

# seconds COMMAND...: runs it in a new empty folder, and prints how long it took.
seconds() (
  cd "$(mktemp -d --tmpdir="$SCRATCH")" || exit
  local start=$EPOCHREALTIME
  quietly "$@" || die "failed: $*"
  awk "BEGIN { printf \"%.3f\\n\", $EPOCHREALTIME - $start }"
)

# row WORK FIGURE 'at most'|'at least'|under TARGET [DETAIL]
row() {
  local verdict=MISSED
  local -A operators=(['at most']='<=' ['at least']='>=' [under]='<')
  awk "BEGIN { exit !($2 ${operators[$3]} $4) }" && verdict=met
  printf '%-52s %9s  %-14s %-7s%s\n' "$1" "$2" "$3 $4" "$verdict" "${5:-}"
}

# race WORK TARGET ROUNDS OURS BASELINE [TIMER]: runs two commands in turns, and prints the ratio of their median times as a row.
# TIMER (default: seconds) runs one of them and prints its time.
race() {
  local round ours=() baseline=() our_median baseline_median timer=${6:-seconds}
  for ((round = 0; round < $3; round++)); do
    baseline+=("$("$timer" "$5")")
    ours+=("$("$timer" "$4")")
  done
  our_median=$(printf '%s\n' "${ours[@]}" | median)
  baseline_median=$(printf '%s\n' "${baseline[@]}" | median)
  row "$1" "$(calculate "$our_median / $baseline_median")" 'at most' "$2" "$our_median s against $baseline_median s"
}
