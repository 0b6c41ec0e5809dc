"""An AGV that must charge for 12 minutes after every third round trip."""

import cellsim

TRIPS_TO_A_CHARGE = 3
CHARGING_TIME = 12


class ChargingAgv(cellsim.Agv):
    """A vehicle that charges at Ba."""

    trips = 0

    def drive_back(self, part):
        yield from super().drive_back(part)
        self.trips += 1
        if self.trips % TRIPS_TO_A_CHARGE == 0:
            with self.activity(kind="charging"):
                yield self.env.timeout(CHARGING_TIME)


class ChargingCell(cellsim.Cell):
    """The cell with such vehicles."""

    def make_vehicle(self, number):
        return ChargingAgv(self, number)


if __name__ == "__main__":
    result = cellsim.run("gearbox", cell=ChargingCell)
    print(result)
    result.animate("charging.html")
