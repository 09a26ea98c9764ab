#pragma once

#include "src/syntax/walk.hpp"

#include <set>

namespace trawl::smtlib {

/// Without recursion, since a list can be long.
std::string value_text(const syntax::Terms &terms, syntax::Sort sort, const syntax::Value &value);

/// Writes terms as SMT-LIB text, without recursion. The names that it invents capture no function, constructor or
/// selector that exists when it is made.
class Printer {
public:
  explicit Printer(const syntax::Terms &terms);

  /// Larger parts that occur twice are bound by `let`. A free variable that was given no name has its own.
  std::string text(syntax::Term term);
  /// `((NAME SORT) ...)`, after naming the variables by the letter and their places.
  std::string parameters(std::span<const syntax::Term> variables, char letter = 'x');
  /// `(define-fun NAME PARAMETERS SORT BODY)`, or another command of that form.
  std::string definition(std::string_view command, syntax::FunctionId function, std::span<const syntax::Term> variables,
                         syntax::Term body);
  /// `name`, or a longer one if something else is called so. It is taken from now on.
  std::string unused(std::string name);
  /// Prints the function under a name that nothing else has. For those that the input does not have.
  void rename(syntax::FunctionId function);

private:
  class Writer;

  std::string numbered(char letter, std::size_t number) const;
  std::string name(syntax::FunctionId function) const;

  const syntax::Terms &terms_;
  std::multiset<std::string, std::less<>> taken_;
  std::map<syntax::FunctionId, std::string> functions_;
  syntax::TermMap<std::string> names_;
};

} // namespace trawl::smtlib
