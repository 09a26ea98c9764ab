#pragma once

#include "src/api/language.hpp"
#include "src/session/script.hpp"

namespace trawl::api {

/// The functions of a problem that grows, as a script would declare them.
class Declarations {
public:
  explicit Declarations(Vocabulary &vocabulary) : vocabulary_(vocabulary), terms_(vocabulary.terms) {}

  /// Takes over those of a script.
  void adopt(const syntax::Problem &problem);
  /// Declares the functions of a formula. No two may have one name.
  void include(syntax::Term formula);
  void declare(syntax::FunctionId function);
  /// Null if no function has the name.
  const syntax::FunctionId *find(const std::string &name) const { return find_value(by_name_, name); }
  /// In the order in which they were made.
  const std::set<syntax::FunctionId> &functions() const { return functions_; }
  const std::vector<syntax::FunctionId> &recursive() const { return recursive_; }

  syntax::Problem problem(std::vector<syntax::Assertion> assertions) const;
  /// With the declarations of all its sorts.
  session::Question question(std::vector<syntax::Assertion> assertions, bool is_horn) const;

private:
  Vocabulary &vocabulary_;
  syntax::Terms &terms_;
  std::map<std::string, syntax::FunctionId> by_name_;
  std::set<syntax::FunctionId> functions_;
  std::vector<syntax::FunctionId> recursive_;
};

} // namespace trawl::api
