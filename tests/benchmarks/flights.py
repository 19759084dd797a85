"""A real flight and its variants: whole commands, beside the plain one and plain floats."""

from exact import Instance, Target


def flight(units, periods, *, classes=26, chance="0.0008 + 0.00005*{c}", salvage=0):
    targets = [Target(chance.format(c=c), [0, 1200 - 43 * c]) for c in range(classes)]
    return Instance(units, targets, {"periods": periods}, salvage=salvage)


def menu(units, periods):
    prices = [
        {"price": p, "chance": f"(250 + n*100/{periods} - {p})/400"} for p in range(50, 250, 5)
    ]
    return Instance(units, None, {"periods": periods}, prices=prices)
