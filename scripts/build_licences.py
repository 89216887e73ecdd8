"""Makes data/licences.txt, which goes with the program. With --check, it fails if that file is out of date."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
OUTPUT = ROOT / "data/licences.txt"
TARGETS = (
    "x86_64-unknown-linux-gnu",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    "x86_64-pc-windows-msvc",
    "wasm32-unknown-unknown",
)
NOTICE_NAMES = ("licen", "copying", "copyright", "notice", "unlicense")
RULE = "=" * 78
INTRODUCTION = """\
The program also holds the following work of other people.

Data: the coasts, the ice shelves and the shaded relief are made from Natural
Earth (naturalearthdata.com), which is in the public domain. The samples' sites
come from the public sources that samples/README.md credits.

Font: DejaVu Sans, whose licence is below, under the crate `dejavu`.

Code: Rust's standard library (MIT OR Apache-2.0), and the crates below. Each
crate's source is at the address beside it, and is used unchanged."""

Package = dict[str, Any]


def shipped_crates() -> list[Package]:
    """Those that are linked into the program on any system of the release."""
    platforms = [f"--filter-platform={target}" for target in TARGETS]
    command = ["cargo", "metadata", "--locked", "--quiet", "--all-features", "--format-version=1", *platforms]
    metadata = json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    reached: set[str] = set()
    waiting = [metadata["resolve"]["root"]]
    while waiting:
        for dependency in nodes[waiting.pop()]["deps"]:
            is_linked = any(use["kind"] is None for use in dependency["dep_kinds"])
            if is_linked and dependency["pkg"] not in reached:
                reached.add(dependency["pkg"])
                waiting.append(dependency["pkg"])
    crates = [package for package in metadata["packages"] if package["id"] in reached]
    return sorted(crates, key=lambda crate: (crate["name"], crate["version"]))


def notices_of(crate: Package) -> list[str]:
    """At any depth, since a font or borrowed code keeps its licence beside it."""
    files = sorted(Path(crate["manifest_path"]).parent.rglob("*"))
    notices = [file for file in files if file.name.lower().startswith(NOTICE_NAMES) and file.suffix != ".rs"]
    texts = [file.read_text("utf-8", errors="replace") for file in notices if file.is_file()]
    return ["\n".join(line.rstrip() for line in text.splitlines()).strip("\n") for text in texts]


def licences() -> str:
    listed = []
    # Texts that differ only in their spaces are printed once.
    texts: dict[str, str] = {}
    users: dict[str, list[str]] = defaultdict(list)
    for crate in shipped_crates():
        notices = notices_of(crate)
        listed.append(
            f"{crate['name']} {crate['version']}: {crate['license']}, {crate['repository'] or crate['homepage']}"
        )
        if not notices:
            authors = ", ".join(author.split(" <")[0] for author in crate["authors"]) or "its authors"
            listed.append(f"    By {authors}. It has no licence file, so the standard text applies.")
        for text in notices:
            words = "".join(text.split())
            texts.setdefault(words, text)
            users[words].append(crate["name"])
    own = f"fuelcache\n\n{(ROOT / 'LICENSE').read_text('utf-8').strip()}"
    others = [f"For {', '.join(dict.fromkeys(users[words]))}:\n\n{text}" for words, text in texts.items()]
    return f"\n\n{RULE}\n".join([own, INTRODUCTION + "\n\n" + "\n".join(listed), *others]) + "\n"


if sys.argv[1:] != ["--check"]:
    OUTPUT.write_bytes(licences().encode())
elif OUTPUT.read_bytes() != licences().encode():
    sys.exit("data/licences.txt is out of date. Run: python3 scripts/build_licences.py")
