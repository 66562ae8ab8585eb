"""Keeping docs/counts.csv, and the tables of docs/counts.md that are made from it.

Usage: python benchmarks/counts.py [SECONDS N,K,P[,FOLDER] ...]

Each size is searched, or replayed from its run folder, and audited with SECONDS for the count. Its row is then added or
brought up to date; a count that differs from the one on record stops the script. The page is always made anew.
"""

import csv
import sys
from itertools import groupby, takewhile
from pathlib import Path
from textwrap import fill

import ccmsat
from ccmsat.runs.folder import Folder

DATA, PAGE = (Path(__file__).parent.parent / "docs" / f"counts.{ending}" for ending in ("csv", "md"))
MARK = "<!-- The rest is made by benchmarks/counts.py from counts.csv. -->\n"
FAMILIES = [(4, 4), (4, 2), (4, 8), (6, 4), (8, 2), (2, 4), (2, 2), (2, 6), (2, 8), (3, 3), (3, 6)]
SMALL = 10_000
"""Rows with fewer classes are gathered into one line, where all are audited whole."""

Row = dict[str, str]


def read_rows() -> list[Row]:
    with DATA.open() as file:
        return list(csv.DictReader(file))


def write_rows(rows: list[Row]) -> None:
    rows.sort(key=lambda row: (FAMILIES.index((int(row["k"]), int(row["p"]))), int(row["n"])))
    with DATA.open("w") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def audit_row(seconds: float, n: str, k: str, p: str, folder: str | None = None) -> None:
    """A folder that holds only counts can add an empty row, or the stages of a row on record."""
    rows = read_rows()
    row = next((row for row in rows if (row["n"], row["k"], row["p"]) == (n, k, p)), None)
    run = ccmsat.merge_runs(folder) if folder else ccmsat.enumerate_ccms(int(n), int(k), int(p))
    can_audit = not folder or Folder(Path(folder)).manifest().listing or (row is None and run.count().classes)
    outcome = ccmsat.audit(folder or run, time_limit=seconds) if can_audit else None
    totals = run.count() if folder else run.totals
    print(outcome or totals, flush=True)
    counts = {"classes": str(totals.classes), "matrices": str(totals.matrices)}
    if row is None:
        rows.append(row := {"n": n, "k": k, "p": p, **counts, "confirmed_by": "", "audit": "list", "detectable": ""})
    if (outcome and outcome.status == "faulty") or not counts.items() <= row.items():
        sys.exit(f"this contradicts the row {row}")
    row["stages"] = ";".join(f"{name} {count}" for name, count in totals.tallies.items())
    if outcome:
        telling = outcome.status == "sampled" and outcome.detectable <= outcome.classes
        row["audit"] = "whole" if outcome.complete else "sampled" if telling else "list"
        row["detectable"] = outcome.detectable if telling else ""
    write_rows(rows)


def _audit_in_words(row: Row) -> str:
    return f"sampled ({int(row['detectable']):,})" if row["audit"] == "sampled" else row["audit"]


def _table(rows: list[Row]) -> list[str]:
    """The small rows in a sentence, those with classes in a table, and the empty sizes in another."""
    small = list(takewhile(lambda row: row["audit"] == "whole" and int(row["classes"]) < SMALL, rows))
    lines = [
        fill(
            "Audited whole, as N: classes. " + "; ".join(f"{r['n']}:\xa0{int(r['classes']):,}" for r in small) + ".",
            120,
        ).replace("\xa0", " "),
        "",
    ]
    if rest := [row for row in rows[len(small) :] if int(row["classes"])]:
        lines += ["| N | Classes | Matrices | Audit | Also confirmed by |", "|--:|--:|--:|---|---|"]
        for row in rest:
            counts = f"{row['n']} | {int(row['classes']):,} | {int(row['matrices']):,}"
            lines.append(f"| {counts} | {_audit_in_words(row)} | {row['confirmed_by'].replace(';', ', ')} |")
        lines.append("")
    if empty := [row for row in rows[len(small) :] if not int(row["classes"])]:
        by_source: dict[str, list[str]] = {}
        for row in empty:
            by_source.setdefault(", ".join(sorted(row["confirmed_by"].split(";"))), []).append(row["n"])
        lines += ["| No CCM at N | Also confirmed by |", "|---|---|"]
        lines += [*(f"| {', '.join(lengths)} | {sources} |" for sources, lengths in by_source.items()), ""]
    return lines


def page() -> str:
    lines = []
    for (k, p), rows in groupby(read_rows(), lambda row: (row["k"], row["p"])):
        lines += [f"## {'Binary' if p == '2' else f'{p}-phase'} N x {k}", "", *_table(list(rows))]
    return PAGE.read_text().partition(MARK)[0] + MARK + "\n" + "\n".join(lines)


def main(seconds: str = "60", *sizes: str) -> None:
    for size in sizes:
        audit_row(float(seconds), *size.split(","))
    PAGE.write_text(page())


if __name__ == "__main__":
    main(*sys.argv[1:])
