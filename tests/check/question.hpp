#pragma once

#include "solver/base/options.hpp"
#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/reader.hpp"
#include "src/format/smtlib/witness_reader.hpp"
#include "src/session/script_check.hpp"

namespace trawl::test {

/// A script's problem, with all that it takes to check its witnesses.
struct Question {
  /// Takes declarations and assertions, which are Horn clauses if the first declaration of a function is a predicate's.
  explicit Question(std::string_view script) {
    budget.limit_ticks(200000000);
    const format::Limits limits;
    smtlib::Reader reader(terms, limits, budget);
    const auto input = format::open_text(script);
    smtlib::Parser parser(*input, reader.symbols, limits, budget);
    std::vector<syntax::Assertion> assertions;
    while (const smtlib::SExpr *command = parser.next()) {
      reader.start_command();
      if (reader.is_declaration((*command)[0].symbol()))
        reader.declare(*command);
      else
        assertions.push_back({reader.formula((*command)[1]), assertions.size() + 1, command->position()});
    }
    asked.problem = reader.declared();
    asked.problem.assertions = std::move(assertions);
    asked.is_horn = !problem.functions.empty() && terms[problem.functions[0]].result == syntax::Sort::boolean;
  }

  syntax::Witness read(std::string_view witness) {
    return smtlib::read_witness(terms, problem, *format::open_text(witness), budget);
  }
  /// "valid", or "invalid: " or "undecided: " and the reason.
  std::string judge(std::string_view witness) {
    return text(session::check_saved(context, terms, asked, read(witness)));
  }
  std::string status(std::string_view witness) {
    const std::string whole = judge(witness);
    return whole.substr(0, whole.find(':'));
  }

  static std::string text(const kernel::Verdict &verdict) {
    if (verdict.is_valid()) return "valid";
    return (verdict.status == kernel::Verdict::Status::invalid ? "invalid: " : "undecided: ") + verdict.reason;
  }

  TermStore store;
  SolverOptions options;
  Budget budget;
  Statistics statistics;
  Context context{store, options, budget, statistics};
  syntax::Terms terms;
  session::Question asked;
  const syntax::Problem &problem = asked.problem;
};

} // namespace trawl::test
