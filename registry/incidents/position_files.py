"""An incident's positions as GPX 1.1 and KML 2.2, for a plotter or a search-planning tool."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from django.http import HttpResponse

from beacons.sit185 import Fix, Position
from registry.incidents.aircraft import related_to
from registry.incidents.geography import Located
from registry.incidents.models import Incident
from registry.incidents.whereabouts import POSITION_NAMES, Whereabouts

CONTENT_TYPES = {"gpx": "application/gpx+xml", "kml": "application/vnd.google-earth.kml+xml"}


@dataclass(frozen=True)
class _Beacon:
    name: str
    points: list[tuple[str, Position]]
    track: list[Fix]


def position_file(incident: Incident, file_format: str) -> HttpResponse:
    """Its present activation, and those of the aircraft's other beacons."""
    own = Whereabouts.of_incident(incident)
    beacons = [_beacon(incident, own)]
    beacons += [_beacon(r.incident, r.whereabouts) for r in related_to(incident, own) if r.is_now]
    root = {"gpx": _gpx, "kml": _kml}[file_format](f"Incident {incident.pk}", beacons)
    indent(root)
    disposition = f'attachment; filename="incident-{incident.pk}.{file_format}"'
    return HttpResponse(
        tostring(root, encoding="UTF-8", xml_declaration=True),
        CONTENT_TYPES[file_format],
        headers={"Content-Disposition": disposition},
    )


def _beacon(incident: Incident, whereabouts: Whereabouts) -> _Beacon:
    name = " ".join(filter(None, (incident.aircraft_mark, incident.hex_id)))
    points = [(" ".join(_label(p, "LAST KNOWN")), p) for p in whereabouts.positions]
    points += [(" ".join(_label(p, "")), p) for p in whereabouts.other_positions]
    return _Beacon(name, points, whereabouts.track if len(whereabouts.track) > 1 else [])


def _label(position: Position, rank: str) -> Iterator[str]:
    if rank:
        yield rank
    yield POSITION_NAMES[position.kind]
    yield f"{position.at.astimezone(UTC):%d %H%M%S}Z" if position.at else "time unknown"
    if position.doubtful:
        yield "DOUBTFUL"


def _description(beacon: _Beacon, position: Position) -> str:
    chance = "" if position.probability is None else f", probability {position.probability}%"
    error = f", estimated error {position.error_nm:g} NM" if position.error_nm else ""
    return f"{beacon.name}{chance}{error}"


def _time(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def _add(parent: Element, path: str, text: str) -> None:
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text


def _gpx(title: str, beacons: list[_Beacon]) -> Element:
    def point(parent: Element, tag: str, place: Position | Fix) -> Element:
        element = SubElement(parent, tag, lat=f"{place.latitude:.6f}", lon=f"{place.longitude:.6f}")
        if place.at:
            _add(element, "time", _time(place.at))
        return element

    root = Element(
        "gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator="ELT Registry"
    )
    _add(root, "metadata/name", title)
    for beacon in beacons:
        for label, position in beacon.points:
            waypoint = point(root, "wpt", position)
            _add(waypoint, "name", label)
            _add(waypoint, "desc", _description(beacon, position))
    for beacon in (each for each in beacons if each.track):  # the schema puts tracks last
        track = SubElement(root, "trk")
        _add(track, "name", beacon.name)
        segment = SubElement(track, "trkseg")
        for fix in beacon.track:
            point(segment, "trkpt", fix)
    return root


def _kml(title: str, beacons: list[_Beacon]) -> Element:
    def pair(place: Located) -> str:
        return f"{place.longitude:.6f},{place.latitude:.6f}"

    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    _add(document, "name", title)
    for beacon in beacons:
        for label, position in beacon.points:
            mark = SubElement(document, "Placemark")
            _add(mark, "name", label)
            _add(mark, "description", _description(beacon, position))
            if position.at:
                _add(mark, "TimeStamp/when", _time(position.at))
            _add(mark, "Point/coordinates", pair(position))
        if beacon.track:
            mark = SubElement(document, "Placemark")
            _add(mark, "name", beacon.name)
            _add(mark, "LineString/coordinates", " ".join(map(pair, beacon.track)))
    return root
