#pragma once

#include "src/induction/program.hpp"
#include "src/syntax/walk.hpp"

#include <map>

namespace trawl::induction {

/// Goes between the input's terms and a program's expressions. It knows Booleans, linear integer arithmetic, datatypes
/// of those, and defined functions. For anything else it throws `Beyond`.
class Translator {
public:
  Translator(syntax::Terms &terms, Program &program) : terms_(terms), program_(program) {}

  /// The functions that the term calls join the program.
  Expr read(syntax::Term term) { return read(term, 0); }
  /// Throws unless the sort is known.
  void require(Sort sort) const;

  /// A variable that was not read becomes a new one, and a parameter the term at its place.
  syntax::Term written(Expr expr, std::span<const syntax::Term> parameters = {});
  syntax::Value value(Expr constant);
  /// Requires that the function was read or defined.
  syntax::FunctionId function(std::size_t own) const { return functions_.at(own); }
  /// Makes a defined function of the input for one of the program, whose callees have theirs.
  syntax::FunctionId define(std::size_t own, std::string name);
  /// A new one for each sort.
  std::vector<syntax::Term> variables(std::span<const Sort> sorts);

private:
  Expr read(syntax::Term term, std::size_t depth);
  Expr applied(syntax::Term term, Row parts, std::size_t depth);
  Expr constant(Sort sort, const syntax::Value &value, std::size_t depth);
  std::size_t read_function(syntax::FunctionId function, std::size_t depth);
  syntax::Term compared(syntax::Op op, Expr difference, std::span<const syntax::Term> parameters);

  syntax::Terms &terms_;
  Program &program_;
  syntax::TermMap<Expr> read_;
  tsl::robin_map<Expr, syntax::Term> variables_;
  std::map<syntax::FunctionId, std::size_t> own_;
  std::map<std::size_t, syntax::FunctionId> functions_;
};

} // namespace trawl::induction
