"""kept.py OLD NEW: the folder NEW has every output file, CSV column and macro key that OLD has."""
import csv
import re
import sys
from pathlib import Path


def names(path: Path) -> set[str]:
    if path.name == "numbers.tex":
        return set(re.findall(r"\\benchset\{(.*?)\}", path.read_text(encoding="utf-8")))
    if path.suffix == ".csv":
        with path.open(encoding="utf-8") as file:
            return set(next(csv.reader(file)))
    return set()


old, new = map(Path, sys.argv[1:])
faults = []
for path in sorted([*old.glob("**/results/*/*"), *old.glob("**/plots/*/*")]):
    name = path.relative_to(old)
    if path.is_dir() or path.name.startswith("."):
        continue
    if not (new / name).exists():
        faults.append(f"{name} is no longer written")
    elif lost := names(path) - names(new / name):
        faults.append(f"{name} has lost {sorted(lost)}")
sys.exit("\n".join(faults) or None)
