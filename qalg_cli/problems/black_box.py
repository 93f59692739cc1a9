"""The only view of an oracle that a solver gets."""

from collections.abc import Callable


class BlackBox:
    """Answers f(x) one input at a time, and counts the questions."""

    def __init__(self, n: int, answer: Callable[[int], int]) -> None:
        self.n = n
        self.queries = 0
        self.__answer = answer

    def query(self, x: int) -> int:
        self.queries += 1
        return self.__answer(x)
