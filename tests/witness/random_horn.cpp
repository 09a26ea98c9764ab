#include "tests/witness/random_horn.hpp"

#include <algorithm>
#include <random>
#include <set>

namespace trawl::test {
namespace {

using Tuple = std::vector<std::int64_t>;

/// A term, with its value for those of a clause's free variables.
struct Term {
  std::string text;
  std::function<std::int64_t(const Tuple &)> value;
};

std::string numeral(std::int64_t value) {
  return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value);
}
Term constant(std::int64_t value) {
  return {numeral(value), [value](const Tuple &) { return value; }};
}
template <class Function> Term binary(const std::string &name, const Term &a, const Term &b, Function function) {
  return {"(" + name + " " + a.text + " " + b.text + ")",
          [function, x = a.value, y = b.value](const Tuple &t) { return std::int64_t{function(x(t), y(t))}; }};
}
Term negation(const Term &a) {
  return {"(not " + a.text + ")", [x = a.value](const Tuple &t) { return 1 - x(t); }};
}
Term choice(const Term &condition, const Term &a, const Term &b) {
  return {"(ite " + condition.text + " " + a.text + " " + b.text + ")",
          [c = condition.value, x = a.value, y = b.value](const Tuple &t) { return c(t) != 0 ? x(t) : y(t); }};
}
std::int64_t remainder(std::int64_t a, std::int64_t b) { return (a % b + b) % b; }
Term modulo(const Term &a, std::int64_t divisor) { return binary("mod", a, constant(divisor), remainder); }

/// Its free variables are an integer from 0 to 2, a Boolean, and the arguments of its body.
struct RandomClause {
  std::vector<std::size_t> body;
  std::vector<Term> guards;
  std::optional<std::size_t> head;
  std::vector<Term> values;
};

class Generator {
public:
  Generator(std::uint64_t seed, States states)
      : random_(seed), bounded_(states == States::bounded), branching_(seed % 3 == 0) {}

  RandomHorn run() {
    // The first two predicates depend on no recursion, so that bodies may have them besides another.
    const std::size_t count = helpers + 1 + below(4), arity = 1 + below(branching_ ? 2 : 4);
    text_ = "(set-logic HORN)\n";
    for (std::size_t i = 0; i < count; ++i)
      declare(i < helpers ? 1 + below(2) : chance(70) ? arity : below(branching_ ? 3 : 4));
    add({}, 0);
    add({}, 0);
    add({0, 0}, 1);
    add({}, helpers);
    const auto any = [&] { return helpers + below(count - helpers); };
    for (std::size_t i = helpers; i + 1 < count; ++i) add({i}, i + 1);
    for (std::size_t more = 1 + below(5); more > 0; --more) {
      std::vector<std::size_t> body{any()};
      const std::size_t head = chance(40) ? body[0] : any();
      if (chance(8)) body.insert(chance(50) ? body.begin() : body.end(), below(helpers));
      if (branching_ && body.size() == 1 && chance(60)) body.push_back(any());
      add(chance(8) ? std::vector<std::size_t>() : body, head);
    }
    add(branching_ && chance(50) ? std::vector{count - 1, any()} : std::vector{count - 1}, std::nullopt);
    if (chance(20)) add({any()}, std::nullopt);
    return {text_ + "(check-sat)\n", bounded_ ? search() : Answer::unknown};
  }

private:
  static constexpr std::size_t helpers = 2;

  std::size_t below(std::size_t limit) { return random_() % limit; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(below(high - low + 1));
  }
  static std::string sort_name(Sort sort) { return sort == Sort::boolean ? "Bool" : "Int"; }

  void declare(std::size_t arity) {
    text_ += "(declare-fun P" + std::to_string(sorts_.size()) + " (";
    std::vector<Sort> &sorts = sorts_.emplace_back();
    while (sorts.size() < arity)
      text_ += " " + sort_name(sorts.emplace_back(chance(25) ? Sort::boolean : Sort::integer));
    text_ += ") Bool)\n";
  }

  Term variable(std::size_t i) const {
    return {"v" + std::to_string(i), [i](const Tuple &t) { return t[i]; }};
  }
  Term any_variable(Sort sort) {
    for (int tries = 0; tries < 4 && scope_.size() > 2 && chance(90); ++tries)
      if (const std::size_t i = 2 + below(scope_.size() - 2); scope_[i] == sort) return variable(i);
    return variable(sort == Sort::boolean ? 1 : 0);
  }

  Term integer(int depth) {
    if (depth == 0 || chance(50)) return chance(80) ? any_variable(Sort::integer) : constant(between(-2, 5));
    const Term a = integer(depth - 1), b = integer(depth - 1);
    switch (below(6)) {
    case 0: return binary("+", a, b, std::plus());
    case 1: return binary("-", a, b, std::minus());
    case 2: return binary("*", constant(between(-2, 3)), a, std::multiplies());
    case 3: return modulo(a, between(2, 4));
    case 4: return binary("div", a, constant(between(2, 3)), [](auto x, auto y) { return (x - remainder(x, y)) / y; });
    default: return choice(boolean(depth - 1), a, b);
    }
  }

  Term boolean(int depth) {
    if (depth > 0 && chance(35)) {
      const Term a = boolean(depth - 1), b = boolean(depth - 1);
      if (chance(20)) return binary("=", a, b, std::equal_to());
      return chance(60) ? binary("or", a, b, std::logical_or()) : binary("and", a, b, std::logical_and());
    }
    const Term a = integer(depth), b = chance(50) ? integer(0)
                                                  : constant(between(-1, bounded_ || chance(60) ? 6
                                                                         : chance(70)           ? 60
                                                                                                : 60000));
    const Term atom = chance(20)   ? any_variable(Sort::boolean)
                      : chance(30) ? binary("=", a, b, std::equal_to())
                                   : binary("<=", a, b, std::less_equal());
    return chance(45) ? negation(atom) : atom;
  }

  Term next_value(RandomClause &clause, Sort sort) {
    const std::size_t same = 2 + clause.values.size();
    Term old = same < scope_.size() && scope_[same] == sort && chance(80) ? variable(same) : any_variable(sort);
    if (chance(35)) return old;
    if (sort == Sort::boolean) return chance(40) ? variable(1) : chance(30) ? negation(old) : boolean(1);
    if (chance(clause.body.empty() ? 75 : 15)) return constant(between(0, 2));
    if (chance(30)) return bounded_ ? modulo(integer(2), between(2, 5)) : integer(2);
    const std::int64_t stride = chance(75) ? between(1, 2) : -1;
    if (bounded_)
      clause.guards.push_back(stride > 0 ? binary("<=", old, constant(5), std::less_equal())
                                         : binary(">=", old, constant(0), std::greater_equal()));
    return binary("+", old, constant(stride), std::plus());
  }

  /// Adds an argument to the head, in one of the forms that generated inputs use, and returns its text.
  std::string add_value(RandomClause &clause, Sort sort, std::string &bound, std::string &parts) {
    Term value = next_value(clause, sort);
    std::string name = "h" + std::to_string(clause.values.size());
    if (chance(40)) return clause.values.emplace_back(value).text;
    bound += " (" + name + " " + sort_name(sort) + ")";
    if (chance(60)) {
      parts += " (= " + name + " " + value.text + ")";
    } else {
      const bool flag = sort == Sort::integer && chance(30);
      if (flag) value = constant(1);
      const Term test = boolean(0), other = flag ? constant(0) : next_value(clause, sort);
      const std::string equation = "(= " + name + " " + value.text + ")";
      const std::string otherwise = "(= " + name + " " + other.text + ")", fails = negation(test).text;
      if (chance(50))
        parts += " (or " + fails + " " + equation + ") (or " + test.text + " " + otherwise + ")";
      else
        parts += " (or (and " + test.text + " " + equation + ") (and " + fails + " " + otherwise + "))";
      value = choice(test, value, other);
    }
    clause.values.push_back(value);
    return name;
  }

  static std::string application(std::size_t predicate, const std::string &arguments) {
    const std::string name = "P" + std::to_string(predicate);
    return arguments.empty() ? name : "(" + name + arguments + ")";
  }

  void add(const std::vector<std::size_t> &body, std::optional<std::size_t> head) {
    RandomClause &clause = clauses_.emplace_back(RandomClause{body, {}, head, {}});
    scope_ = {Sort::integer, Sort::boolean};
    std::string bound = "(v0 Int) (v1 Bool)", parts, arguments;
    for (const std::size_t predicate : body) {
      for (const Sort sort : sorts_[predicate]) {
        arguments += " " + variable(scope_.size()).text;
        bound += " (" + variable(scope_.size()).text + " " + sort_name(sort) + ")";
        scope_.push_back(sort);
      }
      parts += " " + application(predicate, std::exchange(arguments, {}));
    }
    if (bounded_ || chance(40)) parts += " (<= 0 v0) (<= v0 2)";
    const std::size_t guards = !head ? 1 + below(3) : body.empty() ? below(5) / 4 : below(4) / 2;
    while (clause.guards.size() < guards) clause.guards.push_back(boolean(2));
    if (head)
      for (const Sort sort : sorts_[*head]) arguments += " " + add_value(clause, sort, bound, parts);
    for (const Term &guard : clause.guards) parts += " " + guard.text;
    text_ += "(assert (forall (" + bound + ") (=> (and true" + parts + ") " +
             (head ? application(*head, arguments) : "false") + ")))\n";
  }

  static std::vector<Tuple> instances(const RandomClause &clause, const std::vector<std::set<Tuple>> &facts) {
    std::vector<Tuple> all{{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}};
    for (const std::size_t predicate : clause.body)
      for (const Tuple &prefix : std::exchange(all, {}))
        for (const Tuple &fact : facts[predicate])
          std::ranges::copy(fact, std::back_inserter(all.emplace_back(prefix)));
    std::erase_if(all, [&](const Tuple &values) {
      return std::ranges::any_of(clause.guards, [&](const Term &guard) { return guard.value(values) == 0; });
    });
    return all;
  }

  Answer search() const {
    std::vector<std::set<Tuple>> facts(sorts_.size());
    for (bool changed = true; std::exchange(changed, false);)
      for (const RandomClause &clause : clauses_)
        for (const Tuple &values : instances(clause, facts)) {
          if (!clause.head) return Answer::unsat;
          Tuple fact;
          for (const Term &term : clause.values) fact.push_back(term.value(values));
          changed |= facts[*clause.head].insert(fact).second;
        }
    return Answer::sat;
  }

  std::mt19937_64 random_;
  bool bounded_, branching_;
  std::string text_;
  std::vector<std::vector<Sort>> sorts_;
  std::vector<RandomClause> clauses_;
  /// The sorts of the current clause's free variables.
  std::vector<Sort> scope_;
};

} // namespace

RandomHorn random_horn(std::uint64_t seed, States states) { return Generator(seed, states).run(); }

} // namespace trawl::test
