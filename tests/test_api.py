from pathlib import Path

import pytest

import qalg_cli


def test_the_api_and_the_command_give_the_same_lesson(qalg):
    lesson = qalg_cli.run("simon", secret="011", measure_last=True, seed=4)
    assert f"{lesson}\n" == qalg("simon --secret 011 --measure-last --seed 4").out
    assert lesson.document == qalg("simon --secret 011 --measure-last --seed 4 --json").json


def test_it_runs_files_and_takes_python_collections():
    Path("l.yaml").write_text("algorithm: simon\nsecret: 11\n")
    assert qalg_cli.run(Path("l.yaml")).result == {"secret": "11"}
    table = {"00": "a", "01": "b", "10": "a", "11": "b"}
    assert qalg_cli.run("l.yaml", table=table).result == {"secret": "10"}


def test_a_run_without_an_answer_or_a_circuit_says_so():
    assert not qalg_cli.run("shor", n=21, base=4).answered
    assert qalg_cli.run("shor", n=13).circuit is None


def test_a_notebook_gets_labels_as_text():
    page = qalg_cli.run("simon", table=["<b>", "x", "<b>", "x"])._repr_html_()
    assert "&amp;lt;b&amp;gt;" in page


@pytest.mark.parametrize(
    ("keys", "words"), [({"secert": "1"}, "secret"), ({"backend": "ionq"}, "sim")]
)
def test_bad_keys_and_paid_backends_are_refused(keys, words):
    with pytest.raises(qalg_cli.InputError, match=words):
        qalg_cli.run("simon", **keys)
