# shellcheck shell=bash
# What the scripts share. Sourced, never run.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
ARTIFACTS=$ROOT/artifacts
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 TESTINGPLATFORM_TELEMETRY_OPTOUT=1

say() { echo "${0##*/}: $*" >&2; }

die() {
  say "$@"
  exit 1
}

has() { command -v "$1" >/dev/null; }

# Prints the comment at the top of the running script.
usage() {
  sed -nE '2,/^[^#]/s/^# ?//p' "$0" >&2
  exit 2
}

version() { sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$ROOT/Directory.Build.props"; }

# retry TIMES COMMAND...: for downloads, which fail now and then.
retry() {
  local attempt
  for ((attempt = 1; attempt < $1; attempt++)); do
    "${@:2}" && return
    sleep 3
  done
  "${@:2}"
}

# quietly COMMAND...: shows the output only if the command fails. A pipe would be held open by build servers that stay behind.
quietly() {
  local log status=0
  log=$(mktemp)
  "$@" >"$log" 2>&1 || status=$?
  ((status == 0)) || cat "$log" >&2
  rm -f "$log"
  return $status
}

# Runs a command in the background where Ctrl-C still reaches it; $! is its id.
in_background() { env --default-signal=INT "$@" & }

# apt waits for another install, but not for another update; the lock covers both, since our scripts run side by side.
run_apt() {
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  retry 3 quietly "${as_root[@]}" flock /run/sluice-apt.lock \
    env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "$@"
}

# Installs those of the given Debian packages that are missing.
install_packages() {
  local package missing=()
  has apt-get || die "this needs Debian's packages $*, and the machine has no apt-get"
  for package; do
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "installing ${missing[*]}"
  run_apt update
  run_apt install --yes --no-install-recommends "${missing[@]}"
}

# unpack_packages FOLDER PACKAGE...: extracts Debian packages there, without installing them.
unpack_packages() {
  local archives archive
  archives=$(mktemp -d)
  local download=(env --chdir="$archives" apt-get download "${@:2}")
  "${download[@]}" >/dev/null 2>&1 || { run_apt update && retry 3 quietly "${download[@]}"; }
  mkdir -p "$1"
  for archive in "$archives"/*.deb; do dpkg-deb --extract "$archive" "$1"; done
  rm -rf "$archives"
}

# Puts a .NET SDK that satisfies global.json on PATH; a missing one is installed under artifacts/.
use_dotnet() {
  has dotnet && (cd "$ROOT" && dotnet --version >/dev/null 2>&1) && return
  export DOTNET_ROOT=$ARTIFACTS/dotnet PATH=$ARTIFACTS/dotnet:$PATH
  [[ -x $DOTNET_ROOT/dotnet ]] && return
  say "installing the .NET SDK in $DOTNET_ROOT"
  curl --fail --silent --show-error --location https://dot.net/v1/dotnet-install.sh |
    bash -s -- --channel 10.0 --install-dir "$DOTNET_ROOT" --no-path || die "install the .NET 10 SDK, then try again"
}

# Puts kubectl and helm on PATH: the machine's own, else the lab's.
use_clients() {
  has kubectl && has helm && return
  local folder
  folder=$("$ROOT/tests/lab/kube" clients)
  export PATH=$folder:$PATH
}

# Puts promtool on PATH. Debian's package is only unpacked, since installing it would start a server.
use_promtool() {
  has promtool && return
  local folder=$ARTIFACTS/tools/prometheus
  export PATH=$folder/usr/bin:$PATH
  has promtool || unpack_packages "$folder" prometheus
}

# pack_layer FOLDER: writes an image layer to standard output, the same bytes for the same files.
pack_layer() { tar --directory "$1" --create --sort=name --mtime=@0 --owner=0 --group=0 --numeric-owner .; }

# pack_image NAME CONFIG LAYER...: writes an archive in the format of `docker save` to standard output.
# CONFIG is the JSON of the image's settings (User, Env, Entrypoint, Cmd).
pack_image() {
  local name=$1 config=$2 layer digest folder files='' digests=''
  folder=$(mktemp -d)
  for layer in "${@:3}"; do
    digest=$(openssl dgst -sha256 -r "$layer" | cut -d' ' -f1)
    ln -s "$(realpath "$layer")" "$folder/$digest.tar"
    files+=",\"$digest.tar\"" digests+=",\"sha256:$digest\""
  done
  printf '{"architecture":"%s","os":"linux","config":%s,"rootfs":{"type":"layers","diff_ids":[%s]}}' \
    "$(dpkg --print-architecture)" "$config" "${digests#,}" >"$folder/config.json"
  printf '[{"Config":"config.json","RepoTags":["%s"],"Layers":[%s]}]' "$name" "${files#,}" >"$folder/manifest.json"
  (cd "$folder" && tar --create --dereference --mtime=@0 --owner=0 --group=0 --numeric-owner -- *)
  rm -rf "$folder"
}
