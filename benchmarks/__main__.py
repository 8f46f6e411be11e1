"""Run the named topics, or all of them."""

import importlib
import pkgutil
import sys
from pathlib import Path

names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
modules = {name: importlib.import_module(f"benchmarks.{name}") for name in names if name != "__main__"}
topics = {name: module.run for name, module in modules.items() if hasattr(module, "run")}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(topics):
        sys.exit(f"no topic {', '.join(sorted(unknown))}; the topics are {', '.join(topics)}")
    for topic in sys.argv[1:] or topics:
        print(f"## {topic}\n", flush=True)
        topics[topic]()
