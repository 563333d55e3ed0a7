def test_doctor_starts_all_three_runtimes(cli):
    done = cli("doctor")
    assert done.status == 0
    for part in "Python 3", "bridge: rpy2", "Julia 1.", "rrcov 1.", "hyppo 0.":
        assert part in done.out
