#include "src/syntax/apply.hpp"

#include "src/syntax/names.hpp"

#include <algorithm>

namespace trawl::syntax {
namespace {

[[noreturn]] void wrong_count(std::string_view name, std::size_t wanted, bool or_more, std::size_t given) {
  throw SortError(cite(name) + " takes " + (or_more ? "at least " : "") + std::to_string(wanted) +
                  (wanted == 1 ? " argument, not " : " arguments, not ") + std::to_string(given));
}

void fit_one(Terms &terms, std::string_view name, std::span<Term> arguments, std::size_t place, Sort sort) {
  if (terms.sort(arguments[place]) == sort) return;
  const std::optional<Term> result = fitted(terms, arguments[place], sort);
  if (!result)
    throw SortError(cite(name) + " needs " + terms.sorts[sort].name + " here, not " +
                        terms.sorts[terms.sort(arguments[place])].name,
                    place);
  arguments[place] = *result;
}

/// One use of an operator.
class Use {
public:
  Use(Terms &terms, Op op, std::span<Term> arguments, Indices indices)
      : terms_(terms), op_(op), name_(info(op).name), arguments_(arguments), indices_(indices) {}

  Term term() {
    check_count();
    const Sort sort = checked_sort();
    if (op_ == Op::to_real || (op_ == Op::implication && arguments_.size() == 1)) return arguments_[0];
    if (info(op_).arity == Arity::left) return nested(sort);
    if (info(op_).arity != Arity::chained || arguments_.size() == 2)
      return terms_.make(op_, sort, arguments_, indices_);
    std::vector<Term> links;
    for (std::size_t i = 1; i < arguments_.size(); ++i)
      links.push_back(terms_.make(op_, sort, arguments_.subspan(i - 1, 2)));
    return terms_.make(Op::conjunction, sort, links);
  }

private:
  void check_count() const {
    const Arity arity = info(op_).arity;
    const bool or_more = arity >= Arity::any;
    std::size_t least = or_more ? 1 : static_cast<std::size_t>(arity);
    if (op_ == Op::conjunction || op_ == Op::disjunction) least = 0;
    if (arity == Arity::chained || op_ == Op::div || op_ == Op::divide) least = 2;
    if (arguments_.size() < least || (!or_more && arguments_.size() > least))
      wrong_count(name_, least, or_more, arguments_.size());
  }

  Term nested(Sort sort) {
    Term result = arguments_[0];
    for (const Term next : arguments_.subspan(1)) {
      if (op_ == Op::concat) sort = terms_.sorts.word(terms_.width(result) + terms_.width(next));
      result = terms_.make(op_, sort, {result, next});
    }
    return result;
  }

  Sort fit_from(std::size_t first, Sort sort) {
    for (std::size_t i = first; i < arguments_.size(); ++i) fit_one(terms_, name_, arguments_, i, sort);
    return sort;
  }

  /// Fits the arguments to the sort, but to the reals if integers meet some.
  Sort agree_on(std::size_t first, Sort sort) {
    const auto is_real = [&](Term term) { return terms_.sort(term) == Sort::real; };
    const bool widens = sort == Sort::integer && std::ranges::any_of(arguments_.subspan(first), is_real);
    return fit_from(first, widens ? Sort::real : sort);
  }

  const SortInfo &require(SortKind kind, std::size_t place = 0) const {
    const SortInfo &given = terms_.sorts[terms_.sort(arguments_[place])];
    if (given.kind == kind) return given;
    if (kind == SortKind::word) throw SortError(cite(name_) + " cannot take " + given.name + " here", place);
    throw SortError((kind == SortKind::array ? "expected an array here, not " : "expected a datatype here, not ") +
                        given.name,
                    place);
  }

  Sort one_width() {
    require(SortKind::word);
    return fit_from(1, terms_.sort(arguments_[0]));
  }

  Sort checked_sort() {
    switch (info(op_).rank) {
    case Rank::connective: return fit_from(0, Sort::boolean);
    case Rank::arithmetic: return agree_on(0, Sort::integer);
    case Rank::comparison: return agree_on(0, Sort::integer), Sort::boolean;
    case Rank::integral: return fit_from(0, Sort::integer);
    case Rank::word: return one_width();
    case Rank::word_predicate: return one_width(), Sort::boolean;
    case Rank::word_conversion: return converted_sort();
    case Rank::special: break;
    }
    switch (op_) {
    case Op::equal:
    case Op::distinct: return agree_on(0, terms_.sort(arguments_[0])), Sort::boolean;
    case Op::ite: return fit_one(terms_, name_, arguments_, 0, Sort::boolean), agree_on(1, terms_.sort(arguments_[1]));
    case Op::divide:
    case Op::to_real: return fit_from(0, Sort::real);
    case Op::to_int: return fit_from(0, Sort::real), Sort::integer;
    case Op::is_int: return fit_from(0, Sort::real), Sort::boolean;
    case Op::int_to_bv: return fit_from(0, Sort::integer), terms_.sorts.word(indices_[0]);
    case Op::select:
    case Op::store: {
      const SortInfo &array = require(SortKind::array);
      fit_one(terms_, name_, arguments_, 1, array.index);
      return op_ == Op::select ? array.element : (fit_from(2, array.element), terms_.sort(arguments_[0]));
    }
    case Op::test: return require(SortKind::datatype), Sort::boolean;
    case Op::field:
    case Op::part: return require(SortKind::datatype).constructors.at(indices_[0]).fields.at(indices_[1]).sort;
    default: throw std::logic_error("this operator has a function of its own");
    }
  }

  Sort converted_sort() {
    const std::uint64_t width = require(SortKind::word).width, first = indices_[0], second = indices_[1];
    switch (op_) {
    case Op::concat:
      for (std::size_t i = 1; i < arguments_.size(); ++i) require(SortKind::word, i);
      return {}; // Each level has its own.
    case Op::extract:
      if (second > first || first >= width) throw SortError("these bits are not in the bit-vector");
      return terms_.sorts.word(first - second + 1);
    case Op::repeat: return terms_.sorts.word(width * first);
    case Op::zero_extend:
    case Op::sign_extend: return terms_.sorts.word(width + first);
    case Op::ubv_to_int:
    case Op::sbv_to_int: return Sort::integer;
    default: return one_width(), terms_.sorts.word(1);
    }
  }

  Terms &terms_;
  Op op_;
  std::string_view name_;
  std::span<Term> arguments_;
  Indices indices_;
};

} // namespace

std::optional<Term> fitted(Terms &terms, Term term, Sort sort) {
  if (terms.sort(term) == sort) return term;
  if (terms.sort(term) != Sort::integer || sort != Sort::real) return std::nullopt;
  return terms.op(term) == Op::value ? terms.constant(sort, terms.value(term)) : terms.make(Op::to_real, sort, {term});
}

void fit_all(Terms &terms, std::string_view name, std::span<Term> arguments, std::span<const Sort> sorts) {
  if (arguments.size() != sorts.size()) wrong_count(name, sorts.size(), false, arguments.size());
  for (std::size_t i = 0; i < sorts.size(); ++i) fit_one(terms, name, arguments, i, sorts[i]);
}

Term apply(Terms &terms, Op op, std::span<Term> arguments, Indices indices) {
  return Use(terms, op, arguments, indices).term();
}

Term apply(Terms &terms, Op op, std::initializer_list<Term> arguments, Indices indices) {
  std::vector<Term> copy(arguments);
  return apply(terms, op, copy, indices);
}

Term call(Terms &terms, FunctionId function, std::span<Term> arguments) {
  fit_all(terms, terms[function].name, arguments, terms[function].parameters);
  return terms.call(function, arguments);
}

Term construct(Terms &terms, Sort datatype, std::uint32_t constructor, std::span<Term> arguments) {
  const auto &[name, fields] = terms.sorts[datatype].constructors.at(constructor);
  if (arguments.size() != fields.size()) wrong_count(name, fields.size(), false, arguments.size());
  for (std::size_t i = 0; i < fields.size(); ++i) fit_one(terms, name, arguments, i, fields[i].sort);
  return terms.make(Op::construct, datatype, arguments, {constructor});
}

Term fill(Terms &terms, Sort array, Term element) {
  if (!terms.sorts.is(SortKind::array, array)) throw SortError("'const' does not construct this sort");
  fit_one(terms, "const", {&element, 1}, 0, terms.sorts[array].element);
  return terms.make(Op::fill, array, {element});
}

Term bind(Terms &terms, Op binder, std::vector<Term> variables, Term body) {
  Sort sort = terms.sort(body);
  if (binder != Op::lambda && sort != Sort::boolean)
    throw SortError("expected Bool here, not " + terms.sorts[sort].name, 1);
  if (variables.empty()) return body;
  if (binder == Op::lambda && variables.size() > 1) throw Unsupported("lambda with several variables");
  if (binder == Op::lambda) sort = terms.sorts.array(terms.sort(variables[0]), sort);
  variables.push_back(body);
  return terms.make(binder, sort, variables);
}

} // namespace trawl::syntax
