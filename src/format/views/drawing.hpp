// Graphs in Graphviz's language DOT. Names appear only as the text of labels, whatever they contain.
#pragma once

#include "src/format/views/trace.hpp"

namespace trawl::views {

/// A clause, by its predicates.
struct Arrow {
  std::vector<syntax::FunctionId> body;
  /// None: `false`.
  std::optional<syntax::FunctionId> head;
  std::string name;
};

/// A node for each predicate, with its definition if the model has one.
std::string draw_clauses(const syntax::Terms &terms, std::span<const syntax::FunctionId> predicates,
                         std::span<const Arrow> clauses, const syntax::Model &model);
/// A node for each step.
std::string draw_derivation(const syntax::Terms &terms, const Trace &trace);

} // namespace trawl::views
