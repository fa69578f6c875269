import csv
from pathlib import Path

from trust_observer.cli.main import main

CASES = Path(__file__).parents[1] / "recordings" / "cases"


class Command:
    def __init__(self, capsys):
        self._capsys = capsys
        self.out = self.err = ""

    def run(self, *arguments):
        code = main([str(argument) for argument in arguments])
        self.out, self.err = self._capsys.readouterr()
        return code

    def ok(self, *arguments):
        assert self.run(*arguments) == 0, self.err
        return self.out

    def refuses(self, *arguments):
        """The one line that a refusal prints."""
        assert self.run(*arguments) == 2, self.out
        assert self.err.count("\n") == 1, self.err
        return self.err

    def replay(self, *arguments):
        self.ok("replay", *arguments, "--out", "estimates.csv")
        return read_csv("estimates.csv")


def read_csv(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(rows, name):
    return [float(row[name]) for row in rows]


def numbers(rows):
    """The estimates without the names of their missions."""
    return [[round(x, 6) for x in column(rows, name)] for name in ("time", "trust", "performance")]


def table(content, name="t.csv"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name
