from tests.layers import leaks_in


def test_the_kernel_may_include_only_itself_and_the_syntax(tmp_path):
    def leaks(source, line):
        (tmp_path / source).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / source).write_text(f"#include {line}\n")
        found = leaks_in(tmp_path)
        (tmp_path / source).unlink()
        return len(found)

    assert leaks("src/kernel/proof/a.cpp", '"src/syntax/term.hpp"') == 0
    assert leaks("src/kernel/a.hpp", "<gmpxx.h>") == 0
    assert leaks("src/check/a.cpp", '"solver/solver.hpp"') == 0
    assert leaks("src/kernel/proof/a.cpp", '"solver/base/hash.hpp"') == 1
    assert leaks("src/kernel/a.cpp", "<solver/base/hash.hpp>") == 1
    assert leaks("src/kernel/a.cpp", '"src/kernel/../chc/clause.hpp"') == 1
    assert leaks("src/syntax/a.hpp", '"src/kernel/a.hpp"') == 1
