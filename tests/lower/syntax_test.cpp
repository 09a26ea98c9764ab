#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/printer.hpp"
#include "src/format/smtlib/reader.hpp"
#include "src/syntax/evaluate.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl::test {
namespace {

struct Desk {
  /// Carries out the declarations, and gives the term that follows them.
  syntax::Term read(const std::string &text) {
    const auto input = format::open_text(text);
    for (smtlib::Parser parser(*input, reader.symbols, limits, budget);;) {
      const smtlib::SExpr &next = *parser.next();
      reader.start_command();
      if (next.empty() || !next[0].is_symbol() || !reader.is_declaration(next[0].symbol()))
        return reader.elaborator.term(next);
      reader.declare(next);
    }
  }
  /// With every constant and variable unknown.
  std::string value(const std::string &text) {
    const syntax::Term term = read(text);
    const auto result = syntax::Evaluator(
        terms, [](syntax::Term, auto) { return std::nullopt; }, [](std::uint64_t) {})(term);
    return result ? smtlib::value_text(terms, terms.sort(term), *result) : "?";
  }

  format::Limits limits;
  Budget budget;
  syntax::Terms terms;
  smtlib::Reader reader{terms, limits, budget};
};

TEST_CASE("operators have the values that SMT-LIB gives them") {
  const std::pair<const char *, const char *> cases[] = {
      {"(div (- 7) 2)", "(- 4)"},
      {"(div 7 (- 2))", "(- 3)"},
      {"(mod (- 7) (- 2))", "1"},
      {"(rem 7 -2)", "(- 1)"},
      {"(to_int -1.5)", "(- 2)"},
      {"(/ 1 3)", "(/ 1.0 3.0)"},
      {"(bvudiv #x7 #x0)", "(_ bv15 4)"},
      {"(bvsdiv #x9 #x0)", "(_ bv1 4)"},
      {"(bvsdiv #x9 #x2)", "(_ bv13 4)"},
      {"(bvsrem #x9 #x2)", "(_ bv15 4)"},
      {"(bvsmod #x9 #x2)", "(_ bv1 4)"},
      {"(bvsmod #x7 #xe)", "(_ bv15 4)"},
      {"(bvashr #x9 #xf)", "(_ bv15 4)"},
      {"((_ rotate_left 5) #x9)", "(_ bv3 4)"},
      {"((_ repeat 3) #b10)", "(_ bv42 6)"},
      {"(bvsmulo #x4 #xe)", "false"},
      {"(bvsdivo #x8 #xf)", "true"},
      {"((_ pble 4 2 3) true true)", "false"},
      {"((_ at-least 2) true false true)", "true"},
      {R"((= "\u{41}\u0042" "AB"))", "true"},
      {R"((= "\u{5c}u{41}" "A"))", "false"},
      {"(head (insert 1 (as nil (List Int))))", "1"},
  };
  for (const auto &each : cases) CHECK_MESSAGE(Desk().value(each.first) == each.second, std::string(each.first));
}

TEST_CASE("a value is known only if no unknown one can change it") {
  const std::string names =
      "(declare-const u Bool)(declare-const n Int)(declare-datatype L ((nil) (cons (hd Int) (tl L))))";
  for (const char *text :
       {"(div 1 0)", "(hd nil)", "(or u false)", "(ite u 1 2)", "(* 0 n)", "(forall ((x Int)) true)"})
    CHECK(Desk().value(names + text) == "?");
  for (const char *text : {"(or u true)", "(not (and (> (div 1 0) 0) false))", "(ite u true true)", "(=> u false u)"})
    CHECK(Desk().value(names + text) == "true");
}

TEST_CASE("a recursive function is evaluated by its body, however deep the calls go") {
  CHECK(Desk().value("(define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))(sum 50000)") ==
        "1250025000");
}

TEST_CASE("arrays with the same elements are one value, in whatever order they were written") {
  std::mt19937 random(1);
  syntax::Terms terms;
  for (const syntax::Sort index : {terms.sorts.word(2), syntax::Sort::integer}) {
    const syntax::Sort sort = terms.sorts.array(index, syntax::Sort::integer);
    std::map<std::array<int, 5>, syntax::Value> known;
    std::map<syntax::Value, std::array<int, 5>> contents;
    for (int round = 0; round < 2000; ++round) {
      std::array<int, 5> elements{};
      elements.fill(static_cast<int>(random() % 3));
      syntax::Value array = terms.values.filled(elements[0]);
      for (auto stores = random() % 9; stores > 0; --stores) {
        const auto place = random() % 4;
        array = terms.values.stored(sort, array, place, elements[place] = static_cast<int>(random() % 3));
      }
      if (index != syntax::Sort::integer) elements[4] = 0; // There is no other index.
      for (unsigned place = 0; place < 4; ++place) REQUIRE((terms.values.selected(array, place) == elements[place]));
      REQUIRE((known.try_emplace(elements, array).first->second == array));
      REQUIRE(contents.try_emplace(array, elements).first->second == elements);
    }
  }
}

TEST_CASE("a sort knows how many values it has") {
  const auto count = [](const std::string &sort) {
    Desk desk;
    return desk.terms
        .sorts[desk.terms.sort(desk.read("(declare-datatype U ((u)))(declare-datatype N ((s (p N)) (z)))"
                                         "(declare-datatype O ((no) (of (a Bool) (b (_ BitVec 2)))))"
                                         "(declare-const c " +
                                         sort + ") c"))]
        .cardinality;
  };
  CHECK(count("O") == 9);
  CHECK(count("N") == 0);
  CHECK(count("(Array Int (Array Int U))") == 1);
  CHECK(count("(Array Bool O)") == 81);
  CHECK(count("(Array Int Bool)") == 0);
  CHECK(count("(Array (_ BitVec 64) Bool)") == syntax::Sorts::many);
}

TEST_CASE("a printed term reads back as itself, and the printer's names capture none of the input's") {
  Desk desk;
  std::string shared = "(+ x0 ?1)";
  for (int i = 0; i < 30; ++i) shared = "(let ((t " + shared + ")) (* t (+ t 1) (f (- t))))";
  const syntax::Term term = desk.read("(declare-const x0 Int)(declare-const ?1 Int)(declare-fun f (Int) Int)"
                                      "(declare-datatype E ((e0) (e1)))(> " +
                                      shared + " 0)");
  const std::string text = smtlib::Printer(desk.terms).text(term);
  CHECK(text.size() < 3000);
  CHECK(desk.read(text) == term);
  const syntax::Term quantified = desk.read("(forall ((v E)) (= v e0))");
  CHECK(smtlib::Printer(desk.terms).text(quantified) == "(forall ((e0_ E)) (= e0_ e0))");
}

TEST_CASE("substitution gives each binder new variables") {
  Desk desk;
  const syntax::Term term = desk.read("(declare-const c Int)(exists ((v Int)) (> v c))");
  const syntax::Term bound = desk.terms.bound(term)[0],
                     result = syntax::substituted(desk.terms, term, {{desk.read("c"), bound}});
  CHECK(syntax::free_variables(desk.terms, result) == std::vector{bound});
}

} // namespace
} // namespace trawl::test
