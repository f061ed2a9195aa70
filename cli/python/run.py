"""Executes notebooks with no browser."""

import argparse
import sys
import time
from pathlib import Path

import documents
import kernel
import pages


def execute(path: Path, notebook: documents.Notebook) -> str | None:
    """Fills in the outputs up to the first cell that fails, and says what went wrong there."""
    cells = [(place, cell) for place, cell in enumerate(notebook.cells, 1) if cell.cell_type == "code"]
    for _, cell in cells:
        cell.outputs, cell.execution_count = [], None
    compiled = 0
    with kernel.started(path.resolve().parent) as running:
        for count, (place, cell) in enumerate(cells, 1):
            if not cell.source.strip():
                continue
            outcome = running.run(cell.source)
            compiled += len(outcome.compiled)
            cell.execution_count = count
            cell.outputs = [
                {**output, "execution_count": count} if output["output_type"] == "execute_result" else output
                for output in outcome.outputs
            ]
            if outcome.problem is not None and "raises-exception" not in cell.metadata.get("tags", []):
                first = cell.source.strip().splitlines()[0][:80]
                return f"cell {place} (code cell {count}, `{first}`) failed: {outcome.problem}"
    if compiled:
        print(f"{path}: the kernel compiled {compiled} crates first")
    return None


def main() -> int:
    parser = argparse.ArgumentParser(prog="ssr run")
    parser.add_argument("notebooks", nargs="+", type=Path)
    parser.add_argument("--html", type=Path)
    parser.add_argument("--scripts", type=Path)
    parser.add_argument("--in-place", action="store_true")
    arguments = parser.parse_args()
    executed, failed = {}, False
    for path in arguments.notebooks:
        start = time.monotonic()
        try:
            before, notebook = path.read_bytes(), documents.read(path)
            problem = execute(path, notebook)
            executed[path] = notebook
            if problem is None and arguments.in_place:
                if path.read_bytes() == before:
                    documents.save(path, notebook)
                else:
                    problem = "it was edited while it ran, so the outputs are not saved: run it again"
        except (documents.UnreadableError, OSError, RuntimeError) as error:
            problem = str(error)
        if problem is None:
            print(f"{path}: ok, {time.monotonic() - start:.0f} s")
        else:
            print(f"error: {path}: {problem}", file=sys.stderr)
            failed = True
    if arguments.html and executed:
        failed |= not pages.export(executed, arguments.html, arguments.scripts)
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("error: interrupted")
