"""The views of a damage control plan, to one scale."""

from dataclasses import dataclass, field

from hullgeom.solid import X, Y, Z
from stability.model.ship import Ship
from stability.reports.drawing import palette, rulers
from stability.reports.drawing.sheet import Panel, common_bounds
from stability.reports.plans.control_plan.callouts import crowding, draw_items
from stability.reports.plans.control_plan.legend import BOUNDARY_PEN
from stability.reports.plans.control_plan.schedule import station
from stability.reports.plans.control_plan.views import PlanViews, Shown
from stability.reports.plans.view_drawing import draw_view, label_spaces
from stability.reports.translate import Words, versions


@dataclass
class Draughtsman:
    """`scale` is millimetres on the paper to a metre. It notes the spaces that it found room to label."""

    ship: Ship
    views: PlanViews
    words: Words
    scale: float
    labelled: set[int] = field(default_factory=set)

    def _view(self, shown: Shown) -> Panel:
        panel = Panel("SPACE_NAMES")
        view = shown.view
        is_outside = shown is self.views.weather_deck
        draw_view(
            panel, view, self.ship, self.scale, 0.25 if is_outside else BOUNDARY_PEN, is_plain=is_outside
        )
        draw_items(panel, shown.items, view, self.scale)
        self.labelled |= label_spaces(panel, view, self.ship, self.scale, is_plain=is_outside)
        return panel

    def _lengthwise(self, shown: Shown, title: str) -> Panel:
        panel = self._view(shown)
        bounds = self.ship.hull.solid.bounds
        upright = Z if shown.view.axis == Y else Y
        with panel.on("SCALES"):
            rulers.metres_beside(panel, "xyz"[upright], bounds[upright], self.scale)
            rulers.along_below(panel, self.ship.frames, bounds[X], self.scale, self.words("plan.frame"))
            if upright == Z and self.ship.frames and len(self.ship.frames.x) > 1:
                rulers.metres_below(panel, "x", bounds[X], self.scale)
        with panel.on("TITLES"):
            panel.write(self.scale * bounds[X][0], panel.bounds[3] + 3.5, title, 10)
        return panel

    def _deck_title(self, shown: Shown) -> str:
        cut = shown.view.at
        deck = shown.deck
        if deck is None:
            return self.words("plan.view.level", cut=cut)
        if deck == self.ship.hull.solid.bounds[Z][0]:
            return self.words("plan.view.bottom", cut=cut)
        given = self.ship.given.freeboard_deck
        name = "freeboard_deck" if given is not None and abs(deck - given) < 0.01 else "deck"
        return self.words(f"plan.view.{name}", z=deck, cut=cut)

    def _profile(self, shown: Shown) -> tuple[Shown, str]:
        """All the decks' items may be too many for one view, and then its title says what is left."""
        view = shown.view
        words = self.words
        title = words("plan.view.buttock" if view.at else "plan.view.profile", y=view.at)
        if crowding(shown.items, view, self.scale) <= 1:
            return shown, title
        closures = [item for item in shown.items if item.group.endswith(("closures", "doors", "openings"))]
        if crowding(closures, view, self.scale) <= 1:
            return Shown(view, closures), words("plan.view.closures_only", title=title)
        return Shown(view, []), words("plan.view.no_items", title=title)

    def lengthwise(self) -> list[Panel]:
        words = self.words
        views = self.views
        titled = [
            *map(self._profile, views.profiles),
            (views.weather_deck, words("plan.view.weather_deck")),
            *((each, self._deck_title(each)) for each in views.decks),
        ]
        return [self._lengthwise(*each) for each in titled]

    def sections(self) -> list[Panel]:
        panels = [self._view(each) for each in self.views.sections]
        bounds = self.ship.hull.solid.bounds
        top = common_bounds(panels)[3]
        for panel, shown in zip(panels, self.views.sections, strict=True):
            with panel.on("SCALES"):
                rulers.metres_beside(panel, "z", bounds[Z], self.scale)
                rulers.metres_below(panel, "y", bounds[Y], -self.scale)
            title = self.words("plan.view.section", at=station(self.ship.frames, shown.view.at))
            with panel.on("TITLES"):
                for place, line in enumerate(versions(title)[::-1]):
                    panel.write(-self.scale * bounds[Y][1], top + 3.5 + 4 * place, line, 9, palette.INK)
        return panels
