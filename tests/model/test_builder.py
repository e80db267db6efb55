from metasched import Builder, Window


def test_a_calendar_may_hold_windows_or_their_numbers():
    builder = Builder()
    builder.add_resource("crew", 2, calendar=[Window(1, 2, 0), (3, 4, 1)])
    builder.add_activity("dig", 1)
    assert builder.build().renewables["crew"].calendar == (Window(1, 2, 0), Window(3, 4, 1))
