// The parts of extensions that serve the engines, or are engines.
#include "../extend/null.hpp"

#include <trawl/horn.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <ostream>
#include <set>
#include <sstream>

namespace trawl::extend {
namespace {

/// x counts up, and y follows twice as fast once x has passed 3.
std::string counters(const std::string &error) {
  return R"((declare-fun P (Int Int) Bool)(assert (P 0 0))
            (assert (forall ((x Int) (y Int) (d Int))
              (=> (and (P x y) (<= 2 (* 2 d) 5)) (P (+ x d) (ite (> x 3) (+ y (* 2 d)) y)))))
            (assert (forall ((x Int) (y Int)) (=> (and (P x y) )" +
         error + ") false)))";
}
const std::string safe = counters("(> y (* 2 x))"), unsafe = counters("(> y 6)");

struct Trial {
  Trial(const Extensions &extensions, const std::string &settings, const std::string &clauses) : context(extensions) {
    std::istringstream words("jobs=1 ticks=50000000 invariants.first=false " + settings);
    for (std::string name, value; std::getline(words >> std::ws, name, '=') >> value;) context.set(name, value);
    api::HornSolver solver = api::HornSolver::read(context, clauses);
    answer = solver.solve();
    reason = solver.reason();
  }

  /// Added up over the engines.
  double count(const std::string &suffix) const {
    double total = 0;
    for (const auto &[name, value] : context.statistics()) total += name.ends_with(suffix) ? value : 0;
    return total;
  }

  api::Context context;
  Answer answer;
  std::string reason;
};

TEST_CASE("a part that does what a built-in one does leaves the run as it is, tick for tick") {
  Extensions extensions;
  test::add_null_parts(extensions);
  const std::vector<std::tuple<std::string, std::string, std::string>> experiments{
      {"engine=pdr", "simplex.pivot=bland", "simplex.pivot=null"},
      {"engine=pdr lia.patch=false", "lia.branch=first", "lia.branch=null"},
      {"engine=bmc search.hints=false", "search.phase=first", "search.phase=null"},
      {"engine=pdr", "", "cut.null=true"},
      {"engine=pdr", "", "hook.null=true"},
      {"engine=trl", "project.sip=solver", "project.sip=null"},
      {"engine=trl", "", "project.mbp=null"},
      {"engine=trl", "", "trl.tp=null"},
      {"engine=imc", "", "solver.interpolate=null"},
      {"engine=pdr", "", "pdr.generalise=null"},
      {"engine=pdr", "", "simplify.null=true"}};
  for (const auto &[base, without, with] : experiments) {
    INFO(with);
    const Trial one(extensions, base + " " + without, unsafe), other(extensions, base + " " + with, unsafe);
    CHECK(one.answer == Answer::unsat);
    CHECK(other.answer == Answer::unsat);
    CHECK(one.count("/ticks") == other.count("/ticks"));
    CHECK(one.count("extend.null.calls") == 0);
    CHECK(other.count("extend.null.calls") > 0);
  }
}

TEST_CASE("the built-in projections take other arguments than those of the call") {
  Extensions extensions;
  extensions.add_tp("wrap", [](const Scope &scope, std::vector<Term> loop, const Model &model) {
    std::set<Term> before;
    for (const Term &literal : loop)
      for (const Term &variable : variables(literal))
        if (step(variable) == 0) before.insert(variable);
    for (const Term &guard : built_in_mbp(scope, loop, model, {before.begin(), before.end()})) {
      for (const Term &variable : variables(guard)) CHECK(before.contains(variable));
      CHECK(built_in_sip(scope, guard || !guard, model).empty());
      CHECK_THROWS_AS(built_in_sip(scope, !guard, model), std::invalid_argument);
      loop.push_back(guard);
    }
    return built_in_tp(scope, loop, model);
  });
  const Trial trial(extensions, "engine=trl trl.tp=wrap extend.self-check=true check=true", safe);
  CHECK(trial.answer == Answer::sat);
  CHECK(trial.count("extend.wrap.calls") > 0);
  CHECK(trial.context.faults().empty());
}

TEST_CASE("a generaliser makes PDR's lemmas, and cannot make one that is wrong") {
  Extensions extensions;
  extensions.add_generaliser("drop", [](const Scope &scope, std::vector<Term> cube, const Frames &frames) {
    CHECK(frames.location().arguments.size() == 2);
    CHECK(frames.level() >= 1);
    if (cube.size() > 1) cube = frames.blocked({cube.begin() + 1, cube.end()}).value_or(cube);
    return built_in_generaliser(scope, cube, frames);
  });
  extensions.add_generaliser("all", [](const auto &...) { return std::vector<Term>(); });
  CHECK(Trial(extensions, "engine=pdr pdr.generalise=drop extend.self-check=true check=true", safe).answer ==
        Answer::sat);
  const Trial wrong(extensions, "engine=pdr pdr.generalise=all", unsafe);
  CHECK(wrong.answer == Answer::unknown);
  CHECK(wrong.context.faults() ==
        std::vector<std::string>{
            "internal error in pdr: the generaliser 'all' breaks its contract: its cube is not blocked"});
}

TEST_CASE("a projection that is false in its model is refused without the self-check too") {
  Extensions extensions;
  const auto never = [](const auto &...) { return std::vector{Term(false)}; };
  extensions.add_sip("never", never);
  extensions.add_mbp("never", never);
  for (const std::string kind : {"sip", "mbp"}) {
    const Trial trial(extensions, "engine=trl invariants.first=false project." + kind + "=never", safe);
    CHECK(trial.answer == Answer::unknown);
    REQUIRE(!trial.context.faults().empty());
    CHECK(trial.context.faults()[0].ends_with("the " + kind +
                                              " 'never' breaks its contract: its result does not hold in the model"));
  }
}

TEST_CASE("an interpolator serves the engines, and one that is wrong is named or fails the check") {
  Extensions extensions;
  extensions.add_interpolator("own", [](const Scope &, const Sides &sides) {
    const std::vector<Term> shared = sides.shared(), first = variables(sides.first());
    const std::set<Term> kept(shared.begin(), shared.end()), taken(first.begin(), first.end());
    for (const Term &variable : variables(sides.second()))
      CHECK((kept.contains(variable) || !taken.contains(variable)));
    return interpolate(sides.first(), sides.second());
  });
  extensions.add_interpolator("false", [](const auto &...) { return Term(false); });
  for (const std::string engine : {"engine=imc", "engine=pa", "engine=tpa", "engine=lawi"}) {
    INFO(engine);
    const Trial trial(extensions, engine + " solver.interpolate=own extend.self-check=true", unsafe);
    CHECK(trial.answer == Answer::unsat);
    CHECK(trial.count("extend.own.calls") > 0);
  }
  CHECK(Trial(extensions, "engine=imc solver.interpolate=false check=true", unsafe).answer == Answer::unknown);
  CHECK(Trial(extensions, "engine=imc solver.interpolate=false extend.self-check=true", unsafe)
            .reason.ends_with("the first side does not imply its result"));
}

/// The first argument of the one location counts down where it counted up.
Transformed mirrored(const System &source) {
  const Term x = source.locations.at(0).arguments.at(0);
  System made = source;
  for (Rule &rule : made.rules)
    for (const int steps : {0, 1})
      rule.constraint = substituted(rule.constraint, shifted(x, steps), -shifted(x, steps));
  return {made, [x](Finding finding) {
            for (Term &invariant : finding.invariants) invariant = substituted(invariant, x, -x);
            for (Finding::Step &each : finding.steps)
              if (each.location) each.values[0] = -each.values[0];
            return finding;
          }};
}

TEST_CASE("a transformation takes both answers back, and a wrong way back makes no answer") {
  Extensions extensions;
  test::add_null_parts(extensions);
  extensions.add_transformation("mirror", [](const Scope &, const System &system) { return mirrored(system); });
  extensions.add_transformation("lost", [](const Scope &, const System &system) {
    return Transformed{mirrored(system).system, [](const Finding &finding) { return finding; }};
  });
  extensions.add_transformation("never", [](const Scope &scope, const System &) {
    scope.set_reason("not this one");
    return std::nullopt;
  });
  CHECK(Trial(extensions, "engine=mirror check=true", safe).answer == Answer::sat);
  CHECK(Trial(extensions, "engine=mirror", unsafe).answer == Answer::unsat);
  CHECK(Trial(extensions, "engine=mirror", counters("(= x 1000)")).answer == Answer::unsat);
  CHECK(Trial(extensions, "engine=mirror portfolio.mirror=50", safe).count("extend.mirror.calls") == 1);
  for (const std::string &clauses : {safe, unsafe})
    CHECK(Trial(extensions, "engine=lost portfolio.check=false", clauses).answer == Answer::unknown);
  CHECK(Trial(extensions, "engine=never", safe).reason == "not this one");
  CHECK(Trial(extensions, "engine=null", R"((declare-fun F (Int Int) Bool)(assert (F 0 0))(assert (F 1 1))
          (assert (forall ((n Int) (a Int) (b Int)) (=> (and (F n a) (F (+ n 1) b)) (F (+ n 2) (+ a b)))))
          (assert (not (F 5 5))))")
            .answer == Answer::unsat);
}

TEST_CASE("an engine gives a reason, and shares only what is inductive") {
  Extensions extensions;
  extensions.add_engine("share", [](const Scope &scope, const System &system) {
    const Term x = system.locations.at(0).arguments.at(0), y = system.locations.at(0).arguments.at(1);
    CHECK(scope.invariants().at(0).to_bool());
    CHECK_FALSE(scope.share({x <= 5}));
    // It is inductive only where the second holds.
    const Term bound = x + y != -1;
    CHECK_FALSE(scope.share({bound}));
    CHECK(scope.share({x >= 0 && y >= 0}));
    CHECK(scope.share({bound}));
    CHECK(api::SmtSolver(scope.context()).check({scope.invariants().at(0), x < 0}) == Answer::unsat);
    scope.set_reason("it only shares");
    return Finding();
  });
  CHECK(Trial(extensions, "engine=share", safe).reason == "it only shares");
}

TEST_CASE("a part looks into arrays, datatypes and products") {
  std::set<api::Op> seen;
  std::set<std::string> names;
  Extensions extensions;
  extensions.add_engine("look", [&](const Scope &, const System &system) {
    std::vector<Term> todo;
    for (const Rule &rule : system.rules) todo.push_back(rule.constraint);
    while (!todo.empty()) {
      const api::View top = view(todo.back());
      if (top.op == api::Op::select) CHECK(identical(select(top.arguments[0], top.arguments[1]), todo.back()));
      if (top.op == api::Op::times && !is_constant(top.arguments[0]) && !is_constant(top.arguments[1]))
        names.insert("product");
      todo.pop_back();
      seen.insert(top.op);
      names.insert(top.name);
      todo.insert(todo.end(), top.arguments.begin(), top.arguments.end());
    }
    return Finding();
  });
  const Trial trial(extensions, "engine=look", R"(
    (declare-datatypes ((L 0)) (((nil) (cons (head Int) (tail L)))))
    (declare-fun P ((Array Int Int) L Int) Bool)
    (assert (forall ((a (Array Int Int))) (P a nil 2)))
    (assert (forall ((a (Array Int Int)) (l L) (i Int)) (=> (P a l i) (P (store a i 1) (cons (select a i) l) (* i i)))))
    (assert (forall ((a (Array Int Int)) (l L) (i Int)) (=> (and (P a l i) (= l (cons (select a 0) nil)) (> i 9)) false))))");
  CHECK(trial.reason == "the engine gives up");
  for (const api::Op op : {api::Op::select, api::Op::store, api::Op::construct}) CHECK(seen.contains(op));
  CHECK(names.contains("cons"));
  CHECK(names.contains("product"));
}

TEST_CASE("options may be flags, reals, choices or text") {
  Extensions extensions;
  extensions.add_flag("my.flag", false, "a flag");
  extensions.add_real_option("my.real", 0.25, 0, 1.5, "a real");
  extensions.add_text_option("my.choice", "a", "a choice", {"a", "b"});
  extensions.add_text_option("my.text", "", "any text");
  extensions.add_engine("tell", [](const Scope &scope, const System &) {
    CHECK_THROWS_AS(scope.option("my.real"), std::invalid_argument);
    std::ostringstream all;
    all << scope.option("my.flag") << scope.text_option("my.choice") << scope.real_option("my.real")
        << scope.text_option("my.text");
    scope.set_reason(all.str());
    return Finding();
  });
  CHECK(Trial(extensions, "engine=tell my.flag=on my.real=1e-1 my.choice=b my.text=x/y", safe).reason == "1b0.1x/y");
  Trial initial(extensions, "engine=tell", safe);
  CHECK(initial.reason == "0a0.25");
  for (const std::string wrong : {"2", "-0.1", "nan", "0.5x", ""})
    CHECK_THROWS_AS(initial.context.set("my.real", wrong), std::invalid_argument);
  CHECK_THROWS_WITH(initial.context.set("my.choice", "c"), "option 'my.choice' takes a|b, not 'c'");
  const std::vector<api::Context::Option> options = initial.context.options();
  const auto real = std::ranges::find(options, "my.real", &api::Context::Option::name);
  REQUIRE(real != options.end());
  CHECK(real->value + " " + real->range == "0.25 0..1.5");
  extensions.add_text_option("seed", "", "a name that is taken");
  CHECK_THROWS_AS(api::Context{extensions}, std::invalid_argument);
}

} // namespace
} // namespace trawl::extend
