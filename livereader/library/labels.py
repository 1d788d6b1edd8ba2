"""The names that the user has given to things, each with what the thing looked like."""

import json
from typing import NamedTuple

from livereader.library.database import Database
from livereader.questions.appearance import Appearance, is_same_thing


class Label(NamedTuple):
    id: int
    name: str
    appearance: Appearance


class Labels:
    """One name may be given to several sides of a thing."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[Label]:
        rows = self._database.rows("SELECT id, name, appearance FROM labels ORDER BY name COLLATE NOCASE, id")
        return [Label(number, name, Appearance(*json.loads(packed))) for number, name, packed in rows]

    def add(self, name: str, appearance: Appearance) -> None:
        """It takes the place of any other name for the same thing."""
        with self._database.transaction():
            for label in self.all():
                if is_same_thing(label.appearance, appearance):
                    self._database.rows("DELETE FROM labels WHERE id = ?", label.id)
            self._database.rows("INSERT INTO labels (name, appearance) VALUES (?, ?)", name, json.dumps(appearance))

    def delete(self, name: str) -> None:
        with self._database.transaction():
            self._database.rows("DELETE FROM labels WHERE name = ?", name)
