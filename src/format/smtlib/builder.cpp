#include "src/format/smtlib/builder.hpp"

#include "src/format/smtlib/foreign.hpp"

#include <bit>
#include <charconv>

namespace trawl::smtlib {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Z3 reads `-5` and `-1.5` as numbers.
bool is_negative_number(std::string_view text) {
  const std::size_t point = text.find('.');
  return text.starts_with('-') && is_digits(text.substr(1, point - 1)) &&
         (point == std::string_view::npos || is_digits(text.substr(point + 1)));
}

} // namespace

void Builder::forget(syntax::Terms::Mark mark) {
  for (const Symbol symbol : std::exchange(numbered_, {})) numbers_[symbol].reset();
  vague_.clear();
  std::erase_if(foreign_, [&](const auto &entry) { return index(entry.second) >= mark.functions; });
}

std::vector<Sort> Builder::sorts_of(std::span<const Term> arguments) const {
  std::vector<Sort> result;
  for (const Term argument : arguments) result.push_back(terms_.sort(argument));
  return result;
}

Term Builder::number(std::string_view text) {
  expansion_.charge_number(3 * (text.size() - 1)); // Too few bits, but it spares parsing a giant.
  // A pop forgets the terms of numbers, so a script has the same few read again and again.
  const std::string_view whole = text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
  unsigned small = 0;
  const auto [end, error] = std::from_chars(whole.begin(), whole.end(), small);
  if (end == whole.end() && error == std::errc()) {
    expansion_.charge_number(std::bit_width(small));
    return terms_.constant(whole == text ? Sort::integer : Sort::real, small);
  }
  std::string digits(text);
  const std::size_t point = digits.find('.');
  if (point != std::string::npos) digits = digits.erase(point, 1) + "/1" + std::string(text.size() - point - 1, '0');
  syntax::Value value(digits, 10);
  value.canonicalize();
  expansion_.charge_number(mpz_sizeinbase(value.get_num_mpz_t(), 2));
  return terms_.constant(point == std::string::npos ? Sort::integer : Sort::real, value);
}

Term Builder::word(const SExpr &atom) {
  const std::string_view text = symbols_.text(atom.symbol());
  const bool is_hex = text[1] == 'x';
  if (text.size() == 2) atom.fail("expected a bit-vector");
  const Sort sort = terms_.sorts.word((text.size() - 2) * (is_hex ? 4 : 1));
  mpz_class bits;
  if (bits.set_str(std::string(text.substr(2)), is_hex ? 16 : 2) != 0 || text[2] == '-')
    atom.fail("expected a bit-vector");
  return terms_.constant(sort, bits);
}

std::optional<Term> Builder::literal(const SExpr &atom) {
  using enum SExpr::Token;
  const SExpr::Token token = atom.token();
  const std::string_view text = symbols_.text(atom.symbol());
  if (token == string) return terms_.constant(Sort::string, terms_.values.string(syntax::normal_string(text)));
  if (token != SExpr::Token::numeral && token != decimal && token != bits &&
      (token != symbol || !is_negative_number(text)))
    return std::nullopt;
  if (!numbers_[atom.symbol()]) {
    numbers_[atom.symbol()] = token == bits ? word(atom) : number(text);
    numbered_.push_back(atom.symbol());
  }
  return numbers_[atom.symbol()];
}

mpz_class Builder::numeral(const SExpr &atom) {
  const std::optional<Term> term = atom.is_list() ? std::nullopt : literal(atom);
  if (!term || terms_.sort(*term) != Sort::integer) atom.fail("expected a numeral");
  return terms_.value(*term).get_num();
}

/// Z3's `((_ pble BOUND WEIGHT ...) FORMULA ...)` and its kin compare the weights of the true formulas with the bound.
Term Builder::cardinality(const SExpr &head, Op comparison, bool has_weights, std::span<Term> arguments) {
  head.list(3 + (has_weights ? arguments.size() : 0),
            has_weights ? "a bound, and a weight for each formula" : "a bound");
  syntax::fit_all(terms_, symbols_.text(head[1].symbol()), arguments, std::vector(arguments.size(), Sort::boolean));
  const auto integer = [&](const mpz_class &value) { return terms_.constant(Sort::integer, value); };
  std::vector<Term> summands{integer(0)};
  const SExpr *weight = &head[2];
  for (const Term argument : arguments) {
    const Term counted = integer(has_weights ? numeral(*(weight = weight->after())) : 1);
    summands.push_back(terms_.make(Op::ite, Sort::integer, {argument, counted, summands[0]}));
  }
  const Term sum = terms_.make(Op::plus, Sort::integer, summands);
  return terms_.make(comparison, Sort::boolean, {sum, integer(numeral(head[2]))});
}

Term Builder::indexed(const SExpr &head, std::optional<Op> op, std::span<Term> arguments) {
  if (head.size() < 3) head.fail("expected (_ NAME INDEX ...)");
  const std::string_view name = symbols_.text(head[1].name());
  if (op) {
    // Z3 writes `bv2int` with the width of its argument.
    if (op == Op::ubv_to_int || op == Op::sbv_to_int) return syntax::apply(terms_, *op, arguments);
    head.list(2 + syntax::info(*op).indices, "(_ NAME INDEX ...)");
    syntax::Indices indices{count_of(head[2], symbols_), op == Op::extract ? count_of(head[3], symbols_) : 0};
    if (indices[0] == 0 && (op == Op::repeat || op == Op::int_to_bv)) head[2].fail("expected a positive numeral");
    if ((op == Op::rotate_left || op == Op::rotate_right) && arguments.size() == 1 && terms_.width(arguments[0]) > 0)
      indices[0] = mpz_class(numeral(head[2]) % terms_.width(arguments[0])).get_ui();
    return syntax::apply(terms_, *op, arguments, indices);
  }
  if (name.starts_with("bv") && is_digits(name.substr(2)) && arguments.empty()) {
    const std::uint32_t width = count_of(head.list(3, "(_ bvNUMERAL WIDTH)")[2], symbols_);
    if (width == 0) head[2].fail("expected a positive numeral");
    const Sort sort = terms_.sorts.word(width);
    expansion_.charge_number(3 * name.size());
    return terms_.constant(sort, syntax::wrapped(mpz_class(std::string(name.substr(2)), 10), width));
  }
  // Z3 writes the constructor with its signature.
  if (head[1].symbol() == Symbol::tester) return tester((head[2].empty() ? head[2] : head[2][0]).name(), arguments);
  if (name == "divisible") {
    const mpz_class modulus = numeral(head.list(3, "(_ divisible NUMERAL)")[2]);
    if (modulus <= 0) head[2].fail("expected a positive numeral");
    syntax::fit_all(terms_, name, arguments, std::array{Sort::integer});
    const Term rest = terms_.make(Op::mod, Sort::integer, {arguments[0], terms_.constant(Sort::integer, modulus)});
    return terms_.make(Op::equal, Sort::boolean, {rest, terms_.constant(Sort::integer, 0)});
  }
  if (name == "at-most" || name == "pble") return cardinality(head, Op::less_equal, name == "pble", arguments);
  if (name == "at-least" || name == "pbge") return cardinality(head, Op::greater_equal, name == "pbge", arguments);
  if (name == "pbeq") return cardinality(head, Op::equal, true, arguments);
  const char *theory = foreign_theory(name, true);
  if (theory == nullptr) throw Unsupported("the function " + syntax::cite(name), head.position());
  std::vector<std::uint32_t> indices;
  for (const SExpr *each = &head[2]; each != head.after(); each = each->after())
    indices.push_back(each->token() == SExpr::Token::numeral ? count_of(*each, symbols_) : 0);
  const Sort result = foreign_result(terms_.sorts, {name, indices, sorts_of(arguments)});
  return foreign_call(to_text(head, symbols_), theory, result, arguments);
}

Term Builder::foreign_call(std::string text, const char *theory, Sort result, std::span<const Term> arguments) {
  const auto [found, is_new] = foreign_.try_emplace({text, result, sorts_of(arguments)});
  if (is_new)
    found->second = terms_.declare({.name = std::move(text),
                                    .parameters = sorts_of(arguments),
                                    .result = result,
                                    .kind = syntax::Function::Kind::foreign,
                                    .theory = theory});
  return terms_.call(found->second, arguments);
}

std::optional<Term> Builder::foreign(Symbol name, std::span<Term> arguments) {
  const std::string_view text = symbols_.text(name);
  // cvc5's `ite` has a bit as its condition.
  if (text == "bvite" && arguments.size() == 3) {
    arguments[0] = syntax::apply(terms_, Op::equal, {arguments[0], terms_.constant(terms_.sorts.word(1), 1)});
    return syntax::apply(terms_, Op::ite, arguments);
  }
  const char *theory = foreign_theory(text, !arguments.empty());
  if (theory == nullptr) return std::nullopt;
  const Sort result = foreign_result(terms_.sorts, {text, {}, sorts_of(arguments)});
  return foreign_call(std::string(text), theory, result, arguments);
}

Term Builder::foreign_access(Op op, std::span<Term> arguments) {
  const Sort sort = terms_.sort(arguments[0]);
  const bool is_set = terms_.sorts[sort].name.starts_with("(Set");
  const Sort element = is_set ? Sort::boolean : terms_.sorts[sort].element;
  return foreign_call(std::string(syntax::info(op).name), is_set ? "sets" : "arrays with several indices",
                      op == Op::store ? sort : element, arguments);
}

std::optional<Term> Builder::ascribed(const SExpr &head, std::span<Term> arguments) {
  const Symbol name = head.list(3, "(as NAME SORT)")[1].name();
  const Sort sort = sorts_.sort(head[2]);
  if (const auto number = constructor(sort, name)) return constructed(sort, *number, arguments);
  settle_all(arguments, std::array{terms_.sorts[sort].element});
  if (terms_.sorts.is(syntax::SortKind::foreign, sort))
    return foreign_call(to_text(head, symbols_), "a constant of another theory", sort, arguments);
  if (name == Symbol::fill && arguments.size() == 1) return syntax::fill(terms_, sort, arguments[0]);
  // This is how a model names the elements of an uninterpreted sort.
  const std::string_view text = symbols_.text(name);
  if (terms_.sorts.is(syntax::SortKind::uninterpreted, sort) && arguments.empty() && text.starts_with('@') &&
      (is_digits(text.substr(1)) || (is_negative_number(text.substr(1)) && text.find('.') == std::string_view::npos)))
    return terms_.constant(sort, terms_.value(number(text.substr(1))));
  return std::nullopt;
}

} // namespace trawl::smtlib
