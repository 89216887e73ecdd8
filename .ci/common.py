"""Runs the installed program, and finds the samples and the reference material."""

import json
import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SAMPLES, SHARED = ROOT / "samples", ROOT.parent / "shared"
needs_shared = unittest.skipUnless(SHARED.is_dir(), "the schemas and real site lists in ../shared are absent")


def run(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def fuelcache(*arguments):
    return json.loads(run("fuelcache", *arguments, "--json"))
