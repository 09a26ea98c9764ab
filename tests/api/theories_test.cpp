// Each sort in the SMT solver, with both answers.
#include "checked.hpp"

#include <stdexcept>

namespace trawl::api {
namespace {

TEST_CASE("bit-vectors wrap around, and take integers that fit") {
  Context context = checked_context();
  const Type byte = context.bitvector(8);
  const Term a = context.variable("a", byte), b = context.variable("b", byte);
  CHECK(a.sort() == Sort::bitvector);
  CHECK(concat(a, b).type().width() == 16);
  const Model model = model_of(context, a + 1 == 0 && b * 3 == 1);
  CHECK(model.value(a).to_string() == "(_ bv255 8)");
  CHECK(model.value(b).to_int64() == 171);
  CHECK(model.value(signed_value(a)).to_int64() == -1);
  CHECK(is_valid(context, (a ^ b) == ((a | b) & ~(a & b))));
  CHECK(is_valid(context, a - b == a + -b && bvule(bvlshr(a, 1), 127)));
  CHECK(bvashr(to_bitvector(byte, -8), 2).to_int64() == 254);
  CHECK(extract(sign_extend(to_bitvector(byte, 128), 8), 11, 4).to_int64() == 248);
  CHECK(make_term(Op::rotate_left, {to_bitvector(byte, 129)}, {1}).to_int64() == 3);
  CHECK(make_term(Op::bvsaddo, {to_bitvector(byte, 127), 1}).to_bool());
}

TEST_CASE("products, div, mod, ite and distinct") {
  Context context = checked_context();
  const Term x = context.variable("x"), y = context.variable("y"), z = context.variable("z");
  const Model model = model_of(context, x * y == 35 && 1 < x && x < y);
  CHECK(model.value(x).to_int64() == 5);
  CHECK(model.value(div(-y, 2)).to_int64() == -4);
  CHECK(is_valid(context, x * x >= 0));
  CHECK(is_valid(context, x == 3 * div(x, 3) + mod(x, 3) && ite(x < 0, -x, x) == abs(x)));
  CHECK(is_valid(context, divides(2, x + abs(x))));
  const Term narrow = 0 <= x && x <= 1 && 0 <= y && y <= 1 && 0 <= z;
  CHECK(model_of(context, narrow && z <= 2 && distinct({x, y, z})).value(z).to_int64() == 2);
  CHECK(is_valid(context, !(narrow && z <= 1 && distinct({x, y, z}))));
  CHECK(mod(Term(-7), 2).to_int64() == 1);
  CHECK(literal(ite(false, 1, Term(3) / -4)) == "-3/4");
  CHECK(model_of(context, div(x, 0) == 9 && x == 4).value(div(x, 0)).to_int64() == 9);
}

TEST_CASE("any sort can be inside any other") {
  Context context = checked_context();
  const Type memory = context.array(context.bitvector(32), context.bitvector(8));
  const Term m = context.variable("m", memory), p = context.variable("p", memory.index());
  const Model model = model_of(context, select(m, p) == 200 && select(m, p + 1) == select(m, p) + 100);
  CHECK(model.value(select(m, p + 1)).to_int64() == 44);
  CHECK(model.value(m).type() == memory);
  CHECK(is_valid(context, select(store(m, p + 1, 7), p) == select(m, p)));

  const Term prices = context.variable("prices", context.array(Sort::boolean, Sort::real));
  const Term b = context.variable("b", Sort::boolean), x = context.variable("x");
  CHECK(literal(model_of(context, 3 * select(prices, b) == 1 && b).value(select(prices, true))) == "1/3");
  CHECK(is_valid(context, select(prices, b) == ite(b, select(prices, true), select(prices, false))));

  const Term set = context.variable("set", context.array(Sort::integer, Sort::boolean));
  CHECK(model_of(context, select(store(set, 1, x > 4), 1) && x < 6 && select(set, x)).value(select(set, 5)).to_bool());
  CHECK(is_valid(context, select(store(filled(set.type(), false), 1, b), 1) == b));
}

TEST_CASE("uninterpreted sorts, functions and constants") {
  Context context = checked_context();
  const Type thing = context.uninterpreted("Thing");
  const Function f(context, "f", {thing}, thing), weight(context, "weight", {thing, Sort::boolean}, Sort::integer);
  const Term a = context.variable("a", thing), c = Function(context, "c", {}, thing)();
  CHECK(is_valid(context, implies(f(a) == a, weight(f(f(a)), true) == weight(a, true))));
  const Model model = model_of(context, f(a) == c && a != c && weight(c, true) == 3 && weight(a, true) == 4);
  CHECK(same(model.value(f(a)), model.value(c)));
  CHECK(model.value(a).sort() == Sort::uninterpreted);
  const Term weights = model.meaning(weight(a, true));
  CHECK(substitute(weights, {{a, model.value(c)}}).to_int64() == 3);
  CHECK(substitute(weights, {{a, model.value(a)}}).to_int64() == 4);
  CHECK(weight.parameters().at(0) == thing);
}

TEST_CASE("strings are compared") {
  Context context = checked_context();
  const Term s = context.variable("s", Sort::string), t = context.variable("t", Sort::string);
  const Term yes = context.string("yes"), no = context.string("no");
  const Model model = model_of(context, (s == yes || s == no) && s != yes && distinct({t, yes, no}));
  CHECK(literal(model.value(s)) == "no");
  CHECK(is_valid(context, !(s == yes && s == no)));
  CHECK((context.string("\\u{41}") == context.string("A")).to_bool());
}

TEST_CASE("datatypes may contain each other") {
  Context context = checked_context();
  const std::vector<Type> types =
      declare_datatypes(context, {{"Tree", {{"node", {{"label", context.bitvector(4)}, {"children", "Forest"}}}}},
                                  {"Forest", {{"none"}, {"some", {{"first", "Tree"}, {"others", "Forest"}}}}}});
  const Type &tree = types[0], &forest = types[1];
  const Term t = context.variable("t", tree), none = construct(forest, "none");
  const Term children = field(t, "children");
  const Model model =
      model_of(context, children == construct(forest, "some", {construct(tree, "node", {9, none}), none}) &&
                            field(t, "label") + 1 == field(field(children, "first"), "label"));
  CHECK(model.value(t).to_string() == "(node (_ bv8 4) (some (node (_ bv9 4) none) none))");
  CHECK(is_valid(context, implies(has_constructor(children, "some"), field(children, "first") != t)));
  CHECK(std::get<Type>(constructors(forest).at(1).fields.at(0).type) == tree);
}

TEST_CASE("quantifiers leave their variables free outside") {
  Context context = checked_context();
  const Term x = context.variable("x"), y = context.variable("y");
  const Term is_even = exists({y}, x == 2 * y);
  CHECK(free_variables(is_even).size() == 1);
  const Model model = model_of(context, is_even && y == 1 && forall({y}, implies(y < 5, y < x)) && x < 7);
  CHECK(model.value(x).to_int64() == 6);
  CHECK_FALSE(model.value(exists({y}, x == 4 * y)).to_bool());
  CHECK(is_valid(context, forall({x}, is_even || exists({y}, x == 2 * y + 1))));
}

TEST_CASE("a solver keeps its frames when it meets new sorts, and then quantifiers") {
  Context context = checked_context();
  const Term x = context.variable("x"), w = context.variable("w", context.bitvector(4));
  SmtSolver solver(context);
  solver.add(x > 14);
  solver.push();
  solver.add(x > 20);
  REQUIRE(solver.check({x < 99, x == unsigned_value(w)}) == Answer::unsat);
  CHECK(solver.core() == std::vector<std::size_t>{1});
  solver.pop();
  solver.add(x == unsigned_value(w));
  REQUIRE(solver.check() == Answer::sat);
  CHECK(solver.model().value(w).to_int64() == 15);
  CHECK(solver.obligations().find("(_ bv15 4)") != std::string::npos);
  CHECK(solver.check({exists({x}, 2 * x == unsigned_value(w))}) == Answer::unsat);
  const Term r = context.variable("r", Sort::real);
  CHECK(solver.check({r * r == 2}) == Answer::unknown);
  CHECK(solver.reason().find("a product of real variables") != std::string::npos);
}

TEST_CASE("projections and interpolants take every sort") {
  Context context = checked_context();
  const Term x = context.variable("x"), y = context.variable("y");
  const Term a = context.variable("a", context.bitvector(4)), b = context.variable("b", a.type());
  CHECK(is_valid(context, qe(x == abs(y), {x}) == (x >= 0)));
  CHECK(is_valid(context, qe(bvult(a, b), {a}) == (a != 15)));
  const Term formula = bvult(a, b) || x == abs(y);
  const Model model = model_of(context, formula && x < 0);
  const Term projection = mbp(formula, model, {a, x});
  CHECK(model.value(projection).to_bool());
  CHECK(is_valid(context, implies(projection, a != 15 || x >= 0)));
  const Term between = interpolate(x == abs(y), x == -1 - unsigned_value(a)).value();
  CHECK(is_valid(context, between == (x >= 0)));
  CHECK_FALSE(interpolate(x == abs(y), x == unsigned_value(a)).has_value());
}

TEST_CASE("misuse of the sorts throws, and leaves the context usable") {
  Context context, other;
  const Term x = context.variable("x"), w = context.variable("w", context.bitvector(8));
  const Function f(context, "f", {Sort::integer}, Sort::integer);
  const std::vector<std::function<void()>> misuses{
      [&] { context.bitvector(0); },
      [&] { w + 256; },
      [&] { w + x; },
      [&] { static_cast<void>(w < w); }, // NOLINT(misc-redundant-expression)
      [&] { w / 2; },
      [&] { !w; },
      [&] { w.to_int64(); },
      [&] { extract(w, 8, 0); },
      [&] { make_term(Op::extract, {w}); },
      [&] { make_term(Op::field, {w}); },
      [&] { make_term(Op::bvadd, {}); },
      [&] { div(Term(1), 0); },
      [&] { f(w); },
      [&] { f(); },
      [&] { forall({x + 1}, x > 0); },
      [&] { forall({x}, x); },
      [&] {
        substitute(x, {{x, w}});
      },
      [&] { field(w, "head"); },
      [&] { static_cast<void>(w == other.variable("w", other.bitvector(8))); },
      [&] { other.variable("w", w.type()); },
      [&] { f(other.variable("y")); },
      [&] { SmtSolver(other).add(w == 1); },
      [&] { SmtSolver(context).add(w); },
      [&] { SmtSolver(context).add(f(1) == Function(context, "f", {}, Sort::integer)()); },
      [&] { context.uninterpreted("Int"); },
      [&] {
        declare_datatype(context, "T", {{"loop", {{"again", "T"}}}});
      },
      [&] {
        declare_datatype(context, "T", {{"a"}, {"a"}});
      },
      [&] {
        declare_datatype(context, "T", {{"a", {{"b", "Missing"}}}});
      },
      [&] { HornSolver::read(context, "(declare-datatypes ((T 0)) (((a (b Missing))))) (declare-const t T)"); },
  };
  for (std::size_t i = 0; i < misuses.size(); ++i) {
    CAPTURE(i);
    CHECK_THROWS_AS(misuses[i](), std::invalid_argument);
  }
  CHECK(construct(declare_datatype(context, "T", {{"a"}}), "a").to_string() == "a");
}

} // namespace
} // namespace trawl::api
