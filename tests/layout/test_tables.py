"""Tables, and labels with their values."""

import pytest

from livereader.language.profile import language
from livereader.layout.gathering import Gatherer
from tests.layout.typed import read, shown, typed_lines

STATEMENT = """
Date      Details                  Paid     Paid
                                   out      in

3 May     Market stall on the      20.00
          corner of Hill Road

4 May     Transfer                          20.00

9 May     Water rates              41.15
"""


def test_headings_empty_cells_and_a_wrapped_cell_flat_or_bent():
    rows = [
        "#Date|Details|Paid out|Paid in",
        "3 May|Market stall on the corner of Hill Road|20.00|",
        "4 May|Transfer||20.00",
        "9 May|Water rates|41.15|",
    ]
    assert read(STATEMENT) == read(STATEMENT, bend=25) == rows


def test_a_label_has_its_value_below_it_or_beside_it():
    assert read("Invoice number     Date of issue\n40213              3 May 2026") == [
        "Invoice number|40213",
        "Date of issue|3 May 2026",
    ]
    assert read("Name:      Ada Stone\nTown:      Leeds") == ["Name:|Ada Stone", "Town:|Leeds"]
    assert read("Order no     4410      Total     9.10") == ["Order no|4410", "Total|9.10"]


def test_one_item_under_headings_that_do_not_stand_over_their_figures():
    page = "        Description      Hours        Amount\n\nMowing                2            18.00"
    assert read(page) == ["#Description|Hours|Amount", "Mowing|2|18.00"]


def test_an_address_beside_labelled_values():
    page = "Ada Stone         Account:    7701\n12 Mill Lane      Date:       3/5/26\nLeeds 40213"
    assert read(page) == ["Ada Stone", "12 Mill Lane", "Leeds 40213", "Account:|7701", "Date:|3/5/26"]


def test_two_price_lists_side_by_side():
    page = "Tea       1.20      Soup      4.00\nCoffee    2.10      Salad     5.50\nCocoa     2.40      Toast     1.80"
    assert read(page) == ["Tea|1.20", "Coffee|2.10", "Cocoa|2.40", "Soup|4.00", "Salad|5.50", "Toast|1.80"]


def test_a_contents_page_and_a_recipe_go_across():
    assert read("The ferry          3\nThe long winter    17\nHome               40") == [
        "The ferry|3",
        "The long winter|17",
        "Home|40",
    ]
    assert read("2 tbsp     olive oil\n1 tsp      sea salt\n3 cups     plain flour") == [
        "2 tbsp|olive oil",
        "1 tsp|sea salt",
        "3 cups|plain flour",
    ]


@pytest.mark.parametrize("tilt", [-5, -3, 2, 4, 6])
def test_a_tilted_list_with_a_wide_gap_keeps_each_weight_with_its_food(tilt):
    foods = {"Oats": "120 g", "Honey": "40 g", "Almonds": "65 g", "Apricots": "90 g", "Cocoa": "15 g"}
    page = "\n\n".join(f"{food:50}{weight}" for food, weight in foods.items())
    assert read(page, tilt=tilt, blank_line=5) == [f"{food}|{weight}" for food, weight in foods.items()]


def test_in_a_mostly_empty_table_each_value_keeps_its_column():
    page = """
Street          Monday     Tuesday     Thursday     Friday

Apple Close                                         7

Birch Lane      4

Cedar Row                  9
"""
    assert read(page)[1:] == ["Apple Close||||7", "Birch Lane|4|||", "Cedar Row||9||"]


def test_a_table_that_goes_on_over_a_page_keeps_its_headings():
    gatherer = Gatherer(language("en"))
    typed_lines(STATEMENT, gatherer)
    more = "11 May    Cobbler                  60.00\n\n12 May    Refund                            60.00"
    lines = typed_lines(more, gatherer)
    assert shown(lines) == ["11 May|Cobbler|60.00|", "12 May|Refund||60.00"]
    assert {line.headings for line in lines} == {("Date", "Details", "Paid out", "Paid in")}


def test_another_table_on_the_next_page_takes_no_headings():
    gatherer = Gatherer(language("en"))
    typed_lines(STATEMENT, gatherer)
    assert not any(
        line.headings for line in typed_lines("Tea                 1.20\nCoffee              2.10", gatherer)
    )


def test_a_use_by_date_stays_with_its_label_between_other_panels():
    page = """
Keep refrigerated and       Use by          Price per kg
once opened eat within      24 NOV          £4.20
two days.
"""
    assert {"Use by|24 NOV", "Price per kg|£4.20"} <= set(read(page))
