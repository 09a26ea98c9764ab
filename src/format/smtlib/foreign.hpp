// The signatures of the theories that we read but do not decide.
#pragma once

#include "src/syntax/terms.hpp"

namespace trawl::smtlib {

/// The use of an operator that `syntax::Op` lacks.
struct ForeignUse {
  std::string_view name;
  std::span<const std::uint32_t> indices;
  /// The sorts of the arguments.
  std::span<const syntax::Sort> given;
};

/// The theory of an operator or a constant with this name, for messages; null if there is none.
const char *foreign_theory(std::string_view name, bool has_arguments);
/// Requires that it has a theory. The arguments are checked only as far as the result depends on them.
syntax::Sort foreign_result(syntax::Sorts &sorts, const ForeignUse &use);
/// None unless such a theory has a sort of this name.
std::optional<syntax::Sort> foreign_sort(syntax::Sorts &sorts, const ForeignUse &use);

} // namespace trawl::smtlib
