"""A population converges, so most sweeps and crossovers of a run repeat an earlier one."""

from collections.abc import Callable, Hashable

from advrp_fast.network import Genes, Network

REMEMBERED_GENES = 2**20  # about 25 MB with the keys


class Memo:
    """The results of operators that draw no random numbers. It lives for one run."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._room = max(1, REMEMBERED_GENES // max(64, network.genes))
        self._known: dict[Hashable, Genes] = {}

    def apply(self, operator: Callable[..., Genes], *chromosomes: Genes) -> Genes:
        key = (operator, *[chromosome.tobytes() for chromosome in chromosomes])
        result = self._known.get(key)
        if result is None:
            if len(self._known) >= self._room:
                self._known.clear()
            result = self._known[key] = operator(self._network, *chromosomes).copy()
        return result
