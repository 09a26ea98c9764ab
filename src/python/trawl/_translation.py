"""Copies terms into one context of the library, and back."""
from __future__ import annotations

from . import _core
from ._printing import variable_name
from ._spelling import digits, encoded, escaped, fraction, symbol, unescaped, unquoted
from .datatypes import DatatypeSort, group_of
from .errors import Unsupported
from .sorts import BOOL, INT, REAL, STRING, ArraySort, BitVecSort, DeclareSort, Sort, closure
from .structure import post_order
from .terms import Defined, Function, Term, literal, node, variable

_BASIC = {"bool": BOOL, "int": INT, "real": REAL, "string": STRING}


class Translation:
    """With `has_steps`, the context is an engine's, where `x.next` is `x` at the next step and no variable apart."""

    def __init__(self, context: _core.Context, has_steps: bool = False) -> None:
        self.context = context
        self._has_steps = has_steps
        self._types = {sort: _core.Type(kind) for kind, sort in _BASIC.items()}
        self._sorts = {sort.sexpr(): sort for sort in self._types}
        self._functions: dict[str, tuple[Function, _core.Function]] = {}
        self._natives: dict[Term, _core.Term] = {}
        self._terms: dict[_core.Term, Term] = {}
        self._names: set[str] = set()
        # Those that a script gives a meaning, which a new symbol of the same name would not have.
        self._taken: set[str] = set()

    def checkpoint(self) -> None:
        """Raises `Inconclusive` if the work should stop."""

    def adopt(self, script: _core.Script, constants_as_variables: bool) -> list[Function | Term]:
        """Makes what the script declares the same as Python's functions and variables of those names and sorts."""
        symbols: list[Function | Term] = []
        for native in script.functions():
            function = Function(native.name(), *map(self.sort, native.parameters()), self.sort(native.result()))
            self._functions[function.name] = function, native
            if constants_as_variables and not function.parameters:
                symbols.append(self._identify(variable(function.name, function.result), native.call([])))
            else:
                symbols.append(function)
        self._taken.update(set(script.names()) - (set() if constants_as_variables else set(self._functions)))
        return symbols

    def _require_new(self, name: str) -> None:
        if name in self._taken:
            raise ValueError(f"the script defines {name}, or declares it with another sort: use another name")

    def _identify(self, term: Term, native: _core.Term) -> Term:
        self._natives[term], self._terms[native] = native, term
        self._names.add(term.data[0])
        return term

    # Into the library.

    def type(self, sort: Sort) -> _core.Type:
        if sort in self._types:
            return self._types[sort]
        made: dict[Sort, _core.Type]
        if isinstance(sort, BitVecSort):
            made = {sort: self.context.bitvector(sort.width)}
        elif isinstance(sort, ArraySort):
            made = {sort: self.context.array(self.type(sort.index), self.type(sort.element))}
        elif isinstance(sort, DeclareSort):
            made = {sort: self.context.uninterpreted(encoded(repr(sort)))}
        elif isinstance(sort, DatatypeSort):
            made = self._declared(list(dict.fromkeys(group_of(sort))))
        else:
            raise Unsupported(f"the sort {sort} is not supported")
        self._types.update(made)
        self._sorts.update((native.text(), each) for each, native in made.items())
        return made[sort]

    def _declared(self, group: list[DatatypeSort]) -> dict[Sort, _core.Type]:
        def field(name: str, sort: Sort) -> tuple[bytes, _core.Type | bytes]:
            if isinstance(sort, ArraySort) and any(each in group for each in closure(sort)):
                raise Unsupported("only a script can declare a datatype that contains itself in an array")
            return encoded(name), encoded(repr(sort)) if sort in group else self.type(sort)

        return dict(zip(group, self.context.datatypes([
            (encoded(repr(each)), [(encoded(name), [field(*pair) for pair in fields.items()])
                                   for name, fields in each.constructors.items()]) for each in group])))

    def function(self, function: Function) -> _core.Function:
        if isinstance(function, Defined):
            raise Unsupported(f"{function} has no meaning in this solver")
        if function.name not in self._functions:
            self._require_new(function.name)
            parameters = [self.type(sort) for sort in function.parameters]
            native = _core.Function(self.context, encoded(function.name), parameters, self.type(function.result))
            self._functions[function.name] = function, native
        known, native = self._functions[function.name]
        if known != function:
            raise ValueError(f"two functions with different sorts are named {function}")
        return native

    def native(self, root: Term) -> _core.Term:
        for term in post_order([root], self._natives.__contains__):
            self.checkpoint()
            self._natives[term] = self._made(term, [self._natives[each] for each in term.args])
        return self._natives[root]

    def _made(self, term: Term, args: list[_core.Term]) -> _core.Term:
        match term.op:
            case "variable": return self._variable(term)
            case "value": return self._value(term)
            case "call": return self.function(term.data).call(args)
            case "fill": return self.type(term.sort()).filled(args[0])
            case "construct": return self.type(term.sort()).construct(encoded(term.data), args)
            case "field": return args[0].field(encoded(term.data))
            case "test": return args[0].test(encoded(term.data))
            case "int_to_bv": return self.type(term.sort()).from_integer(args[0])
            case "=" | "distinct" if self._has_steps and (divisibility := self._divisibility(*term.args)):
                return divisibility if term.op == "=" else _core.make("not", [divisibility], ())
        return _core.make(term.op, args, term.data)

    def _divisibility(self, *sides: Term) -> _core.Term | None:
        """Engines know no `%`, but have a literal for `t % 4 == 1`."""
        left, right = sides[:2] if sides[0].op == "mod" else sides[1::-1]
        if len(sides) > 2 or left.op != "mod" or left.args[1].op != "value" or right.op != "value":
            return None
        if not 0 <= right.data < abs(left.args[1].data):
            return None
        return _core.divides(self.native(left.args[1]), self.native(left.args[0] - right))

    def _variable(self, term: Term) -> _core.Term:
        if self._has_steps and term.step != 0:
            native = self.native(variable(term.data[0], term.sort())).shifted(term.step)
        else:
            self._require_new(variable_name(term))
            native = self.context.variable(encoded(variable_name(term)), self.type(term.sort()))
        self._identify(term, native)
        return native

    def _value(self, term: Term) -> _core.Term:
        value, sort = term.data, term.sort()
        if sort == BOOL:
            return _core.boolean(value)
        if sort == STRING:
            return self.context.string(escaped(value))
        if sort == REAL:
            return _core.make("/", [_core.integer(digits(each)) for each in value.as_integer_ratio()], ())
        if isinstance(sort, DeclareSort):
            raise ValueError(f"{term} is an element of another solver's model")
        number = _core.integer(digits(value))
        return number if sort == INT else self.type(sort).from_integer(number)

    # Out of it.

    def sort(self, native: _core.Type) -> Sort:
        text = native.text()
        if text not in self._sorts:
            found: dict[str, tuple[Sort, _core.Type]] = {}
            self._discover(native, found)
            # Only now can the datatypes among them be compared.
            for name, (sort, each) in found.items():
                self._sorts[name], self._types[sort] = sort, each
        return self._sorts[text]

    def _discover(self, native: _core.Type, found: dict[str, tuple[Sort, _core.Type]]) -> Sort:
        text = native.text()
        if text in self._sorts or text in found:
            return self._sorts[text] if text in self._sorts else found[text][0]
        sort: Sort
        match native.kind():
            case "bitvec": sort = BitVecSort(native.width())
            case "array":
                sort = ArraySort(*(self._discover(each, found) for each in (native.index(), native.element())))
            case "datatype": sort = DatatypeSort(text if text.startswith("(") else symbol(unquoted(text)))
            case "uninterpreted": sort = DeclareSort(text.replace("|", ""))
            case _: sort = Sort(text)
        found[text] = sort, native
        if isinstance(sort, DatatypeSort):
            for constructor, fields in native.constructors():
                sort.constructors[constructor] = {name: self._discover(each, found) for name, each in fields}
        return sort

    def term(self, root: _core.Term) -> Term:
        # Each view of a quantifier has new variables, so a view is taken once.
        todo: list[tuple[_core.Term, _core.View | None]] = [(root, None)]
        while todo:
            native, view = todo.pop()
            if native in self._terms:
                continue
            if view is None:
                view = native.view()
                todo += [(native, view), *((each, None) for each in reversed(view[3]))]
            else:
                term = self._terms[native] = self._read(native, view)
                # An engine takes back only its own forms, which the arguments in a view need not be.
                if not self._has_steps or term.op in ("value", "call"):
                    self._natives.setdefault(term, native)
        if self._has_steps:
            self._natives[self._terms[root]] = root
        return self._terms[root]

    def _read(self, native: _core.Term, view: _core.View) -> Term:
        op, name, indices, arguments = view
        args, sort = tuple(self._terms[each] for each in arguments), self.sort(native.type())
        if op == "variable":
            return self._found_variable(native, name, sort)
        if op == "value":
            text = native.literal()
            if sort in (BOOL, STRING):
                return literal(text == "true" if sort == BOOL else unescaped(text), sort)
            return literal(fraction(text) if sort == REAL else int(fraction(text)), sort)
        if op == "call":
            function: Function = Defined(name.replace("|", ""), *(each.sort() for each in args), sort)
            if name in self._functions and self._functions[name][0].parameters == function.parameters:
                function = self._functions[name][0]
            return node(op, args, sort, function)
        return node(op, args, sort, name if op in ("construct", "field", "test") else tuple(indices))

    def _found_variable(self, native: _core.Term, name: str, sort: Sort) -> Term:
        """One that the library has made gets a name that no other has."""
        if self._has_steps and (step := native.step()) != 0:
            return variable(self.term(native.shifted(-step)).data[0], sort, step)
        unique = name or "v"
        while unique in self._names:
            unique += f"!{len(self._names)}"
        return self._identify(variable(unique, sort), native)
