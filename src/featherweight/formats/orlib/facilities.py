"""Facility location files.

OR-Library: `m n`, then `capacity opening` for each facility, then for each client its demand and m costs.
UflLib's simple form: `FILE: name`, `m n 0`, then for each facility its number, its opening cost and n costs.
"""

from collections.abc import Iterator

from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.number_stream import Stream, opening_rows, small_counts
from featherweight.formats.text.replacing import Spot, rewriter
from featherweight.formats.text.source import Source
from featherweight.problems import FacilityLocation


def _is_simple(source: Source) -> bool:
    title, head = opening_rows(source, 2)
    return "".join(title).upper().startswith("FILE:") and len(small_counts(head)) == 3


def _sizes(source: Source) -> list[int]:
    sizes = small_counts(opening_rows(source, 1)[0])
    return sizes if len(sizes) == 2 and all(sizes) else []


def _length(facilities: int, clients: int) -> int:
    return 2 + 2 * facilities + clients * (facilities + 1)


def _sniff(source: Source) -> bool:
    if sizes := _sizes(source):
        return sum(len(chunk.split()) for chunk in source.chunks()) == _length(*sizes)
    return _is_simple(source)


def _meant(source: Source, options: ReadOptions) -> bool:
    return options.problem == "facility-location" and options.opening is None and bool(_sizes(source))


def _parse(source: Source, options: ReadOptions) -> Parsed:
    simple = _is_simple(source)
    stream = Stream(source, list(source.rows())[simple:])
    line = stream.line(0) or 1
    if len(stream.words) < 2:
        raise source.error("expected the numbers of facilities and clients", line)
    m, n = source.count(stream.words[0], line, "facilities"), source.count(stream.words[1], line, "clients")
    end = 3 + m * (n + 2) if simple else _length(m, n)
    stream.expect(end, f"{m:,} facilities and {n:,} clients")
    if simple:
        opening = range(4, end, n + 2)
        service = [range(first + 1, first + 1 + n) for first in opening]
    else:
        opening = range(3, 2 + 2 * m, 2)
        service = [range(3 + 2 * m + facility, end, m + 1) for facility in range(m)]
        stream.numbers(range(2 + 2 * m, end, m + 1))  # a demand that is no number shows a broken file
    instance = FacilityLocation(stream.numbers(opening), [stream.numbers(row) for row in service])

    def spots() -> Iterator[Spot]:
        everywhere = list(stream.spots())
        return (everywhere[index] for row in (opening, *service) for index in row)

    notes = (
        () if simple else ("read as uncapacitated: capacities and demands play no part and stay as they are",)
    )
    return Parsed(instance, rewriter(source, instance, spots, _numbers), notes)


def _numbers(instance: FacilityLocation) -> list[Number]:
    return [cost for row in (instance.opening, *instance.service) for cost in row]


FORMAT = Format("orlib-facility", (), _sniff, _parse, ("facility-location",), meant=_meant)
