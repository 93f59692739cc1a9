"""YAML with every scalar kept as text, so that 011 stays a bit string and NO a label."""

import yaml

from qalg_cli.errors import InputError
from qalg_cli.lessons.raw import FileText, Items, Pairs, Raw, Scalar


def read_yaml(file: FileText) -> Raw:
    """Only nodes are composed. No tag is ever constructed, so a file cannot run code."""
    try:
        node = yaml.compose(file.text, Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"This is not YAML: {error.problem}.", place=file.line(line)) from error
    return Pairs((), file.name) if node is None else _convert(node, file)


def _convert(node: yaml.Node, file: FileText) -> Raw:
    place = file.line(node.start_mark.line + 1)
    if isinstance(node, yaml.ScalarNode):
        return Scalar(node.value, place)
    if isinstance(node, yaml.SequenceNode):
        return Items(tuple(_convert(item, file) for item in node.value), place)
    pairs = []
    for key, value in node.value:
        name = _convert(key, file)
        if not isinstance(name, Scalar):
            raise InputError("A key must be plain text.", place=name.place)
        pairs.append((name, _convert(value, file)))
    return Pairs(tuple(pairs), place)
