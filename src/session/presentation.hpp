// The witness of Horn clauses in the forms that people and other tools read.
#pragma once

#include "src/format/views/trace.hpp"
#include "src/session/script.hpp"

namespace trawl::session {

class Presentation {
public:
  /// `names` has those of the assertions that have one, by number. The first three must outlive it.
  Presentation(const Context &context, const lower::Clauses &clauses, const HornVerdict &verdict,
               std::map<std::size_t, std::string> names)
      : context_(context), clauses_(clauses), verdict_(verdict), names_(std::move(names)) {}

  /// Requires `sat` or `unsat`. A derivation that is too long to write out keeps Trawl's own form.
  std::string text(ScriptSettings::Form form) const;
  /// The derivation if there is one that can be written out, and otherwise the predicates, with the model if any.
  std::string drawing() const;
  /// Requires `unsat`. None if there is no derivation, or it is too long to write out.
  std::optional<views::Trace> trace() const;

private:
  std::string name(std::size_t assertion) const;

  const Context &context_;
  const lower::Clauses &clauses_;
  const HornVerdict &verdict_;
  std::map<std::size_t, std::string> names_;
};

} // namespace trawl::session
