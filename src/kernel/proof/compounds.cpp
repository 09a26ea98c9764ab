// The axioms of arrays and datatypes. `Terms` checks the sorts as it builds each instance.
#include "src/kernel/proof/rules.hpp"

namespace trawl::kernel::proof {

const TermNode &Rules::subject_of(Term reading, Op op) const {
  const TermNode &node = application(reading, terms[reading].function.op == Op::usual ? Op::usual : Op::select);
  return application(node.arguments[0], op);
}

Fact Rules::read_fill(Term reading) {
  return record({terms.equal(reading, subject_of(reading, Op::fill).arguments[0])});
}

Fact Rules::read_stored(Term select) {
  const Term key = application(select, Op::select).arguments[1];
  const std::vector<Term> &stored = subject_of(select, Op::store).arguments;
  return record({!terms.equal(stored[1], key), terms.equal(select, stored[2])});
}

// One store does not change what an array has at all but finitely many indices.
Fact Rules::read_past(Term reading) {
  const std::vector<Term> &stored = subject_of(reading, Op::store).arguments;
  const TermNode &node = terms[reading];
  std::vector<Term> before = node.arguments;
  before[0] = stored[0];
  const Formula hit = node.function.op == Op::select ? terms.equal(stored[1], before[1]) : Formula::falsity;
  return record({hit, terms.equal(reading, terms.apply(node.function, before))});
}

Fact Rules::array_extensionality(Term a, Term b) {
  const Term key = terms.apply({Op::difference}, {a, b});
  const Term left = terms.apply({Op::select}, {a, key}), right = terms.apply({Op::select}, {b, key});
  return record({!terms.equal(left, right), terms.equal(a, b)});
}

Fact Rules::tag_range(Term term, bool above) {
  const Term tag = terms.apply({Op::tag}, {term});
  const std::size_t count = terms.sorts[terms.sort(term)].datatype.constructors.size();
  return record({above ? !terms.at_most(terms.number(count), tag) : terms.at_most(terms.number(0), tag)});
}

Fact Rules::constructed_tag(Term construct) {
  return record({terms.has_constructor(construct, application(construct, Op::construct).function.index)});
}

Fact Rules::constructed_field(Term construct, std::uint32_t place) {
  const TermNode &node = application(construct, Op::construct);
  const Term field = terms.apply({Op::field, {}, node.function.index, place}, {construct});
  return record({terms.equal(field, item(node.arguments, place))});
}

Fact Rules::absent_field(Term field) {
  const TermNode &node = application(field, Op::field);
  return record({terms.has_constructor(node.arguments[0], node.function.index),
                 terms.equal(field, terms.default_value(node.function.sort))});
}

Fact Rules::lower_field(Term field) {
  const TermNode &node = application(field, Op::field);
  const Term whole = node.arguments[0];
  return record({!terms.has_constructor(whole, node.function.index),
                 !terms.at_most(terms.apply({Op::height}, {whole}), terms.apply({Op::height}, {field}))});
}

// The terms are equal, or their tags differ, or some field of the first one's constructor does.
Fact Rules::datatype_extensionality(Term a, Term b) {
  Clause clause{terms.equal(a, b), !terms.equal(terms.apply({Op::tag}, {a}), terms.apply({Op::tag}, {b}))};
  const auto &constructors = terms.sorts[terms.sort(a)].datatype.constructors;
  for (std::uint32_t k = 0; k < constructors.size(); ++k)
    for (std::uint32_t place = 0; place < constructors[k].size(); ++place) {
      const Function field{Op::field, {}, k, place};
      const Formula agree = terms.equal(terms.apply(field, {a}), terms.apply(field, {b}));
      clause.push_back(terms.conjunction({terms.has_constructor(a, k), !agree}));
    }
  return record(std::move(clause));
}

} // namespace trawl::kernel::proof
