#pragma once

#include "src/induction/tester.hpp"

namespace trawl::induction {

/// A claim that passes the tests, and the arguments at which it is wanted.
struct Guess {
  Claim claim;
  Row arguments;
};

/// Claims from each of which it follows that the literals are contradictory, the smallest first. They come from Boyer
/// and Moore's steps: use an equation and throw it away, drop what is irrelevant, and put a variable for a common term.
/// Tests say which steps go too far. There are none if a test satisfies the literals.
std::vector<Guess> generalisations(Program &program, Tester &tester, const Row &literals);

} // namespace trawl::induction
