#!/usr/bin/env bash
# A script written for the first release. Under every later one it must print the same,
# and write at least the same files, with at least the same columns.
set -euo pipefail

# column FILE NAME... prints those columns of a CSV file.
column() {
  python3 -c 'import csv, sys
for row in csv.DictReader(open(sys.argv[1], encoding="utf-8")):
    print(*(row[name] for name in sys.argv[2:]))' "$@"
}

bench init starter >/dev/null
bench init copy --from sweep-rho0 >/dev/null
bench run copy.toml --dry-run | cut -d' ' -f1
for name in table1 table1-small table1-literal ablation complexity; do
  bench run "$name" --dry-run | cut -d' ' -f1 | sort | cksum
done

bench generate lp --set n=30 --set m=10 --set density=0.3 --seed 2 -o lp.mps
bench solve lp.mps --method alg2 --epsilon 1e-4 --set criterion=relative --time-limit 1m --solution lp.json | grep -E '^(status|objective|iterations) '
python3 -c 'import json; s = json.load(open("lp.json")); print(s["status"], s["objective"], len(s["x"]), len(s["lambda"]))'

cat >mine.toml <<'END'
title = "Mine"
seeds = [1, 2]
epsilon = 0.05
time_limit = "10m"
[[instances]]
family = "lp"
n = 60
m = [10, 25]
density = 0.1
scale = "rows"
[[instances]]
files = ["lp.mps"]
[[methods]]
name = "alg2"
rho0 = { from = 1, to = 100, points = 3, log = true }
beta = [0.5, 0.8]
[[methods]]
name = "ial2"
label = "Capped"
max_inner = 5000
[[methods]]
name = "alg2-fast"
[figures]
size = "one-column"
formats = ["svg"]
END
bench run mine.toml --shard 1/2 --jobs 1 >/dev/null
bench run mine.toml --set alg2.eta0=0.1 >/dev/null
bench report mine.toml --plain >/dev/null
column results/mine/runs.csv method family file n m seed rho0 beta label status iterations matrix_passes id | grep -v '^alg2-fast'

bench run table1-small --set m=100 --set density=0.01 --set figures.formats=svg >/dev/null
column results/table1-small/paper-iterations.csv 'Algorithm 2: ours' 'I-AL₂: ratio'
bench run complexity --set seeds=1 --set epsilon=0.1,0.03,0.01 --set methods=alg2 --set figures.formats=svg >/dev/null
bench run nothing 2>/dev/null || echo "exit code $?"
