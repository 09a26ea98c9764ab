// Words as congruent integers.
#include "src/transform/list.hpp"
#include "src/witness/lift_model.hpp"
#include "tests/transform/support.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl::test {
namespace {

enum class Unwrapped : std::uint8_t { refused, proved, too_coarse };

/// A loop over the bytes `x`, `y` and `z`, which start as 0, 0 and anything, with an input `i`. A proof is checked
/// against the input.
Unwrapped unwrap(const std::string &guard, const std::string &next, const std::string &error) {
  const std::string byte = " (_ BitVec 8)", vars = "(x" + byte + ") (y" + byte + ") (z" + byte + ") (i" + byte + ")";
  const std::string text =
      "(declare-fun P (" + byte + byte + byte + ") Bool)" + horn_clause(vars, "true", "(P #x00 #x00 z)") +
      horn_clause(vars, "(P x y z) " + guard, "(P " + next + ")") + horn_clause(vars, "(P x y z) " + error, "false");
  INFO(text);
  Limited test(text);
  const passes::Simplified simplified = passes::simplify(test.context, test.system, test.options.simplify, nullptr);
  const RuleSystem &rules = simplified.layout.system;
  if (transform::residues.objection(rules) != nullptr) return Unwrapped::refused;
  const auto outcome = transform::residues.apply({test.context, rules});
  if (std::holds_alternative<transform::Obstacle>(outcome)) return Unwrapped::refused;
  const auto &result = *std::get<1>(outcome);
  Solution solution;
  test.budget.attempt(1000000, [&] { solution = trawl::solve(test.context, result.clauses(), test.options); });
  if (solution.answer() != Answer::sat) return Unwrapped::too_coarse;
  const auto model = result.model_back(test.context, std::get<Interpretation>(solution.witness(test.context)));
  CHECK(test.fault(witness::lift_model(test.context, simplified, model)).value_or("") == "");
  return Unwrapped::proved;
}

const std::string same_sums = "(bvadd x i z) (bvadd (bvadd y z) i) z";

TEST_CASE("two sums that wrap around are proved equal as integers") {
  CHECK(unwrap("(bvslt i z)", same_sums, "(distinct x y)") == Unwrapped::proved);
  CHECK(unwrap("true", "(bvadd (bvmul x #x07) i) (bvsub y (bvsub (bvmul y #xfa) i)) z", "(distinct x y)") ==
        Unwrapped::proved);
  CHECK(unwrap("true", "(bvadd x i) (bvadd y i #x01) z", "(distinct x y)") == Unwrapped::too_coarse);
}

TEST_CASE("an error that only an overflow reaches is not lost") {
  for (const char *error : {"(bvslt x #x00)", "(= x #xff)", "(= x y) (distinct x #x00)", "(= (bvmul x #x02) #xfe)"})
    CHECK(unwrap("true", "(bvadd x #x01) (bvsub y #x01) z", error) != Unwrapped::proved);
}

TEST_CASE("on random loops, each proof over the integers holds of the words") {
  std::mt19937_64 random(1);
  const auto one_of = [&](const std::vector<std::string> &all) { return all[random() % all.size()]; };
  const auto word = [&] { return one_of({"x", "y", "z", "i", "#x01", "#x80"}); };
  int proofs = 0;
  for (int round = 0; round < 40; ++round) {
    const std::string step = word(), factor = one_of({"#x01", "#x01", "#x02", "#x09"});
    const auto next = [&](const std::string &own) {
      return "(bvadd (bvmul " + own + " " + factor + ") " + (random() % 6 == 0 ? word() : step) + ") ";
    };
    std::string guard = one_of({"(= ", "(distinct ", "(bvslt ", "(bvult "}) + "z ";
    guard += word() + ")";
    std::string values = next("x");
    values += next("y");
    values += one_of({"z", "i", "x", "(bvadd z #x01)"});
    proofs += unwrap(guard, values, "(distinct x y)") == Unwrapped::proved ? 1 : 0;
  }
  CHECK(proofs >= 5);
}

} // namespace
} // namespace trawl::test
