from math import dist

import pytest

from registry.incidents.geography import Place, bearing, distance_nm, in_minutes
from registry.rescue.chart import HEIGHT, WIDTH, Pin, draw


def chart_of(*places):
    return draw([Pin(Place(*place), "Doppler", "doppler_a") for place in places])


def is_land(chart, x, y):
    crossings = 0
    for ring in filter(None, chart.land.replace("M", "").split("Z")):
        points = [tuple(map(int, point.split(","))) for point in ring.split()]
        for (x1, y1), (x2, y2) in zip(points, points[1:] + points[:1], strict=True):
            crossings += (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("land", "sea"),
    [
        ((38.6, -8.5), (38.6, -9.8)),
        ((67.0, 179.0), (63.0, -178.0)),  # across the antimeridian
        ((45.7, -121.0), (52.9, -160.7)),  # a far-apart Doppler pair
        ((80.0, -40.0), (89.0, 140.0)),  # across the pole
        ((-80.0, 20.0), (-60.0, 20.0)),
    ],
)
def test_positions_fall_on_the_map_in_their_element_and_to_scale(land, sea):
    chart = chart_of(land, sea)
    first, second = chart.marks
    assert all(0 < mark.x < WIDTH and 0 < mark.y < HEIGHT for mark in chart.marks)
    assert is_land(chart, first.x, first.y) and not is_land(chart, second.x, second.y)
    measured = dist((first.x, first.y), (second.x, second.y)) / chart.scale_length * chart.scale_nm
    assert measured == pytest.approx(distance_nm(Place(*land), Place(*sea)), rel=0.03)


def test_opposite_ends_of_the_earth_and_no_position_are_no_error():
    assert len(chart_of((0, 0), (0, 180)).marks) == 2
    assert chart_of((90, 0)).scale_nm and chart_of() is None


def test_positions_that_agree_keep_their_labels_apart():
    first, second = chart_of((38.6, -9), (38.6, -9)).marks
    assert abs(first.label_y - second.label_y) >= 18


def test_a_degree_of_latitude_is_sixty_miles():
    assert distance_nm(Place(10, 5), Place(11, 5)) == pytest.approx(60, abs=0.1)
    assert bearing(Place(0, -179.5), Place(0, 179.5)) == 270


def test_minutes_never_round_up_to_sixty():
    assert in_minutes(Place(38.999999, -9.1345)) == "39 00.00N 009 08.07W"
