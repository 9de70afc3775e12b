"""Runs every benchmark that docs/method/benchmarks.md lists, and writes its tables into that page.

What stands between `<!-- run ARGUMENTS -->` and `<!-- end -->` becomes the output of
`cargo bench --bench compare -- ARGUMENTS`. `<!-- run machine -->` describes the machine.
"""

import datetime
import os
import platform
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "method" / "benchmarks.md"
BLOCK = re.compile(r"<!-- run (.*?) -->\n.*?<!-- end -->", re.DOTALL)


def output(*command: str) -> str:
    result = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return result.stdout.strip()


def machine() -> str:
    facts = Path("/proc/cpuinfo")
    text = facts.read_text() if facts.exists() else ""
    named = re.search(r"model name\s*: (.*)", text)
    processor = named[1] if named else platform.processor()
    sets = [name for flag, name in [("avx512f", "AVX-512"), ("avx2", "AVX2")] if flag in text]
    return (
        f"Measured on {datetime.date.today()}, on {os.cpu_count()} cores of {processor} "
        f"({', '.join([platform.machine(), *sets[:1]])}), under {platform.system()}, "
        f"with Rust {output('rustc', '--version').split()[1]}."
    )


def filled(block: re.Match[str]) -> str:
    bench = ["cargo", "bench", "--locked", "--quiet", "--bench", "compare", "--"]
    text = machine() if block[1] == "machine" else output(*bench, *block[1].split())
    print(text, end="\n\n", flush=True)
    return f"<!-- run {block[1]} -->\n\n{text}\n\n<!-- end -->"


if __name__ == "__main__":
    PAGE.write_text(BLOCK.sub(filled, PAGE.read_text(encoding="utf-8")), encoding="utf-8")
