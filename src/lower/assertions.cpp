#include "src/lower/assertions.hpp"

#include "solver/interpolate.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/lower/elimination.hpp"
#include "src/lower/raiser.hpp"

namespace trawl::lower {

Assertions::Assertions(const Context &context, syntax::Terms &terms, const format::Limits &limits, Settings settings)
    : context_(context), terms_(terms), limits_(limits), settings_(settings), sorts_(terms, context.terms),
      lowering_(context, terms, sorts_, limits_,
                {.exists = [this](syntax::Term, const std::vector<Var> &bound,
                                  Formula body) { return eliminated(bound, body); },
                 .blasts = settings.blasts,
                 .laws = settings.laws,
                 .rewrites = settings.rewrites,
                 .has_tokens = settings.blasts && settings.has_tokens}) {}

/// A quantifier over the solver's values must be one over the input's.
void Assertions::require_eliminable(syntax::Term formula) {
  if (!settings_.eliminates) throw Unsupported("a quantifier in a quantifier-free logic");
  for (const syntax::Term term : syntax::subterms(terms_, formula)) {
    const bool is_table = terms_.op(term) == syntax::Op::call && !terms_.arguments(term).empty();
    if (sorts_.is_loose(is_table ? UnknownFunction(terms_, term).table_sort(terms_) : terms_.sort(term)))
      throw Unsupported("a quantifier together with bit-vectors inside an array, a datatype or a function");
    if (terms_.op(term) == syntax::Op::variable && has_elements(terms_.sort(term)))
      throw Unsupported("a quantifier over an uninterpreted sort");
  }
}

Formula Assertions::eliminated(const std::vector<Var> &bound, Formula body) {
  constexpr std::uint64_t effort = 500000000;
  if (const std::optional<std::string> doubt = doubt_about(body, lowering_.space.integers.dependencies(body)))
    throw Unsupported("a quantifier around " + *doubt);
  const std::optional<Formula> result = without_variables(*eliminating_, lowering_.space, bound, body, effort);
  if (!result) throw Unsupported("a quantifier that takes too long to eliminate");
  return *result;
}

std::optional<std::string> Assertions::doubt_about(Formula formula, const std::vector<Var> &defined) {
  Workspace &space = lowering_.space;
  std::vector<Formula> parts{formula};
  for (const Var var : defined) parts.push_back(space.integers.definition(var));
  for (const Formula part : parts)
    if (space.roles.occurs(Role::doubt, part))
      for (const Var var : variables(part))
        if (space.roles.has(Role::doubt, var)) return space.construct(var);
  return std::nullopt;
}

Assertions::Lowered Assertions::operator()(syntax::Term formula, const Context &eliminating) {
  if (terms_.has(syntax::Content::binder, formula)) require_eliminable(formula);
  eliminating_ = &eliminating;
  sorts_.forget_invented();
  lowering_.start_command();
  return with_definitions(lowering_(formula).formula());
}

Assertions::Lowered Assertions::with_definitions(Formula formula) {
  TermTable &integers = lowering_.space.integers;
  Lowered result{formula, {}};
  // The facts are valid whatever their variables are, so they need no definitions.
  std::vector<Formula> definitions = lowering_.take_facts();
  const std::vector<Var> defined = integers.dependencies(result.formula, {}, is_defined_);
  for (const Var var : defined) definitions.push_back(integers.definition(var));
  if (settings_.laws) {
    std::vector<Var> all = defined_;
    all.insert(all.end(), defined.begin(), defined.end());
    definitions.push_back(lowering_.congruences(all, defined_.size()));
  }
  result.definitions = context_.terms.conjunction(std::move(definitions));
  // A doubt may lie in a definition that was given before.
  if (lowering_.space.roles.is_used(Role::doubt))
    result.doubt = doubt_about(result.formula, integers.dependencies(result.formula));
  defined_.insert(defined_.end(), defined.begin(), defined.end());
  is_defined_.insert(defined.begin(), defined.end());
  return result;
}

bool Assertions::satisfiable(const Backend &backend) {
  std::optional<Tokens> &tokens = lowering_.tokens();
  while (backend.satisfiable({})) {
    const Formula pinned = tokens ? tokens->pinned(defined_, backend.model()) : Formula();
    if (pinned.is_true()) return true;
    const Formula lemmas = tokens->lemmas(defined_, backend.model());
    if (backend.satisfiable(pinned)) return true;
    backend.add(context_.terms.conjunction({lemmas, with_definitions(lemmas).definitions}));
  }
  return false;
}

void Assertions::pop() {
  for (; defined_.size() > frames_.back(); defined_.pop_back()) is_defined_.erase(defined_.back());
  frames_.pop_back();
}

/// Of an uninterpreted sort.
bool Assertions::has_elements(syntax::Sort sort) const {
  return sort > syntax::Sort::string && std::ranges::any_of(terms_.sorts.closure(sort), [&](syntax::Sort part) {
           return terms_.sorts.is(syntax::SortKind::uninterpreted, part);
         });
}

bool Assertions::has_values(syntax::Sort sort) const {
  return sort <= syntax::Sort::string || std::ranges::none_of(terms_.sorts.closure(sort), [&](syntax::Sort part) {
           return terms_.sorts.is(syntax::SortKind::foreign, part);
         });
}

/// None if its sort has no values.
std::optional<syntax::Value> Assertions::table(const UnknownFunction &function, const Valuation &model) {
  const syntax::Sort sort = function.table_sort(terms_);
  if (!has_values(sort)) return std::nullopt;
  const auto found = lowering_.tables().find(function);
  return found == lowering_.tables().end() ? terms_.values.any(sort) : sorts_.raised(sort, model(found->second));
}

syntax::Evaluator::Oracle Assertions::oracle(Valuation model) {
  return [this, model = std::move(model), tables = std::map<UnknownFunction, syntax::Evaluator::Result>()](
             syntax::Term term, std::span<const syntax::Value> arguments) mutable -> syntax::Evaluator::Result {
    const bool is_call = terms_.op(term) == syntax::Op::call;
    if (is_call && terms_[terms_.function(term)].kind == syntax::Function::Kind::foreign) return std::nullopt;
    if (arguments.empty())
      return has_values(terms_.sort(term)) ? lowering_.value(term, model) : syntax::Evaluator::Result();
    const UnknownFunction function(terms_, term);
    if (!tables.contains(function)) tables.emplace(function, table(function, model));
    syntax::Evaluator::Result part = tables.at(function);
    for (const syntax::Value &argument : is_call ? arguments : arguments.first(1))
      if (part) part = terms_.values.selected(*part, argument);
    return part;
  };
}

/// The table read at the variables, as a chain of `ite`. It recurses on the variables.
syntax::Term Assertions::by_cases(syntax::Sort sort, const syntax::Value &table,
                                  std::span<const syntax::Term> variables) {
  if (variables.empty()) return terms_.constant(sort, table);
  const syntax::SortInfo &array = terms_.sorts[sort];
  syntax::Term result = by_cases(array.element, terms_.values.usual(table), variables.subspan(1));
  const syntax::Values::Entries entries = terms_.values.entries(table);
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    const syntax::Term is_here = terms_.make(syntax::Op::equal, syntax::Sort::boolean,
                                             {variables[0], terms_.constant(array.index, entry->first)});
    const syntax::Term there = by_cases(array.element, entry->second, variables.subspan(1));
    result = terms_.make(syntax::Op::ite, terms_.sort(result), {is_here, there, result});
  }
  return result;
}

syntax::Model Assertions::model(std::span<const syntax::FunctionId> functions, const Valuation &model) {
  syntax::Model result;
  for (const syntax::FunctionId function : functions) {
    const syntax::Sort sort = UnknownFunction(function).table_sort(terms_);
    if (!has_values(sort)) continue;
    std::vector<syntax::Term> variables;
    for (const syntax::Sort parameter : terms_[function].parameters)
      variables.push_back(terms_.variable("x", parameter));
    const syntax::Value value = variables.empty() ? lowering_.value(terms_.call(function), model)
                                                  : table(UnknownFunction(function), model).value();
    result.meanings.push_back({function, variables, by_cases(sort, value, variables)});
  }
  return result;
}

std::vector<syntax::Term> Assertions::interpolants(const Context &context,
                                                   const std::vector<std::vector<Formula>> &groups) {
  TermStore &store = context.terms;
  TermTable &integers = lowering_.space.integers;
  // Each group gets the definitions that it needs, over copies of the defined variables that no other group has.
  std::vector<Placed> parts;
  for (std::vector<Formula> group : groups) {
    Substitution copies(store);
    for (const Var var : integers.dependencies(store.conjunction(group))) {
      group.push_back(integers.definition(var));
      if (!integers.is_ranged(var)) copies.rename(var, store.fresh(var.sort()));
    }
    parts.push_back({copies(store.conjunction(std::move(group)))});
  }
  return raised(context, interpolate_sequence(context, parts).value(), [&](const std::vector<Formula> &sequence) {
    for (std::size_t i = 0; i < groups.size(); ++i)
      if (!contradict(context, {i == 0 ? Formula() : sequence[i - 1], store.conjunction(groups[i]),
                                i == sequence.size() ? Formula() : !sequence[i]}))
        return false;
    return true;
  });
}

syntax::Term Assertions::without_quantifiers(syntax::Term formula) {
  const Formula plain = (*this)(formula).formula;
  const std::vector<Var> defined = lowering_.space.integers.dependencies(plain);
  return raised(context_, std::array{defined.empty() ? plain : eliminated({}, plain)},
                [&](const std::vector<Formula> &result) {
                  return contradict(context_, {!context_.terms.iff(plain, result[0])});
                })
      .front();
}

bool Assertions::contradict(const Context &context, std::vector<Formula> formulas) {
  TermTable &integers = lowering_.space.integers;
  for (const Var var : integers.dependencies(context.terms.conjunction(formulas)))
    formulas.push_back(integers.definition(var));
  return !Solver(context).satisfiable(formulas);
}

/// For formulas without defined variables.
std::vector<syntax::Term> Assertions::raised(const Context &context, std::span<const Formula> formulas,
                                             const Condition &is_right) {
  Raiser raiser(context.terms, context.budget, terms_, sorts_);
  for (const auto &[function, var] : lowering_.tables()) raiser.name(var, function);
  for (const Formula formula : formulas)
    for (const Var var : variables(formula)) {
      const Lowering::Origin *origin = find_value(lowering_.origins(), var);
      if (origin != nullptr) raiser.name(var, origin->bit ? has_bit(terms_, origin->term, *origin->bit) : origin->term);
    }
  std::vector<syntax::Term> result;
  for (const Formula formula : formulas) result.push_back(raiser(formula));
  for (const syntax::Term whole : result)
    for (const syntax::Term term : syntax::subterms(terms_, whole))
      if (terms_.op(term) == syntax::Op::value && has_elements(terms_.sort(term)))
        throw Unsupported("a formula that names an element of an uninterpreted sort");
  if (!raiser.has_guessed() && !sorts_.has_loose()) return result;
  sorts_.forget_invented();
  std::vector<Formula> again;
  for (const syntax::Term term : result) again.push_back(lowering_(term).formula());
  if (!is_right(again)) throw Unsupported("a formula that the sorts of the input cannot state");
  return result;
}

} // namespace trawl::lower
