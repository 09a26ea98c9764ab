#pragma once

#include "src/induction/program.hpp"

#include <map>

namespace trawl::induction {

/// Runs a program on small values. They look random, but depend only on the number of the test.
class Tester {
public:
  explicit Tester(Program &program) : program_(program) {}

  /// At these values of the parameters. It is `none` if it is unspecified, or takes too long.
  Expr value(Expr expr, std::span<const Expr> values);
  bool satisfies(std::span<const Expr> literals, std::span<const Expr> values);
  Row sample(std::span<const Sort> sorts, std::size_t test);
  /// Whether no test shows that the claim is false.
  bool passes(const Claim &claim);

private:
  Expr evaluate(Expr expr, const Expr *values, std::size_t depth);
  Expr called(Expr call, std::size_t depth);
  void fit(Expr literal, Row &values);
  Expr draw(Sort sort, std::size_t size, std::size_t test, std::uint64_t &state);

  Program &program_;
  /// By the number of a call of values.
  Row results_;
  /// The arguments that are being collected.
  Row stack_;
  std::size_t fuel_ = 0;
  /// By sort and place, the values in the first tests.
  std::map<std::pair<Sort, std::size_t>, Row> samples_;
  std::map<Claim, bool> verdicts_;
};

} // namespace trawl::induction
