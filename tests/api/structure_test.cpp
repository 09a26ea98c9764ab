#include "checked.hpp"

#include <trawl/extend.hpp>

#include <set>
#include <unordered_map>

namespace trawl::api {
namespace {

/// From its views, down to the leaves.
Term rebuilt(const Term &term) {
  auto [op, name, indices, arguments] = view(term);
  for (Term &argument : arguments) argument = rebuilt(argument);
  switch (op) {
  case Op::variable:
  case Op::value: return term;
  case Op::fill: return filled(term.type(), arguments.at(0));
  case Op::construct: return construct(term.type(), name, arguments);
  case Op::test: return has_constructor(arguments.at(0), name);
  case Op::field: return field(arguments.at(0), name);
  default: return make_term(op, arguments, indices);
  }
}

TEST_CASE("a term can be made again from its views") {
  Context context;
  const Type pair = declare_datatype(context, "Pair", {{"pair", {{"left", Sort::real}, {"right", Sort::string}}}});
  const Term x = context.variable("x"), r = context.variable("r", Sort::real), b = context.variable("b", Sort::boolean);
  const Term w = context.variable("w", context.bitvector(8)), p = context.variable("p", pair);
  const Term a = context.variable("a", context.array(Sort::integer, Sort::integer));
  for (const Term &term :
       {2 * x - 1, (r + x) / 3, (x < r) == b || !b, ite(b, x * x, x + 1), extract(w + 1, 3, 1),
        select(store(a, x, 1), 2), store(store(filled(a.type(), 1), 2, 3), 4, 5), field(p, "left") + 1,
        construct(pair, "pair", {1, context.string("one")}), make_term(Op::bvumulo, {w, w})}) {
    INFO(term.to_string(), " became ", rebuilt(term).to_string());
    CHECK(same(rebuilt(term), term));
  }
  const Term quantified = forall({x}, implies(x > r, divides(3, x) || x > 1));
  CHECK(is_valid(context, rebuilt(quantified) == quantified));
  const View top = view(extract(w, 5, 2));
  CHECK(top.op == Op::extract);
  CHECK(top.indices == std::vector<unsigned>{5, 2});
  CHECK(view(top.arguments.at(0)).name == "w");
}

TEST_CASE("terms are keys of sets and maps") {
  Context context, other;
  const Term x = context.variable("x"), w = context.variable("w", context.bitvector(8));
  const std::vector<Term> different{
      x, context.variable("x"), other.variable("x"), x + 1, x / 2, x > 0, !(x > 0), w, w + 1, 0, false, Term(0) / 1};
  CHECK(std::set<Term>(different.begin(), different.end()).size() == different.size());
  std::unordered_map<Term, std::size_t> places;
  for (const Term &term : different) places.emplace(term, places.size());
  CHECK(places.size() == different.size());
  CHECK(places.at(view(abs(1 + x)).arguments.at(0)) == 3);
  CHECK(places.at(w + 1) == 8);
  CHECK(places.at(x - x) == 9);
}

TEST_CASE("what is linear stays so for the functions of extensions") {
  Context context;
  const Term x = context.variable("x"), y = context.variable("y");
  CHECK(extend::shape(x * y) == extend::Shape::other);
  CHECK(extend::variables(x * y + x).size() == 2);
  CHECK(extend::identical(extend::substituted(x * y + x, y, 2), 3 * x));
  CHECK(extend::shape(qe(x == abs(y), {x})) != extend::Shape::other);
}

} // namespace
} // namespace trawl::api
