#!/usr/bin/env bash
# Fuzzes each parser for FUZZ_SECONDS. Copy anything found in .fuzz/artifacts to tests/data/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."

seeds() {
  case $1 in
    tables) echo tests/data/files tests/data/audit tests/data/workbooks ;;
    notices) echo tests/data/notices ;;
    plans) echo tests/data/plans ;;
    schedules) echo tests/data/schedules tests/data/broken ;;
  esac
}

# The crate has no unsafe code, so no sanitizer is needed, and stable Rust will do.
# Tracing comparisons would take two thirds of the time.
for target in ${FUZZ_TARGETS:-values tables schedules links notices plans}; do
  mkdir -p ".fuzz/corpus/$target"
  # shellcheck disable=SC2046
  cargo fuzz run --fuzz-dir .fuzz --sanitizer none --no-trace-compares "$target" ".fuzz/corpus/$target" "tests/data/fuzz/$target" $(seeds "$target") -- \
    -max_total_time="${FUZZ_SECONDS:-180}" -max_len=9000 -timeout=10 -print_final_stats=1
done
