"""`labels`: list and delete the names that were given to things."""

import argparse
from contextlib import closing

from livereader.errors import InputError
from livereader.events import Events
from livereader.library.shelf import Shelf


def run(options: argparse.Namespace, events: Events) -> None:
    with closing(Shelf(is_read_only=False)) as shelf:
        names = list(dict.fromkeys(label.name for label in shelf.labels()))
        if options.action != "delete":
            print(*names, sep="\n") if names else events.note("There are no labels yet.")
        elif name := next((name for name in names if name.casefold() == options.name.casefold()), None):
            shelf.library.labels.delete(name)
            print(f"The label {name} has been deleted.")
        else:
            raise InputError(f"There is no label named {options.name}. For the names, run: livereader labels list")
