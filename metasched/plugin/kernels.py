"""What a compiled optimiser imports: the kernel decorators, the structs, and the decoder's own kernels."""

from metasched.compiled.jit import entry, inline, kernel
from metasched.compiled.lanes import copy
from metasched.compiled.random import Random, below, uniform
from metasched.compiled.struct import IntRows, Ints, RealRows, Reals, Struct, zeros
from metasched.encoding.kernels.arrays import ProjectArrays
from metasched.encoding.kernels.crossovers import cross, cross_times, splice
from metasched.encoding.kernels.improvement import (
    critical_share,
    evaluate,
    evaluate_backwards,
    justify,
    list_for_packing,
    move_in_time,
)
from metasched.encoding.kernels.keeping import has_budget, recall, store
from metasched.encoding.kernels.lists import put_in_order
from metasched.encoding.kernels.moves import (
    change_activity,
    change_any_gene,
    change_gene,
    hasten,
    random_genes,
    random_order,
    reinsert,
    swap,
)
from metasched.encoding.kernels.sampling import change_mode_promisingly, promising_genome
from metasched.encoding.kernels.worker import NOBODY, Worker
from metasched.objectives.decoded import Decoded

__all__ = [
    "NOBODY",
    "Decoded",
    "IntRows",
    "Ints",
    "ProjectArrays",
    "Random",
    "RealRows",
    "Reals",
    "Struct",
    "Worker",
    "below",
    "change_activity",
    "change_any_gene",
    "change_gene",
    "change_mode_promisingly",
    "copy",
    "critical_share",
    "cross",
    "cross_times",
    "entry",
    "evaluate",
    "evaluate_backwards",
    "has_budget",
    "hasten",
    "inline",
    "justify",
    "kernel",
    "list_for_packing",
    "move_in_time",
    "promising_genome",
    "put_in_order",
    "random_genes",
    "random_order",
    "recall",
    "reinsert",
    "splice",
    "store",
    "swap",
    "uniform",
    "zeros",
]
