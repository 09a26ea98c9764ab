// Terms as the input states them. Only `let`, macros, `match` and the n-ary forms that `Arity` names are written out.
#pragma once

#include "src/syntax/op.hpp"
#include "src/syntax/values.hpp"

#include <tsl/robin_set.h>

#include <array>
#include <functional>

namespace trawl::syntax {

/// A number in `Terms`. Equal structure means equal numbers, and arguments have lower ones.
enum class Term : std::uint32_t {};
enum class FunctionId : std::uint32_t {};
constexpr std::size_t index(Term term) { return static_cast<std::size_t>(term); }
constexpr std::size_t index(FunctionId function) { return static_cast<std::size_t>(function); }

/// The numerals of an indexed operator, or the numbers of a constructor and of its field.
using Indices = std::array<std::uint32_t, 2>;
/// Counts work. It may throw to end it.
using Spend = std::function<void(std::uint64_t ticks)>;

/// A predicate, a constant or another function, but no macro.
struct Function {
  enum class Kind : std::uint8_t {
    declared, ///< a model gives its meaning
    defined,  ///< `body` over `variables`, which may call it again
    foreign,  ///< an operator of a theory that we do not decide
  };

  /// Without bars. That of a foreign one is SMT-LIB text, with any indices.
  std::string name;
  std::vector<Sort> parameters;
  Sort result;
  Kind kind = Kind::declared;
  std::vector<Term> variables = {};
  Term body = {};
  /// Of a foreign one, for messages.
  const char *theory = nullptr;
};

/// What may occur in a term.
enum class Content : std::uint8_t {
  variable = 1,
  binder = 2,
  predicate = 4, ///< a call of a declared function with a Boolean result
  function = 8,  ///< any other call
};

/// Makes terms and takes them apart. One thread at a time may use it.
///
/// Binders keep one rule: in a term, no two different binders have the same variable, and a binder's variables occur
/// only in its body. So a variable has one value at a time, and nothing needs renaming when a quantifier is dropped.
class Terms {
public:
  Terms();
  Terms(const Terms &) = delete;
  Terms &operator=(const Terms &) = delete;

  /// Each call makes a new one. The name need not be unique.
  Term variable(std::string_view name, Sort sort);
  Term constant(Sort sort, const Value &value);
  Term truth(bool value) { return constant(Sort::boolean, value ? 1 : 0); }
  /// Takes arguments of the right sorts and number, and the sort of the result. `apply` finds and checks those.
  Term make(Op op, Sort sort, std::span<const Term> arguments, Indices indices = {});
  Term make(Op op, Sort sort, std::initializer_list<Term> arguments, Indices indices = {}) {
    return make(op, sort, std::span(arguments.begin(), arguments.size()), indices);
  }
  /// Likewise.
  Term call(FunctionId function, std::span<const Term> arguments = {});
  /// The term with other arguments of the same sorts.
  Term remade(Term term, std::span<const Term> arguments) {
    return make(op(term), sort(term), arguments, indices(term));
  }

  FunctionId declare(Function function);
  /// Valid until it is forgotten.
  Function &operator[](FunctionId function) { return functions_[index(function)]; }
  const Function &operator[](FunctionId function) const { return functions_[index(function)]; }

  Op op(Term term) const { return nodes_[index(term)].op; }
  Sort sort(Term term) const { return nodes_[index(term)].sort; }
  Indices indices(Term term) const { return nodes_[index(term)].indices; }
  /// Valid until the term is forgotten.
  std::span<const Term> arguments(Term term) const {
    return {nodes_[index(term)].arguments, nodes_[index(term)].count};
  }
  bool has(Content content, Term term) const {
    return (nodes_[index(term)].content & static_cast<std::uint8_t>(content)) != 0;
  }
  /// 0 unless it is a bit-vector.
  std::uint32_t width(Term term) const { return sorts[sort(term)].width; }
  /// These require a variable, a value, a call, and a binder.
  const std::string &name(Term variable) const { return names_[indices(variable)[0]]; }
  const Value &value(Term constant) const { return constants_[indices(constant)[0]]; }
  FunctionId function(Term call) const { return static_cast<FunctionId>(indices(call)[0]); }
  std::span<const Term> bound(Term binder) const { return arguments(binder).first(arguments(binder).size() - 1); }
  Term body(Term binder) const { return arguments(binder).back(); }

  /// How many things there are.
  struct Mark {
    std::size_t terms, functions, sorts;
  };
  Mark mark() const { return {nodes_.size(), functions_.size(), sorts.size()}; }
  /// Forgets what was made since the mark. Its numbers are then used again.
  void truncate(Mark mark);

  Sorts sorts;
  Values values{sorts};

private:
  struct Node {
    const Term *arguments;
    std::uint32_t count;
    Indices indices;
    Sort sort;
    Op op;
    std::uint8_t content;
  };
  struct NodeHash {
    const Terms *terms;
    std::size_t operator()(Term term) const;
  };
  struct NodesEqual {
    const Terms *terms;
    bool operator()(Term a, Term b) const;
  };

  /// Adds the node, unless there is an equal one.
  std::pair<Term, bool> intern(const Node &node);
  const Term *keep(std::span<const Term> arguments);

  std::vector<Node> nodes_;
  /// No block ever grows past its first capacity, so that arguments stay in place.
  std::vector<std::vector<Term>> blocks_;
  std::deque<std::string> names_;
  std::deque<Value> constants_;
  std::deque<Function> functions_;
  tsl::robin_set<Term, NodeHash, NodesEqual, std::allocator<Term>, true> unique_;
};

} // namespace trawl::syntax
