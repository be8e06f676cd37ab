from datetime import UTC, date, datetime, time, timedelta

import pytest

from apps.formats import cells


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2015-12-17",
            "2015/12/17",
            "20151217",
            "17/12/2015",
            "12/17/2015",
            "17.12.15",
            "17. 12. 2015",
        ),
        *("17 Dec 2015", "17-Dec-15", "December 17th, 2015", "Thu, 17 Dec 2015", "17.XII.2015"),
        *("2015年12月17日", "2015-12-17 00:00:00", "17 décembre 2015", cells.StoredNumber("42355")),
    ],
)
def test_spellings_of_a_date(text):
    assert cells.read_date(text) == date(2015, 12, 17)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "17-19/12/2015",
            "17.–19.12.2015",
            "17/12-19/12/2015",
            "12/17-19/2015",
            "Dec 17-19, 2015",
        ),
        *("17/12/2015 – 19/12/2015", "2015-12-17 to 2015-12-19", "2015-12-17/19", "17-19 Dec 2015"),
    ],
)
def test_spellings_of_a_range(text):
    assert cells.read_date_range(text) == (date(2015, 12, 17), date(2015, 12, 19))


def test_a_range_over_new_year():
    assert cells.read_date_range("30/12-02/01/2016") == (date(2015, 12, 30), date(2016, 1, 2))


def test_day_and_month_are_never_guessed():
    with pytest.raises(cells.AmbiguousDateError, match="3 October 2016 or 10 March 2016"):
        cells.read_date("03/10/2016")
    assert cells.read_date("03/10/2016", "month-first") == date(2016, 3, 10)
    assert cells.read_date("2016-10-03", "month-first") == date(2016, 10, 3)
    assert cells.read_date("05/05/2016") == date(2016, 5, 5)


@pytest.mark.parametrize(
    "text", ["2016-02-30", "19-17/12/2015", "17/12", "16-10-03", "2016-13-01", "soon"]
)
def test_what_is_not_surely_a_date_is_refused(text):
    with pytest.raises(cells.CellError):
        cells.read_date_range(text, "day-first")


@pytest.mark.parametrize(
    "text",
    [
        "16:30 – 10:20",
        "16:30÷10:20",
        "16h30-10h20",
        "16.30 to 10.20 UTC",
        "4:30 pm - 10:20 AM",
        "1630-1020",
    ],
)
def test_spellings_of_a_range_of_times(text):
    assert cells.read_time_range(text) == (timedelta(hours=16.5), timedelta(minutes=620))


@pytest.mark.parametrize(
    "text",
    [
        "16:30",
        "25:00-10:00",
        "16:60-17:00",
        "4:30 - 10:20 pm",
        "16:30-10:20 CET",
        "16:30-10:20 UTC+2",
    ],
)
def test_what_is_not_a_range_of_times_in_utc_is_refused(text):
    with pytest.raises(cells.CellError):
        cells.read_time_range(text)


@pytest.mark.parametrize(
    "text",
    [
        "2022-05-13 13:00",
        "2022-05-13T13:00:00Z",
        "2022-05-13T15:00+02:00",
        "13.05.2022 1:00 pm",
        "13/05/2022 08:00 -05:00",
    ],
)
def test_moments_are_in_utc(text):
    assert cells.read_moment(text) == datetime(2022, 5, 13, 13, tzinfo=UTC)


def test_the_end_of_the_day_is_midnight():
    assert cells.read_time("24:00") == time(0)


def test_a_range_that_is_too_long_is_told_the_limit():
    with pytest.raises(cells.CellError, match="at most 62 days"):
        cells.read_date_range("2015-01-01 to 2015-04-01")
    with pytest.raises(cells.CellError, match=r"like 2016-10-23$"):
        cells.read_date_range("2015-13-41")
