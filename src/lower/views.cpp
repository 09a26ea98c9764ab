#include "src/lower/views.hpp"

#include "src/syntax/walk.hpp"

#include <algorithm>
#include <set>

namespace trawl::lower {
namespace {

/// What the terms of a problem ask for.
class Needs {
public:
  explicit Needs(const syntax::Terms &terms) : terms_(terms) {}

  void note(syntax::Term term) {
    using enum syntax::Op;
    const syntax::Op op = terms_.op(term);
    if (op == value && (terms_.width(term) > 0 || terms_.sort(term) == syntax::Sort::integer))
      note_number(terms_.value(term).get_num());
    if (op == int_to_bv) laws = laws || is_open(terms_.arguments(term)[0]);
    if (!syntax::is_word_op(op)) return;
    const syntax::Term a = terms_.arguments(term).front(), b = terms_.arguments(term).back();
    // A single bit is as good as a Boolean in every view.
    if (terms_.width(a) <= 1 || !(is_open(a) || is_open(b))) return;
    const bool is_bitwise = op >= bvand && op <= bvxnor, divides = op >= bvudiv && op <= bvsmod,
               shifts = op >= bvshl && op <= bvashr;
    const bool is_nonlinear = is_open(b) && (divides || shifts || (is_open(a) && (is_bitwise || op == bvmul)));
    laws = laws || is_nonlinear;
    bits = bits || is_nonlinear || is_bitwise || shifts || op == rotate_left || op == rotate_right || op == concat;
  }

  bool laws = false, bits = false;
  std::set<std::size_t> places;

private:
  bool is_open(syntax::Term term) const { return terms_.op(term) != syntax::Op::value; }

  /// A bound or a mask tells at which bit the program divides its words.
  void note_number(const mpz_class &number) {
    for (const mpz_class &near : {number, mpz_class(number + 1)})
      if (near > 2 && mpz_popcount(near.get_mpz_t()) == 1) places.insert(mpz_scan1(near.get_mpz_t(), 0));
  }

  const syntax::Terms &terms_;
};

} // namespace

std::vector<View> other_views(const syntax::Terms &terms, const syntax::Problem &problem) {
  constexpr std::size_t most_places = 6;
  Needs needs(terms);
  std::vector<bool> seen(terms.mark().terms);
  for (const syntax::Assertion &assertion : problem.assertions)
    syntax::post_order(
        terms, assertion.formula, [&](syntax::Term term) -> bool { return seen[index(term)]; },
        [&](syntax::Term term) {
          seen[index(term)] = true;
          needs.note(term);
        });
  const auto takes_words = [&](syntax::FunctionId function) {
    return std::ranges::any_of(terms[function].parameters,
                               [&](syntax::Sort sort) { return terms.sorts[sort].width > 0; });
  };
  while (needs.places.size() > most_places) needs.places.erase(needs.places.begin());
  std::vector<View> views;
  if (needs.laws) views.push_back({.laws = Laws::Places(needs.places.begin(), needs.places.end())});
  if (needs.bits && std::ranges::any_of(problem.functions, takes_words)) views.push_back({.blasts = true});
  return views;
}

} // namespace trawl::lower
