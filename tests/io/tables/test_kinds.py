"""Each kind of export that a planner has, in several languages and containers."""

import re

import pytest
from exports import CONTAINERS, START, WORKBOOKS, csv, jobs_of

import cellsim

BOOK = [("A1", 4, 7, 10), ("B2", 9, 3, 4), ("C3", 6, 5, 5)]
TIMES = ("4;7", "9;3", "6;5")


def book(titles, *cells):
    """The three orders, with further cells between each name and its times."""
    rows = [f"{job[0]};{own};{times}" for job, own, times in zip(BOOK, cells, TIMES, strict=True)]
    return " / ".join([titles, *rows])


def read_without_doubt(source, **options):
    return cellsim.load(source, strict=True, **options)


TIME_BASES = [
    "Order;Qty;Saw (min/order);Drill (min/order) / A1;10;40;70 / B2;4;36;12 / C3;5;30;25",
    "Auftrag;Menge;Sägen gesamt;Bohren gesamt / A1;10;40;70 / B2;4;36;12 / C3;5;30;25",
    "Ordre;Quantité;Sciage (min/100);Perçage (min/100) / A1;10;400;700 / B2;4;900;300 / "
    "C3;5;600;500",
    "Auftrag;Menge;Basismenge;Sägen;Bohren / A1;10;100;400;700 / B2;4;1;9;3 / C3;5;10;60;50",
    "Order;Qty;Batch size;Saw (min/batch);Drill (min/batch) / A1;10;5;20;35 / B2;4;2;18;6 / "
    "C3;5;5;30;25",
    "Order;Qty;Saw total;Drill per part / A1;10;40;7 / B2;4;36;3 / C3;5;30;5",
]
QUANTITIES = [
    book("Zlecenie;Ilość planowana;Piła;Wiertarka", 10, 4, 5),
    book("Pedido;Cantidad pendiente;Sierra;Taladro", 10, 4, 5),
    book("指図;生産数量;切断;穴あけ", 10, 4, 5),
    book("Order;Qty to make;Saw;Drill", "10 pcs", "4 pcs", "5 pcs"),
    book("Order;Order qty;Qty done;Saw;Drill", "12;2", "4;", "25;20"),
    book("Auftrag;Sollmenge;Restmenge;Sägen;Bohren", "12;10", "4;4", "25;5"),
    book("Commande;Quantité;Quantité réalisée;Scie;Perceuse", "12;2", "4;0", "25;20")
    + " / D4;8;9;1;1",
    book("Order;Qty;Saw;Drill", 10, 4, 5) + " / D4;0;;",
]
STATUSES = [
    book("Order;Qty;Status;Saw;Drill", "10;Open", "4;Released", "5;") + " / D4;1;90 - Closed;1;1",
    book("Auftrag;Menge;Status;Sägen;Bohren", "10;offen", "4;in Arbeit", "5;nicht fertig")
    + " / D4;1;storniert;1;1 / E5;x;Erledigt;;",
    book("Заказ;Количество;Статус;Пила;Сверло", "10;Открыт", "4;Выпущен", "5;Новый")
    + " / D4;1;Отменён;1;1",
    book("订单;数量;状态;锯;钻", "10;未完成", "4;进行中", "5;下达") + " / D4;1;已完成;1;1",
    book("Order;Qty;Done;Saw;Drill", "10;", "4;no", "5;") + " / D4;1;x;1;1",
]
NO_MACHINES = [
    book(
        "Order;Qty;Customer;Remark;Price;Drawing no;Saw;Drill",
        "10;Acme;rush;12.5;88120",
        "4;Bolt & Co;;7;88121",
        "5;Acme;call first;130;90443",
    ),
    book(
        "Ordine;Quantità;Cliente;Prezzo;Peso (kg);Sega;Trapano",
        "10;Rossi;12;3",
        "4;Neri;7;1",
        "5;Rossi;130;2",
    ),
    book("Order;Qty;Created;Saw;Drill", "10;2026-11-02", "4;2026-11-09", "5;2026-12-01"),
]
ROUTINGS = [
    "Order;Op;Work centre;Qty;Run time / A1;20;Drill;10;7 / A1;10;Saw;10;4 / B2;10;Saw;4;9 / "
    "B2;20;Drill;4;3 / C3;10;Saw;5;6 / C3;20;Drill;5;5",
    "Auftrag;Menge;Vorgang;Arbeitsplatz;te / A1;10;0010;SAW;4 / ;;0020;DRL;7 / B2;4;0010;SAW;9 / "
    ";;0020;DRL;3 / C3;5;0010;SAW;6 / ;;0020;DRL;5",
    "Tilaus;Määrä;Kone;Aika;Asiakas / A1;10;Saha;4;X / A1;10;Pora;7;X / B2;4;Saha;9;Y / "
    "B2;4;Pora;3;Y / C3;5;Saha;6;X / C3;5;Pora;5;X",
    "Order;Qty;Machine;Time;Status / A1;10;Saw;4;Open / A1;10;Drill;7;Open / B2;4;Saw;9;Open / "
    "B2;4;Drill;3;Open / C3;5;Saw;6;Open / C3;5;Drill;5;Open / D4;1;Saw;1;Done / D4;1;Drill;1;Done",
]
SPELLINGS = [ROUTINGS[0].replace("B2;10;Saw", "B2;10;SAW").replace("C3;20;Drill", "C3;20;drill.")]
NAMES = [
    ROUTINGS[0].replace("Order", "Description"),
    "Customer;Part;Works order;Qty;Saw;Drill / Acme;Shaft;A1;10;4;7 / Acme;Cover;B2;4;9;3 / "
    "Bolt;Shaft;C3;5;6;5",
    "Pos;Bezeichnung;Fertigungsauftrag;Menge;Sägen;Bohren / 1;Welle lang;A1;10;4;7 / "
    "2;Deckel;B2;4;9;3 / 3;Welle kurz;C3;5;6;5",
]


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize(
    "text", [*TIME_BASES, *QUANTITIES, *STATUSES, *NO_MACHINES, *ROUTINGS, *SPELLINGS, *NAMES]
)
def test_an_export_gives_the_orders_that_are_meant_and_no_doubt(container, text):
    assert jobs_of(read_without_doubt(container(text))) == BOOK


@pytest.mark.parametrize("container", WORKBOOKS)
def test_an_order_that_is_struck_through_is_left_out_by_name(container):
    read = read_without_doubt(container(QUANTITIES[0] + " / ~D4;~3;~1;~1 / ~E5;3;1;1"))
    assert jobs_of(read) == BOOK
    assert "left out 2 struck-through rows (D4, E5)" in read.notes


@pytest.mark.parametrize(
    "titles",
    [
        "Auftrag;Menge;Rüstzeit Drehen;Rüstzeit Fräsen;Stückzeit Drehen;Stückzeit Fräsen",
        "Order;Qty;Turn changeover;Mill changeover;Turning cycle;Milling cycle",
        "Ordre;Qté;Réglage tour;Réglage fraiseuse;Temps unitaire tour;Temps unitaire fraiseuse",
        "Order;Qty;Load set-up;Run set-up;Load;Run",
        "订单;数量;车削换型时间;铣削换型时间;车削单件时间;铣削单件时间",
    ],
)
def test_set_ups_go_to_the_machine_that_they_name(titles):
    read = read_without_doubt(csv(book(titles, "10;15;10", "4;20;5", "5;12;8")))
    assert jobs_of(read) == BOOK
    assert (list(read.setup_a), list(read.setup_b)) == ([15, 20, 12], [10, 5, 8])


def test_an_operation_that_is_finished_leaves_the_other_one():
    text = ROUTINGS[3].replace("D4;1;Drill;1;Done", "D4;1;Drill;12;Open")
    assert jobs_of(read_without_doubt(csv(text))) == [*BOOK, ("D4", 0, 12, 1)]


@pytest.mark.parametrize("row", ["A1;1,200;4.5;7", "A1;1.200;4,5;7", "A1;1200,000;4,5;7"])
def test_the_times_show_the_decimal_mark_of_the_quantity(row):
    assert jobs_of(read_without_doubt(csv(f"Order;Qty;Saw;Drill / {row}"))) == [
        ("A1", 4.5, 7, 1200)
    ]


def test_order_numbers_name_the_jobs_under_titles_that_are_not_known():
    text = "Vara;Pöntun;Sög;Bor / Ás;P-101;4;7 / Lok;P-102;9;3 / Ás;P-107;6;5"
    assert cellsim.load(csv(text)).names == ("P-101", "P-102", "P-107")


def test_all_of_a_mapping_can_be_stated_in_a_language_that_is_not_known():
    text = (
        "Pöntun;Magn;Lokið;Staða;Vél;Skref;Tími;Stilling / A1;12;2;opin;Bor;2;84;6 / "
        "A1;12;2;opin;Sög;1;48;5 / D4;1;0;búin;Sög;1;1;1 / D4;1;0;búin;Bor;2;1;1"
    )
    roles = ["job=Pöntun,quantity=Magn,done=Lokið", "machine=Vél,step=Skref,time=Tími"]
    read = read_without_doubt(
        csv(text), columns=[*roles, "setup=Stilling"], skip="Staða=búin", times_per="order"
    )
    assert jobs_of(read, "setup_a", "setup_b") == [("A1", 4, 7, 10, 5, 6)]


def due_dates(*cells, title="Due", **options):
    text = book(f"Order;{title};Saw (min);Drill (min)", *cells)
    return cellsim.load(csv(text), **{"start": START} | options)


END_OF_12_JANUARY = (18 + 24) * 60


@pytest.mark.parametrize(
    "cell", ["9999-12-31", "31.12.9999", "12/31/2999", "31.12.99", "0", "00000000", "0000-00-00"]
)
def test_a_placeholder_means_no_date(cell):
    read = due_dates("2027-01-12", cell, "", strict=True)
    assert list(read.due) == [END_OF_12_JANUARY, float("inf"), float("inf")]


@pytest.mark.parametrize("cell", ["tbd", "31.02.2027", "17", "see mail", "#N/A"])
def test_one_odd_cell_leaves_the_other_dates_as_they_are(cell):
    read = due_dates("12.01.2027", cell, "12.01.2027")
    assert list(read.due) == [END_OF_12_JANUARY, float("inf"), END_OF_12_JANUARY]
    assert f"line 3, column 2: Due of job 'B2' is {cell!r}" in read.doubts[0].question


@pytest.mark.parametrize(
    "cell", ["12.1.", "12 Jan", "Jan 12", "12-Jan-27", "12.01.27", "2027年1月12日", "12 janv. 2027"]
)
def test_a_year_or_a_century_that_is_left_out_is_the_nearest_to_the_start(cell):
    read = due_dates(cell, cell, cell, start="2026-12-28T06:00", strict=True)
    assert read.due[0] == END_OF_12_JANUARY + 14 * 24 * 60
    if "27" not in cell:
        assert f"read {cell!r} as Tue 12 Jan 2027" in read.notes


def test_a_year_is_printed_unless_it_is_that_of_the_start():
    summary = str(cellsim.run(due_dates("", "", "2027-01-02", start="2026-12-31T23:50")))
    assert "From Thu 31 Dec 23:50" in summary
    assert re.search(r"Finished +Fri 1 Jan 2027 00:", summary)
