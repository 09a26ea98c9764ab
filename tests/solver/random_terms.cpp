#include "tests/solver/random_terms.hpp"

#include "tests/solver/finite_models.hpp"

namespace trawl::test {

RandomTerms::RandomTerms(TermStore &terms, Generator &random, Mix mix)
    : terms_(terms), operations_(terms.operations), random_(random), mix_(mix) {
  using enum Sort;
  switch (mix) {
  case Mix::integers:
  case Mix::products: sorts_ = {integer}; break;
  case Mix::reals: sorts_ = {real}; break;
  case Mix::numbers: sorts_ = {integer, real}; break;
  case Mix::arrays: {
    sorts_ = {integer};
    const Sort row = add_array(integer, random.one_in(5) ? bit : integer);
    if (random.one_in(4)) add_array(integer, row);
    break;
  }
  case Mix::datatypes: {
    sorts_ = {integer};
    const Sort list = add_datatype(random.pick<std::vector<std::vector<Sort>>>(
        {{{}, {integer, self}}, {{self}, {}}, {{}, {self}}, {{self, self}, {bit}}}));
    if (random.one_in(3)) random.one_in(2) ? add_array(integer, list) : add_datatype({{list, integer}});
    break;
  }
  case Mix::real_containers: {
    sorts_ = {real, random.one_in(2) ? integer : real};
    const Sort index = random.pick(sorts_);
    const Sort inner = random.one_in(3) ? add_datatype({{}, {real, self}}) : add_array(index, real);
    if (random.one_in(3)) add_array(real, random.one_in(2) ? inner : integer);
    break;
  }
  case Mix::finite: add_finite_sorts(); break;
  }
}

Sort RandomTerms::add_array(Sort index, Sort element) {
  return sorts_.emplace_back(operations_.sorts.array(index, element).value());
}

Sort RandomTerms::add_datatype(const std::vector<std::vector<Sort>> &constructors) {
  Sorts &sorts = operations_.sorts;
  const std::string name = "D" + std::to_string(sorts_.size());
  const Sort sort = sorts.declare(name);
  std::vector<Constructor> all;
  declarations_ += "(declare-datatypes ((" + name + " 0)) ((";
  for (const std::vector<Sort> &fields : constructors) {
    Constructor own{name + "c" + std::to_string(all.size())};
    declarations_ += "(" + own.name;
    for (const Sort field : fields) {
      own.fields.push_back({own.name + "f" + std::to_string(own.fields.size()), field == self ? sort : field});
      declarations_ += " (" + own.fields.back().name + " " + sorts[own.fields.back().sort].name + ")";
    }
    declarations_ += ")";
    all.push_back(std::move(own));
  }
  declarations_ += ")))\n";
  sorts.define(sort, std::move(all));
  sorts.complete({&sort, 1});
  return sorts_.emplace_back(sort);
}

// Each sort is made from earlier ones, most often from the last. The integers index only arrays that have one value.
void RandomTerms::add_finite_sorts() {
  constexpr std::size_t most_values = 4;
  const auto most_sorts = static_cast<std::size_t>(random_.between(3, 5));
  const auto count = [&](Sort sort) { return count_values(operations_.sorts, sort); };
  const auto earlier = [&] { return random_.one_in(2) ? sorts_.back() : random_.pick(sorts_); };
  sorts_ = {Sort::bit};
  add_datatype(std::vector<std::vector<Sort>>(random_.one_in(2) ? 1 : 3));
  for (int attempt = 0; attempt < 20 && sorts_.size() < most_sorts; ++attempt) {
    const Sort first = earlier(), second = earlier();
    const auto kind = random_.between(0, 5);
    if (kind == 0 && count(first) * count(second) <= most_values) add_datatype({{first, second}});
    if (kind == 1 && count(first) < most_values) add_datatype({{first}, {}});
    if (kind < 2) continue;
    const Sort index = count(second) == 1 && !random_.one_in(4) ? Sort::integer : first;
    if (const auto array = operations_.sorts.array(index, second); array && count(*array) <= most_values)
      sorts_.push_back(*array);
  }
  // Whether a sort is counted rightly shows where it is an index.
  if (count(sorts_.back()) <= 2)
    if (const auto array = operations_.sorts.array(sorts_.back(), Sort::bit)) sorts_.push_back(*array);
}

Var RandomTerms::variable(Sort sort) {
  std::vector<Var> &pool = variables_[sort];
  // Few variables make terms meet; many let one occur in a single branch.
  if (pool.empty()) {
    const bool is_wide = mix_ == Mix::integers && sort == Sort::integer;
    const auto size = mix_ == Mix::finite ? 2 : is_wide ? random_.between(3, 14) : 3;
    while (std::ssize(pool) < size) pool.push_back(terms_.fresh(sort));
  }
  return random_.pick(pool);
}

Linear RandomTerms::number(Sort sort, int depth) {
  if (mix_ == Mix::finite || random_.one_in(4)) return random_.between(-1, 2);
  if (sort == Sort::real && mix_ == Mix::numbers && random_.one_in(3)) return number(Sort::integer, depth);
  if (mix_ == Mix::real_containers && sort == Sort::real && random_.one_in(5))
    return random_.one_in(2) ? number(Sort::integer, 0)
                             : operations_.constant(sort, Value(Rational(random_.between(-3, 3), 2)));
  Linear sum = term(sort, depth - 1);
  if (mix_ == Mix::products && random_.one_in(2)) return operations_.product(sum, term(sort, depth - 1));
  if (random_.one_in(3)) sum *= random_.between(-3, 3);
  if (random_.one_in(2)) sum += term(sort, depth - 1);
  return sum + random_.between(-2, 2);
}

std::optional<Linear> RandomTerms::read(Sort sort, int depth) {
  std::vector<Function> readers;
  for (const Sort outer : sorts_) {
    const SortInfo &info = operations_.sorts[outer];
    if (info.is_array() && info.element == sort) readers.push_back({Op::select, outer});
    for (std::uint32_t k = 0; k < info.constructors.size(); ++k)
      for (std::uint32_t i = 0; i < info.constructors[k].fields.size(); ++i)
        if (info.constructors[k].fields[i].sort == sort) readers.push_back({Op::field, outer, k, i});
  }
  if (readers.empty()) return std::nullopt;
  const Function reader = random_.pick(readers);
  std::vector<Linear> arguments{term(reader.sort, depth - 1)};
  if (reader.op == Op::select) arguments.push_back(term(operations_.sorts[reader.sort].index, depth - 1));
  return operations_.apply(reader, std::move(arguments));
}

Linear RandomTerms::built(Sort sort, int depth) {
  const SortInfo &info = operations_.sorts[sort];
  if (info.is_array() && random_.one_in(4)) return operations_.apply({Op::fill, sort}, {term(info.element, depth - 1)});
  if (info.is_array())
    return operations_.apply({Op::store, sort},
                             {term(sort, depth - 1), term(info.index, depth - 1), term(info.element, depth - 1)});
  const auto constructor = static_cast<std::uint32_t>(random_.between(0, std::ssize(info.constructors) - 1));
  std::vector<Linear> fields;
  for (const Field &field : info.constructors[constructor].fields) fields.push_back(term(field.sort, depth - 1));
  return operations_.apply({Op::construct, sort, constructor}, std::move(fields));
}

Linear RandomTerms::term(Sort sort, int depth) {
  if (mix_ == Mix::finite && sort == Sort::integer) return number(sort, 0);
  if (depth <= 0 || random_.one_in(3)) return variable(sort);
  if (random_.one_in(is_compound(sort) ? 4 : 2))
    if (std::optional<Linear> part = read(sort, depth)) return *part;
  return is_compound(sort) ? built(sort, depth) : number(sort, depth);
}

Formula RandomTerms::comparison(Sort sort) {
  // Plain variables and zero make chains of bounds.
  const bool is_plain = random_.one_in(mix_ == Mix::reals ? 2 : 4);
  const int depth = is_plain ? 0 : mix_ == Mix::reals ? 1 : 2;
  Linear left = random_.one_in(2) ? variable(sort) : term(sort, depth);
  Linear right = is_plain && !is_compound(sort) && random_.one_in(3) ? 0 : term(sort, depth);
  if (is_compound(sort)) return terms_.eq(left, right);
  // Fractions with large denominators lie close to each other, and to zero.
  if (sort == Sort::real && mix_ != Mix::real_containers && random_.one_in(3)) {
    left *= random_.pick<std::int64_t>({3, 1999, 2000, 10000000, 10000001, 1000000000000});
    right = random_.pick<std::int64_t>({-1, 1});
    if (random_.one_in(2)) return terms_.eq(left, right);
  }
  if (sort == Sort::integer && random_.one_in(8)) return terms_.divides(random_.between(2, 4), left + right);
  return random_.one_in(3) ? terms_.eq(left, right) : terms_.le(left, right);
}

Formula RandomTerms::literal() {
  const Sort sort = random_.one_in(3) ? sorts_.back() : random_.pick(sorts_);
  const auto constructors = std::ssize(operations_.sorts[sort].constructors);
  Formula atom;
  if (random_.one_in(10)) {
    atom = terms_.variable(variable(Sort::boolean));
  } else if (constructors > 1 && random_.one_in(5)) {
    const Linear tag = operations_.tag(term(sort, 1));
    atom = terms_.eq(tag, random_.between(0, constructors - 1));
  } else {
    atom = comparison(sort);
  }
  return atom ^ (random_.between(1, 5) <= 2);
}

Formula RandomTerms::cube() {
  std::vector<Formula> parts;
  for (auto size = random_.between(2, 4); size > 0; --size) {
    const Sort sort = random_.pick(sorts_);
    const Var defined = variable(sort);
    parts.push_back(random_.one_in(3) ? terms_.eq(defined, term(sort, 2)) : literal());
  }
  return terms_.conjunction(std::move(parts));
}

Formula RandomTerms::formula(int depth) {
  if (depth == 0 || random_.one_in(4)) return literal();
  if (random_.one_in(3)) return random_.one_in(2) ? cube() : terms_.disjunction({cube(), cube()});
  const Formula first = formula(depth - 1), second = formula(depth - 1);
  switch (random_.between(0, 5)) {
  case 0: return terms_.ite(literal(), first, second);
  case 1: return terms_.iff(first, second);
  case 2:
  case 3: return terms_.conjunction({first, second});
  default: return terms_.disjunction({first, second});
  }
}

} // namespace trawl::test
