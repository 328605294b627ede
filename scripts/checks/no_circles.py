"""No source files call each other in a circle, and each says its job in its first line or its header's."""

import subprocess
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from common import PROGRAM, ROOT, require, run_check


def symbols(source: Path, option: str) -> list[str]:
    built = (PROGRAM.parent / source).with_suffix(".o")
    return subprocess.run(["nm", "--format=just-symbols", "--extern-only", option, built], check=True,
                          capture_output=True, text=True).stdout.split()


def says_its_job(source: Path) -> bool:
    return any(path.exists() and path.read_text().startswith("/*") for path in (source, source.with_suffix(".h")))


def require_no_circle(uses: dict[str, set[str]]) -> None:
    try:
        TopologicalSorter({user: used - {user} for user, used in uses.items()}).prepare()
    except CycleError as circle:
        require(False, "these use each other in a circle: " + " <- ".join(circle.args[1]))


def check() -> None:
    sources = sorted(path.relative_to(ROOT) for path in ROOT.glob("src/*/*.c"))
    silent = [str(source) for source in sources if not says_its_job(ROOT / source)]
    require(not silent, f"these do not open with their job: {' '.join(silent)}")
    home = {symbol: source for source in sources for symbol in symbols(source, "--defined-only")}
    uses = {source: {home[name] for name in symbols(source, "--undefined-only") if name in home} for source in sources}
    require_no_circle({str(source): set(map(str, used)) for source, used in uses.items()})
    folders: dict[str, set[str]] = {}
    for source, used in uses.items():
        folders.setdefault(source.parent.name, set()).update(path.parent.name for path in used)
    require_no_circle(folders)


run_check(check)
