"""An inspection behind Mb, which sends each faulty part back to Bb for one more pass."""

import cellsim

INSPECTION_TIME = 2
FAULTY = ("H2", "H6")


class Inspection(cellsim.Station):
    """A faulty part passes at its second inspection."""

    def __init__(self, cell):
        super().__init__(cell, "Inspection", time=INSPECTION_TIME)
        self.reworked = set()

    def pass_on(self, part):
        if part.name in FAULTY and part not in self.reworked:
            self.reworked.add(part)
            yield from self.cell.bb.put(part)
        else:
            yield from self.behind.put(part)


class InspectedCell(cellsim.Cell):
    """The cell with that inspection before its unloading station."""

    def make_stages(self):
        *stages, unloading = super().make_stages()
        return [*stages, Inspection(self), unloading]


if __name__ == "__main__":
    result = cellsim.run("gearbox", cell=InspectedCell)
    print(result)
    result.animate("inspection.html")
