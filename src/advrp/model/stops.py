"""What the model knows of its stops. Each array has an entry for each node, the depot's first."""

from dataclasses import dataclass

from advrp.model.usage import Integers, Mask


@dataclass(frozen=True, eq=False)
class Prizes:
    """Stops may be left out, as long as no more than `most_lost` of the prize is lost."""

    amounts: Integers
    required: Mask  # the depot too
    most_lost: int

    @property
    def optional(self) -> Mask:
        return ~self.required & (self.amounts <= self.most_lost)


@dataclass(frozen=True, eq=False)
class Stops:
    loads: tuple[Integers, ...] = ()  # for each dimension
    # [earliest or latest, node], for the end of its service, which is part of the arcs into it.
    windows: Integers | None = None
    needs: Integers | None = None  # a mask of skills
    prizes: Prizes | None = None
