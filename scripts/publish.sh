#!/usr/bin/env bash
# Runs built-in experiments and copies their results to results/published and
# plots/published. Usage: scripts/publish.sh NAME...
#
# The runs live in $WORK, so an interrupted call resumes. Delete it to start afresh.
set -euo pipefail
cd "$(dirname "$0")/.."
work=${WORK:-results/.publish}
mkdir -p "$work"
go build -o "$work/bench" ./cmd/bench

for name in "$@"; do
  "$work/bench" run "$name" --out "$work" >/dev/null
  from=$work/results/$name tables=results/published/$name figures=plots/published/$name
  rm -rf "$tables" "$figures"
  mkdir -p "$tables" "$figures"
  cp "$from"/runs.csv "$from"/*.md "$from"/*.tex "$tables"
  if [[ $name == table1 ]]; then
    cp -r "$from"/records "$from"/report.html "$tables"
  else
    tar -C "$from" --owner=0 --group=0 --numeric-owner -czf "$tables/records.tar.gz" records
  fi

  case $name in
    table1) chief=(paper table-iterations table-cpu_seconds convergence) ;;
    table1-* | ablation-confirm) chief=(paper) ;;
    modern*) chief=(profile-cpu_seconds profile-matrix_passes table-cpu_seconds) ;;
    conic) chief=(table-matrix_passes profile-matrix_passes) ;;
    ablation-fast) chief=(profile-matrix_passes) ;;
    complexity) chief=('complexity*') ;;
    sweep-*) chief=('curve-[!m]*' 'heatmap-*') ;;
    *) chief=() ;;
  esac
  for pattern in "${chief[@]}"; do
    find "$work/plots/$name" \( -name "$pattern.pdf" -o -name "$pattern.svg" -o -name "$pattern.csv" \) -exec cp {} "$figures" \;
  done
  rmdir "$figures" 2>/dev/null || true
done
