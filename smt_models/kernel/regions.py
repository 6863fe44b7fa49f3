"""Boolean algebra of sets of goods, as reduced ordered decision diagrams.

A region is a number. Equal numbers mean equal sets, whatever sets the blocks stand for.
"""

NOTHING, EVERYTHING = 0, 1

# An operation is its truth table: bit 2a+b says whether a good belongs to the result.
UNION, COMMON, MINUS, DIFFER = 0b1110, 0b1000, 0b0100, 0b0110


class Regions:
    def __init__(self) -> None:
        # A node is (block, the region outside that block, the region inside it). Newer blocks are nearer the root.
        self.nodes: list[tuple[int, int, int]] = [(-1, NOTHING, NOTHING), (-1, EVERYTHING, EVERYTHING)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._results: dict[tuple[int, int, int], int] = {}

    def node(self, block: int, outside: int = NOTHING, inside: int = EVERYTHING) -> int:
        if outside == inside:
            return inside
        key = (block, outside, inside)
        if key not in self._numbers:
            self._numbers[key] = len(self.nodes)
            self.nodes.append(key)
        return self._numbers[key]

    def combine(self, table: int, a: int, b: int) -> int:
        if a <= EVERYTHING and b <= EVERYTHING:
            return table >> (2 * a + b) & 1
        key = (table, a, b)
        if key not in self._results:
            block = max(self.nodes[a][0], self.nodes[b][0])
            a0, a1 = self.nodes[a][1:] if self.nodes[a][0] == block else (a, a)
            b0, b1 = self.nodes[b][1:] if self.nodes[b][0] == block else (b, b)
            self._results[key] = self.node(block, self.combine(table, a0, b0), self.combine(table, a1, b1))
        return self._results[key]
