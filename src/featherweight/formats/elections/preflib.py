"""PrefLib ballots: rankings (soc, soi, toc, toi) and categories (cat), read as a committee election."""

import re
from dataclasses import dataclass
from itertools import accumulate, islice

from featherweight.core.digits import excerpt
from featherweight.core.wording import option
from featherweight.formats.elections.ballots import committee, scores
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.source import Source

_GROUP = r"\{[^{}]*+\}|[^{},]++"
_ORDER = re.compile(rf"(?:(?:{_GROUP})(?>,(?:{_GROUP}))*+)?")
_NAME = "ALTERNATIVE NAME "


@dataclass(frozen=True)
class _Parts:
    header: dict[str, tuple[str, int]]
    ballots: list[tuple[int, str, str]]
    """The line, the number of voters and the order of each."""


def _key(text: str) -> str:
    return " ".join(text.lstrip("# \t").partition(":")[0].upper().split())


def _sniff(source: Source) -> bool:
    lines = (text for _, text in islice(source.lines(), 40) if text.lstrip().startswith("#"))
    return "NUMBER ALTERNATIVES" in map(_key, lines)


def _parts(source: Source) -> _Parts:
    rows = [(line, text.strip()) for line, text in source.lines() if text.strip()]
    if rows[0][1].isdigit():
        return _early_parts(source, rows)
    parts = _Parts({}, [])
    for line, text in rows:
        before, colon, after = text.partition(":")
        if text.startswith("#"):
            parts.header[_key(text)] = after.strip(), line
        elif colon:
            parts.ballots.append((line, before, after))
        else:
            raise source.error(f"expected a ballot, as `VOTERS: ORDER`, found {excerpt(text)}", line)
    return parts


def _early_parts(source: Source, rows: list[tuple[int, str]]) -> _Parts:
    """The earlier layout: the number of alternatives, their names, a line of totals, then `voters,order`."""
    first, stated = rows[0]
    count = source.count(stated, first, "alternatives")
    line, totals = rows[min(count + 1, len(rows) - 1)]
    if len(rows) < count + 2 or totals.count(",") != 2:
        raise source.error("expected the line `VOTERS,VOTES,ORDERS` after the names", line)
    header = {_NAME + text.partition(",")[0].strip(): (text, at) for at, text in rows[1 : count + 1]}
    header["NUMBER ALTERNATIVES"] = stated, first
    header["NUMBER UNIQUE ORDERS"] = totals.split(",")[2], line
    return _Parts(header, [(at, *text.partition(",")[::2]) for at, text in rows[count + 2 :]])


def _parse(source: Source, options: ReadOptions) -> Parsed:
    parts = _parts(source)

    def stated(what: str) -> int | None:
        entry = parts.header.get(f"NUMBER {what.upper()}")
        return source.count(*entry, what) if entry else None

    count, categories = stated("alternatives"), stated("categories")
    if not count:
        raise source.error("the header gives no NUMBER ALTERNATIVES")
    if not categories and parts.header.get("DATA TYPE", (source.suffix[1:],))[0].lower() == "cat":
        categories = sum(key.startswith("CATEGORY NAME ") for key in parts.header) or None
        categories = categories or max(
            (len(re.findall(_GROUP, "".join(b[2].split()))) for b in parts.ballots), default=0
        )
    source.afford(max(count, categories or 0) * max(1, len(parts.ballots)), "utilities")
    if len(parts.ballots) < (declared := stated("unique orders") or stated("unique preferences") or 0):
        raise source.error(
            f"{declared:,} different ballots are declared, but only {len(parts.ballots):,} follow"
        )
    first = 0 if f"{_NAME}0" in parts.header else 1
    # Those whom a ballot leaves out of its only category are in a second, so that the first is an approval.
    worth = scores(options.scoring, max(categories, 2) if categories else count)
    ballots = []
    for line, voters, order in parts.ballots:
        groups = _groups(source, line, order, range(first, first + count))
        if categories and len(groups) > categories:
            raise source.error(f"the ballot has more than the {categories:,} categories declared", line)
        # Tied alternatives all take the last of their places, so Borda counts those strictly below.
        places = range(1, len(groups) + 1) if categories else accumulate(map(len, groups))
        utilities = {index: worth[place - 1] for group, place in zip(groups, places) for index in group}
        if multiplicity := source.count(voters, line, "voters"):
            ballots.append((utilities, multiplicity))
    instance, notes = committee(source, ballots, 0 if categories else worth[-1], count, options)
    if categories == 1:
        notes += ("read the only category as approvals",)
    elif options.scoring is None:
        scored = "categories" if categories else "places"
        notes += (f"scored the {scored} by Borda; {option('scoring')} names another rule",)
    total, voting = sum(instance.counts), stated("voters")
    if voting is None or voting == total:
        return Parsed(instance, notes=notes)
    mismatch = f"{voting:,} voters are declared, but the ballots add up to {total:,}"
    if voting > total and not declared:
        return Parsed(instance, notes=notes, cut_off=f"{mismatch}: the file seems cut off")
    return Parsed(instance, notes=(*notes, mismatch))


def _groups(source: Source, line: int, order: str, alternatives: range) -> list[list[int]]:
    """The indices of the alternatives in each group of ties, best first."""
    packed = re.sub(r"\s*([{},])\s*", r"\1", " ".join(order.split()))
    if not _ORDER.fullmatch(packed):
        raise source.error(f"expected an order such as `2,{{1,3}},4`, found {excerpt(order.strip())}", line)
    groups: list[list[int]] = []
    seen = set()
    for group in re.findall(_GROUP, packed):
        groups.append([])
        for word in group.strip("{}").split(",") if group != "{}" else ():
            alternative = source.number(word, line)
            if not isinstance(alternative, int) or alternative not in alternatives:
                raise source.error(f"there is no alternative {excerpt(word)}", line)
            if alternative in seen:
                raise source.error(f"alternative {alternative} is ranked twice", line)
            seen.add(alternative)
            groups[-1].append(alternative - alternatives.start)
    return groups


FORMAT = Format(
    "preflib", (".soc", ".soi", ".toc", ".toi", ".cat"), _sniff, _parse, ("committee",), ("scoring", "size")
)
