#include "src/lower/unknown_function.hpp"

#include "src/syntax/names.hpp"

namespace trawl::lower {

UnknownFunction::UnknownFunction(const syntax::Terms &terms, syntax::Term use)
    : op_(terms.op(use)), indices_(terms.indices(use)) {
  // Z3 defines `rem` by `mod`.
  if (op_ == syntax::Op::rem) op_ = syntax::Op::mod;
  if (op_ == syntax::Op::part) op_ = syntax::Op::field;
  if (op_ != syntax::Op::call) subject_ = terms.sort(terms.arguments(use)[0]);
}

std::vector<syntax::Sort> UnknownFunction::parameters(const syntax::Terms &terms) const {
  return op_ == syntax::Op::call ? terms[function()].parameters : std::vector{subject_};
}

syntax::Sort UnknownFunction::result(const syntax::Terms &terms) const {
  if (op_ == syntax::Op::call) return terms[function()].result;
  return op_ == syntax::Op::field ? terms.sorts[subject_].constructors[indices_[0]].fields[indices_[1]].sort : subject_;
}

syntax::Sort UnknownFunction::table_sort(syntax::Terms &terms) const {
  const std::vector<syntax::Sort> sorts = parameters(terms);
  syntax::Sort sort = result(terms);
  for (std::size_t i = sorts.size(); i-- > 0;) sort = terms.sorts.array(sorts[i], sort);
  return sort;
}

syntax::Term UnknownFunction::applied(syntax::Terms &terms, std::vector<syntax::Term> arguments) const {
  if (op_ != syntax::Op::call && op_ != syntax::Op::field) arguments.push_back(terms.constant(subject_, 0));
  return terms.make(op_, result(terms), arguments, indices_);
}

std::string UnknownFunction::construct(const syntax::Terms &terms) const {
  if (op_ == syntax::Op::field) return "a selector under another constructor, which is unspecified";
  if (op_ != syntax::Op::call) return "division by zero, which is unspecified";
  const syntax::Function &own = terms[function()];
  if (own.kind == syntax::Function::Kind::defined) return "the recursive function " + syntax::cite(own.name);
  return (own.parameters.empty() ? "the free constant " : "the uninterpreted function ") + syntax::cite(own.name);
}

bool UnknownFunction::survives(syntax::Terms::Mark mark) const {
  return op_ == syntax::Op::call ? indices_[0] < mark.functions : static_cast<std::size_t>(subject_) < mark.sorts;
}

} // namespace trawl::lower
