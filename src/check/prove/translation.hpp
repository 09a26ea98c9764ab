#pragma once

#include "solver/term/formula.hpp"
#include "solver/term/operations.hpp"
#include "src/kernel/proof/terms.hpp"

namespace trawl::check {

namespace proof = kernel::proof;

/// The solver's formulas in the kernel's language, node for node. This is trusted: it says what the question is.
class Translation {
public:
  Translation(const Operations &operations, proof::Terms &terms) : operations_(operations), terms_(terms) {}
  /// One for a proof, which may `name` its own variables. It shares the sorts of `question` and reads its formulas,
  /// but nothing that it does changes what those say.
  explicit Translation(Translation *question)
      : operations_(question->operations_), terms_(question->terms_), question_(question) {}

  proof::Formula formula(Formula formula);
  proof::Term term(const Linear &term);
  proof::Sort sort(Sort sort);
  void name(Var var, proof::Term term) { variables_.insert_or_assign(var, term); }

private:
  const proof::Formula *find(Formula node) const;
  proof::Formula node(Formula node);
  proof::Sum sum(const Linear &term);
  proof::Term variable(Var var);
  proof::Term application(Var var, const std::vector<Linear> &given);
  proof::Term value(Sort sort, const Value &value);
  void add_datatypes(Sort first);

  const Operations &operations_;
  proof::Terms &terms_;
  Translation *question_ = nullptr;
  HashMap<Formula, proof::Formula> formulas_;
  HashMap<Var, proof::Term> variables_;
  HashMap<std::pair<Sort, Value>, proof::Term> values_;
  HashMap<Sort, proof::Sort> sorts_{{Sort::integer, proof::Sort::integer}, {Sort::real, proof::Sort::real}};
};

} // namespace trawl::check
