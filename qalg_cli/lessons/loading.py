"""From a lesson file and options to one validated lesson."""

from collections.abc import Mapping
from pathlib import Path

from qalg_cli.errors import InputError, quoted
from qalg_cli.lessons.catalogue import bundled_lessons
from qalg_cli.lessons.keys import KeyConflictError, suggestion
from qalg_cli.lessons.models.base import Lesson, read_format
from qalg_cli.lessons.raw import FileText, Pairs, Raw, Scalar, text_of
from qalg_cli.lessons.reading.text import read_file
from qalg_cli.lessons.reading.yaml_text import read_yaml
from qalg_cli.lessons.registry import ALGORITHMS
from qalg_cli.limits import Limit

LESSON_BYTES = Limit("a lesson file", "bytes", 4 << 20)
_WORDS_ABOUT_THE_PROBLEM = ("title", "goal", "notes", "questions")

Values = dict[str, Raw]


def load_lesson(
    source: str | None, algorithm: str | None = None, options: Mapping[str, Raw] | None = None
) -> Lesson:
    """Read a lesson and lay options over it.

    Args:
        source: A bundled lesson's name or a file; None for the algorithm's default lesson.
        algorithm: The algorithm that the lesson must be for, if that is fixed.
        options: Raw values by key. Files that they name are looked for in the current folder.
    """
    if source is None:
        assert algorithm is not None
        values = _read_values(bundled_lessons()[algorithm].path, algorithm)
    else:
        values = _read_values(find_lesson(source), algorithm)
    model = _model_for(values)
    given = _with_files(_checked_keys(options or {}, model), model, Path())
    if source is None:
        return validate(_over_default(values, given, model))
    return override(values, given)


def find_lesson(source: str) -> Path:
    """A file of that name comes before a bundled lesson."""
    bundled, path = bundled_lessons(), Path(source)
    try:
        if path.is_file():
            return path
    except OSError:
        pass
    if source.lower() in bundled:
        return bundled[source.lower()].path
    hint = suggestion(path.stem, bundled, "lessons")
    listed = "`qalg lessons` lists the bundled ones."
    raise InputError(
        f"There is no lesson file or bundled lesson called {quoted(source, 200)}.",
        fix=f"{hint} {listed}" if hint.endswith("?") else f"Check the name. {listed}",
    )


def validate(values: Mapping[str, Raw]) -> Lesson:
    try:
        name = Scalar(text_of(values["algorithm"]).lower(), values["algorithm"].place)
        lesson = _model_for(values).model_validate({**values, "algorithm": name})
    except KeyConflictError as error:
        error.place = values.get(error.key, values["algorithm"]).place or None
        raise
    lesson._source = dict(values)
    return lesson


def override(values: Mapping[str, Raw], options: Mapping[str, Raw]) -> Lesson:
    """Options win. One that names a new problem also removes the old one and the words about it."""
    model = _model_for(values)
    if options.keys().isdisjoint(model.problem_keys):
        try:
            return validate({**values, **options})
        except KeyConflictError:
            if options.keys().isdisjoint(model.size_keys):
                raise
            # A fault of the lesson's own must not pass for a change of size.
            validate(values)
    old = {*model.problem_keys, *model.detail_keys, *model.size_keys, *_WORDS_ABOUT_THE_PROBLEM}
    return validate({key: raw for key, raw in values.items() if key not in old} | dict(options))


def _over_default(default: Values, options: Values, model: type[Lesson]) -> Values:
    """The default lesson only fills in for a problem that the options do not pose."""
    if options.keys() <= Lesson.model_fields.keys():
        return default | options
    if options.keys().isdisjoint((*model.problem_keys, *model.size_keys)):
        kept = {key: raw for key, raw in default.items() if key not in _WORDS_ABOUT_THE_PROBLEM}
        return kept | options
    return {"algorithm": Scalar(text_of(default["algorithm"]), "")} | options


def _read_values(path: Path, algorithm: str | None) -> Values:
    file = read_file(path, "", LESSON_BYTES)
    document = read_yaml(file)
    if not isinstance(document, Pairs):
        fix = "Write one 'key: value' per line, starting with 'algorithm: simon'."
        raise InputError("A lesson is a set of keys with values.", place=document.place, fix=fix)
    values: Values = {}
    names: dict[str, Scalar] = {}
    for name, raw in document.pairs:
        key = name.text.strip().lower().replace("-", "_").replace(" ", "_")
        if key in values:
            cause = (
                f"The key {quoted(name.text)} is repeated; it first stands at {names[key].place}."
            )
            raise InputError(cause, place=name.place, fix="Keep one of the two.")
        values[key], names[key] = raw, name
    # A newer format may have keys that this one lacks, so it is reported first.
    if "format" in values:
        try:
            read_format(values["format"])
        except InputError as error:
            error.place = values["format"].place
            raise
    _settle_algorithm(values, names, algorithm, file)
    model = _model_for(values)
    return _with_files(_checked_keys(values, model, names), model, path.parent)


def _settle_algorithm(
    values: Values, names: dict[str, Scalar], algorithm: str | None, file: FileText
) -> None:
    if "algorithm" not in values and algorithm is None:
        for key, name in names.items():
            if (fix := suggestion(key, ["algorithm"], "")).endswith("?"):
                raise InputError(f"There is no key {quoted(name.text)}.", place=name.place, fix=fix)
        fix = f"Add a line such as 'algorithm: simon'. The choices: {', '.join(ALGORITHMS)}."
        raise InputError("The lesson names no algorithm.", place=file.name, fix=fix)
    named = values.setdefault("algorithm", Scalar(algorithm or "", file.name))
    _model_for(values)
    if algorithm and text_of(named).lower() != algorithm:
        raise InputError(
            f"This lesson is for {text_of(named)}, not for {algorithm}.",
            place=named.place,
            fix=f"Run it with: qalg run {file.name}",
        )


def _model_for(values: Mapping[str, Raw]) -> type[Lesson]:
    raw = values["algorithm"]
    if (name := text_of(raw).lower()) not in ALGORITHMS:
        fix = suggestion(name, ALGORITHMS, "algorithms")
        raise InputError(f"There is no algorithm {quoted(text_of(raw))}.", place=raw.place, fix=fix)
    return ALGORITHMS[name].model


def _checked_keys(
    values: Mapping[str, Raw], model: type[Lesson], names: Mapping[str, Scalar] | None = None
) -> Mapping[str, Raw]:
    for key, raw in values.items():
        if key not in model.model_fields:
            name = names[key] if names else Scalar(key, raw.place)
            fix = suggestion(key, (known.replace("_", "-") for known in model.model_fields), "keys")
            raise InputError(f"There is no key {quoted(name.text)}.", place=name.place, fix=fix)
    return values


def _with_files(values: Mapping[str, Raw], model: type[Lesson], folder: Path) -> Values:
    """Put the text of each file in place of its name, so that a lesson stands on its own."""
    keys, resolved = model.keys(), dict(values)
    for key, raw in values.items():
        names_file = keys[key].names_file
        if names_file and isinstance(raw, Scalar) and names_file(name := raw.text.strip()):
            resolved[key] = read_file(folder / name, raw.place)
    return resolved
