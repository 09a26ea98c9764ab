#include "tests/solver/trace.hpp"

#include "solver/term/traverse.hpp"
#include "tests/solver/effort.hpp"

namespace trawl::test {
namespace {

OptionTable table_of(SolverOptions &options) {
  OptionTable table;
  options.declare(table);
  options.declare_cadical(table);
  return table;
}

std::map<std::string, std::string> settings_of(SolverOptions options) {
  SolverOptions defaults;
  const OptionTable own = table_of(options), usual = table_of(defaults);
  std::map<std::string, std::string> settings;
  for (std::size_t i = 0; i < own.options().size(); ++i)
    if (const Option &option = own.options()[i]; option.get() != usual.options()[i].get())
      settings.emplace(option.name, option.value());
  return settings;
}

Call random_projection(Scenario &scenario) {
  RandomTerms &made = scenario.made;
  const bool ends = scenario.mix == Mix::integers || scenario.mix == Mix::reals || scenario.mix == Mix::finite;
  Call call{ends && scenario.random.one_in(3) ? Call::Kind::eliminate : Call::Kind::project,
            {scenario.random.one_in(4) ? made.formula(1) : made.cube(), made.literal(), made.literal()}};
  // Either some variables go, or just one, which is an array or of a datatype if any is.
  std::vector<Var> vars = variables(call.formulas[0]);
  if (vars.empty() || scenario.random.one_in(2)) {
    std::ranges::copy_if(vars, std::back_inserter(call.vars), [&](Var) { return scenario.random.one_in(2); });
    return call;
  }
  if (std::ranges::any_of(vars, &Var::is_compound)) std::erase_if(vars, std::not_fn(&Var::is_compound));
  call.vars = {scenario.random.pick(vars)};
  return call;
}

Call random_call(Scenario &scenario, const std::vector<Var> &guards) {
  using enum Call::Kind;
  Generator &random = scenario.random;
  RandomTerms &made = scenario.made;
  const Step offset = scenario.mix != Mix::finite && random.one_in(5) ? 1 : 0;
  const auto choice = random.between(0, 19);
  if (choice < 6) return {add, {made.formula(2)}, offset};
  if (choice < 7) return {add_guarded, {made.formula(1)}, offset, {random.pick(guards)}};
  if (choice < 8) return {prefer, {made.literal()}, offset};
  if (choice < 11) return {push};
  if (choice < 14) return {pop};
  if (choice < 17) return random_projection(scenario);
  Call call{check};
  for (auto count = random.between(0, 3); count > 0; --count)
    call.formulas.push_back(random.one_in(4) ? scenario.terms.variable(random.pick(guards)) : made.formula(1));
  return call;
}

/// The formula with one child in its place, or without one, or with one made simpler in the same way.
std::vector<Formula> simpler(TermStore &terms, Formula formula) {
  std::vector<Formula> result;
  const auto children = formula.children();
  for (std::size_t i = 0; i < children.size(); ++i) {
    result.push_back(children[i] ^ formula.negated());
    std::vector<Formula> others = simpler(terms, children[i]), parts(children.begin(), children.end());
    others.insert(others.begin(), Formula());
    for (const Formula other : others) {
      parts[i] = other;
      result.push_back(
          (formula.kind() == Kind::ite ? terms.ite(parts[0], parts[1], parts[2]) : terms.conjunction(parts)) ^
          formula.negated());
    }
  }
  std::erase_if(result, [&](Formula each) { return nodes(each).size() >= nodes(formula).size(); });
  return result;
}

/// The traces that are one step smaller, those with the largest steps first.
std::vector<Trace> smaller(TermStore &terms, const Trace &trace) {
  std::vector<Trace> result;
  for (const auto &[name, value] : trace.settings) result.emplace_back(trace).settings.erase(name);
  for (std::size_t i = trace.calls.size(); i-- > 0;) {
    std::vector<Call> &calls = result.emplace_back(trace).calls;
    calls.erase(calls.begin() + static_cast<std::ptrdiff_t>(i));
  }
  for (std::size_t i = 0; i < trace.calls.size(); ++i) {
    const Call &call = trace.calls[i];
    if (call.offset != 0) result.emplace_back(trace).calls[i].offset = 0;
    for (std::size_t k = 0; k < call.formulas.size(); ++k) {
      if (!call.formulas[k].is_true()) result.emplace_back(trace).calls[i].formulas[k] = {};
      for (const Formula other : simpler(terms, call.formulas[k]))
        result.emplace_back(trace).calls[i].formulas[k] = other;
    }
  }
  return result;
}

} // namespace

SolverOptions Trace::options() const {
  SolverOptions result;
  if (settings.empty()) return result;
  OptionTable table = table_of(result);
  for (const auto &[name, value] : settings) table.set(name, value);
  return result;
}

Scenario::Scenario(Mix mix, std::uint32_t seed, std::size_t calls)
    : mix(mix), random(terms, seed), made(terms, random, mix) {
  SolverOptions options;
  vary(options, random, seed);
  trace.settings = settings_of(options);
  if (random.one_in(2)) trace.input = Solver::Input::substitute;
  const std::vector<Var> guards{terms.fresh(Sort::boolean), terms.fresh(Sort::boolean)};
  // Traces differ in style, since one distribution rarely yields a long run of one kind of call (Groce et al., swarm
  // testing). Some start as scripts do, with several frames before the first check, and some only project.
  const auto style = random.between(0, 3);
  if (style < 2) {
    const Formula first = style == 0 ? made.cube() : terms.disjunction({made.cube(), made.cube()});
    trace.calls = {{Call::Kind::add, {first}}, {Call::Kind::push}, {Call::Kind::add, {made.cube()}}};
  }
  while (trace.calls.size() + 1 < calls)
    trace.calls.push_back(style == 2 ? random_projection(*this) : random_call(*this, guards));
  trace.calls.push_back({Call::Kind::check});
}

std::string Scenario::text(const Trace &shown) const {
  constexpr const char *names[] = {"add", "add_guarded", "prefer", "push", "pop", "check", "project", "eliminate"};
  std::string calls;
  std::map<Var, std::string> declared;
  for (const Call &call : shown.calls) {
    calls += names[static_cast<int>(call.kind)];
    for (const Var var : call.vars) calls += " " + describe(terms, var);
    for (const Formula formula : call.formulas) {
      calls += " " + describe(terms, formula);
      for (const Var var : variables(formula)) declared[var] = terms.operations.sorts[var.sort()].name;
    }
    calls += call.offset == 0 ? "\n" : " at offset " + std::to_string(call.offset) + "\n";
  }
  std::string head = shown.input == Solver::Input::substitute ? "input substitute\n" : "input encode\n";
  for (const auto &[name, value] : shown.settings) head += "set " + name + "=" + value + "\n";
  head += made.declarations();
  for (const auto &[var, sort] : declared) head += "declare " + describe(terms, var) + " " + sort + "\n";
  return head + calls;
}

Trace shrink(TermStore &terms, Trace trace, const std::function<bool(const Trace &)> &fails) {
  // Going on from the place of the last success spares trying the same steps again after each.
  for (bool progress = true; std::exchange(progress, false);) {
    std::vector<Trace> candidates = smaller(terms, trace);
    for (std::size_t i = 0; i < candidates.size();) {
      if (!fails(candidates[i])) {
        ++i;
        continue;
      }
      trace = std::move(candidates[i]);
      candidates = smaller(terms, trace);
      progress = true;
    }
  }
  return trace;
}

} // namespace trawl::test
