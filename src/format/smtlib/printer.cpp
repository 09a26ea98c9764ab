#include "src/format/smtlib/printer.hpp"

#include "src/syntax/names.hpp"

#include <set>
#include <variant>

namespace trawl::smtlib {

using syntax::FunctionId;
using syntax::Op;
using syntax::Sort;
using syntax::SortKind;
using syntax::symbol_text;
using syntax::Term;

namespace {

std::string number_text(const mpz_class &number, bool is_real) {
  const std::string digits = mpz_class(abs(number)).get_str() + (is_real ? ".0" : "");
  return number < 0 ? "(- " + digits + ")" : digits;
}

/// For a sort without parts.
std::string scalar_text(const syntax::Terms &terms, const syntax::SortInfo &sort, const syntax::Value &value) {
  switch (sort.kind) {
  case SortKind::boolean: return value != 0 ? "true" : "false";
  case SortKind::integer: return number_text(value.get_num(), false);
  case SortKind::real: {
    const std::string numerator = number_text(value.get_num(), true);
    return value.get_den() == 1 ? numerator : "(/ " + numerator + " " + number_text(value.get_den(), true) + ")";
  }
  case SortKind::string: return syntax::string_literal(terms.values.text(value));
  case SortKind::word: return "(_ bv" + value.get_str() + " " + std::to_string(sort.width) + ")";
  default: return "(as @" + value.get_str() + " " + sort.name + ")";
  }
}

std::string constructor_text(const syntax::SortInfo &sort, std::uint32_t constructor) {
  const std::string name = symbol_text(sort.constructors[constructor].name);
  return sort.is_parametric ? "(as " + name + " " + sort.name + ")" : name;
}

} // namespace

std::string value_text(const syntax::Terms &terms, Sort sort, const syntax::Value &value) {
  using Item = std::pair<Sort, syntax::Value>;
  std::string text;
  for (std::vector<std::variant<Item, char>> todo{Item(sort, value)}; !todo.empty();) {
    const auto item = std::move(todo.back());
    todo.pop_back();
    if (const char *letter = std::get_if<char>(&item)) {
      text += *letter;
      continue;
    }
    const auto &[own, number] = std::get<Item>(item);
    const syntax::SortInfo &info = terms.sorts[own];
    if (info.kind == SortKind::array) {
      const syntax::Values::Entries entries = terms.values.entries(number);
      for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
        text += "(store ";
        todo.insert(todo.end(), {')', Item(info.element, entry->second), ' ', Item(info.index, entry->first), ' '});
      }
      text += "((as const " + info.name + ") ";
      todo.insert(todo.end(), {')', Item(info.element, terms.values.usual(number))});
    } else if (info.kind == SortKind::datatype) {
      const std::uint32_t constructor = terms.values.constructor(number);
      const std::vector<syntax::Value> &fields = terms.values.fields(number);
      text += (fields.empty() ? "" : "(") + constructor_text(info, constructor);
      if (!fields.empty()) todo.emplace_back(')');
      for (std::size_t i = fields.size(); i-- > 0;)
        todo.insert(todo.end(), {Item(info.constructors[constructor].fields[i].sort, fields[i]), ' '});
    } else {
      text += scalar_text(terms, info, number);
    }
  }
  return text;
}

/// Writes one term. A *scope* is the whole term or the body of a binder, without the bodies inside it. Each begins with
/// the `let`s for what it shares, since that may speak of its variables.
class Printer::Writer {
public:
  explicit Writer(Printer &printer) : printer_(printer), terms_(printer.terms_) {}

  std::string operator()(Term root) {
    for (todo_.push_back({Do::scope, root}); !todo_.empty();) {
      const Item item = std::move(todo_.back());
      todo_.pop_back();
      switch (item.action) {
      case Do::text: out_ += item.text; break;
      case Do::scope: open_scope(item.term); break;
      case Do::term: write(item.term); break;
      case Do::bind: shared_[item.term] = item.text; break;
      case Do::unbind: shared_.erase(item.term); break;
      }
    }
    return std::move(out_);
  }

private:
  enum class Do : std::uint8_t { text, scope, term, bind, unbind };
  struct Item {
    Do action;
    Term term = {};
    std::string text = {};
  };

  void later(std::string text) { todo_.push_back({Do::text, {}, std::move(text)}); }

  /// Those of the scope that deserve a name, arguments first.
  std::vector<Term> worth_naming(Term root) const {
    constexpr std::size_t worth_a_name = 24;
    syntax::TermMap<std::size_t> uses, sizes;
    std::vector<Term> order, result;
    syntax::post_order(
        terms_, root,
        [&](Term term) {
          const bool is_leaf = shared_.contains(term) || syntax::is_binder(terms_.op(term));
          if (uses[term]++ == 0 && is_leaf && !shared_.contains(term)) order.push_back(term);
          return is_leaf || sizes.contains(term);
        },
        [&](Term term) { sizes[order.emplace_back(term)] = 1; });
    for (const Term term : order) {
      const Op op = terms_.op(term);
      std::size_t size = syntax::is_binder(op) ? worth_a_name : 1;
      if (!syntax::is_binder(op))
        for (const Term argument : terms_.arguments(term)) size += std::max<std::size_t>(sizes[argument], 1);
      const bool is_named = uses[term] > 1 && size >= worth_a_name;
      if (is_named) result.push_back(term);
      sizes[term] = is_named ? 1 : size;
    }
    return result;
  }

  void open_scope(Term root) {
    const std::vector<Term> named = worth_naming(root);
    for (const Term term : named) todo_.push_back({Do::unbind, term});
    later(std::string(named.size(), ')'));
    todo_.push_back({Do::term, root});
    lets_ += named.size();
    for (std::size_t i = named.size(); i-- > 0;) {
      const std::string name = printer_.numbered('?', lets_ - named.size() + i + 1);
      todo_.push_back({Do::bind, named[i], name});
      later(")) ");
      todo_.push_back({Do::term, named[i]});
      later("(let ((" + name + " ");
    }
  }

  std::string head(Term term) const {
    const Op op = terms_.op(term);
    const auto [first, second] = terms_.indices(term);
    const auto subject = [&]() -> const syntax::SortInfo & {
      return terms_.sorts[terms_.sort(terms_.arguments(term)[0])];
    };
    switch (op) {
    case Op::variable: {
      const auto given = printer_.names_.find(term);
      return given != printer_.names_.end() ? given->second : symbol_text(terms_.name(term));
    }
    case Op::value: return value_text(terms_, terms_.sort(term), terms_.value(term));
    case Op::call: return printer_.name(terms_.function(term));
    case Op::conjunction: return terms_.arguments(term).empty() ? "true" : "and";
    case Op::disjunction: return terms_.arguments(term).empty() ? "false" : "or";
    case Op::fill: return "(as const " + terms_.sorts[terms_.sort(term)].name + ")";
    case Op::construct: return constructor_text(terms_.sorts[terms_.sort(term)], first);
    case Op::test: return "(_ is " + symbol_text(subject().constructors[first].name) + ")";
    case Op::field:
    case Op::part: return symbol_text(subject().constructors[first].fields[second].name);
    default: break;
    }
    const syntax::OpInfo &info = syntax::info(op);
    if (info.indices == 0) return std::string(info.name);
    return "(_ " + std::string(info.name) + " " + std::to_string(first) +
           (info.indices == 2 ? " " + std::to_string(second) : "") + ")";
  }

  /// The variables that a model's definitions share keep their names, by which the check finds its instances.
  std::string binder_name(Term variable) {
    const std::string &own = terms_.name(variable);
    const bool is_marked = own.starts_with("e!") && own.find_first_not_of("0123456789", 2) == std::string::npos;
    if (is_marked && !printer_.taken_.contains(own) && kept_names_.insert(own).second) return own;
    return printer_.numbered('e', bound_++);
  }

  void write(Term term) {
    if (const auto name = shared_.find(term); name != shared_.end()) return void(out_ += name->second);
    const std::span<const Term> arguments = terms_.arguments(term);
    if (arguments.empty()) return void(out_ += head(term));
    out_ += "(" + head(term);
    later(")");
    if (syntax::is_binder(terms_.op(term))) {
      const char *before = " (";
      for (const Term variable : terms_.bound(term)) {
        const std::string &name = printer_.names_[variable] = binder_name(variable);
        out_ += std::exchange(before, " ") + ("(" + name) + " " + terms_.sorts[terms_.sort(variable)].name + ")";
      }
      out_ += ") ";
      return todo_.push_back({Do::scope, terms_.body(term)});
    }
    for (std::size_t i = arguments.size(); i-- > 0;) {
      todo_.push_back({Do::term, arguments[i]});
      later(" ");
    }
  }

  Printer &printer_;
  const syntax::Terms &terms_;
  std::vector<Item> todo_;
  syntax::TermMap<std::string> shared_;
  std::set<std::string> kept_names_;
  std::size_t lets_ = 0, bound_ = 0;
  std::string out_;
};

Printer::Printer(const syntax::Terms &terms) : terms_(terms) {
  for (std::size_t i = 0; i < terms.mark().functions; ++i) taken_.insert(terms[static_cast<FunctionId>(i)].name);
  for (std::size_t i = 0; i < terms.sorts.size(); ++i)
    for (const syntax::Constructor &constructor : terms.sorts[static_cast<Sort>(i)].constructors) {
      taken_.insert(constructor.name);
      for (const syntax::Field &field : constructor.fields) taken_.insert(field.name);
    }
}

std::string Printer::numbered(char letter, std::size_t number) const {
  std::string name = letter + std::to_string(number);
  while (taken_.contains(name)) name += '_';
  return name;
}

std::string Printer::unused(std::string name) {
  while (taken_.contains(name)) name += '_';
  return symbol_text(*taken_.insert(std::move(name)));
}

void Printer::rename(FunctionId function) {
  const std::string &own = terms_[function].name;
  taken_.erase(taken_.find(own));
  functions_[function] = unused(own);
}

std::string Printer::name(FunctionId function) const {
  if (const auto given = functions_.find(function); given != functions_.end()) return given->second;
  const syntax::Function &own = terms_[function];
  return own.kind == syntax::Function::Kind::foreign ? own.name : symbol_text(own.name);
}

std::string Printer::text(Term term) { return Writer(*this)(term); }

std::string Printer::parameters(std::span<const Term> variables, char letter) {
  std::string list = "(";
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const std::string &name = names_[variables[i]] = numbered(letter, i);
    list += (i == 0 ? "(" : " (") + name + " " + terms_.sorts[terms_.sort(variables[i])].name + ")";
  }
  return list + ")";
}

std::string Printer::definition(std::string_view command, FunctionId function, std::span<const Term> variables,
                                Term body) {
  const std::string start = "(" + std::string(command) + " " + name(function) + " " + parameters(variables);
  return start + " " + terms_.sorts[terms_[function].result].name + " " + text(body) + ")";
}

} // namespace trawl::smtlib
