import csv

from bs4 import BeautifulSoup


def read_csv(path):
    return list(csv.reader(path.read_text().splitlines()))


def test_the_table_puts_our_rows_beside_published_ones_cut_at_our_limit(bench):
    bench.problem("only-ours", "echo sat", published=("", "200"))
    bench.problem("everyone", "echo unsat", verdict="unsat", published=("1", "1"))
    bench.problem("only-trl", "echo unknown", published=("3", ""))
    bench.run()
    assert bench("report", bench.out)[0] == 0
    assert read_csv(bench.out / "report" / "table.csv")[1:] == [
        ["default", "2", "1", "1 (1)", "1", "0 (0)"],
        ["LoAT TRL (published)", "2", "1", "1 (1)", "1", "0 (0)"],
        ["Z3 GSpacer (published)", "1", "0", "0 (0)", "1", "0 (0)"],
    ]
    page = BeautifulSoup((bench.out / "report" / "index.html").read_text(), "html.parser")
    assert [image["src"][:5] for image in page("img")] == ["data:"] * 3
    assert not page.select(".faults")


def test_a_wrong_answer_leads_the_page_and_names_stay_text(bench):
    name, configuration = "=<b>x_1&$y", "trl --set a_b=$^{&<i>$"
    bench.problem(name, "echo unsat", family="<u>f")
    bench.run(configuration)
    assert bench("report", bench.out)[0] == 1
    report = bench.out / "report"
    page = BeautifulSoup((report / "index.html").read_text(), "html.parser")
    assert page.h1.find_next_sibling()["class"] == ["faults"]
    assert name in page.select_one(".faults").text
    assert not page("i") and not page("u")
    assert read_csv(report / "results.csv")[1][:2] == [configuration, "'" + name]
    assert r"a\_b=\$\^{}\{\&" in (report / "table.tex").read_text()
