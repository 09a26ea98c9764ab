// (get-interpolants PART PART ...), where a part is the name of an assertion, or (and NAME ...). What no part names
// belongs to the last.
#include "solver/interpolate.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/smtlib/session/interpreter.hpp"
#include "src/smtlib/write/word_text.hpp"

namespace trawl::smtlib {
namespace {

std::vector<const SExpr *> names_in(const SExpr &part, const SymbolTable &symbols) {
  if (!part.is_list()) return {&part};
  if (part.size() < 2 || !part[0].is_symbol() || symbols.text(part[0].symbol()) != "and")
    part.fail("expected the name of an assertion, or (and NAME ...)");
  std::vector<const SExpr *> names;
  for (const SExpr *name = part[0].after(); name != part.after(); name = name->after()) names.push_back(name);
  return names;
}

/// The formula with the definitions that it needs, over copies of the defined variables that no other part has.
Formula self_contained(Workspace &space, Formula formula) {
  HashSet<Var> seen;
  std::vector<Formula> parts{formula};
  Substitution copies(space.terms);
  for (const Var var : space.integers.dependencies(formula, {}, seen)) {
    parts.push_back(space.integers.definition(var));
    if (!space.integers.is_ranged(var)) copies.rename(var, space.terms.fresh(var.sort()));
  }
  return copies(space.terms.conjunction(std::move(parts)));
}

} // namespace

void Interpreter::get_interpolants(const SExpr &command) {
  if (command.size() < 3) command.fail("expected (get-interpolants PART PART ...)");
  give(command, "interpolant", Answer::unsat, [&] { return session().interpolants(command); });
}

std::optional<std::string> SmtSession::interpolants(const SExpr &command) {
  std::vector<std::vector<Formula>> groups;
  std::vector<bool> used(assumed_.size());
  for (const SExpr *part = command[0].after(); part != command.after(); part = part->after()) {
    groups.emplace_back();
    for (const SExpr *name : names_in(*part, space_.symbols)) {
      const std::string text(space_.symbols.text(name->name()));
      const auto found = std::ranges::find_if(
          named_, [&](const Labelled &each) { return each.label == text || each.label == "|" + text + "|"; });
      if (found == named_.end()) name->fail("no assertion is named " + space_.symbols.cite(name->name()));
      if (used[found - named_.begin()]) name->fail(space_.symbols.cite(name->name()) + " is in a part already");
      used[found - named_.begin()] = true;
      groups.back().push_back(found->formula);
    }
  }
  for (std::size_t i = 0; i < assumed_.size(); ++i)
    if (!used[i]) groups.back().push_back(assumed_[i].formula);
  // Definitions are asserted too, but would make their variables occur in the last part.
  HashSet<Formula> definitions;
  for (const Var var : defined_)
    for (const Formula part : conjuncts(space_.integers.definition(var))) definitions.insert(part);
  for (const Formula part : conjuncts(space_.terms.conjunction(asserted_)))
    if (!definitions.contains(part)) groups.back().push_back(part);

  std::vector<Placed> parts;
  for (const auto &group : groups) parts.push_back({self_contained(space_, space_.terms.conjunction(group))});
  HashMap<Var, std::string> names;
  for (const auto &[symbol, var] : constants_) {
    const std::string name = symbol_text(space_.symbols.text(symbol));
    const Meaning *word = find_value(words_, var);
    names.emplace(var, word != nullptr ? signed_value(name, space_.width(word->sort())) : name);
    if (const std::vector<Formula> *bits = word != nullptr ? space_.bits_of(*word) : nullptr)
      for (std::size_t i = 0; i < bits->size(); ++i)
        names.emplace((*bits)[i].var(),
                      "(= ((_ extract " + std::to_string(i) + " " + std::to_string(i) + ") " + name + ") #b1)");
  }
  const std::vector<Formula> sequence = interpolate_sequence(context_, parts).value();
  std::string text;
  for (const Formula interpolant : sequence)
    text += (text.empty() ? "(" : "\n ") + to_smtlib(interpolant, [&](Var var) { return names.at(var); });
  return text + ")\n";
}

} // namespace trawl::smtlib
