"""Teaches Numba the Hive: one pointer to a struct, with no reference counting.

Named tuples would be copied at every call, and Numba's own classes count references at every
access. Either costs more than a whole move.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import lower_setattr_generic
from numba.core.types.containers import Tuple
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from abc_core.variants import VARIANTS


class VariantType(types.Dummy):
    """Knowing the variant by its type lets each of its parts be called directly."""

    def __init__(self, variant: str, version: str) -> None:
        self.variant = variant
        super().__init__(f"{variant}@{version}")


class HiveType(types.Type):
    def __init__(self, variant: VariantType, values: Any) -> None:
        self.variant = variant
        self.values = values  # the type of a named tuple of the hive's fields
        super().__init__(f"Hive({variant})")


register_model(VariantType)(models.OpaqueModel)
register_model(HiveType)(models.OpaqueModel)


@infer_getattr
class _Parts(AttributeTemplate):
    key = VariantType

    def generic_resolve(self, owner: VariantType, name: str) -> Any:
        return self.context.resolve_value_type(getattr(VARIANTS[owner.variant], name))


@infer_getattr
class _Fields(AttributeTemplate):
    key = HiveType

    def generic_resolve(self, hive: HiveType, name: str) -> Any:
        return hive.variant if name == "variant" else hive.values[hive.values.fields.index(name)]


def _struct(context: Any, builder: Any, hive: HiveType, pointer: Any) -> Any:
    return builder.bitcast(pointer, context.get_value_type(hive.values).as_pointer())


def _field(context: Any, builder: Any, hive: HiveType, pointer: Any, name: str) -> Any:
    struct = _struct(context, builder, hive, pointer)
    return cgutils.gep_inbounds(builder, struct, 0, hive.values.fields.index(name))


@lower_getattr_generic(VariantType)
def _get_part(context: Any, *_: Any) -> Any:
    return context.get_dummy_value()


@lower_getattr_generic(HiveType)
def _get_field(context: Any, builder: Any, hive: HiveType, pointer: Any, name: str) -> Any:
    if name == "variant":
        return context.get_dummy_value()
    return builder.load(_field(context, builder, hive, pointer, name))


@lower_setattr_generic(HiveType)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    hive, given = signature.args
    wanted = hive.values[hive.values.fields.index(name)]
    value = context.cast(builder, arguments[1], given, wanted)
    builder.store(value, _field(context, builder, hive, arguments[0], name))


@intrinsic
def as_hive(_typing: Any, variant: VariantType, values: Any) -> tuple[Any, Callable[..., Any]]:
    """A hive on the caller's stack."""

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bitcast(cgutils.alloca_once_value(builder, arguments[1]), cgutils.voidptr_t)

    return HiveType(variant, values)(variant, values), emit


@intrinsic
def numbers_of(_typing: Any, hive: HiveType) -> tuple[Any, Callable[..., Any]]:
    """The fields that are plain numbers, which Python must copy back."""
    kinds = dict(zip(hive.values.fields, hive.values, strict=True))
    names = [name for name, kind in kinds.items() if isinstance(kind, types.Number)]
    result = Tuple([kinds[name] for name in names])

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        values = [_get_field(context, builder, hive, arguments[0], name) for name in names]
        return context.make_tuple(builder, result, values)

    return result(hive), emit


@intrinsic
def call_address(_typing: Any, address: Any) -> tuple[Any, Callable[..., Any]]:
    """Call a C function that takes nothing and gives an int."""

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        function = ir.FunctionType(cgutils.int32_t, [])
        return builder.call(builder.inttoptr(arguments[0], function.as_pointer()), [])

    return types.int32(address), emit
