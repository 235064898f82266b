"""Random days, home nights and slots for a fixture, and a time and place for each match."""

from itertools import islice
from random import Random

from scoring import structure
from scoring.clock import MINUTES_A_DAY, WEEKDAYS, days_after, time_at
from scoring.round_days import round_days
from scoring.schedule import PLACE_KEYS, Json, Match, Place, write_match
from scoring.score import ground_use
from scoring.shape import Shape
from scoring.sheet import Sheet
from scoring.timetable import Timetable

from .pairings import Stuck
from .season import FIRST_DAY

HOME_GROUNDS = ["Crown", "Bell", "Plough"]
# These have courts, and the gym has none.
HALLS = ["North Hall", "South Hall"]


class Venues:
    def __init__(self, rng: Random, league: Json, matches: list[Match]) -> None:
        self.rng, self.league, self.matches = rng, league, matches
        self.shape = Shape(league)
        self.teams = list(self.shape.division)
        self.step = rng.choice([30, 60, 60, 90, 120])
        first = 60 * rng.choice([9, 10, 14, 14, 20])
        self.grid = sorted(time_at((first + n * self.step) % MINUTES_A_DAY) for n in range(5))
        self.weekdays = rng.sample(WEEKDAYS, 3)

    def plant(self) -> list[Match]:
        rng = self.rng
        with_slots = rng.random() < 0.6
        if not with_slots or rng.random() < 0.93:
            self.add_dates()
        self.add_grounds()
        if rng.random() < (0.25 if with_slots else 0.7):
            self.add_home_nights()
        if "dates" in self.league and rng.random() < 0.2:
            self.add_home_dates()
        for division in self.league.get("divisions", []):
            if rng.random() < 0.4:
                division["minutes"] = self.step + rng.choice([-20, 0, 1, 30])
        if with_slots:
            self.league["slots"] = [self.slot() for _ in range(rng.choice([1, 1, 2, 3]))]
        if "dates" in self.league:
            for entry in self.decided(rng.choice([0, 0, 1, 3])):
                self.write_a_place(entry)
        matches = self.placed()
        self.narrow_to_slots(matches)
        # Starts that are written down can shorten the matches, or stop doing so.
        self.set_capacities(matches)
        sheet = Sheet(self.league, matches)
        if any(structure.teams(sheet)) or any(structure.courts(sheet)):
            raise Stuck
        return matches

    def times(self, most: int) -> list[str]:
        return sorted(self.rng.sample(self.grid, self.rng.randint(1, most)))

    def decided(self, most: int) -> list[Json]:
        entries = [entry for entry in self.league["fixture"] if "round" in entry]
        return self.rng.sample(entries, min(most, len(entries)))

    def add_dates(self) -> None:
        rng = self.rng
        dates: Json = {"start": days_after(FIRST_DAY, rng.randrange(7))}
        dates["interval"] = rng.choice([1, 3, 7, 7, 7, 14])
        if rng.random() < 0.2:
            dates["holidays"] = ["..".join(days_after(dates["start"], n) for n in (6, 15))]
        if rng.random() < 0.15:
            dates["extra"] = [days_after(dates["start"], rng.randint(1, 12))]
        if rng.random() < 0.35:
            dates["times"] = self.times(4)
        if dates["interval"] == 7 and rng.random() < 0.25:
            dates["weekdays"] = self.weekdays
        elif rng.random() < 0.3:
            dates = self.as_list(dates)
        if rng.random() < 0.5:
            dates["kick-off"] = rng.choice(self.grid)
        if rng.random() < 0.7:
            dates["minutes"] = self.step + rng.choice([0, 0, -5, -20, 1, self.step])
        self.league["dates"] = dates

    def as_list(self, dates: Json) -> Json:
        """Some days hold two rounds, with or without times of their own."""
        rng, count, times = self.rng, len(self.shape.rounds), dates.pop("times", None)
        listed: list[str] = []
        kept = {"times": times} if times else {}
        for day, _ in round_days(dates):
            if not times and rng.random() < 0.4:
                listed += [f"{day} {time}" for time in self.times(2)]
            else:
                listed += [day] * (1 if times else rng.choice([1, 1, 1, 2]))
            if len(list(islice(round_days({"list": listed} | kept), count))) == count:
                break
        return {"list": listed[:count]} | kept

    def add_grounds(self) -> None:
        rng = self.rng
        names = HOME_GROUNDS + rng.sample([*HALLS, "Gym"], rng.randrange(2))
        share = rng.choice([0, 0.4, 1])
        for team in self.league["teams"]:
            if rng.random() < share:
                team["ground"] = rng.choice([*names, f"{team['name']} Park"])

    def add_home_nights(self) -> None:
        rng = self.rng
        days, starts = rng.choice([0, 0.5, 1]) * ("dates" in self.league), rng.choice([0, 0.5, 1])
        for team in self.league["teams"]:
            if rng.random() < days:
                team["day"] = rng.choice(self.weekdays)
            if rng.random() < starts:
                team["kick-off"] = rng.choice(self.grid)

    def add_home_dates(self) -> None:
        """The days on which a team hosts, and a few more."""
        timetable = Timetable(self.league, self.shape)
        for team in self.rng.sample(self.league["teams"], 2):
            rounds = {match.round for match in self.matches if match.home == team["name"]}
            rounds.update(self.rng.choices(self.shape.rounds, k=2))
            team["home-dates"] = sorted(set(map(timetable.day_of, rounds)))
            team.pop("day", None)

    def slot(self) -> Json:
        rng = self.rng
        entry: Json = {"ground": rng.choice([*HALLS, "Gym"])}
        if entry["ground"] in HALLS:
            entry["courts"] = ["1", "2", "3"][: rng.choice([1, 1, 2, 3])]
        if rng.random() < 0.7:
            entry["times"] = self.times(4)
        if "dates" in self.league and rng.random() < 0.25:
            entry["day"] = rng.choice(self.weekdays)
        for key in ("teams", "home"):
            if rng.random() < 0.2:
                entry[key] = rng.sample(self.teams, rng.randint(1, len(self.teams) - 1))
        if rng.random() < 0.25:
            rounds = self.shape.rounds
            entry["rounds"] = sorted(rng.sample(rounds, rng.randint(1, len(rounds))))
        return entry

    def write_a_place(self, entry: Json) -> None:
        """Often on the day of another round, as a postponed match is."""
        rng, days = self.rng, Timetable(self.league, self.shape).rounds
        near = days_after(days[entry["round"]].date, rng.randint(0, 3))
        late = days[min(entry["round"] + rng.randrange(3), len(days))].date
        ground = rng.choice(HOME_GROUNDS + HALLS)
        place = Place(rng.choice([near, late, late]), rng.choice(self.grid), ground, "1")
        shares = (0.6, 0.6, 0.4, 0.2)
        for key, value, share in zip(PLACE_KEYS, place, shares, strict=True):
            if rng.random() < share:
                entry[key] = value
        if rng.random() < 0.3:
            entry["minutes"] = self.step + rng.choice([-10, 1, 60])

    def placed(self) -> list[Match]:
        """Slots are added one at a time, so that few are left over."""
        for _ in range(25):
            sheet = Sheet(self.league, [])
            timetable = sheet.timetable
            done: list[Match] = []
            order = self.rng.sample(self.matches, len(self.matches))
            for match in sorted(order, key=lambda match: len(timetable.offers(*match[:3]))):
                ways = [match._replace(place=p) for p in sorted(timetable.offers(*match[:3]))]
                ways = [way for way in ways if not any(clash(sheet, way, m) for m in done)]
                if not ways:
                    self.add_slot_for(match, timetable)
                    break
                done.append(self.rng.choice(ways))
            else:
                return done
        raise Stuck

    def add_slot_for(self, match: Match, timetable: Timetable) -> None:
        rng, selecting = self.rng, timetable.selecting(match.home, match.away)
        if not selecting or match[:3] in timetable.written:
            raise Stuck
        entry = self.league["slots"][rng.choice(selecting)]
        if match.round not in entry.get("rounds", [match.round]):
            entry["rounds"] = sorted([*entry["rounds"], match.round])
        elif "courts" in entry and len(entry["courts"]) < 4 and rng.random() < 0.7:
            entry["courts"].append(str(len(entry["courts"]) + 1))
        elif "times" in entry and len(entry["times"]) < len(self.grid):
            entry["times"] = sorted({*entry["times"], rng.choice(self.grid)})
        elif len(self.league["slots"]) < 5:
            self.league["slots"].append(self.slot())

    def narrow_to_slots(self, matches: list[Match]) -> None:
        """Some decided matches name a part of their slot."""
        timetable = Timetable(self.league, self.shape)
        slotted = {
            match[:3]: match for match in matches if match.place in timetable.open_slots(*match[:3])
        }
        for entry in self.decided(self.rng.choice([0, 2, 8])):
            if match := slotted.get((entry["round"], entry["home"], entry["away"])):
                part = Place(*(value * (self.rng.random() < 0.5) for value in match.place))
                entry.update(write_match(match._replace(place=part)))

    def set_capacities(self, matches: list[Match]) -> None:
        most: dict[str, int] = {}
        for (ground, _, _), count in ground_use(Sheet(self.league, matches)).items():
            most[ground] = max(count, most.get(ground, 0))
        grounds = [{"name": name, "matches-per-round": n} for name, n in most.items() if n > 1]
        if grounds:
            self.league["grounds"] = grounds


def clash(sheet: Sheet, a: Match, b: Match) -> bool:
    timings = sheet.timings
    return timings.clash_on_court(a, b) or (
        bool(a.pair & b.pair) and timings.clash_for_a_team(a, b)
    )
