# Sourced by run. Starts a Docker engine that leaves the host's network alone and needs no registry, and
# points the container tests at it. Says so where none can run.

engine_folder=$(mktemp -d)

stop_engine() {
  if [ -f "$engine_folder/pid" ]; then
    local pid
    pid=$(cat "$engine_folder/pid")
    kill "$pid" || true
    timeout 30 tail --pid="$pid" -f /dev/null || true
  fi
  umount "$engine_folder/exec/netns/default" 2>/dev/null || true
  rm -rf "$engine_folder" || true
}

# A Java runtime and the shared libraries that it and RocksDB need.
make_base_image() {
  local root=$engine_folder/base
  mkdir -p "$root/opt" && mkdir -m 1777 "$root/tmp" &&
    jlink --add-modules java.se,jdk.unsupported,jdk.crypto.ec,jdk.charsets --output "$root/opt/java" &&
    { find "$root/opt/java" -name '*.so' -exec ldd {} + && ldd "$root/opt/java/bin/java"; } 2>/dev/null |
    grep -o '/[^ ]*\.so[^ :]*' | grep -v "^$root" |
      cat - <(ldconfig -p | grep -oE '/.*/lib(pthread|rt|dl)\.so\.[0-9]+$') | sort -u |
      xargs cp --parents --dereference --target-directory="$root" &&
    tar -C "$root" -c . | docker import --change 'ENV PATH=/opt/java/bin' - tendril-base >/dev/null
}

start_engine() {
  command -v dockerd >/dev/null ||
    { apt-get update && apt-get install -y --no-install-recommends docker.io; } >/dev/null || return 1
  dockerd --bridge=none --iptables=false --ip-forward=false --ip-masq=false \
    --data-root "$engine_folder/data" --exec-root "$engine_folder/exec" --pidfile "$engine_folder/pid" \
    -H "unix://$engine_folder/sock" >"$engine_folder/log" 2>&1 &
  local -x DOCKER_HOST=unix://$engine_folder/sock
  timeout 30 sh -c 'until docker info >/dev/null 2>&1; do sleep 0.5; done' &&
    make_base_image &&
    docker run --rm --network host tendril-base java -version
}

trap stop_engine EXIT
if start_engine; then
  export DOCKER_HOST=unix://$engine_folder/sock TENDRIL_TEST_BASE_IMAGE=tendril-base
  export TESTCONTAINERS_HOST_OVERRIDE=127.0.0.1 TESTCONTAINERS_RYUK_DISABLED=true TESTCONTAINERS_CHECKS_DISABLE=true
else
  echo "No Docker engine can run here, so the container tests will be skipped." >&2
  tail -n 5 "$engine_folder/log" >&2 || true
fi
