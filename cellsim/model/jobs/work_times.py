"""How long a piece, a part and a whole lot take. A part is a piece, or a tray of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cellsim.model.jobs.itineraries import Itinerary
from cellsim.model.jobs.order_book import OrderBook
from cellsim.model.time.times import Times


@dataclass(frozen=True, eq=False)
class WorkTimes:
    """``piece`` has the times of one piece of each job."""

    piece: Times
    book: OrderBook

    @cached_property
    def first_part(self) -> Times:
        """The times of each job's first part. All its others but the last take as long."""
        return self.piece.scaled(self.book.tray) if self.book.has_trays else self.piece

    @cached_property
    def last_part(self) -> Times:
        """The times of each job's last part, whose tray may not be full."""
        return self.piece.scaled(self.book.last_tray) if self.book.has_trays else self.piece

    @cached_property
    def lot(self) -> Times:
        """The times of all of each job's pieces that are left for Ma."""
        return self.piece.scaled(self.book.for_ma) if self.book.has_lots else self.first_part

    @cached_property
    def parts(self) -> Times:
        """The times with an entry for each part, and not for each job."""
        book = self.book
        times = self.piece
        if book.has_lots or book.part_count < len(times):
            times = times.in_order(np.arange(len(times)).repeat(book.parts))
        if book.has_trays:
            times = times.scaled(book.part_pieces)
        if not book.waiting_count and not book.has_one_machine_jobs:
            return times
        of_the_jobs = book.itinerary.repeat(book.parts)
        itineraries = np.where(book.part_is_waiting, Itinerary.FROM_BB, of_the_jobs)
        return replace(times, itineraries=itineraries)
