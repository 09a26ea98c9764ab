from tests.layers import cycle_in


def test_folders_that_include_each_other_through_a_third_are_found(tmp_path):
    def include(source, header):
        (tmp_path / source).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / source).write_text(f'#include "{header}"\n')

    include("src/e/a/a.cpp", "src/e/b/b.hpp")
    include("src/e/b/b.hpp", "src/e/c/c.hpp")
    include("src/e/c/c.hpp", "solver/solver.hpp")
    assert cycle_in(tmp_path) == []
    include("src/e/c/c.cpp", "src/e/a/a.hpp")
    assert set(cycle_in(tmp_path)) == {"src/e/a", "src/e/b", "src/e/c"}
