"""Files that are not UTF-8."""

import pytest

from support.command import table
from trust_observer.console.study.study_file import load_protocol
from trust_observer.core import InputError


def study(folder, text, encoding, comment=""):
    content = f'# {comment}\nformat: 1\nquestionnaire:\n  items: ["{text}"]\n'
    (folder / "study.yaml").write_bytes(content.encode(encoding))
    return load_protocol(folder / "study.yaml").questionnaire.items[0].text


@pytest.mark.parametrize(
    "text",
    [
        "Le robot est-il sûr, et réagit-il à temps ? Très « fiable » près de l’entrée…",
        "Wie zuverlässig löst der Roboter größere Aufgaben über 5 m²?",
        "¿Confía en la misión del año? ¡Sí, un 1º!",
        "O robô não é confiável nas missões à noite, até amanhã?",
        "Il robot è più affidabile, perché può già volare?",
        "Stoler du på roboten når den kjører nær?",
        "It’s “safe” – at 20 °C ± 2, for £5 or €6",
    ],
    ids=lambda text: text[:9],
)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_a_western_study_file_is_read_right(tmp_path, text, encoding):
    assert study(tmp_path, text, encoding) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Вы доверяете роботу?", "cp1251"),
        ("Вы доверяете роботу?", "koi8-r"),
        ("Czy robot działa niezawodnie?", "cp1250"),
        ("Czy można mu ufać?", "cp1250"),
        ("Věříte, že robot úkol dokončí?", "cp1250"),
        ("Megbízható és előre jelezhető?", "cp1250"),
        ("Robotul este de încredere și sigur în sarcină?".replace("ș", "ş"), "cp1250"),
        ("Hoće li robot završiti zadatak točno?", "cp1250"),
        ("Robot güvenilir çalışıyor mu?", "cp1254"),
        ("Εμπιστεύεστε το ρομπότ;", "cp1253"),
        ("ロボットを信頼しますか", "shift_jis"),
        ("你信任机器人吗", "gbk"),
        ("로봇을 신뢰합니까", "euc-kr"),
        ("Wie zuverlässig ist der Roboter?", "mac-roman"),
        ("Le robot a réussi la tâche", "mac-roman"),
        ("Wie zuverlässig ist der Roboter?", "cp850"),
        ("Le robot a réussi", "cp850"),
    ],
    ids=lambda text: text[:9],
)
def test_a_study_file_in_another_code_page_is_refused(tmp_path, text, encoding):
    with pytest.raises(InputError, match=r"study\.yaml: not UTF-8.*save it as UTF-8"):
        study(tmp_path, text, encoding)
    assert study(tmp_path, "Is it safe?", encoding, comment=text) == "Is it safe?"


def test_a_tables_code_page_is_named_by_a_flag_that_leaves_utf8_alone(cli):
    text = "supervisor,time,status\nИван,0,0\n"
    cli.replay(table(text.encode("cp1251"), "a.csv"))
    assert "gives 'Èâàí" in cli.err
    assert "--encoding" in cli.err
    rows = cli.replay("a.csv", table(text, "b.csv"), "--encoding", "cp1251")
    assert [row["supervisor"] for row in rows] == ["Иван", "Иван"]
