#include "src/syntax/compute.hpp"

#include <algorithm>
#include <set>

namespace trawl::syntax {
namespace {

Value of_truth(bool truth) { return truth ? 1 : 0; }
bool is_true(const Value &value) { return value != 0; }

mpz_class floor_of(const mpz_class &dividend, const mpz_class &divisor) {
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
  return result;
}

/// The remainder is never negative.
mpz_class euclidean(Op op, const mpz_class &a, const mpz_class &b) {
  const mpz_class quotient = floor_of(a, abs(b)) * sgn(b), remainder = a - quotient * b;
  return op == Op::div ? quotient : op == Op::mod ? remainder : mpz_class(remainder * sgn(b));
}

/// For the operators whose result is a bit-vector: a number with the same lowest bits. `a` and `b` are the operands as
/// unsigned, and `width` is that of the first.
mpz_class word_result(const Terms &terms, Term term, const mpz_class &a, const mpz_class &b, std::size_t width) {
  const auto [first, second] = terms.indices(term);
  mpz_class x = as_signed(a, width), y = as_signed(b, width);
  const std::size_t distance = b < width ? b.get_ui() : width;
  switch (terms.op(term)) {
  case Op::bvnot: return ~a;
  case Op::bvneg: return -a;
  case Op::bvand: return a & b;
  case Op::bvor: return a | b;
  case Op::bvxor: return a ^ b;
  case Op::bvnand: return ~(a & b);
  case Op::bvnor: return ~(a | b);
  case Op::bvxnor: return ~(a ^ b);
  case Op::bvadd: return a + b;
  case Op::bvsub: return a - b;
  case Op::bvmul: return a * b;
  // GMP's `/` and `%` round toward zero, and its `>>` downward.
  case Op::bvudiv: return b == 0 ? mpz_class(-1) : mpz_class(a / b);
  case Op::bvurem: return b == 0 ? a : mpz_class(a % b);
  case Op::bvsdiv: return b == 0 ? mpz_class(x < 0 ? 1 : -1) : mpz_class(x / y);
  case Op::bvsrem: return b == 0 ? a : mpz_class(x % y);
  case Op::bvsmod: return b == 0 ? a : mpz_class(x - floor_of(x, y) * y);
  case Op::bvshl: return a << distance;
  case Op::bvlshr: return a >> distance;
  case Op::bvashr: return x >> distance;
  case Op::rotate_left: return (a << first % width) | (a >> (width - first % width));
  case Op::rotate_right: return (a >> first % width) | (a << (width - first % width));
  case Op::concat: return (a << terms.width(terms.arguments(term)[1])) | b;
  case Op::extract: return a >> second;
  case Op::repeat: return a * ((two_to(width * first) - 1) / (two_to(width) - 1));
  case Op::zero_extend: return a;
  case Op::sign_extend: return x;
  case Op::bvcomp: return a == b ? 1 : 0;
  case Op::bvredor: return a != 0 ? 1 : 0;
  case Op::bvredand: return x == -1 ? 1 : 0;
  default: throw std::logic_error("the result is no bit-vector");
  }
}

bool word_relation(Op op, const mpz_class &a, const mpz_class &b, std::size_t width) {
  const mpz_class x = as_signed(a, width), y = as_signed(b, width);
  const auto overflows = [&](const mpz_class &exact) { return wrapped(exact, width) != exact; };
  const auto overflows_signed = [&](const mpz_class &exact) {
    return as_signed(wrapped(exact, width), width) != exact;
  };
  switch (op) {
  case Op::bvule: return a <= b;
  case Op::bvult: return a < b;
  case Op::bvuge: return a >= b;
  case Op::bvugt: return a > b;
  case Op::bvsle: return x <= y;
  case Op::bvslt: return x < y;
  case Op::bvsge: return x >= y;
  case Op::bvsgt: return x > y;
  case Op::bvnego: return overflows_signed(-x);
  case Op::bvuaddo: return overflows(a + b);
  case Op::bvsaddo: return overflows_signed(x + y);
  case Op::bvusubo: return overflows(a - b);
  case Op::bvssubo: return overflows_signed(x - y);
  case Op::bvumulo: return overflows(a * b);
  case Op::bvsmulo: return overflows_signed(x * y);
  case Op::bvsdivo: return y == -1 && overflows_signed(-x);
  default: throw std::logic_error("no relation of bit-vectors");
  }
}

Value on_words(const Terms &terms, Term term, const mpz_class &a, const mpz_class &b) {
  const Op op = terms.op(term);
  const std::size_t width = terms.width(terms.arguments(term)[0]);
  if (op == Op::int_to_bv) return wrapped(a, terms.width(term));
  if (op == Op::ubv_to_int) return a;
  if (op == Op::sbv_to_int) return as_signed(a, width);
  if (terms.sort(term) == Sort::boolean) return of_truth(word_relation(op, a, b, width));
  return wrapped(word_result(terms, term, a, b, width), terms.width(term));
}

Value sum_or_product(Op op, std::span<const Value> arguments) {
  Value total = arguments[0];
  if (op == Op::minus && arguments.size() == 1) return -total;
  for (const Value &next : arguments.subspan(1)) {
    if (op == Op::plus) total += next;
    if (op == Op::minus) total -= next;
    if (op == Op::times) total *= next;
  }
  return total;
}

} // namespace

std::optional<Value> compute(Terms &terms, Term term, std::span<const Value> arguments) {
  const Op op = terms.op(term);
  const auto [constructor, place] = terms.indices(term);
  Values &values = terms.values;
  if (op == Op::value) return terms.value(term);
  if (op == Op::conjunction) return of_truth(std::ranges::all_of(arguments, is_true));
  if (op == Op::disjunction) return of_truth(std::ranges::any_of(arguments, is_true));
  if (op == Op::construct) return values.constructed(constructor, {arguments.begin(), arguments.end()});
  const Value &a = arguments.front(), &b = arguments.back();
  switch (op) {
  case Op::negation: return of_truth(!is_true(a));
  case Op::implication: return of_truth(is_true(b) || !std::all_of(arguments.begin(), arguments.end() - 1, is_true));
  case Op::exclusive_or: return of_truth(a != b);
  case Op::equal: return of_truth(a == b);
  case Op::distinct: return of_truth(std::set(arguments.begin(), arguments.end()).size() == arguments.size());
  case Op::ite: return arguments[is_true(a) ? 1 : 2];
  case Op::less_equal: return of_truth(a <= b);
  case Op::less: return of_truth(a < b);
  case Op::greater_equal: return of_truth(a >= b);
  case Op::greater: return of_truth(a > b);
  case Op::plus:
  case Op::minus:
  case Op::times: return sum_or_product(op, arguments);
  case Op::abs: return Value(abs(a));
  case Op::div:
  case Op::mod:
  case Op::rem: return b == 0 ? std::nullopt : std::optional<Value>(euclidean(op, a.get_num(), b.get_num()));
  case Op::divide: return b == 0 ? std::nullopt : std::optional<Value>(a / b);
  case Op::to_real: return a;
  case Op::to_int: return Value(floor_of(a.get_num(), a.get_den()));
  case Op::is_int: return of_truth(a.get_den() == 1);
  case Op::select: return values.selected(a, b);
  case Op::store: return values.stored(terms.sort(term), a, arguments[1], b);
  case Op::fill: return values.filled(a);
  case Op::test: return of_truth(values.constructor(a) == constructor);
  case Op::field:
  case Op::part: return values.constructor(a) == constructor ? std::optional(values.fields(a)[place]) : std::nullopt;
  default: return on_words(terms, term, a.get_num(), b.get_num());
  }
}

} // namespace trawl::syntax
