#pragma once

#include "src/engine/accel/segment.hpp"

namespace trawl {

struct Acceleration {
  /// At least `least` iterations of the body.
  Segment segment;
  /// The number of iterations, if the segment is linear and has every run of that many.
  std::optional<Var> exact_counter;
  std::size_t least = 1;
};

/// The fastest growth that an acceleration may have.
enum class Growth { polynomial, exponential };

/// The paper's `accel`, after Frohn's calculus (TACAS 2020). A body that is periodic, as sign flips and swaps are, is
/// unrolled first. None if no case of it has a closed form.
std::optional<Acceleration> accelerate(const Context &context, const SafetyProblem &problem, const Segment &body,
                                       Growth growth);

/// The body any number of times from one on, as far as `accelerate` can express that.
Segment repeated(const Context &context, const SafetyProblem &problem, const Segment &body,
                 const std::optional<Acceleration> &acceleration);

} // namespace trawl
