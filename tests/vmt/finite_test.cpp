// Random properties of random finite systems, against a search that evaluates each formula on each short lasso.
#include "tests/vmt/bench.hpp"

#include <random>

namespace trawl::test {
namespace {

/// A state and an input.
struct Letter {
  unsigned x;
  bool input;
};

/// The infinite run in which the last letter is followed by the one at `loop`.
struct Lasso {
  std::vector<Letter> letters;
  std::size_t loop;

  std::size_t after(std::size_t i) const { return i + 1 < letters.size() ? i + 1 : loop; }
};

constexpr unsigned states = 4, deepest = 3;

struct Ltl {
  /// A temporal operator's letter, a connective, `i` for the input, or `p` for the states in `set`.
  char op;
  unsigned set = 0;
  std::vector<Ltl> parts = {};

  static Ltl random(std::mt19937 &dice, unsigned depth) {
    constexpr std::string_view unary = "XFGFGYZOH!", binary = "URWST&|=";
    if (depth == 0) return {dice() % 5 == 0 ? 'i' : 'p', static_cast<unsigned>(1 + dice() % 14)};
    if (dice() % 2 == 0) return {unary[dice() % unary.size()], 0, {random(dice, depth - 1)}};
    return {binary[dice() % binary.size()], 0, {random(dice, depth - 1), random(dice, dice() % depth)}};
  }

  std::string text() const {
    if (op == 'i') return "i";
    std::string all = op == '!' ? "(not" : op == '&' ? "(and" : op == '=' ? "(=" : std::string("(ltl.") + op;
    if (op == '|' || op == 'p') all = "(or false";
    for (unsigned x = 0; x < states; ++x)
      if (op == 'p' && (set >> x & 1) != 0) all += " (= x " + std::to_string(x) + ")";
    for (const Ltl &part : parts) all += " " + part.text();
    return all + ")";
  }

  /// A bit for each place. The loop must have come round often enough for the past operators to repeat.
  std::uint64_t on(const Lasso &run) const {
    const std::uint64_t a = parts.empty() ? 0 : parts.front().on(run), b = parts.size() < 2 ? 0 : parts[1].on(run);
    const std::size_t size = run.letters.size();
    const auto has = [](std::uint64_t bits, std::size_t i) { return (bits >> i & 1) != 0; };
    // Walk away from `i` until something settles it.
    const auto scan = [&](std::size_t i, bool forward, std::uint64_t yes, std::uint64_t no, bool otherwise) {
      for (std::size_t left = forward ? size : i + 1; left-- > 0; i = forward ? run.after(i) : i - 1)
        if (has(yes | no, i)) return has(yes, i);
      return otherwise;
    };
    const auto at = [&](std::size_t i) {
      switch (op) {
      case 'i': return run.letters[i].input;
      case 'p': return has(set, run.letters[i].x);
      case '!': return has(~a, i);
      case '&': return has(a & b, i);
      case '|': return has(a | b, i);
      case '=': return has(~(a ^ b), i);
      case 'X': return has(a, run.after(i));
      case 'Y':
      case 'Z': return i == 0 ? op == 'Z' : has(a, i - 1);
      case 'F':
      case 'O': return scan(i, op == 'F', a, 0, false);
      case 'G':
      case 'H': return scan(i, op == 'G', 0, ~a, true);
      case 'R':
      case 'T': return scan(i, op == 'R', a & b, ~b, true);
      default: return scan(i, op != 'S', b, ~a, op == 'W');
      }
    };
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < size; ++i) bits |= static_cast<std::uint64_t>(at(i)) << i;
    return bits;
  }
};

struct Graph {
  explicit Graph(std::mt19937 &dice) {
    for (auto &targets : successors)
      for (unsigned &target : targets) target = dice() % 6 == 0 ? states : dice() % states;
  }

  std::string trans() const {
    std::string text = "(or false";
    for (unsigned x = 0; x < states; ++x)
      for (const bool input : {false, true})
        if (const unsigned target = successors[x][input ? 1 : 0]; target < states)
          text += " (and (= x " + std::to_string(x) + (input ? ") i" : ") (not i)") + " (= x.next " +
                  std::to_string(target) + "))";
    return text + ")";
  }

  /// Whether a path from `x` reaches a state and an input that violate the atom.
  bool reaches(const Ltl &good, unsigned x = 0, unsigned left = states) const {
    if (x == states || left == 0) return false;
    return (good.on({{{x, false}, {x, true}}, 0}) != 3) || reaches(good, successors[x][0], left - 1) ||
           reaches(good, successors[x][1], left - 1);
  }

  /// Whether a lasso that goes on from the path, in `x`, violates the formula.
  bool refutes(const Ltl &formula, std::vector<Letter> path = {}, unsigned x = 0) const {
    constexpr std::size_t longest = 7;
    if (x == states) return false;
    for (std::size_t loop = 0; loop < path.size(); ++loop) {
      if (path[loop].x != x) continue;
      Lasso run{path, loop};
      for (unsigned round = 0; round < deepest; ++round) {
        run.loop = run.letters.size();
        run.letters.insert(run.letters.end(), path.begin() + static_cast<std::ptrdiff_t>(loop), path.end());
      }
      if ((formula.on(run) & 1) == 0) return true;
    }
    if (path.size() == longest) return false;
    path.push_back({x, false});
    if (refutes(formula, path, successors[x][0])) return true;
    path.back().input = true;
    return refutes(formula, path, successors[x][1]);
  }

  /// For each state and input; `states` for none.
  std::array<std::array<unsigned, 2>, states> successors = {};
};

TEST_CASE("the answers on finite systems are those of explicit search") {
  const char *wanted = std::getenv("TRAWL_VMT_SEEDS");
  const unsigned long seeds = wanted != nullptr ? std::stoul(wanted) : 20;
  std::map<bool, std::size_t> seen;
  for (unsigned seed = 1; seed <= seeds; ++seed) {
    std::mt19937 dice(seed);
    const Graph graph(dice);
    const Ltl atom = Ltl::random(dice, 0);
    std::vector<std::string> properties{atom.text() + " :invar", atom.text() + " :live"};
    std::string expected = graph.reaches(atom) ? "unsafe" : "safe";
    expected += graph.refutes({'F', 0, {{'G', 0, {atom}}}}) ? " unsafe" : " safe";
    for (const unsigned depth : {1U, 2U, deepest, deepest}) {
      const Ltl formula = Ltl::random(dice, depth);
      const bool fails = graph.refutes(formula);
      properties.push_back(formula.text() + " :ltl");
      expected += fails ? " unsafe" : " safe";
      ++seen[fails];
    }
    const std::string text = state("x") + "(declare-const i Bool)" + behaviour("(= x 0)", graph.trans(), properties);
    CAPTURE(text);
    CHECK(Properties(text).answers() == expected);
  }
  CHECK(seen[false] > seeds / 2);
  CHECK(seen[true] > seeds / 2);
}

} // namespace
} // namespace trawl::test
