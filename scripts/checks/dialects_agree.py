"""Random decks of expressions, scopes and elements give what their own simulator gives, or draw a message.

usage: dialects_agree.py PROGRAM [DECKS [SEED]]
Needs ngspice. Qucs netlists are checked too if qucsator_rf or qucsator is on the path.
"""

import re
import resource
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Callable

from common import PROGRAM, require, run_check
from random_decks import ngspice_deck, qucs_netlist

DECKS = int(sys.argv[2]) if len(sys.argv) > 2 else 400
SEED = int(sys.argv[3]) if len(sys.argv) > 3 else 1

Rows = list[list[complex]]  # The frequency, then S11, S21, S12 and S22.


def limit_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def run(*command: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*map(str, command)], capture_output=True, text=True, errors="replace", timeout=20,
                          preexec_fn=limit_memory)


def rows_of(text: str) -> Rows:
    table = [[float(word) for word in line.split()] for line in text.splitlines() if line and line[0] not in "!#["]
    return [[row[0], *map(complex, row[-8::2], row[-7::2])] for row in table]


def ask_ngspice() -> Rows:
    run("ngspice", "-b", "deck.net")
    return rows_of(Path("theirs").read_text())


def ask_qucsator(program: str) -> Rows:
    run(program, "-i", "deck.net", "-o", "theirs")
    text = Path("theirs").read_text()
    columns = []
    for name in ("frequency", "S[1,1]", "S[2,1]", "S[1,2]", "S[2,2]"):
        words = re.findall(rf"dep {re.escape(name)} [^>]*>([^<]*)", text)[0].split()
        columns.append([complex(re.sub(r"j(.*)", r"\1j", word)) for word in words])
    return [list(row) for row in zip(*columns)]


@dataclass(frozen=True)
class Peer:
    name: str
    write: Callable[[Random], str]
    ask: Callable[[], Rows]


def agree(ours: Rows, theirs: Rows) -> bool:
    return len(ours) == len(theirs) and all(abs(a - b) <= 1e-6 * max(1, abs(b))
                                            for rows in zip(ours, theirs) for a, b in zip(*rows))


def verdict(peer: Peer) -> str:
    Path("theirs").unlink(missing_ok=True)
    try:
        theirs = peer.ask()
    except (OSError, ValueError, IndexError):
        return "refused by the peer"
    if not theirs or any(value != value for row in theirs for value in row):
        return "refused by the peer"
    ours = run(PROGRAM, "run", "deck.net", "-o", "-")
    if ours.returncode == 0 and agree(rows_of(ours.stdout), theirs):
        return "agree"
    excuses = re.sub(r".*(outside the range of|too far apart|only one connection).*", "", ours.stderr)
    return "differ with a message" if re.search("warning:|error:", excuses) else "differ in silence"


def check_against(peer: Peer) -> None:
    verdicts: Counter[str] = Counter()
    for number in range(DECKS):
        deck = peer.write(Random(SEED * 1000000 + number))
        Path("deck.net").write_text(deck)
        found = verdict(peer)
        verdicts[found] += 1
        if found == "differ in silence" and verdicts[found] <= 3:
            print(f"deck {number} differs from {peer.name} in silence:\n{deck}")
    print(f"{peer.name}: " + ", ".join(f"{count} {name}" for name, count in verdicts.most_common()))
    require(not verdicts["differ in silence"], f"decks differ from {peer.name} in silence")
    require(verdicts["agree"] > 0.6 * DECKS, f"too few decks agree with {peer.name} to show anything")


def check() -> None:
    check_against(Peer("ngspice", ngspice_deck, ask_ngspice))
    qucsator = shutil.which("qucsator_rf") or shutil.which("qucsator")
    if qucsator:
        check_against(Peer("qucsator", qucs_netlist, lambda: ask_qucsator(str(qucsator))))
    else:
        print("qucsator is not on the path, so Qucs netlists are not checked")


run_check(check)
