"""The report, in a real browser."""

from contextlib import ExitStack
from datetime import date

import pytest
from markupsafe import Markup

import metasched
from metasched import Builder, Result, plots
from metasched.commands.compare.page import comparison_page
from metasched.commands.rank.page import ranking_page
from metasched.model.outline import OutlineRow
from metasched.model.overrides import Overrides
from metasched.report.notebook import html_of
from metasched.report.pages.gantt import GANTT_ASSETS, gantt_chart
from metasched.report.pages.html import Section, figure, page, table
from metasched.report.pages.result import result_page
from metasched.results.result import Improvement
from tests.report.plans import AWKWARD, awkward, awkward_team, dated_shed, placed, queue, running, shed, yard
from tests.support.browser import chromium, opened


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def show(browser, tmp_path):
    with ExitStack() as stack:

        def show(html, **size):
            (tmp_path / "page.html").write_text(html, encoding="utf-8")
            return stack.enter_context(opened(browser, tmp_path / "page.html", **size))

        yield show


def ids(tab, selector):
    return set(tab.locator(selector).evaluate_all("bars => bars.map(bar => bar.dataset.id)"))


def boxes(tab, id, part=".work"):
    return [each.bounding_box() for each in tab.locator(f'.bar[data-id="{id}"] {part}').all()]


def tooltip_on(tab, target):
    # A scroll hides the tooltip, and its event comes with the next frame.
    target.scroll_into_view_if_needed()
    tab.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    target.hover(force=True)
    return " ".join(tab.locator(".tooltip").inner_text().split())


def test_the_chart_is_to_scale_with_pauses_rates_links_and_the_chain(show):
    tab = show(result_page(shed()))
    (dig,), (walls,), (first, second), (fast, slow) = (boxes(tab, id) for id in ("dig", "walls", "paint", "wire"))
    period = dig["width"] / 2
    assert (walls["x"], walls["width"]) == pytest.approx((dig["x"] + 5 * period, 4 * period))
    assert second["x"] - first["x"] - first["width"] == pytest.approx(2 * period)
    assert slow["height"] / fast["height"] == pytest.approx(1 / 3, abs=0.01)
    assert ids(tab, ".bar.critical") == {"dig", "pour", "walls", "wire", "done"}
    assert (tab.locator(".link").count(), tab.locator(".link.handover").count()) == (4, 1)
    tab.get_by_label("Rows").select_option("critical")
    assert "paint" not in ids(tab, ".bar")


def test_hovering_gives_the_details_in_dates(show):
    tab = show(result_page(dated_shed()))
    details = tooltip_on(tab, tab.locator('.bar[data-id="walls"]')).replace(",", "")
    for fact in (
        "Start Mon 8 Mar 2027",
        "Finish Thu 11 Mar 2027",
        "4 days crashed from 5 days",
        "waits for crew from Pour",
    ):
        assert fact in details
    assert "8 Mar" in tab.locator(".gantt .tick").all_text_contents()
    assert "Load 2 Capacity 3" in tooltip_on(tab, tab.get_by_label("Load of crew"))


def test_hovering_names_the_summary_task(show):
    result = shed()
    outline = [OutlineRow("base", 1, "summary", "Groundwork"), OutlineRow("dig", 2), OutlineRow("walls", 1)]
    tab = show(result_page(result.replace(project=result.project.replace(outline=outline))))
    assert "Part of Groundwork" in tooltip_on(tab, tab.locator('.bar[data-id="dig"]'))
    assert "Part of" not in tooltip_on(tab, tab.locator('.bar[data-id="walls"]'))


def test_the_sections_fit_a_phone(show):
    trace = [Improvement(1, 0.0, 14), Improvement(40, 0.1, 11)]
    overrides = Overrides(limits={"deadline": 12})
    tab = show(result_page(shed(algorithm="memetic", schedules=99, trace=trace, overrides=overrides)), width=360)
    assert tab.locator("h2").all_inner_texts() == ["Summary", "Schedule", "Left out", "Resources", "Cost", "Search"]
    text = " ".join(tab.locator("main").inner_text().split())
    for fact in ("Changed for this run: deadline 12", "Porch", "Pour -> Paint", "crew 3 3 22 66.7 %", "Total 240"):
        assert fact in text
    assert tooltip_on(tab, tab.get_by_label("Best makespan")) == "makespan 11 Found after 40 schedules"
    assert tab.evaluate("document.documentElement.scrollWidth") == 360


def test_buffers_marks_and_figures(show):
    result = shed()
    chart = Section(
        "Buffers", gantt_chart(result.project, result.best, buffers={"dig": 1}, marks={"promise": 14}), GANTT_ASSETS
    )
    tab = show(page("Frame", [chart, Section("Figure", figure(plots.load(result), "Load"))]))
    (work,), (buffer,) = boxes(tab, "dig"), boxes(tab, "dig", ".buffer")
    assert (buffer["x"], buffer["width"]) == pytest.approx((work["x"] + work["width"], work["width"] / 2))
    assert tab.locator(".mark text").all_text_contents() == ["deadline", "promise"]
    assert tab.get_by_alt_text("Load").evaluate("image => image.naturalWidth") > 0


def test_names_stay_text(show):
    tab = show(result_page(awkward()))
    assert tab.title() == tab.locator("h1").inner_text() == AWKWARD[0]
    assert tab.locator(".gantt .label").all_text_contents()[:3] == list(AWKWARD[:3])
    assert AWKWARD[0] in tooltip_on(tab, tab.locator('.bar[data-id="a1"]'))
    assert tab.locator("b").count() == 0


def test_a_plain_string_in_a_section_is_escaped():
    html = page("<i>", [Section("<i>", Markup("<p>{}</p>").format("<i>") + "<i>")], "<i>")
    assert "<i>" not in html


def test_a_long_schedule_opens_as_an_overview_and_draws_only_what_is_in_view(show):
    tab = show(result_page(queue(1000)))
    assert tab.locator(".bar").count() == 1000
    tab.get_by_label("Gantt chart").click()
    assert tab.locator(".bar").count() < 40
    assert boxes(tab, sorted(ids(tab, ".bar"))[0])[0]["width"] > 10
    tab.get_by_label("Find").fill("JOB 987")
    assert ids(tab, ".bar") == {"job 987"}
    assert 0 < boxes(tab, "job 987")[0]["x"] < 1280


def test_results_with_nothing_to_draw(show):
    tab = show(result_page(Result(shed().project, "infeasible", notes=["needs 9 of crew, which has 7"])))
    assert "needs 9 of crew, which has 7" in tab.locator(".notice").inner_text()
    builder = Builder()
    builder.add_resource("crew", 0)
    assert "There is nothing to do" in show(result_page(placed(builder.build()))).locator("main").inner_text()
    builder.add_activity("start", 0)
    assert show(result_page(placed(builder.build(), ("start", 0, 0)))).locator("path.milestone").count() == 1


def test_on_a_phone_a_long_name_leaves_room_for_the_plans(show):
    builder = Builder()
    builder.add_activity("x" * 90, 2, score=0.8)
    tab = show(ranking_page(metasched.rank(builder.build(), top=2)), width=380)
    mark = tab.locator(".fate.kept").bounding_box()
    assert mark["x"] + mark["width"] < 380
    assert tab.evaluate("document.documentElement.scrollWidth") == 380


def test_a_figure_that_narrows_keeps_its_lettering_on_a_phone(show):
    html = page("Loads", [Section("Load", figure(plots.load(shed()), narrows=True))])
    wide, narrow = (show(html, width=width).locator("img").evaluate("img => img.naturalWidth") for width in (1280, 380))
    assert narrow < 420 < wide


def names(tab):
    return tab.locator(".gantt-scroller .label").all_text_contents()


def test_the_outline_folds_on_a_click_and_by_level(show):
    tab = show(result_page(running()))
    everything = ["Groundwork", "Dig", "Pour", "Order", "Walls (in brick)"]
    assert names(tab) == everything
    summary, (dig,), (pour,) = tab.locator(".bracket").bounding_box(), boxes(tab, "dig"), boxes(tab, "pour")
    assert (summary["x"], summary["width"]) == pytest.approx((dig["x"], dig["width"] + pour["width"]), abs=0.1)
    tab.locator(".label.summary").click()
    assert names(tab) == ["Groundwork", "Order", "Walls (in brick)"]
    tab.get_by_label("Find").fill("pour")
    assert names(tab) == ["Groundwork", "Pour"]
    tab.get_by_label("Find").fill("")
    tab.get_by_label("Outline level").select_option(label="All levels")
    assert names(tab) == everything


def test_the_baseline_shows_unasked_and_can_be_turned_off(show):
    tab = show(result_page(running()))
    (work,), (planned,) = boxes(tab, "walls"), boxes(tab, "walls", ".baseline")
    assert (planned["x"], planned["width"]) == pytest.approx((work["x"] - work["width"] * 2 / 3, work["width"]))
    text = " ".join(tab.locator("main").inner_text().split())
    assert "The baseline ends on 2027-03-10; this schedule ends 2 working days later." in text
    assert "Walls 2027-03-08 2027-03-10 2 days later" in text
    tab.get_by_label("Baseline").uncheck()
    assert tab.locator(".gantt svg .baseline").count() == 0
    tab.get_by_label("Rows").select_option("changed")
    assert ids(tab, ".bar") == {"dig", "pour", "walls"}


def test_progress_reaches_the_status_line_and_each_task_has_its_reason(show):
    tab = show(result_page(running()))
    (done,), line = boxes(tab, "pour", ".done"), tab.locator(".mark path").bounding_box()
    assert done["x"] + done["width"] == pytest.approx(line["x"] + line["width"] / 2, abs=1)
    assert "Why then It waits until Pour finishes." in tooltip_on(tab, tab.locator('.bar[data-id="walls"] .work'))
    assert "Float 4 days" in tooltip_on(tab, tab.locator('.bar[data-id="order"] .work'))
    assert "10 Mar 2027" in tab.locator(".datum").all_text_contents()


def test_a_break_is_shaded_and_each_person_has_a_row(show):
    tab = show(result_page(yard()))
    (cut,), (prime,), shade = boxes(tab, "cut"), boxes(tab, "prime"), tab.locator(".gantt svg .break").bounding_box()
    assert prime["width"] == pytest.approx(cut["width"])
    assert (shade["x"], shade["width"]) == pytest.approx((cut["x"] + cut["width"], cut["width"] * 2 / 5), abs=0.1)
    jobs = {name: tab.locator(f'.person[data-name="{name}"] .job text').all_text_contents() for name in ("Ann", "Bob")}
    assert jobs == {"Ann": ["Cut", "Seam"], "Bob": ["Prime", "Test"]}
    assert "holds the finish back is weld" in tab.locator("main").inner_text()


def test_a_project_in_hours_shows_the_time_of_day(show):
    builder = Builder(start_date=date(2027, 3, 1))
    builder.add_activity("mix", 6)
    builder.add_activity("cast", 4, after="mix")
    tab = show(result_page(placed(builder.build().replace(period="hour"), ("mix", 0, 6), ("cast", 6, 10))))
    details = tooltip_on(tab, tab.locator('.bar[data-id="cast"]')).replace(",", "")
    assert "Start Mon 1 Mar 2027 15:00 Finish Tue 2 Mar 2027 10:00 Duration 4 hours" in details
    assert "13:00" in tab.locator(".gantt .tick").all_text_contents()


def test_a_long_chart_is_printed_in_pages_that_each_have_a_heading(show):
    tab = show(result_page(queue(60)))
    tab.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert tab.locator(".gantt-paper svg").count() == tab.locator(".gantt-paper >> text=Activity").count() == 3
    assert tab.locator(".gantt-paper .label").all_text_contents() == [f"job {each}" for each in range(60)]


def test_names_stay_text_in_the_outline_the_people_and_the_comparison(show):
    result = awkward_team()
    for html in (result_page(result), comparison_page(metasched.compare(result.project, result)), html_of(result)):
        tab = show(html)
        assert AWKWARD[0] in tab.locator("body").inner_text()
        assert tab.locator("b").count() == 0
    tab = show(result_page(result))
    assert AWKWARD[0] in tooltip_on(tab, tab.locator(".job").first)


def test_a_long_table_shows_its_other_rows_on_a_click(show):
    tab = show(page("Long", [Section("Rows", table(["Name", "Number"], [[AWKWARD[0], n] for n in range(600)]))]))
    tab.get_by_text("Show the other 350 rows").click()
    assert tab.locator("tbody tr").count() == 600
    assert tab.locator("tbody tr").last.locator("td").all_text_contents() == [AWKWARD[0], "599"]
