// The fractions that rules see. Most fit two words, and are not reduced until somebody needs that.
#include "src/api/bridge.hpp"

#include <cstdlib>

namespace trawl::extend {

void Bridge::assign_slowly(Number &number, const Integer &numerator, const Integer &denominator) {
  number = {};
  if (numerator.is_small() && denominator.is_small())
    assign(number, numerator, denominator);
  else
    number.large_ = std::make_shared<const Rational>(numerator, denominator);
}

Rational Bridge::exact(const Number &number) {
  if (number.large_) return *static_cast<const Rational *>(number.large_.get());
  return {number.numerator_, number.denominator_};
}

int Number::sign() const {
  if (large_) return Bridge::exact(*this).sign();
  return numerator_ > 0 ? 1 : numerator_ < 0 ? -1 : 0;
}

bool Number::is_integer() const { return large_ ? Bridge::exact(*this).is_integer() : numerator_ % denominator_ == 0; }

Number Number::floor() const {
  Number result;
  Bridge::assign(result, Bridge::exact(*this).floor(), 1);
  return result;
}

Term Number::to_term() const {
  const Rational number = Bridge::exact(*this);
  if (number.is_integer()) return api::Access::term(nullptr, Linear(number.numerator()));
  return api::Access::real(nullptr, number.numerator(), number.denominator());
}

std::strong_ordering operator<=>(const Number &a, const Number &b) {
  if (!a.large_ && !b.large_ && a.denominator_ == b.denominator_) return a.numerator_ <=> b.numerator_;
  return Bridge::exact(a) <=> Bridge::exact(b);
}

double Number::approximate() const {
  if (!large_) return static_cast<double>(static_cast<long double>(numerator_) / denominator_);
  const auto approximately = [](const Integer &number) { return std::strtold(number.to_string().c_str(), nullptr); };
  const Rational number = Bridge::exact(*this);
  return static_cast<double>(approximately(number.numerator()) / approximately(number.denominator()));
}

std::string Number::to_string() const {
  const Rational number = Bridge::exact(*this);
  return number.numerator().to_string() + (is_integer() ? "" : "/" + number.denominator().to_string());
}

} // namespace trawl::extend
