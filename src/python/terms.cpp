// Contexts, types and terms.
#include "binding.hpp"

#include <trawl/extend.hpp>
#include <trawl/theories.hpp>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>

namespace trawl::python {
namespace {

using api::Context;
using api::Op;
using api::Term;
using api::Type;
using Terms = std::vector<Term>;

struct NamedOp {
  std::string_view name;
  Op op;
};

/// By their names in SMT-LIB, where they have one.
// clang-format off
#define TRAWL_SAME(op) {#op, Op::op}
constexpr NamedOp named_ops[] = {
    TRAWL_SAME(variable), TRAWL_SAME(value), TRAWL_SAME(call), TRAWL_SAME(forall), TRAWL_SAME(exists),
    {"not", Op::negation}, {"and", Op::conjunction}, {"or", Op::disjunction}, {"=>", Op::implication},
    {"xor", Op::exclusive_or}, {"=", Op::equal}, TRAWL_SAME(distinct), TRAWL_SAME(ite),
    {"<=", Op::less_equal}, {"<", Op::less}, {">=", Op::greater_equal}, {">", Op::greater},
    {"+", Op::plus}, {"-", Op::minus}, {"*", Op::times}, {"/", Op::divide},
    TRAWL_SAME(abs), TRAWL_SAME(div), TRAWL_SAME(mod), TRAWL_SAME(rem),
    TRAWL_SAME(to_real), TRAWL_SAME(to_int), TRAWL_SAME(is_int), TRAWL_SAME(select), TRAWL_SAME(store),
    TRAWL_SAME(fill), TRAWL_SAME(construct), TRAWL_SAME(test), TRAWL_SAME(field),
    TRAWL_SAME(bvnot), TRAWL_SAME(bvneg), TRAWL_SAME(bvand), TRAWL_SAME(bvor), TRAWL_SAME(bvxor),
    TRAWL_SAME(bvnand), TRAWL_SAME(bvnor), TRAWL_SAME(bvxnor), TRAWL_SAME(bvadd), TRAWL_SAME(bvsub),
    TRAWL_SAME(bvmul), TRAWL_SAME(bvudiv), TRAWL_SAME(bvurem), TRAWL_SAME(bvsdiv), TRAWL_SAME(bvsrem),
    TRAWL_SAME(bvsmod), TRAWL_SAME(bvshl), TRAWL_SAME(bvlshr), TRAWL_SAME(bvashr),
    TRAWL_SAME(bvule), TRAWL_SAME(bvult), TRAWL_SAME(bvuge), TRAWL_SAME(bvugt),
    TRAWL_SAME(bvsle), TRAWL_SAME(bvslt), TRAWL_SAME(bvsge), TRAWL_SAME(bvsgt),
    TRAWL_SAME(bvnego), TRAWL_SAME(bvuaddo), TRAWL_SAME(bvsaddo), TRAWL_SAME(bvusubo), TRAWL_SAME(bvssubo),
    TRAWL_SAME(bvumulo), TRAWL_SAME(bvsmulo), TRAWL_SAME(bvsdivo),
    TRAWL_SAME(concat), TRAWL_SAME(bvcomp), TRAWL_SAME(bvredor), TRAWL_SAME(bvredand),
    TRAWL_SAME(ubv_to_int), TRAWL_SAME(sbv_to_int), TRAWL_SAME(int_to_bv), TRAWL_SAME(extract),
    TRAWL_SAME(rotate_left), TRAWL_SAME(rotate_right), TRAWL_SAME(repeat),
    TRAWL_SAME(zero_extend), TRAWL_SAME(sign_extend),
};
#undef TRAWL_SAME
// clang-format on

/// In the order of `api::Sort`.
constexpr std::array<std::string_view, 9> kinds = {"int",    "bool",   "real",          "array", "datatype",
                                                   "bitvec", "string", "uninterpreted", "other"};

template <class Key, class Member> const NamedOp &find_op(const Key &key, Member member) {
  const NamedOp *found = std::ranges::find(named_ops, key, member);
  if (found == std::end(named_ops)) throw std::invalid_argument("Python has no such operator");
  return *found;
}

using FieldTuple = std::pair<std::string, py::object>;
using ConstructorTuple = std::pair<std::string, std::vector<FieldTuple>>;

std::vector<Type> declare_group(const Context &context,
                                const std::vector<std::pair<std::string, std::vector<ConstructorTuple>>> &group) {
  std::vector<api::Datatype> datatypes;
  for (const auto &[name, constructors] : group) {
    api::Datatype &datatype = datatypes.emplace_back(api::Datatype{name, {}});
    for (const auto &[constructor, fields] : constructors) {
      std::vector<api::Field> &made = datatype.constructors.emplace_back(api::Constructor{constructor}).fields;
      for (const auto &[selector, type] : fields)
        made.push_back(py::isinstance<Type>(type) ? api::Field{selector, type.cast<Type>()}
                                                  : api::Field{selector, type.cast<std::string>()});
    }
  }
  return api::declare_datatypes(context, datatypes);
}

py::list constructors_of(const Type &datatype) {
  py::list result;
  for (const auto &[name, fields] : api::constructors(datatype)) {
    py::list pairs;
    for (const api::Field &field : fields) pairs.append(py::make_tuple(text(field.name), std::get<Type>(field.type)));
    result.append(py::make_tuple(text(name), pairs));
  }
  return result;
}

void bind_types(py::module_ &module) {
  py::class_<Type>(module, "Type")
      .def(py::init([](std::string_view kind) {
        return Type(static_cast<api::Sort>(std::ranges::find(kinds, kind) - kinds.begin()));
      }))
      .def("kind", [](const Type &type) { return kinds.at(static_cast<std::size_t>(type.sort())); })
      .def("text", [](const Type &type) { return text(type.to_string()); })
      .def("width", &Type::width)
      .def("index", &Type::index)
      .def("element", &Type::element)
      .def("constructors", &constructors_of)
      .def("construct", &api::construct)
      .def("filled", &api::filled)
      .def("from_integer", &api::to_bitvector);
}

void bind_context(py::module_ &module) {
  py::class_<Context>(module, "Context")
      .def(py::init<const extend::Extensions &>())
      .def("variable", py::overload_cast<const std::string &, const Type &>(&Context::variable))
      .def("array", &Context::array)
      .def("bitvector", &Context::bitvector)
      .def("uninterpreted", &Context::uninterpreted)
      .def("datatypes", &declare_group)
      .def("string", &Context::string)
      .def("set", &Context::set)
      .def("set_timeout", &Context::set_timeout)
      .def("interrupt", &Context::interrupt)
      .def("statistics", &Context::statistics)
      .def("faults", &Context::faults)
      .def("options", [](const Context &context) {
        py::list lines;
        for (const auto &[name, value, help, range] : context.options())
          lines.append(py::make_tuple(name, value, help, range));
        return lines;
      });
}

} // namespace

void bind_terms(py::module_ &module) {
  bind_types(module);
  bind_context(module);
  py::class_<Term>(module, "Term")
      .def("__hash__", [](const Term &term) { return std::hash<Term>()(term); })
      .def("__eq__", [](const Term &a, const Term &b) { return std::equal_to<Term>()(a, b); })
      .def("type", &Term::type)
      .def("literal", &api::literal)
      .def("field", &api::field)
      .def("test", &api::has_constructor)
      .def("step", &extend::step)
      .def("shifted", &extend::shifted)
      .def("view", [](const Term &term) {
        const auto [op, name, indices, arguments] = api::view(term);
        return py::make_tuple(find_op(op, &NamedOp::op).name, text(name), indices, arguments);
      });
  py::class_<api::Function>(module, "Function")
      .def(py::init<const Context &, const std::string &, const std::vector<Type> &, const Type &>())
      .def("name", [](const api::Function &function) { return text(function.name()); })
      .def("parameters", &api::Function::parameters)
      .def("result", &api::Function::result)
      .def("call", &api::Function::call);
  module.def("integer", &Term::integer);
  module.def("boolean", &Term::boolean);
  module.def("divides", &api::divides);
  module.def("make", [](std::string_view op, const Terms &arguments, const std::vector<unsigned> &indices) {
    return api::make_term(find_op(op, &NamedOp::name).op, arguments, indices);
  });
}

} // namespace trawl::python
