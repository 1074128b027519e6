#!/usr/bin/env bash
# A script written for release 1.1.0, in a folder with that release's module (mine), Python
# project (py) and manuscript. Under every later release it must print the same.
set -euo pipefail

# column FILE NAME... prints those columns of a CSV file.
column() {
  python3 -c 'import csv, sys
for row in csv.DictReader(open(sys.argv[1], encoding="utf-8")):
    print(*(row[name] for name in sys.argv[2:]))' "$@"
}

cd mine
go build -o bench .
./bench run mine.toml --set seeds=1,2 --set m=50 --set figures.formats=svg >/dev/null
column results/mine/runs.csv method m seed rho beta status iterations matrix_passes

cat >search.toml <<'END'
epsilon = 1e-2
seeds = [1, 2]
max_iterations = 50000
[[instances]]
family = "lasso"
n = 40
m = 10
[[methods]]
name = "alg2"
rho0 = { from = 0.1, to = 1000, log = true }
beta = { from = 0.05, to = 0.9 }
[[methods]]
name = "fixed"
rho = { from = 0.1, to = 1000, log = true }
[tune]
trials = 30
test_seeds = { from = 101, to = 103 }
[figures]
formats = ["svg"]
END
./bench tune search.toml >/dev/null
column results/search/runs.csv label seed status iterations | grep default
column results/search/trials.csv outcome instances estimate spent >/dev/null
printf 'include = ["results/search/best.toml"]\n[figures]\nkinds = "none"\n' >final.toml
./bench run final.toml 2>&1 | grep -o '0 to do'

cd ../py
bench run py.toml --allow-exec --set seeds=1 --set rho=10 --set figures.formats=svg >/dev/null
column results/py/runs.csv label n seed status iterations id

cd ../manuscript
bench run study.toml >/dev/null
pdflatex -halt-on-error -interaction=nonstopmode -draftmode paper >/dev/null
grep -E '^.benchset.(runs|seeds|main/.*/alg2/iterations|penalty/.*iterations)\}' results/study/numbers.tex
