"""Compiled code takes a named tuple of arrays by reference, through numba's extension interface.

numba would pass it by value: every field of every array's header, at every call. With over a
hundred arguments, each small function was slow to compile, and too dear to call unless inlined.
"""

from inspect import getmembers
from typing import Any, TypeVar

import numba
from llvmlite import ir
from numba import extending as _extending
from numba.core import cgutils as _cgutils
from numba.core import ir as _nodes
from numba.core import rewrites as _rewrites
from numba.core.typing import templates as _templates

Class = TypeVar("Class", bound=type)

types: Any = numba.types
extending: Any = _extending
cgutils: Any = _cgutils
templates: Any = _templates
nodes: Any = _nodes
rewrites: Any = _rewrites


class Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target, owner = target, target.instance_class
        self.flags = {name: flag for name, flag in getmembers(owner) if isinstance(flag, bool)}
        super().__init__(f"Reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return "Reference", (self.target,)


def by_reference(named_tuple: Class) -> Class:
    """Compiled code can read its fields, but can neither unpack it, make one nor return it.

    Each subclass gets code of its own, in which the flags that are set on the class are constants.
    """

    @extending.typeof_impl.register(named_tuple)  # type: ignore[untyped-decorator]
    def type_of(value: Any, context: Any) -> Reference:
        fields = [extending.typeof_impl(each, context) for each in value]
        return Reference(types.BaseTuple.from_types(fields, type(value)))

    return named_tuple


@extending.register_model(Reference)
class _Pointer(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, models: Any, reference: Reference) -> None:
        target = models.lookup(reference.target).get_value_type()
        super().__init__(models, reference, target.as_pointer())


@extending.infer_getattr
class _Fields(templates.AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, field: str) -> Any:
        fields = dict(zip(reference.target.fields, reference.target, strict=True))
        return types.boolean if field in reference.flags else fields.get(field)


@extending.lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _load(context: Any, builder: Any, reference: Reference, pointer: Any, field: str) -> Any:
    if field in reference.flags:
        return context.get_constant(types.boolean, reference.flags[field])
    place = reference.target.fields.index(field)
    value = builder.load(cgutils.gep_inbounds(builder, pointer, 0, place))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    if context.enable_nrt:
        context.nrt.incref(builder, reference.target[place], value)
    return value


@extending.unbox(Reference)  # type: ignore[untyped-decorator]
def _on_the_stack(reference: Reference, value: Any, boxing: Any) -> Any:
    """The tuple lives in the frame of the call from Python, which outlasts all that it calls."""
    native, builder = boxing.unbox(reference.target, value), boxing.builder

    def release() -> None:
        if native.cleanup:
            native.cleanup()
        if boxing.context.enable_nrt:
            boxing.context.nrt.decref(builder, reference.target, native.value)

    pointer = cgutils.alloca_once_value(builder, native.value)
    # The loads promise that it never changes, so none may move to before it is written.
    same = ir.FunctionType(pointer.type, [pointer.type])
    pointer = builder.asm(same, "", "=r,0,~{memory}", [pointer], side_effect=True)
    return extending.NativeValue(pointer, native.is_error, release)


@rewrites.register_rewrite("before-inference")
class _FoldFlags(rewrites.Rewrite):  # type: ignore[misc]
    """With an argument's flags as constants, numba drops the dead branches before it compiles."""

    def __init__(self, state: Any) -> None:
        arguments = zip(state.func_ir.arg_names, state.args or (), strict=False)
        self.flags = {name: kind.flags for name, kind in arguments if isinstance(kind, Reference)}

    def match(self, function: Any, block: Any, *types: Any) -> bool:
        self.block, self.found = (
            block,
            [
                each
                for each in block.find_insts(nodes.Assign)
                if isinstance(each.value, nodes.Expr)
                and each.value.op == "getattr"
                and each.value.attr in self.flags.get(each.value.value.name, ())
            ],
        )
        return bool(self.found)

    def apply(self) -> Any:
        for each in self.found:
            each.value = nodes.Const(self.flags[each.value.value.name][each.value.attr], each.loc)
        return self.block
