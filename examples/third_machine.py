"""A third machine, Mc, behind a buffer Bc with one place."""

import cellsim

TIMES_ON_MC = {"H1": 9, "H2": 4, "H3": 12, "H4": 6, "H5": 3, "H6": 11, "H7": 5, "H8": 8}


class ThreeMachines(cellsim.Cell):
    """When Bc is full, Mb is blocked."""

    def make_stages(self):
        *stages, unloading = super().make_stages()
        bc = cellsim.Buffer(self, "Bc", places=1)
        mc = cellsim.Station(self, "Mc", time=TIMES_ON_MC)
        return [*stages, bc, mc, unloading]


if __name__ == "__main__":
    result = cellsim.run("gearbox", cell=ThreeMachines)
    print(result)
    result.animate("three-machines.html")
