#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// A *heap* is an array with integer indices whose elements are of a datatype that has several constructors, and
/// fields.
const char *needs_heap(const RuleSystem &system);
/// For several arrays of integers, and no heap.
const char *needs_plain_arrays(const RuleSystem &system);

/// Runs the rules on random inputs. That finds a counterexample, or suggests invariants that speak of all objects of a
/// heap.
Verdict run_samples(const Task &task);
/// The same for arrays at different bases, with invariants that speak of their elements at each offset.
Verdict run_offset_samples(const Task &task);

} // namespace trawl
