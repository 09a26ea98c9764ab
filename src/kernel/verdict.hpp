// The kernel checks witnesses on the input's own terms. See docs/kernel.md.
#pragma once

#include "src/syntax/terms.hpp"

#include <stdexcept>
#include <string>

namespace trawl::kernel {

using syntax::FunctionId;
using syntax::Op;
using syntax::Sort;
using syntax::Term;
using syntax::Terms;
using syntax::Value;

/// The kernel vouches only for `valid`. To tell the other two apart, it may rely on what it is told.
struct Verdict {
  enum class Status : std::uint8_t { valid, invalid, undecided };

  static Verdict valid() { return {Status::valid, {}}; }
  static Verdict invalid(std::string why) { return {Status::invalid, std::move(why)}; }
  static Verdict undecided(std::string why) { return {Status::undecided, std::move(why)}; }
  bool is_valid() const { return status == Status::valid; }

  Status status;
  /// For users.
  std::string reason;
};

/// Ends a check from deep inside. A function that returns a `Verdict` lets none out.
class Refusal : public std::runtime_error {
public:
  explicit Refusal(const Verdict &verdict) : std::runtime_error(verdict.reason), status_(verdict.status) {}
  Verdict verdict() const { return {status_, what()}; }

private:
  Verdict::Status status_;
};

/// For what a witness must satisfy.
inline void require(bool condition, const char *otherwise) {
  if (!condition) throw Refusal(Verdict::invalid(otherwise));
}

/// For what a suggestion must satisfy. The witness may be valid all the same.
inline void expect(bool condition, const char *otherwise) {
  if (!condition) throw Refusal(Verdict::undecided(otherwise));
}

} // namespace trawl::kernel
