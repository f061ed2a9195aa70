"""Executes notebooks with no browser."""

import argparse
import sys
import time
from pathlib import Path

import documents
import pages
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError


def execute(path: Path, notebook: documents.Notebook) -> str | None:
    """Fills in the outputs up to the first cell that fails, and says what went wrong there."""
    cells = [(index, cell) for index, cell in enumerate(notebook.cells) if cell.cell_type == "code"]
    for _, cell in cells:
        cell.outputs, cell.execution_count = [], None
    client = NotebookClient(notebook, kernel_name="ssr", timeout=None, record_timing=False, coalesce_streams=True)
    with client.setup_kernel(cwd=str(path.resolve().parent)):
        for count, (index, cell) in enumerate(cells, 1):
            try:
                client.execute_cell(cell, index, execution_count=count)
            except (CellExecutionError, DeadKernelError):
                reported = [line for output in cell.outputs for line in output.get("traceback", [])]
                cause = "\n".join(reported) or "The kernel died."
                first = cell.source.strip().splitlines()[0][:80]
                return f"cell {index + 1} (code cell {count}, `{first}`) failed:\n{cause}"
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
