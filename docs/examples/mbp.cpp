// The simplest model-based projection: each variable that is not kept takes its value in the model.
#include "parts.hpp"

#include <algorithm>

using namespace trawl::extend;

void add_point_mbp(Extensions &extensions) {
  extensions.add_mbp(
      "point", [](const Scope &scope, std::vector<Term> literals, const Model &model, const std::vector<Term> &kept) {
        for (Term &literal : literals)
          for (const Term &variable : variables(literal)) {
            if (std::ranges::any_of(kept, [&](const Term &other) { return identical(variable, other); })) continue;
            literal = substituted(literal, variable, model.value(variable));
            scope.count("point.substitutions");
          }
        return literals;
      });
}
