#include "src/session/equations.hpp"

#include <algorithm>
#include <map>

namespace trawl::session {

void Equations::note(syntax::Term term, syntax::Term replacement) {
  replacements_.emplace(term, replacement);
  log_.emplace_back(term, terms_.mark().terms);
}

void Equations::forget_last() {
  replacements_.erase(log_.back().first);
  log_.pop_back();
}

void Equations::pop() {
  while (log_.size() > frames_.back()) forget_last();
  frames_.pop_back();
}

void Equations::truncate(syntax::Terms::Mark mark) {
  while (!log_.empty() && log_.back().second > mark.terms) forget_last();
  for (auto frame = frames_.rbegin(); frame != frames_.rend() && *frame > log_.size(); ++frame) *frame = log_.size();
}

bool Equations::takes(syntax::Term formula) const {
  for (std::size_t i = 0; i < terms_.sorts.size(); ++i)
    if (terms_.sorts[static_cast<syntax::Sort>(i)].width > 0) return !terms_.has(syntax::Content::binder, formula);
  return false;
}

std::vector<syntax::Term> Equations::conjuncts(syntax::Term formula) const {
  std::vector<syntax::Term> found;
  syntax::TermSet seen;
  const auto done = [&](syntax::Term part) {
    spend_(2);
    if (terms_.op(part) != syntax::Op::conjunction && seen.insert(part).second) found.push_back(part);
    return seen.contains(part);
  };
  syntax::post_order(terms_, formula, done, [&](syntax::Term part) { seen.insert(part); });
  return found;
}

bool Equations::is_equation(syntax::Term formula) const {
  return terms_.op(formula) == syntax::Op::equal && terms_.width(terms_.arguments(formula)[0]) > 0;
}

/// For each side of an equation that the branch states, one term that stands for all that equal it.
syntax::TermMap<syntax::Term> Equations::leaders(syntax::Term branch) const {
  constexpr std::size_t most_parts = 32;
  const std::span<const syntax::Term> parts =
      terms_.op(branch) == syntax::Op::conjunction ? terms_.arguments(branch) : std::span(&branch, 1);
  syntax::TermMap<syntax::Term> result;
  for (const syntax::Term part : parts.first(std::min(parts.size(), most_parts))) {
    if (!is_equation(part)) continue;
    const auto leader = [&](syntax::Term side) { return result.try_emplace(side, side).first->second; };
    const syntax::Term from = leader(terms_.arguments(part)[0]), to = leader(terms_.arguments(part)[1]);
    spend_(result.size());
    for (auto entry = result.begin(); entry != result.end(); ++entry)
      if (entry->second == from) entry.value() = to;
  }
  return result;
}

// Without them, a chain of such disjunctions is refuted one path and one bit at a time.
syntax::Term Equations::with_common_equations(syntax::Term disjunction) {
  std::map<syntax::Term, std::vector<syntax::Term>> signatures;
  for (bool is_first = true; const syntax::Term branch : terms_.arguments(disjunction)) {
    const syntax::TermMap<syntax::Term> own = leaders(branch);
    if (std::exchange(is_first, false))
      for (const auto &entry : own) signatures.try_emplace(entry.first);
    std::erase_if(signatures, [&](const auto &entry) { return !own.contains(entry.first); });
    if (signatures.size() < 2) return disjunction;
    for (auto &[side, signature] : signatures) signature.push_back(own.at(side));
  }
  std::map<std::vector<syntax::Term>, syntax::Term> firsts;
  std::vector<syntax::Term> parts{disjunction};
  for (const auto &[side, signature] : signatures)
    if (const auto [first, is_new] = firsts.try_emplace(signature, side); !is_new)
      parts.push_back(terms_.make(syntax::Op::equal, syntax::Sort::boolean, {first->second, side}));
  return parts.size() == 1 ? disjunction : terms_.make(syntax::Op::conjunction, syntax::Sort::boolean, parts);
}

syntax::Term Equations::operator()(syntax::Term formula) {
  if (!takes(formula)) return formula;
  std::vector<syntax::Term> arguments;
  syntax::post_order(
      terms_, formula, [&](syntax::Term term) { return replacements_.contains(term); },
      [&](syntax::Term term) {
        spend_(5);
        arguments.clear();
        for (const syntax::Term argument : terms_.arguments(term)) arguments.push_back(replacements_.at(argument));
        const bool stays = std::ranges::equal(arguments, terms_.arguments(term));
        const syntax::Term made = stays ? term : terms_.remade(term, arguments);
        note(term, terms_.op(term) == syntax::Op::disjunction ? with_common_equations(made) : made);
      });
  return replacements_.at(formula);
}

/// If the equation defines a constant, what is left of it. The constant keeps its value in that way.
std::optional<syntax::Term> Equations::defining(syntax::Term equation) {
  for (const std::size_t side : {0, 1}) {
    const syntax::Term name = terms_.arguments(equation)[side];
    if (terms_.op(name) != syntax::Op::call || !terms_.arguments(name).empty() || replacements_.contains(name))
      continue;
    const syntax::Term value = (*this)(terms_.arguments(equation)[1 - side]);
    if (replacements_.contains(name)) continue;
    note(name, value);
    return terms_.make(syntax::Op::equal, syntax::Sort::boolean, {name, value});
  }
  return std::nullopt;
}

syntax::Term Equations::asserted(syntax::Term formula) {
  if (!takes(formula)) return formula;
  std::vector<syntax::Term> parts = conjuncts(formula);
  std::vector<bool> defines(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i)
    if (const std::optional<syntax::Term> left = is_equation(parts[i]) ? defining(parts[i]) : std::nullopt) {
      parts[i] = *left;
      defines[i] = true;
    }
  if (std::ranges::none_of(defines, std::identity())) return (*this)(formula);
  for (std::size_t i = 0; i < parts.size(); ++i)
    if (!defines[i]) parts[i] = (*this)(parts[i]);
  return terms_.make(syntax::Op::conjunction, syntax::Sort::boolean, parts);
}

} // namespace trawl::session
