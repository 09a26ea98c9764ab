#include "tests/solver/replay.hpp"

#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "tests/oracle.hpp"
#include "tests/solver/finite_models.hpp"

#include <sstream>

namespace trawl::test {
namespace {

void expect(bool condition, const char *fault) {
  if (!condition) throw std::logic_error(fault);
}

/// Whether one of some points near the origin satisfies a formula of integers and Booleans.
bool has_small_model(Formula formula) {
  const std::vector<Var> vars = variables(formula);
  std::minstd_rand random;
  for (int attempt = 0; attempt < 100; ++attempt) {
    Model point;
    for (const Var var : vars)
      point.set(var, static_cast<std::int64_t>(random() % (var.is_bool() ? 2 : 7)) - (var.is_bool() ? 0 : 3));
    if (Evaluator(std::cref(point))(formula)) return true;
  }
  return false;
}

class Replay {
public:
  Replay(Scenario &scenario, const Trace &trace, std::uint64_t limit)
      : terms_(scenario.terms), options_(trace.options()), may_diverge_(scenario.mix == Mix::products),
        is_whole_(limit == 0), solver_(context_, trace.input) {
    budget_.limit_ticks(limit);
  }

  Run run(const std::vector<Call> &calls) && {
    try {
      for (const Call &call : calls) attempt(call);
    } catch (const std::exception &error) {
      run_.fault = "call " + std::to_string(run_.answers.size()) + ": " + error.what();
    }
    run_.ticks = budget_.spent();
    return std::move(run_);
  }

private:
  /// For a call that must end, and for work that need not.
  static constexpr std::uint64_t most_ticks = 200000000, few_ticks = 200000;

  void attempt(const Call &call) try {
    run_.answers.push_back(Answer::unknown);
    // An elimination may have very many cubes.
    const bool must_end = !may_diverge_ && call.kind != Call::Kind::eliminate;
    const bool ended = budget_.attempt(must_end ? most_ticks : few_ticks, [&] { perform(call); });
    expect(ended || !must_end, "it does not end");
  } catch (const Interrupted &) {
    run_.interrupted = budget_.spent();
    budget_.limit_ticks(0);
    budget_.stop(nullptr);
  }

  void perform(const Call &call) {
    switch (call.kind) {
    case Call::Kind::add: stack_.back().push_back(&call); return solver_.add(call.formulas[0], call.offset);
    case Call::Kind::add_guarded:
      stack_.back().push_back(&call);
      return solver_.add_guarded(call.vars[0], call.formulas[0], call.offset);
    case Call::Kind::prefer: return solver_.prefer(call.formulas[0], call.offset);
    case Call::Kind::push: stack_.emplace_back(); return solver_.push();
    case Call::Kind::pop:
      if (stack_.size() == 1) return;
      stack_.pop_back();
      return solver_.pop();
    case Call::Kind::check: return void(check(call.formulas));
    case Call::Kind::project: return project(call);
    case Call::Kind::eliminate: return is_whole_ ? eliminate(call) : void(); // It does not use our solver.
    }
  }

  Formula with_assertions(std::vector<Formula> parts) {
    for (const auto &frame : stack_)
      for (const Call *call : frame)
        parts.push_back(terms_.implies(call->vars.empty() ? Formula() : terms_.variable(call->vars[0]),
                                       shifted(terms_, call->formulas[0], call->offset)));
    return terms_.conjunction(std::move(parts));
  }

  bool check(const std::vector<Formula> &assumptions) {
    const bool satisfiable = solver_.satisfiable(assumptions);
    run_.answers.back() = satisfiable ? Answer::sat : Answer::unsat;
    const Formula claimed = with_assertions(satisfiable ? assumptions : solver_.core());
    run_.claims.push_back({claimed, satisfiable});
    if (!satisfiable) {
      const auto is_assumed = [&](Formula part) { return std::ranges::count(assumptions, part) > 0; };
      expect(std::ranges::all_of(solver_.core(), is_assumed), "the core has what was not assumed");
      return false;
    }
    expect(Evaluator(solver_.model())(claimed), "the model falsifies an assertion or an assumption");
    if (!stack_.back().empty() && stack_.back().back()->kind == Call::Kind::add)
      implicant(stack_.back().back()->formulas[0], stack_.back().back()->offset);
    return true;
  }

  Cube implicant(Formula formula, Step offset) {
    Cube cube = solver_.implicant(formula, offset);
    expect(std::ranges::all_of(cube, &Formula::is_literal), "the implicant is no cube");
    expect(std::ranges::all_of(cube, Evaluator(solver_.model(offset))), "the model falsifies its implicant");
    run_.claims.push_back({terms_.conjunction({terms_.conjunction(cube), !formula}), false});
    return cube;
  }

  static Keep keep_of(const Call &call) {
    return [&call](Var var) { return std::ranges::count(call.vars, var) == 0; };
  }

  void project(const Call &call) {
    if (!check({call.formulas[0]})) return;
    const Cube cube = implicant(call.formulas[0], 0);
    const Formula projection = terms_.conjunction(mbp(context_, cube, solver_.model(), keep_of(call)));
    expect(Evaluator(solver_.model())(projection), "the model falsifies its projection");
    probe(call, terms_.conjunction(cube), projection);
  }

  void eliminate(const Call &call) {
    const Formula projection = qe(context_, call.formulas[0], keep_of(call));
    run_.claims.push_back({terms_.conjunction({call.formulas[0], !projection}), false});
    probe(call, call.formulas[0], projection);
  }

  /// Every model of a projection must extend to one of the formula. Other solvers look for some, apart from the run.
  void probe(const Call &call, Formula formula, Formula projection) {
    const Keep keep = keep_of(call);
    expect(std::ranges::all_of(variables(projection), keep), "the projection has a variable to eliminate");
    if (!is_whole_) return;
    const SolverOptions defaults;
    Budget budget;
    const Context apart{terms_, defaults, budget, statistics_};
    budget.attempt(few_ticks, [&] {
      Solver points(apart);
      points.add(projection);
      for (std::size_t i = 0; i < call.formulas.size(); ++i) {
        if (!points.satisfiable(i == 0 ? Formula() : call.formulas[i])) continue;
        Substitution fixed(terms_);
        for (const Var var : variables(formula))
          if (keep(var)) fixed.assign(var, points.value(var));
        expect(Solver(apart).satisfiable(fixed(formula)), "a model of the projection does not extend");
      }
    });
  }

  TermStore &terms_;
  SolverOptions options_;
  Budget budget_;
  Statistics statistics_;
  Context context_{terms_, options_, budget_, statistics_};
  bool may_diverge_, is_whole_;
  Solver solver_;
  std::vector<std::vector<const Call *>> stack_{1};
  Run run_;
};

} // namespace

Run replay(Scenario &scenario, const Trace &trace, std::uint64_t limit) {
  return Replay(scenario, trace, limit).run(trace.calls);
}

// All limits up to the tick at which a run noticed its own are noticed there too.
std::string interrupt_everywhere(Scenario &scenario, const Trace &trace, std::size_t &interruptions) {
  const Run whole = replay(scenario, trace);
  for (std::uint64_t limit = 1; whole.fault.empty(); ++interruptions) {
    Run run = replay(scenario, trace, limit);
    for (std::size_t i = 0; run.fault.empty() && i < run.answers.size(); ++i)
      if (run.answers[i] != whole.answers[i] && run.answers[i] != Answer::unknown &&
          whole.answers[i] != Answer::unknown)
        run.fault = "call " + std::to_string(i + 1) + ": the answer has changed";
    if (!run.fault.empty()) return "after an interruption at tick " + std::to_string(limit) + ", " + run.fault;
    if (!run.interrupted) break;
    limit = *run.interrupted + 1;
  }
  return whole.fault;
}

void Oracle::record(const Question &question, std::optional<bool> answer) {
  if (!answer)
    ++undecided;
  else if (*answer == question.satisfiable)
    ++(*answer ? models : refutations);
  else
    faults_[question.batch] = (*answer ? "this has a model: " : "this has no model: ") + question.text;
}

void Oracle::add(const Scenario &scenario, const std::vector<Claim> &claims) {
  const Operations &operations = scenario.terms.operations;
  const VarNames name = [](Var var) { return "v" + std::to_string(var.slot()) + (var.step() == 0 ? "" : "@1"); };
  faults_.emplace_back();
  std::string queries;
  for (const auto &[formula, satisfiable] : claims) {
    if (formula == Formula::constant(satisfiable)) continue;
    Question question{faults_.size() - 1, satisfiable, to_smtlib(formula, name)};
    if (scenario.mix == Mix::finite) {
      record(question, has_finite_model(operations, formula));
      continue;
    }
    // Z3 does not keep to its limit on products.
    if (scenario.mix == Mix::products) {
      record(question, !satisfiable && has_small_model(formula) ? std::optional(true) : std::nullopt);
      continue;
    }
    queries += "(push)";
    for (const Var var : variables(formula))
      queries += "(declare-const " + name(var) + " " + operations.sorts[var.sort()].name + ")";
    queries += "(assert " + question.text + ")(set-option :rlimit 30000)(check-sat)(set-option :rlimit 0)(pop)\n";
    questions_.push_back(std::move(question));
  }
  // Z3 4.8.12 remembers a datatype after its frame is popped.
  const std::string &datatypes = scenario.made.declarations();
  if (!queries.empty()) script_ += (datatypes.empty() ? "" : "(reset)" + datatypes) + queries;
}

std::vector<std::string> Oracle::judge() {
  std::istringstream answers(script_.empty() ? "" : ask("z3 -T:100", std::exchange(script_, {})));
  for (const Question &question : std::exchange(questions_, {})) {
    std::string line;
    std::getline(answers, line);
    if (line.starts_with("(error")) throw std::runtime_error("z3 says " + line + " of " + question.text);
    record(question, line.ends_with("sat") ? std::optional(line == "sat") : std::nullopt);
  }
  return std::exchange(faults_, {});
}

} // namespace trawl::test
