// The laws and the normal forms of bit-vectors are compared with evaluation, on all values of small widths.
#include "solver/base/options.hpp"
#include "solver/solver.hpp"
#include "src/format/smtlib/printer.hpp"
#include "src/lower/assertions.hpp"
#include "src/lower/raiser.hpp"
#include "src/syntax/apply.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

/// Two words, and a solver that has the definitions of all that was lowered.
class WordPair {
public:
  WordPair(std::uint32_t width, lower::Assertions::Settings settings)
      : sort(input.sorts.word(width)), x(input.variable("x", sort)), y(input.variable("y", sort)),
        lowering_(context_, input, {}, std::move(settings)) {}

  syntax::Term make(syntax::Op op, std::initializer_list<syntax::Term> arguments, syntax::Indices indices = {}) {
    return syntax::apply(input, op, arguments, indices);
  }
  Formula lowered(syntax::Term formula) {
    const lower::Assertions::Lowered result = lowering_(formula);
    solver.add(result.definitions);
    return result.formula;
  }
  Formula has_value(syntax::Term term, const syntax::Value &value) {
    return lowered(make(syntax::Op::equal, {term, input.constant(input.sort(term), value)}));
  }
  /// Calls `judge` with each choice of the two words: as assumptions, and as an evaluator.
  void for_all_values(const std::function<void(std::vector<Formula>, syntax::Evaluator &)> &judge) {
    for (const syntax::Value &a : input.values.all(sort))
      for (const syntax::Value &b : input.values.all(sort)) {
        CAPTURE(a.get_str() + " " + b.get_str());
        syntax::Evaluator evaluate(
            input, [&](syntax::Term term, auto) { return std::optional(term == x ? a : b); }, [](std::uint64_t) {});
        judge({has_value(x, a), has_value(y, b)}, evaluate);
      }
  }

  syntax::Terms input;
  syntax::Sort sort;
  syntax::Term x, y;

private:
  TermStore terms_;
  SolverOptions options_;
  Budget budget_;
  Statistics statistics_;
  Context context_{terms_, options_, budget_, statistics_};
  lower::Assertions lowering_;

public:
  Solver solver{context_};
};

void require_true_results_are_allowed(WordPair &words, const std::vector<syntax::Term> &terms) {
  words.for_all_values([&](std::vector<Formula> assumed, syntax::Evaluator &evaluate) {
    for (const syntax::Term term : terms) assumed.push_back(words.has_value(term, evaluate(term).value()));
    REQUIRE(words.solver.satisfiable(assumed));
  });
}

TEST_CASE("the laws of each operator, and their congruence, allow the true results") {
  using enum syntax::Op;
  for (const syntax::OpInfo &info : syntax::all_ops)
    for (std::uint32_t width = 1; width <= 4 && info.op >= bvand && info.op <= bvashr; ++width) {
      CAPTURE(info.name);
      WordPair words(width, {.laws = lower::Laws::Places{0, 1, 2, 3, 4}});
      const syntax::Term x = words.x, y = words.y, other = words.make(bvneg, {x});
      require_true_results_are_allowed(words, {words.make(info.op, {x, y}), words.make(info.op, {y, x}),
                                               words.make(info.op, {other, y}),
                                               words.make(info.op, {words.input.constant(words.sort, 1), y})});
    }
}

TEST_CASE("the laws of int2bv allow the true results, within and beyond the range") {
  using enum syntax::Op;
  WordPair words(4, {.laws = lower::Laws::Places()});
  const syntax::Term a = words.make(sbv_to_int, {words.x}), b = words.make(ubv_to_int, {words.y});
  std::vector<syntax::Term> terms;
  for (const std::uint32_t width : {1, 2, 3})
    for (const syntax::Term number : {a, b, words.make(minus, {a, b})})
      terms.push_back(words.make(int_to_bv, {number}, {width}));
  require_true_results_are_allowed(words, terms);
}

TEST_CASE("the laws prove bounds and congruence on wide words") {
  using enum syntax::Op;
  WordPair words(256, {.laws = lower::Laws::Places{64}});
  const syntax::Term x = words.x, y = words.y, z = words.input.variable("z", words.sort),
                     bound = words.input.constant(words.sort, syntax::two_to(64));
  std::vector facts{words.make(bvule, {x, words.make(bvor, {x, y})}),
                    words.make(implication, {words.make(bvult, {x, bound}), words.make(bvult, {y, bound}),
                                             words.make(bvult, {words.make(bvxor, {x, y}), bound})})};
  for (const syntax::Op op : {bvand, bvurem, bvlshr}) facts.push_back(words.make(bvule, {words.make(op, {x, y}), x}));
  for (const syntax::Op op : {bvxor, bvmul, bvsdiv, bvshl, bvashr})
    facts.push_back(words.make(
        implication, {words.make(equal, {x, z}), words.make(equal, {words.make(op, {x, y}), words.make(op, {z, y})})}));
  for (const syntax::Term fact : facts) CHECK(!words.solver.satisfiable(!words.lowered(fact)));
}

/// Each operator with a normal form, on a term and a leaf.
std::vector<syntax::Term> one_deeper(WordPair &words, const std::vector<syntax::Term> &terms,
                                     const std::vector<syntax::Term> &leaves) {
  using enum syntax::Op;
  std::vector<syntax::Term> result;
  for (const syntax::Term term : terms) {
    const syntax::Term low = words.make(extract, {term}, {1, 0});
    result.insert(result.end(), {words.make(bvnot, {term}), words.make(bvneg, {term}),
                                 words.make(sign_extend, {low}, {1}), words.make(rotate_left, {term}, {1})});
    for (const int bit : {0, 1})
      result.push_back(words.make(concat, {low, words.input.constant(words.input.sorts.word(1), bit)}));
    for (const syntax::Term leaf : leaves)
      for (const syntax::Op op : {bvadd, bvsub, bvmul, bvshl, bvurem, bvsrem})
        result.insert(result.end(), {words.make(op, {term, leaf}), words.make(op, {leaf, term})});
  }
  return result;
}

TEST_CASE("words that share circuits by their normal forms have their true values") {
  WordPair words(3, {.blasts = true});
  const std::vector leaves{words.x, words.y, words.input.constant(words.sort, 7)};
  std::vector<syntax::Term> terms = one_deeper(words, {words.x}, leaves);
  const std::vector<syntax::Term> deeper = one_deeper(words, terms, leaves);
  terms.insert(terms.end(), deeper.begin(), deeper.end());
  std::vector<std::pair<syntax::Term, Formula>> formulas;
  for (const syntax::Term term : terms)
    for (const syntax::Term formula :
         {lower::has_bit(words.input, term, 0), lower::has_bit(words.input, term, 1),
          lower::has_bit(words.input, term, 2), words.make(syntax::Op::equal, {term, words.x})})
      formulas.emplace_back(formula, words.lowered(formula));
  words.for_all_values([&](const std::vector<Formula> &assumed, syntax::Evaluator &evaluate) {
    REQUIRE(words.solver.satisfiable(assumed));
    Evaluator holds(words.solver.model());
    for (const auto &[formula, lowered] : formulas)
      if (holds(lowered) != (evaluate(formula) == syntax::Value(1))) FAIL(smtlib::Printer(words.input).text(formula));
  });
}

TEST_CASE("the laws of a ring need no search") {
  using enum syntax::Op;
  WordPair words(32, {.blasts = true});
  const syntax::Term x = words.x, y = words.y, product = words.make(bvmul, {x, y});
  const auto same = [&](syntax::Term a, syntax::Term b) { return words.lowered(words.make(equal, {a, b})); };
  CHECK(same(words.make(bvmul, {x, words.make(bvadd, {y, x})}), words.make(bvadd, {words.make(bvmul, {x, x}), product}))
            .is_true());
  CHECK(same(words.make(bvmul, {words.make(bvneg, {y}), words.make(bvneg, {x})}), product).is_true());
  CHECK(same(words.make(bvshl, {product, y}), words.make(bvmul, {words.make(bvshl, {x, y}), y})).is_true());
  CHECK(same(words.make(bvadd, {words.make(bvmul, {words.make(bvudiv, {x, y}), y}), words.make(bvurem, {x, y})}), x)
            .is_true());
  CHECK(same(words.make(bvnot, {x}), words.make(bvneg, {x})).is_false());
}

} // namespace
} // namespace trawl::test
