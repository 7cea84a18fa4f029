"""Named tuples that kernels hand to each other by address.

Numba passes every field of every array in a tuple as an argument of its own. Copying them takes a tenth of a
curve's time, and much of the time to compile.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

Fields = TypeVar("Fields", bound=tuple[Any, ...])


def by_address(fields: Fields) -> Fields:
    """Its fields are read as before, until the calling kernel returns. Those that are named tuples are so too.

    It does not keep their arrays alive. So an array that the kernel has made must be used again afterwards.
    """
    return fields


def by_value(fields: Fields) -> Fields:
    return fields


class _Address(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()


@register_model(_Address)
class _AddressModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Address) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@infer_getattr
class _Field(AttributeTemplate):  # type: ignore[misc]
    key = _Address

    def generic_resolve(self, address: _Address, name: str) -> Any:
        kind = address.target[address.target.fields.index(name)]
        return _Address(kind) if isinstance(kind, types.BaseNamedTuple) else kind


@lower_getattr_generic(_Address)  # type: ignore[untyped-decorator]
def _emit_field(context: Any, builder: Any, address: _Address, value: Any, name: str) -> Any:
    # This turns off the vectoriser, which in Numba 0.61 makes invalid code of an array that is read in a loop.
    builder.function.attributes.add("noimplicitfloat")
    if address.target.instance_class.__module__.startswith("fast.stages"):
        # Those kernels mostly keep books. Unrolled and inlined, they run no faster, and compile far slower.
        builder.function.attributes.add("optsize")
    place = address.target.fields.index(name)
    field = cgutils.gep_inbounds(builder, value, 0, place)
    if isinstance(kind := address.target[place], types.BaseNamedTuple):
        return field
    return impl_ret_borrowed(context, builder, kind, builder.load(field))


def _emit_value(context: Any, builder: Any, signature: Any, given: Any) -> Any:
    return impl_ret_borrowed(context, builder, signature.return_type, builder.load(*given))


type_callable(by_address)(
    lambda _: lambda fields: fields if isinstance(fields, _Address) else _Address(fields)
)
type_callable(by_value)(lambda _: lambda fields: fields.target)
lower_builtin(by_address, types.BaseNamedTuple)(
    lambda _, builder, __, given: cgutils.alloca_once_value(builder, *given)
)
lower_builtin(by_address, _Address)(lambda _, __, ___, given: given[0])
lower_builtin(by_value, _Address)(_emit_value)
