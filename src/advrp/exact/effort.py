"""How long the bounding may go on: by the clock, or by a count of work that repeats exactly."""

from advrp.monitor import Monitor

WORK_A_SECOND = 10**8  # roughly; a unit is a column looked at in a pivot


class Effort:
    def __init__(self, monitor: Monitor) -> None:
        self.monitor, self.deadline, self.work_left = monitor, 0.0, 0.0

    def grant(self, seconds: float, work: float) -> None:
        self.deadline, self.work_left = self.monitor.seconds + seconds, work

    def spend(self, work: int) -> None:
        self.work_left -= work

    def exhausted(self) -> bool:
        late = self.monitor.seconds >= self.deadline
        return self.monitor.should_stop() or late or self.work_left <= 0

    def affords(self, work: int) -> bool:
        seconds = min(self.deadline - self.monitor.seconds, self.monitor.seconds_left)
        return not self.exhausted() and work <= min(self.work_left, seconds * WORK_A_SECOND)
