from metasched.plugin.testing import assert_conforms


def test_it_keeps_the_rules_of_the_protocol():
    assert_conforms("my-algorithm")
