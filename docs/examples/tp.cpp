// A coarse transitive projection: for each variable, only the direction in which the loop always moves it.
#include "parts.hpp"

using namespace trawl::extend;

void add_sign_tp(Extensions &extensions) {
  extensions.add_tp("signs", [](const Scope &scope, const std::vector<Term> &loop, const Model & /*model*/) {
    Term body = true;
    for (const Term &literal : loop) body = body && literal;
    trawl::api::SmtSolver solver(scope.context());
    solver.add(body);
    Term relation = true;
    for (const Term &after : variables(body)) {
      if (step(after) != 1 || after.sort() != trawl::api::Sort::integer) continue;
      const Term before = shifted(after, -1);
      // Each of these is transitive, and so is any conjunction of them.
      for (const Term &order : {before <= after, before<after, before >= after, before> after})
        if (solver.check({!order}) == Answer::unsat) relation = relation && order;
    }
    return relation;
  });
}
