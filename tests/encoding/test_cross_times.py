import pytest

from metasched.encoding.encoding import Encoding
from metasched.plugin.kernels import cross_times, entry
from tests.encoding.test_decoders import evaluated, shaped_project


@entry
def breed(worker, parents, cut, resume, child):
    cross_times(worker, parents, 0, 1, cut, resume, child, 0)


def child_of(encoding, parents, cut, resume):
    child = encoding.population(1)
    breed(encoding.worker(cut), parents, cut, resume, child)
    return child


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize(("cut", "resume"), [(0, 0), (0, 62), (10, 35), (61, 62)])
def test_a_child_is_in_order_and_each_activity_comes_whole_from_one_row(general, cut, resume):
    encoding = Encoding.of(shaped_project(cut, 60, general=general))
    parents = evaluated(encoding, 4)
    child, later = child_of(encoding, parents, cut, resume), encoding.arrays.later
    assert sorted(child.order[0]) == list(range(62))
    place = child.order[0].argsort()
    assert (place[later.predecessor] < place[later.successor]).all()
    for activity in range(62):
        own = encoding.gene_owners == activity
        rows = [(parents.starts[row, activity], *parents.genes[row, own]) for row in range(4)]
        assert (child.starts[0, activity], *child.genes[0, own]) in rows


def test_activities_are_listed_by_the_finishes_of_the_parents_that_gave_them():
    project = shaped_project(1, 9).replace(links=[])
    encoding = Encoding.of(project)
    parents = evaluated(encoding, 2)
    finishes, hers = parents.finishes[0].copy(), parents.order[0]
    finishes[hers[3:8]] = parents.finishes[1, hers[3:8]]
    assert child_of(encoding, parents, 3, 8).order[0].tolist() == sorted(hers, key=finishes.__getitem__)
