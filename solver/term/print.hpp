// Terms as SMT-LIB text.
#pragma once

#include "solver/term/store.hpp"

#include <functional>

namespace trawl {

using VarNames = std::function<std::string(Var)>;

std::string to_smtlib(const Integer &value);
std::string to_smtlib(const Sorts &sorts, Sort sort, const Value &value);
/// `operations` is needed if the term has applications.
std::string to_smtlib(const Linear &term, const VarNames &names, const Operations *operations = nullptr);
/// Linear in the shared form: larger parts that occur twice are bound by `let`, to names that start with `?`.
/// `special` may give the text of a literal with a term.
using LiteralText = std::function<std::optional<std::string>(Formula)>;
std::string to_smtlib(Formula formula, const VarNames &names, const LiteralText &special = {});
/// The name of a fold, and its `define-fun-rec`. The folds that it calls are appended to `used`.
std::string fold_name(const Sorts &sorts, const Function &fold);
std::string fold_text(TermStore &terms, const Function &fold, std::vector<Function> &used);
/// For messages: the store's names, with `'` for step 1 and `@step` for the others.
std::string describe(const TermStore &terms, Var var);
std::string describe(const TermStore &terms, Formula formula);

} // namespace trawl
