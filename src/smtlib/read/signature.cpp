#include "src/smtlib/read/signature.hpp"

#include <array>

namespace trawl::smtlib {
namespace {

/// Names between spaces. One that ends in `*` is a prefix.
struct Theory {
  const char *name;
  std::string_view sorts, functions, constants;
};

constexpr std::array<Theory, 9> theories{{
    {"reals", "Real", "/ to_real to_int is_int", ""},
    {"arrays", "Array", "select store const map as-array", ""},
    {"bit-vectors", "BitVec",
     "bv* concat extract repeat zero_extend sign_extend rotate_* int2bv nat2bv int_to_bv ubv_to_int sbv_to_int", ""},
    {"floating point", "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode",
     "fp fp.* to_fp* +oo -oo +zero -zero NaN", "RNE RNA RTP RTN RTZ roundNearestTiesTo* roundToward*"},
    {"strings", "String RegLan RegEx", "str.* re.* int.to.str", "re.*"},
    {"sequences", "Seq", "seq.*", ""},
    {"sets", "Set", "set.*", ""},
    {"datatypes", "List", "is is-* insert head tail", "nil"},
    {"exponentiation", "", "^ **", ""},
}};

bool listed(std::string_view name, std::string_view list) {
  while (!list.empty()) {
    const std::string_view entry = list.substr(0, list.find(' '));
    const bool is_prefix = entry.size() > 2 && entry.back() == '*';
    if (is_prefix ? name.starts_with(entry.substr(0, entry.size() - 1)) : name == entry) return true;
    list.remove_prefix(std::min(list.size(), entry.size() + 1));
  }
  return false;
}

} // namespace

const char *foreign_theory(std::string_view function, Usage usage) {
  for (const Theory &theory : theories)
    if (listed(function, usage == Usage::applied ? theory.functions : theory.constants)) return theory.name;
  return nullptr;
}

void Signature::add(const SExpr &name, Global global) {
  global.name = name.name();
  const bool replaces = !replaceable_.empty() && replaceable_.erase(global.name) > 0;
  if (find(global.name) != nullptr && !replaces) name.fail(symbols_.cite(global.name) + " is already declared");
  // Scripts do define `abs`, `rem` and the like. The core must keep its meaning, or witnesses would lose theirs.
  const bool is_core = (global.name >= Symbol::negation && global.name <= Symbol::mod &&
                        global.name != Symbol::implies && global.name != Symbol::iff) ||
                       global.name == Symbol::truth || global.name == Symbol::falsity;
  if (is_core || (is_reserved(global.name) && name.is(global.name)))
    name.fail(symbols_.cite(global.name) + " is built in and cannot be declared");
  global.rank = static_cast<std::uint32_t>(globals_.size());
  const Global &stored = globals_.emplace_back(std::move(global));
  by_name_[stored.name] = &stored;
}

std::vector<Type> Signature::types(const SExpr &sorts) {
  std::vector<Type> result;
  for (const SExpr &sort : sorts.list("a list of sorts")) result.push_back(type(sort));
  return result;
}

void Signature::declare_sort(const SExpr &name, const char *theory) { add_sort(name, {.type = {{}, theory}}); }

void Signature::define_sort(const SExpr &name, const SExpr &parameters, const SExpr &body) {
  SortMeaning meaning = resolve(body, &parameters.list("a list of sort parameters"));
  meaning.arity = parameters.size();
  add_sort(name, meaning);
}

void Signature::add_sort(const SExpr &name, SortMeaning meaning) {
  const Symbol symbol = name.name();
  if (replaceable_.erase(symbol) > 0) sorts_.erase(symbol);
  if (symbol == Symbol::integer || symbol == Symbol::boolean || !sorts_.emplace(symbol, meaning).second)
    name.fail("the sort " + symbols_.cite(symbol) + " is already declared");
  sort_names_.push_back(symbol);
}

void Signature::forget(Mark mark) {
  for (; globals_.size() > mark.globals; globals_.pop_back()) by_name_[globals_.back().name] = nullptr;
  for (; sort_names_.size() > mark.sorts; sort_names_.pop_back()) sorts_.erase(sort_names_.back());
}

Signature::SortMeaning Signature::resolve(const SExpr &sort, const SExpr *parameters) {
  for (const SExpr *node = &sort;;) {
    if (node->is_list() && node->size() < 2) node->fail("expected a sort");
    const SExpr &head = !node->is_list() ? *node : (*node)[(*node)[0].is(Symbol::indexed) ? 1 : 0];
    if (!head.is_symbol()) head.fail("expected a sort");
    if (parameters != nullptr && !node->is_list()) {
      std::size_t place = 0;
      for (const SExpr &parameter : *parameters) {
        if (parameter.name() == head.symbol()) return {.parameter = place};
        ++place;
      }
    }
    const auto found = sorts_.find(head.symbol());
    const SortMeaning meaning = found != sorts_.end() ? found->second : builtin_sort(head);
    if (meaning.arity && *meaning.arity != (node->is_list() ? node->size() - 1 : 0))
      node->fail("the sort " + symbols_.cite(head.symbol()) + " has " + std::to_string(*meaning.arity) + " parameters");
    if (!meaning.parameter) return meaning;
    node = &(*node)[*meaning.parameter + 1];
  }
}

Signature::SortMeaning Signature::builtin_sort(const SExpr &name) const {
  if (name.symbol() == Symbol::integer) return {.type = {Sort::integer}, .arity = 0};
  if (name.symbol() == Symbol::boolean) return {.type = {Sort::boolean}, .arity = 0};
  for (const Theory &theory : theories)
    if (listed(symbols_.text(name.symbol()), theory.sorts)) return {.type = {{}, theory.name}};
  name.fail("the sort " + symbols_.cite(name.symbol()) + " is not declared");
}

} // namespace trawl::smtlib
