#!/usr/bin/env bash
# After "mvn verify": installs the libraries, then builds and runs the Java example as an outside project,
# against a server from the unpacked archive.
set -euo pipefail
cd "$(dirname "$0")/.."

libraries=(graph-index storage-hooks compaction client)
maven=(mvn --batch-mode --no-transfer-progress --quiet -Dstyle.color=never)
"${maven[@]}" install -DskipTests -Dmaven.main.skip -Dspotless.skip -Dcheckstyle.skip \
  --projects "$(IFS=,; echo "${libraries[*]}")" --also-make

work=$(mktemp -d)
trap 'kill "${server:-}" 2>/dev/null && wait; rm -rf "$work"' EXIT
tar -xzf server/target/tendril-*.tar.gz -C "$work" --strip-components=1
cd "$work"

export TENDRIL_PASSWORD=example
coproc bin/tendril serve --port 0 --no-http
server=$COPROC_PID
read -r -t 60 ready <&"${COPROC[0]}"

cd examples/java
status=0
output=$("${maven[@]}" compile exec:java -Dexec.args="${ready##*:}") || status=$?
echo "$output"
[[ $status = 0 && $output = *'{part=[5]}'* ]]

for library in "${libraries[@]}"; do
  for kind in sources javadoc; do
    test -s "$HOME/.m2/repository/dev/tendril/$library/0.1.0/$library-0.1.0-$kind.jar"
  done
done
