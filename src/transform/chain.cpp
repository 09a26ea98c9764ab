#include "src/transform/chain.hpp"

#include "src/transform/list.hpp"

namespace trawl::transform {

bool Chain::append(const Context &context, const OfClauses &transformation) {
  if (transformation.objection(clauses()) != nullptr) return false;
  Outcome<HornSystem> outcome = transformation.apply({context, clauses()});
  if (std::holds_alternative<Obstacle>(outcome)) return false;
  results_.push_back(std::get<1>(std::move(outcome)));
  keeps_sat_ = keeps_sat_ && transformation.keeps != Keeps::unsat;
  keeps_unsat_ = keeps_unsat_ && transformation.keeps != Keeps::sat;
  return true;
}

void Chain::append_wanted(const Context &context, const SimplifyOptions &options, Choice choice) {
  for (const OfClauses *transformation : of_clauses)
    if (const auto wanted = transformation->schedule.wanted; wanted == nullptr || options.*wanted)
      if (choice == Choice::all || transformation->keeps == Keeps::both) append(context, *transformation);
}

Interpretation Chain::model_back(const Context &context, Interpretation model) const {
  for (auto result = results_.rbegin(); result != results_.rend(); ++result)
    model = (*result)->model_back(context, model);
  return model;
}

std::variant<Obstacle, Derivation> Chain::derivation_back(const Context &context, Derivation derivation) const {
  std::variant<Obstacle, Derivation> back = std::move(derivation);
  for (auto result = results_.rbegin(); result != results_.rend() && std::holds_alternative<Derivation>(back); ++result)
    back = (*result)->derivation_back(context, std::get<Derivation>(back));
  return back;
}

} // namespace trawl::transform
