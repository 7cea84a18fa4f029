"""A ship whose flooded loads can be worked by hand."""

from tests.support.ships import box_ship, space

RHO_G = 1.025 * 9.81


def hold_ship(deck=10, **keys):
    """Only the 10 m hold can be survived. At 5 m it leaves the ship upright and level, at 5/0.9 m."""
    spaces = [space("Aft", x=[0, 45]), space("Hold", x=[45, 55], permeability=1), space("Fore", x=[55, 100])]
    data = box_ship(spaces, size=(100, 20, 10), **keys)
    data["draughts"]["light"]["draught"] = 4.9
    data["particulars"] |= {} if deck is None else {"freeboard_deck": deck}
    return data
