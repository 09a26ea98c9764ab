"""Terms and problems as SMT-LIB text."""
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ._printing import variable_name
from ._spelling import digits, escaped, symbol
from .datatypes import DatatypeSort, definition, group_of
from .sorts import REAL, BitVecSort, DeclareSort, Sort, closure
from .structure import BINDERS, functions, post_order, subterms, variables
from .terms import Defined, Term

# Other solvers know only the older names.
_OLDER_NAMES = {"ubv_to_int": "bv2nat", "int_to_bv": "int2bv"}


def _value_text(term: Term) -> str:
    value, sort = term.data, term.sort()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return '"' + escaped(value).replace('"', '""') + '"'
    if isinstance(sort, BitVecSort):
        return f"(_ bv{digits(value)} {sort.width})"
    if isinstance(sort, DeclareSort):
        return f"(as @{value} {sort.sexpr()})"
    size = abs(Fraction(value))
    text = digits(size.numerator) + (".0" if sort == REAL else "")
    if size.denominator != 1:
        text = f"(/ {text} {digits(size.denominator)}.0)"
    return f"(- {text})" if value < 0 else text


def _head(term: Term) -> str:
    op = _OLDER_NAMES.get(term.op, term.op)
    match op:
        case "value": return _value_text(term)
        case "variable": return symbol(variable_name(term))
        case "call" | "construct" | "field": return symbol(str(term.data))
        case "test": return f"(_ is {symbol(term.data)})"
        case "fill": return f"(as const {term.sort().sexpr()})"
    return f"(_ {op} {' '.join(map(str, term.data))})" if term.data else op


def _written(root: Term, names: dict[Term, str], prefix: str) -> str:
    """With the names in the place of the subterms that have one."""
    texts = []
    todo: list[Term | str] = [root]
    while todo:
        item = todo.pop()
        if isinstance(item, str):
            texts.append(item)
        elif item in names:
            texts.append(names[item])
        elif item.op in BINDERS:
            bound = " ".join(f"({_head(each)} {each.sort().sexpr()})" for each in item.args[:-1])
            texts.append(f"({item.op} ({bound}) {_with_lets(item.args[-1], prefix)})")
        elif item.args:
            texts.append("(" + _head(item))
            todo.append(")")
            for each in reversed(item.args):
                todo += [each, " "]
        else:
            texts.append(_head(item))
    return "".join(texts)


def _with_lets(root: Term, prefix: str) -> str:
    """Each quantifier's body has its own, since a term may mean something else there."""
    inner = list(post_order([root], lambda term: term.op in BINDERS))
    uses = Counter(each for term in inner for each in term.args)
    names: dict[Term, str] = {}
    texts = []
    for term in [*(each for each in uses if each.op in BINDERS), *inner]:
        if uses[term] > 1 and any(each.args for each in term.args):
            name = symbol(f"{prefix}{len(names)}")
            texts.append(f"(let (({name} {_written(term, names, prefix)})) ")
            names[term] = name
    return "".join(texts) + _written(root, names, prefix) + ")" * len(names)


def term_text(term: Term) -> str:
    heads = [_head(each).lstrip("|") for each in subterms(term) if each.op != "value"]
    prefix = "t!"
    while any(head.startswith(prefix) for head in heads):
        prefix += "!"
    return _with_lets(term, prefix)


def sort_declarations(sorts: Iterable[Sort]) -> str:
    lines = []
    declared: set[Sort] = set()
    inside = closure(*sorts)
    # A datatype comes after all that its group contains, whose closures are smaller.
    for sort in sorted(inside, key=lambda each: len(set(closure(each)))):
        if isinstance(sort, DeclareSort) and sort not in declared:
            declared.add(sort)
            lines.append(f"(declare-sort {sort.sexpr()} 0)\n")
        elif isinstance(sort, DatatypeSort) and sort not in declared:
            group = list(dict.fromkeys(group_of(sort)))
            declared.update(group)
            heads = " ".join(f"({each.sexpr()} 0)" for each in group)
            lines.append(f"(declare-datatypes ({heads}) ({' '.join(map(definition, group))}))\n")
    return "".join(lines)


def declarations(terms: Sequence[Term]) -> str:
    """Of their sorts, functions and free variables."""
    inside = subterms(terms)
    meanings: dict[str, object] = {}
    for term in inside:
        meaning = term if term.op == "variable" else term.data if term.op == "call" else None
        name = _head(term)
        known = meanings.setdefault(name, meaning)
        if known is not meaning and (term.op != "call" or isinstance(known, Term) or known != meaning):
            raise ValueError(f"the name {name} has two meanings, which SMT-LIB text cannot tell apart")
    lines = [sort_declarations(dict.fromkeys(term.sort() for term in inside))]
    for function in functions(terms):
        if not isinstance(function, Defined):
            parameters = " ".join(sort.sexpr() for sort in function.parameters)
            lines.append(f"(declare-fun {symbol(function.name)} ({parameters}) {function.result.sexpr()})\n")
    lines += (f"(declare-fun {_head(each)} () {each.sort().sexpr()})\n" for each in variables(terms))
    return "".join(lines)


def script_text(logic: str, assertions: Sequence[tuple[Term, str | None]]) -> str:
    """Each assertion may have a name."""
    lines = [f"(set-logic {logic})\n", declarations([term for term, _ in assertions])]
    for term, name in assertions:
        text = term_text(term)
        lines.append(f"(assert (! {text} :named {symbol(name)}))\n" if name else f"(assert {text})\n")
    return "".join(lines) + "(check-sat)\n"
