#include "src/lower/restatement.hpp"

#include "src/kernel/formulas.hpp"
#include "src/kernel/theory.hpp"
#include "src/lower/calls.hpp"
#include "src/lower/universals.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>

namespace trawl::lower {
namespace {

/// Gives predicates further arguments, so that a model without quantifiers and calls can speak of them: any index, as
/// in the abstraction to cells, and the values of the functions on the predicate's own arguments.
class Widening {
public:
  Widening(syntax::Terms &terms, const syntax::Problem &problem, const std::vector<syntax::Sort> &index_sorts)
      : terms_(terms) {
    for (const syntax::Sort sort : index_sorts) indices_.push_back(terms.variable("k", sort));
    for (const syntax::Assertion &assertion : problem.assertions)
      for (const Term call : recursive_calls(terms, assertion.formula)) add_patterns(call);
    for (const syntax::FunctionId function : problem.functions)
      if (terms[function].result == syntax::Sort::boolean) extend(function);
  }

  const std::vector<syntax::Term> &indices() const { return indices_; }
  const std::map<syntax::FunctionId, Restatement::Extension> &extensions() const { return extensions_; }

  /// A head is at `indices`. A premise holds at all indices, so it is taken at those and at the `reads`.
  syntax::Term operator()(syntax::Term formula, const std::vector<syntax::Term> &reads) {
    const syntax::TermMap<syntax::Polarity> signs = polarities(terms_, formula);
    const bool has_head = std::ranges::any_of(signs, [&](const auto &entry) {
      return entry.second != syntax::Polarity::negative && find(entry.first) && !find(entry.first)->indices.empty();
    });
    std::vector<std::vector<Term>> lists;
    for (const Term index : indices_) {
      std::vector<Term> &list = lists.emplace_back(has_head ? 1 : 0, index);
      std::ranges::copy_if(reads, std::back_inserter(list),
                           [&](Term read) { return terms_.sort(read) == terms_.sort(index); });
      if (list.empty()) list.push_back(index);
    }
    const std::vector<std::vector<Term>> rows = combinations(lists, indices_.size() == 1 ? 4 : 9);
    syntax::TermMap<Term> done;
    const auto stays = [&](Term term) { return !terms_.has(syntax::Content::predicate, term); };
    return kernel::rebuilt(terms_, formula, done, stays, [&](Term old, Term term) {
      const Restatement::Extension *extension = find(term);
      if (extension == nullptr) return term;
      if (extension->indices.empty() || signs.at(old) != syntax::Polarity::negative)
        return widened(*extension, term, indices_);
      std::vector<Term> copies;
      for (const std::vector<Term> &row : rows) copies.push_back(widened(*extension, term, row));
      return kernel::all_of(terms_, copies);
    });
  }

private:
  using Term = syntax::Term;
  /// A function with those of its arguments that are fixed.
  using Pattern = std::pair<syntax::FunctionId, std::vector<std::optional<Term>>>;

  const Restatement::Extension *find(Term term) const {
    const auto found =
        terms_.op(term) == syntax::Op::call ? extensions_.find(terms_.function(term)) : extensions_.end();
    return found == extensions_.end() ? nullptr : &found->second;
  }

  void add_patterns(Term call) {
    Pattern own{terms_.function(call), {}};
    for (const Term argument : terms_.arguments(call))
      own.second.push_back(terms_.has(syntax::Content::variable, argument) ||
                                   terms_.has(syntax::Content::function, argument)
                               ? std::nullopt
                               : std::optional(argument));
    if (!patterns_.insert(own).second) return;
    for (const syntax::FunctionId callee : kernel::called_by(terms_, call))
      if (callee != own.first && terms_[callee].kind == syntax::Function::Kind::defined)
        patterns_.emplace(callee, std::vector<std::optional<Term>>(terms_[callee].parameters.size()));
  }

  std::vector<Term> calls_on(const std::vector<Term> &variables) {
    constexpr std::size_t most_calls = 12;
    std::vector<Term> calls;
    for (const auto &[function, fixed] : patterns_) {
      std::vector<std::vector<Term>> lists;
      for (const syntax::Sort sort : terms_[function].parameters) {
        const std::optional<Term> &given = fixed[lists.size()];
        std::vector<Term> &list = lists.emplace_back(given ? std::vector{*given} : variables);
        std::erase_if(list, [&](Term term) { return terms_.sort(term) != sort; });
      }
      for (const std::vector<Term> &row : combinations(lists, 4 * most_calls)) {
        const auto is_repeated = [&](Term term) {
          return terms_.op(term) == syntax::Op::variable && std::ranges::count(row, term) > 1;
        };
        const Term call = terms_.call(function, row);
        if (calls.size() < most_calls && terms_.has(syntax::Content::variable, call) &&
            std::ranges::none_of(row, is_repeated))
          calls.push_back(call);
      }
    }
    return calls;
  }

  void extend(syntax::FunctionId predicate) {
    Restatement::Extension made{{}, predicate, {}, {}, {}};
    for (const syntax::Sort sort : terms_[predicate].parameters) {
      made.variables.push_back(terms_.variable("x", sort));
      for (const syntax::Sort part : terms_.sorts.closure(sort))
        if (terms_.sorts.is(syntax::SortKind::array, part)) made.indices = indices_;
    }
    for (Term &index : made.indices) index = terms_.variable("k", terms_.sort(index));
    for (const std::vector<Term> &part : {made.variables, made.indices, calls_on(made.variables)})
      made.arguments.insert(made.arguments.end(), part.begin(), part.end());
    if (made.arguments.size() == made.variables.size()) return;
    syntax::Function wider{terms_[predicate].name, {}, syntax::Sort::boolean};
    for (const Term argument : made.arguments) wider.parameters.push_back(terms_.sort(argument));
    made.predicate = terms_.declare(std::move(wider));
    extensions_.emplace(predicate, std::move(made));
  }

  Term widened(const Restatement::Extension &extension, Term atom, const std::vector<Term> &row) {
    syntax::TermMap<Term> given;
    for (std::size_t i = 0; i < extension.variables.size(); ++i)
      given[extension.variables[i]] = terms_.arguments(atom)[i];
    for (std::size_t i = 0; i < extension.indices.size(); ++i) given[extension.indices[i]] = row[i];
    return substituted(terms_, terms_.call(extension.predicate, extension.arguments), std::move(given));
  }

  syntax::Terms &terms_;
  std::vector<Term> indices_;
  std::set<Pattern> patterns_;
  std::map<syntax::FunctionId, Restatement::Extension> extensions_;
};

std::optional<std::string> obstacle_in(const syntax::Terms &terms, const syntax::Problem &problem) {
  for (const syntax::Assertion &assertion : problem.assertions) {
    if (has_universals(terms, assertion.formula))
      return "forall in the body, or exists in the head, of the clause on line " +
             std::to_string(assertion.position.line);
    if (problem.recursive.empty()) continue;
    if (const std::vector<syntax::Term> calls = recursive_calls(terms, assertion.formula); !calls.empty())
      return "the recursive function " + syntax::cite(terms[terms.function(calls[0])].name);
  }
  return std::nullopt;
}

void add_graphs(syntax::Terms &terms, Calls &calls, Restatement &result) {
  std::size_t number = 0;
  for (const syntax::Assertion &assertion : result.assertions) number = std::max(number, assertion.number);
  for (const syntax::Term clause : calls.graph_clauses()) result.assertions.push_back({clause, ++number});
  for (const auto &[function, graph] : calls.graphs()) {
    const std::vector<syntax::Term> &variables = terms[function].variables;
    result.extensions.push_back({graph, function, variables, variables, {}});
    result.extensions.back().arguments.push_back(terms.call(function, variables));
  }
}

} // namespace

std::optional<Restatement> restated(Budget &budget, syntax::Terms &terms, const syntax::Problem &problem,
                                    const Approach &approach) {
  const std::optional<std::string> obstacle = obstacle_in(terms, problem);
  if (!obstacle) return std::nullopt;
  std::vector<Universals> opened;
  std::vector<syntax::Sort> index_sorts;
  for (const syntax::Assertion &assertion : problem.assertions) {
    opened.push_back(syntax::at(assertion.position, [&] { return Universals(terms, assertion.formula); }));
    if (auto sorts = opened.back().index_sorts(); sorts.size() > index_sorts.size()) index_sorts = std::move(sorts);
  }
  index_sorts.resize(std::min(index_sorts.size(), approach.level));

  const bool aims_at_model = approach.aim == Approach::Aim::model;
  std::optional<Widening> widening;
  if (aims_at_model && approach.level > 0) widening.emplace(terms, problem, index_sorts);
  Calls calls(budget, terms);
  Restatement result{problem.assertions, {}, *obstacle};
  for (std::size_t i = 0; i < opened.size(); ++i) {
    syntax::Term &formula = result.assertions[i].formula;
    if (!aims_at_model) opened[i].narrow(2 * approach.level);
    formula = syntax::at(result.assertions[i].position, [&] {
      return opened[i].instantiated(widening ? widening->indices() : std::vector<syntax::Term>());
    });
    if (widening) formula = (*widening)(formula, opened[i].reads());
    formula = aims_at_model ? calls.unfolded(formula, std::max<std::size_t>(approach.level, 1), approach.lemmas)
                            : calls.by_graphs(formula);
  }
  if (widening)
    for (const auto &entry : widening->extensions()) result.extensions.push_back(entry.second);
  add_graphs(terms, calls, result);
  return result;
}

} // namespace trawl::lower
