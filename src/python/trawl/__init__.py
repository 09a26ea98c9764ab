"""Trawl, a solver for constrained Horn clauses, SMT problems and transition systems.

    >>> import trawl
    >>> x = trawl.Int("x")
    >>> trawl.solve(x > 2, x < 4).model()
    [x = 3]

`solve` also takes a path, a text or a solver of Z3. `HornSolver`, `Solver` and `TransitionSystem` build problems from
terms, which are made as in Z3Py.
"""
from . import _core, ltl, parts
from ._options import list_options
from .bitvectors import (UGE, UGT, ULE, ULT, BitVec, BitVecs, BitVecVal, BV2Int, Concat, Extract, Int2BV, LShR,
                         RepeatBitVec, RotateLeft, RotateRight, SignExt, SRem, UDiv, URem, ZeroExt)
from .constructors import (And, Array, Bool, Bools, BoolVal, Const, Consts, Distinct, Exists, ForAll, FreshConst, If,
                           Implies, Int, Ints, IntVal, IsInt, K, Not, Or, Predicate, Product, Q, Real, Reals, RealVal,
                           Select, Store, String, StringVal, Sum, ToInt, ToReal, Xor, is_false, is_true)
from .datatypes import CreateDatatypes, Datatype, DatatypeSort, EnumSort
from .derivation import Derivation, Step
from .errors import Expired, Fault, Inconclusive, Unsupported
from .horn import HornSolver
from .model import Definition, HornModel, Model
from .problems import SolverFor, check_witness, parse, solve
from .projections import interpolate, interpolate_sequence, mbp, qe, simplify
from .results import Answer, Result
from .smt import Solver
from .sorts import ArraySort, BitVecSort, BoolSort, DeclareSort, IntSort, RealSort, Sort, StringSort
from .structure import TermList, shifted, substitute, subterms, variables
from .temporal import TransitionSystem
from .terms import Function, Term
from .values import ArrayValue, DatatypeValue

__version__ = _core.version

sat, unsat, unknown, safe, unsafe = Answer.sat, Answer.unsat, Answer.unknown, Answer.safe, Answer.unsafe

__all__ = [
    "And", "Answer", "Array", "ArraySort", "ArrayValue", "BV2Int", "BitVec", "BitVecSort", "BitVecVal", "BitVecs",
    "Bool", "BoolSort", "BoolVal", "Bools", "Concat", "Const", "Consts", "CreateDatatypes", "Datatype", "DatatypeSort",
    "DatatypeValue", "DeclareSort", "Definition", "Derivation", "Distinct", "EnumSort", "Exists", "Expired", "Extract",
    "Fault", "ForAll", "FreshConst", "Function", "HornModel", "HornSolver", "If", "Implies", "Inconclusive", "Int",
    "Int2BV", "IntSort", "IntVal", "Ints", "IsInt", "K", "LShR", "Model", "Not", "Or", "Predicate", "Product", "Q",
    "Real", "RealSort", "RealVal", "Reals", "RepeatBitVec", "Result", "RotateLeft", "RotateRight", "SRem", "Select",
    "SignExt", "Solver", "SolverFor", "Sort", "Step", "Store", "String", "StringSort", "StringVal", "Sum", "Term",
    "TermList", "ToInt", "ToReal", "TransitionSystem", "UDiv", "UGE", "UGT", "ULE", "ULT", "URem", "Unsupported", "Xor",
    "ZeroExt", "check_witness", "interpolate", "interpolate_sequence", "is_false", "is_true", "list_options", "ltl",
    "mbp", "parse", "parts", "qe", "safe", "sat", "shifted", "simplify", "solve", "substitute", "subterms", "unknown",
    "unsafe", "unsat", "variables",
]
