from metasched import Builder
from metasched.encoding.bounds import total_bounds
from metasched.encoding.pruning import usable_modes


def digging(**link):
    builder = Builder()
    builder.add_resource("crew", 7)
    builder.add_resource("steel", 5, renewable=False)
    builder.add_activity("dig", 4, {"crew": 2})
    builder.add_mode("dig", 1, {"crew": 9})
    builder.add_mode("dig", 5, {"crew": 3})
    builder.add_mode("dig", 2, {"steel": 4})
    builder.add_mode("dig", 6, {"crew": 3}, cost=-1)
    builder.add_activity("roof", 3, {"steel": 2, "crew": 7})
    builder.add_link("dig", "roof", **link)
    return builder.build()


def test_impossible_and_dominated_modes_go():
    usable = usable_modes(digging(), drop_dominated=True)
    assert usable.modes == [[0, 4], [0]]
    assert usable.stand_ins == {(0, 2): 0}


def test_dominated_modes_stay_where_a_longer_one_can_help():
    assert usable_modes(digging(), drop_dominated=False).modes[0] == [0, 2, 4]
    assert usable_modes(digging(max_lag=0), drop_dominated=True).modes[0] == [0, 2, 4]


def test_bounds_follow_the_path_and_the_work():
    project = digging()
    assert total_bounds(project, usable_modes(project, drop_dominated=True))["makespan"] == 4 + 3
    project = project.replace(links=())
    assert total_bounds(project, usable_modes(project, drop_dominated=True))["makespan"] == 5  # 29 units, 7 a period
