#include "src/induction/readings.hpp"

#include <algorithm>
#include <set>

namespace trawl::induction {
namespace {

/// Translators of programs put the result in the same place in all predicates, which settles most doubts.
enum class Custom : std::uint8_t { first, last };

class PredicateReader {
public:
  PredicateReader(Program &program, Tester &tester, std::span<const std::vector<Sort>> signatures,
                  std::span<const Implication> clauses, Custom custom)
      : program_(program), tester_(tester), signatures_(signatures), custom_(custom), clauses_(signatures.size()),
        reached_(signatures.size()), result_{std::vector<Graph>(signatures.size()),
                                             std::vector<Reading>(signatures.size()),
                                             {}} {
    for (const Implication &clause : clauses)
      if (clause.head) clauses_[clause.head->predicate].push_back(&clause);
    // Predicates that depend on each other reach the same ones, and a caller reaches more than its callees.
    std::map<std::pair<std::size_t, std::set<std::size_t>>, std::vector<std::size_t>> groups;
    for (std::size_t each = 0; each < signatures.size(); ++each) {
      reach(each, reached_[each]);
      groups[{reached_[each].size(), reached_[each]}].push_back(each);
    }
    for (const auto &[key, group] : groups) group.size() == 1 ? read_single(group[0]) : read_mutual(group);
  }

  Readings &result() { return result_; }
  std::size_t merit() const { return merit_; }

private:
  static constexpr std::size_t tests = 48, most_endless = 4;

  void reach(std::size_t predicate, std::set<std::size_t> &found) {
    program_.spend(10);
    if (found.insert(predicate).second)
      for (const Implication *clause : clauses_[predicate])
        for (const Atom &premise : clause->premises) reach(premise.predicate, found);
  }

  std::optional<std::size_t> usual_output(std::size_t predicate) const {
    if (signatures_[predicate].empty()) return std::nullopt;
    return custom_ == Custom::first ? 0 : signatures_[predicate].size() - 1;
  }

  void declare(std::size_t predicate, std::optional<std::size_t> output) {
    Graph &graph = result_.graphs[predicate] = {output};
    const std::vector<Sort> inputs = graph.inputs(signatures_[predicate]);
    const std::size_t function = program_.declare(inputs, output ? signatures_[predicate][*output] : Sort::boolean);
    graph.value = program_.applied(function, program_.parameters(inputs));
    result_.predicates[function] = predicate;
  }

  /// Gives the declared function its body, if each clause is a case of it.
  std::optional<Reading> define(std::size_t predicate) {
    const Graph &graph = result_.graphs[predicate];
    const std::size_t function = program_.index(graph.value);
    Reading reading;
    for (const Implication *clause : clauses_[predicate]) {
      std::optional<Case> solved = case_of(program_, *clause, result_.graphs);
      if (!solved) return std::nullopt;
      reading.cases.push_back(std::move(*solved));
    }
    const auto define_with = [&](Gaps gaps) {
      program_.define(function, decision_tree(program_, reading.cases, program_[function].result, gaps));
    };
    // Without its guard, the last case might recur for ever.
    define_with(graph.output ? Gaps::last_case : Gaps::simplest_value);
    if (!program_[function].is_structural) define_with(Gaps::simplest_value);
    return reading;
  }

  /// They serve only the search for counterexamples, since a model's functions do not call each other in a circle.
  void read_mutual(const std::vector<std::size_t> &group) {
    for (const std::size_t each : group) declare(each, usual_output(each));
    for (const std::size_t each : group)
      if (std::optional<Reading> reading = define(each)) {
        result_.readings[each] = std::move(*reading);
        ++merit_;
      }
  }

  void read_single(std::size_t predicate) {
    const std::optional<std::size_t> usual = usual_output(predicate);
    std::vector<std::optional<std::size_t>> outputs{std::nullopt};
    for (std::size_t i = 0; i < signatures_[predicate].size() && !clauses_[predicate].empty(); ++i)
      outputs.emplace(i == usual ? outputs.begin() + 1 : outputs.end(), i);
    Graph best;
    std::size_t best_merit = 0;
    for (const std::optional<std::size_t> output : outputs) {
      if (best_merit >= 5) break;
      declare(predicate, output);
      std::optional<Reading> reading = define(predicate);
      if (!reading) continue;
      const std::size_t merit = examine(predicate, *reading);
      if (merit <= best_merit) continue;
      best_merit = merit;
      best = result_.graphs[predicate];
      result_.readings[predicate] = std::move(*reading);
    }
    result_.graphs[predicate] = best;
    merit_ += best_merit;
  }

  /// Over the same parameters.
  Row closed_forms(const Function &function) {
    Program &p = program_;
    if (function.parameters.size() != 2 || function.parameters[0] != function.parameters[1]) return {};
    const Row sides = p.parameters(function.parameters);
    const Expr same = p.equal(sides[0], sides[1]), one = p.simplest(function.result), two = p.opposite(one);
    if (function.result == Sort::boolean) return {same, p.negation(same)};
    if (two != Expr::none) return {p.ite(same, one, two), p.ite(same, two, one)};
    if (function.result != Sort::integer || function.parameters[0] != Sort::integer) return {};
    return {p.plus(sides[0], sides[1]), p.plus(sides[0], sides[1], -1), p.plus(sides[1], sides[0], -1)};
  }

  bool counts_down(std::size_t function) {
    Program &p = program_;
    const Row parts = p.subterms(p[function].body);
    return std::ranges::any_of(p.parameters(p[function].parameters), [&](Expr parameter) {
      return p.sort(parameter) == Sort::integer && std::ranges::all_of(parts, [&](Expr each) {
               return p.kind(each) != Kind::call || p.index(each) != function ||
                      p.is_value(p.plus(p.arguments(each)[p.index(parameter)], parameter, -1));
             });
    });
  }

  /// Tests the function, and says how good a reading it is. From 5 on, no other is better.
  std::size_t examine(std::size_t predicate, Reading &reading) {
    Program &p = program_;
    Graph &graph = result_.graphs[predicate];
    const std::size_t own = p.index(graph.value);
    const Function &function = p[own];
    Row forms = closed_forms(function);
    bool agrees = true, applies_ever = false;
    std::size_t endless = 0;
    for (std::size_t test = 0; test < (forms.empty() ? tests : 6 * tests) && agrees && endless < most_endless; ++test) {
      Row values = tester_.sample(function.parameters, test);
      if (!forms.empty() && test % 8 == 7) values[1] = values[0];
      const Expr value = tester_.value(graph.value, values);
      endless += value == Expr::none ? 1 : 0;
      if (value == Expr::none) continue;
      bool applies = !graph.output;
      for (std::size_t i = 0; graph.output && i < reading.cases.size(); ++i)
        if (tester_.satisfies(reading.cases[i].guard, values)) {
          const Expr result = tester_.value(reading.cases[i].result, values);
          agrees = agrees && (result == value || result == Expr::none);
          applies = true;
        }
      reading.is_total = reading.is_total && applies;
      applies_ever = applies_ever || applies;
      if (applies) std::erase_if(forms, [&](Expr form) { return tester_.value(form, values) != value; });
    }
    if (agrees && applies_ever && forms.size() == 1) {
      graph.value = forms[0];
      reading.is_function = true;
      return !graph.output || graph.output == usual_output(predicate) ? 7 : 4;
    }
    const auto is_sound = [&](std::size_t callee) {
      return callee == own || !result_.predicates.contains(callee) ||
             result_.readings[result_.predicates.at(callee)].is_function;
    };
    reading.is_function = agrees && (function.is_structural || (endless == 0 && counts_down(own))) &&
                          std::ranges::all_of(p.callees({&graph.value, 1}), is_sound);
    if (!graph.output) return 2;
    if (!agrees || !applies_ever) return 1;
    return (graph.output == usual_output(predicate) ? 5 : 3) + (reading.is_total ? 1 : 0);
  }

  Program &program_;
  Tester &tester_;
  std::span<const std::vector<Sort>> signatures_;
  Custom custom_;
  std::vector<std::vector<const Implication *>> clauses_;
  std::vector<std::set<std::size_t>> reached_;
  Readings result_;
  std::size_t merit_ = 0;
};

} // namespace

Readings read_predicates(Program &program, Tester &tester, std::span<const std::vector<Sort>> signatures,
                         std::span<const Implication> clauses) {
  PredicateReader first(program, tester, signatures, clauses, Custom::first);
  PredicateReader last(program, tester, signatures, clauses, Custom::last);
  return std::move(first.merit() > last.merit() ? first.result() : last.result());
}

} // namespace trawl::induction
