import re

import pytest

from support.missions import with_interventions
from trust_observer.core import InputError
from trust_observer.formats import load_model
from trust_observer.formats.model_file import save_model

GOOD = """format: 1
profiles:
  calm:
    memory: 50
    below: {a: [0.9], b: 1e-2, g: 5}
    above: {a: [1.4, -0.45], b: 0, g: 4}
"""


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "m.yaml").write_bytes(text.encode(encoding))
        return load_model(tmp_path / "m.yaml")

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_whole_numbers_and_bare_exponents_are_numbers(load, encoding):
    profile = load(GOOD.replace("\n", "\r\n"), encoding).profile("calm")
    assert (profile.memory, profile.below.b, profile.above.a) == (50.0, 0.01, (1.4, -0.45))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    memory: 50\n", "", "missing key profiles.calm.memory; add it"),
        ("memory", "memroy", "unknown key profiles.calm.memroy; did you mean 'memory'?"),
        ("g: 5", "g: .nan", "profiles.calm.below.g must be a finite number"),
        ("g: 5", "g: yes", "profiles.calm.below.g must be a finite number"),
        ("[0.9]", "[1.01]", "profiles.calm.below.a is unstable, with a pole of magnitude 1.01"),
        ("-0.45", "-1.1", "profiles.calm.above.a is unstable"),
        ("[0.9]", "[0.1, 0.1, 0.1]", "one number for order 1, or two"),
        ("format: 1", "format: 5\nnew_key: 1", "format 5 is newer"),
        ("format: 1\n", "", "write 'format: 4'"),
        ("memory: 50", "memory: 50\n    memory: 60", "'memory' is given twice"),
        ("profiles:\n", "profiles:\u00a0x\n", "no-break spaces"),
        ("g: 4}", "g: 4", "not valid YAML"),
        ("format: 1", "format: 1\nfitted_on: " + "[" * 50 + "]" * 50, "nested deeper"),
        ("format: 1", "format: 1\n#" + "x" * (5 << 20), "larger than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_gets_one_line_with_file_key_and_fix(load, old, new, message):
    with pytest.raises(InputError, match=r"m\.yaml: .*" + re.escape(message)) as caught:
        load(GOOD.replace(old, new))
    assert "\n" not in str(caught.value)


def test_aliases_cannot_blow_up(load):
    levels = [f"  k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * 9)}]" for n in range(1, 12)]
    with pytest.raises(InputError, match="more than the limit"):
        load(GOOD + "fitted_on:\n  k0: &k0 [1]\n" + "\n".join(levels))


def test_an_unknown_profile_lists_the_known_ones(published):
    with pytest.raises(InputError, match="population, ambivalent, pessimistic, optimistic"):
        published.profile("cheerful")


def test_what_is_saved_loads_exactly(published, tmp_path):
    save_model(tmp_path / "m.yaml", model := with_interventions(published, c=1 / 3))
    assert load_model(tmp_path / "m.yaml") == model
