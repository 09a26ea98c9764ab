// Every operator is lowered, and compared with what evaluation makes of it, on all values of small domains.
#include "solver/base/options.hpp"
#include "solver/solver.hpp"
#include "src/format/smtlib/printer.hpp"
#include "src/lower/assertions.hpp"
#include "src/syntax/apply.hpp"
#include "src/syntax/compute.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

using Numbers = std::vector<syntax::Value>;
using syntax::Term;

class Lab {
public:
  explicit Lab(bool blasts = false) : lowering_(context_, input, {}, {.blasts = blasts}) {}

  /// All values of a small sort, and some of any other.
  Numbers values(syntax::Sort sort) {
    if (sort == syntax::Sort::integer) return {-7, -2, -1, 0, 1, 2, 3, 8};
    if (sort == syntax::Sort::real) return {{-7, 2}, -1, 0, {1, 3}, 1, {5, 2}};
    return input.values.all(sort);
  }

  /// Tries `make` on variables of these sorts, and with each value as a constant in each place.
  void compare(const std::vector<syntax::Sort> &sorts, const std::function<Term(std::vector<Term>)> &make) {
    std::vector<Term> variables;
    for (const syntax::Sort sort : sorts) variables.push_back(input.variable("v", sort));
    compare(make(variables));
    for (std::size_t place = 0; place < sorts.size() && (sorts.size() < 3 || place == 1); ++place)
      for (const syntax::Value &value : values(sorts[place])) {
        std::vector<Term> arguments = variables;
        arguments[place] = input.constant(sorts[place], value);
        compare(make(arguments));
      }
  }

  void compare(syntax::Op op, const std::vector<syntax::Sort> &sorts, syntax::Indices indices = {}) {
    compare(sorts, [&](std::vector<Term> arguments) { return syntax::apply(input, op, arguments, indices); });
  }

  /// For each choice of values, the lowered term can have the value that evaluation gives, and no other. Where it is
  /// unspecified, it can have any.
  void compare(Term term) {
    CAPTURE(smtlib::Printer(input).text(term));
    const std::vector<Term> variables = syntax::free_variables(input, term);
    syntax::TermMap<syntax::Value> chosen;
    const std::function<void(std::size_t)> choose = [&](std::size_t next) {
      if (next == variables.size()) return judge(term, chosen);
      for (const syntax::Value &value : values(input.sort(variables[next]))) {
        solver_.push();
        lowering_.push();
        solver_.add(has_value(variables[next], chosen[variables[next]] = value));
        choose(next + 1);
        lowering_.pop();
        solver_.pop();
      }
    };
    choose(0);
  }

  syntax::Terms input;
  /// How many values were open that evaluation knows.
  std::size_t abstracted = 0;

private:
  Formula has_value(Term term, const syntax::Value &value) {
    const auto lowered =
        lowering_(syntax::apply(input, syntax::Op::equal, {term, input.constant(input.sort(term), value)}));
    solver_.add(lowered.definitions);
    is_doubted_ = lowered.doubt.has_value();
    return lowered.formula;
  }

  void judge(Term term, const syntax::TermMap<syntax::Value> &chosen) {
    const auto oracle = [&](Term each, auto) {
      return chosen.contains(each) ? std::optional(chosen.at(each)) : std::nullopt;
    };
    const syntax::Evaluator::Result value = syntax::Evaluator(input, oracle, [](std::uint64_t) {})(term);
    const Formula has_it = has_value(term, value ? *value : values(input.sort(term)).back());
    REQUIRE(solver_.satisfiable(has_it));
    if (value && is_doubted_)
      ++abstracted;
    else
      REQUIRE(solver_.satisfiable(!has_it) == !value.has_value());
  }

  TermStore terms_;
  SolverOptions options_;
  Budget budget_;
  Statistics statistics_;
  Context context_{terms_, options_, budget_, statistics_};
  lower::Assertions lowering_;
  Solver solver_{context_};
  bool is_doubted_ = false;
};

void compare_on_words(Lab &lab, const syntax::OpInfo &info, std::uint32_t width) {
  using enum syntax::Op;
  const syntax::Sort word = lab.input.sorts.word(width);
  if (info.op == int_to_bv) return lab.compare(info.op, {syntax::Sort::integer}, {width});
  if (info.op == concat) return lab.compare(info.op, {word, lab.input.sorts.word(5 - width)});
  if (info.arity != syntax::Arity::one) return lab.compare(info.op, {word, word});
  if (info.indices == 0) return lab.compare(info.op, {word});
  for (std::uint32_t first = info.op == repeat ? 1 : 0; first < (info.op == extract ? width : 5); ++first)
    for (std::uint32_t second = 0; second <= (info.op == extract ? first : 0); ++second)
      lab.compare(info.op, {word}, {first, second});
}

TEST_CASE("each operator of bit-vectors is lowered exactly, as integers and as a circuit") {
  for (const bool blasts : {false, true})
    for (const syntax::OpInfo &info : syntax::all_ops)
      for (std::uint32_t width = 1; width <= 4 && syntax::is_word_op(info.op); ++width) {
        CAPTURE(blasts);
        Lab lab(blasts);
        compare_on_words(lab, info, width);
        CHECK(lab.abstracted == 0);
      }
}

TEST_CASE("an operator of bit-vectors is exact on operands that have not wrapped around yet") {
  using enum syntax::Op;
  for (const syntax::OpInfo &info : syntax::all_ops) {
    if (!syntax::is_word_op(info.op) || info.indices > 0) continue;
    Lab lab;
    syntax::Terms &input = lab.input;
    const syntax::Sort word = input.sorts.word(3);
    const Term x = input.variable("x", word), y = input.variable("y", input.sorts.word(2));
    const Term wide = syntax::apply(input, zero_extend, {y}, {1});
    std::vector arguments{
        syntax::apply(input, bvmul, {syntax::apply(input, bvsub, {x, wide}), input.constant(word, 3)}),
        syntax::apply(input, bvadd, {wide, input.constant(word, 6)})};
    arguments.resize(info.arity == syntax::Arity::one ? 1 : 2);
    lab.compare(syntax::apply(input, info.op, arguments));
  }
}

TEST_CASE("each operator of the core and of numbers is lowered exactly, or abstracted") {
  using enum syntax::Op;
  constexpr syntax::Sort boolean = syntax::Sort::boolean, integer = syntax::Sort::integer, real = syntax::Sort::real;
  for (const syntax::OpInfo &info : syntax::all_ops) {
    if (info.op < negation || info.op > is_int) continue;
    std::vector<syntax::Sort> sorts{integer, real};
    if (info.rank == syntax::Rank::connective) sorts = {boolean};
    if (info.rank == syntax::Rank::integral) sorts = {integer};
    for (const syntax::Sort sort : sorts) {
      Lab lab;
      if (info.op == ite)
        lab.compare(ite, {boolean, sort, sort});
      else
        lab.compare(info.op, std::vector(info.arity == syntax::Arity::one ? 1 : 2, sort));
      if (info.op == minus) lab.compare(minus, {sort});
      if (sort == boolean && info.arity != syntax::Arity::one) lab.compare(info.op, {sort, sort, sort});
      CHECK((lab.abstracted > 0) == (info.op == divide || (info.op == times && sort == real)));
    }
  }
  for (const bool blasts : {false, true})
    for (const syntax::Op op : {equal, distinct}) {
      Lab lab(blasts);
      for (const syntax::Sort sort : {boolean, lab.input.sorts.word(1), lab.input.sorts.word(2)}) {
        lab.compare(op, {sort, sort, sort});
        lab.compare(ite, {boolean, sort, sort});
      }
    }
}

TEST_CASE("each operator of arrays is lowered exactly, also with bit-vectors inside") {
  using enum syntax::Op;
  for (const int index_width : {0, 1})
    for (const int element_width : {0, 1, 2}) {
      Lab lab;
      syntax::Sorts &sorts = lab.input.sorts;
      const syntax::Sort index = index_width == 0 ? syntax::Sort::boolean : sorts.word(index_width),
                         element = element_width == 0 ? syntax::Sort::boolean : sorts.word(element_width),
                         array = sorts.array(index, element);
      lab.compare(select, {array, index});
      lab.compare(store, {array, index, element});
      if (element_width < 2) lab.compare(equal, {array, array});
      lab.compare({element}, [&](std::vector<Term> given) { return syntax::fill(lab.input, array, given[0]); });
      CHECK(lab.abstracted == 0);
    }
}

TEST_CASE("the entries of a constant count as indices, so that two equal arrays never seem to differ") {
  Lab lab;
  syntax::Terms &input = lab.input;
  const syntax::Sort index = input.sorts.word(9), sort = input.sorts.array(index, syntax::Sort::integer);
  // One more store makes 1 the usual element.
  syntax::Value half = input.values.filled(0);
  for (int i = 0; i < 256; ++i) half = input.values.stored(sort, half, i, 1);
  const Term more =
      syntax::apply(input, syntax::Op::store,
                    {input.constant(sort, half), input.constant(index, 256), input.constant(syntax::Sort::integer, 1)});
  CHECK_THROWS_AS(lab.compare(more), syntax::Unsupported);
}

TEST_CASE("each operator of datatypes is lowered exactly, and a selector is open under another constructor") {
  using enum syntax::Op;
  for (const bool has_word : {false, true}) {
    Lab lab;
    syntax::Sorts &sorts = lab.input.sorts;
    const syntax::Sort content = has_word ? sorts.word(2) : syntax::Sort::boolean, sum = sorts.datatype("Sum");
    sorts.define(sum, {{"none"}, {"both", {{"flag", syntax::Sort::boolean}, {"content", content}}}});
    REQUIRE(sorts.complete());
    lab.compare({syntax::Sort::boolean, content},
                [&](std::vector<Term> given) { return syntax::construct(lab.input, sum, 1, given); });
    lab.compare(equal, {sum, sum});
    for (const std::uint32_t number : {0, 1}) {
      lab.compare(syntax::Op::test, {sum}, {number});
      lab.compare(field, {sum}, {1, number});
    }
    CHECK((lab.abstracted > 0) == has_word); // The table of a selector would have bit-vectors inside its index.
  }
}

} // namespace
} // namespace trawl::test
