"""A function that only compiled code calls needs no machine code of its own.

numba would optimise each one in full and emit it, and then do both again in every caller. Here it
is only tidied, and waits to be linked into a function that Python calls.
"""

from contextlib import suppress
from typing import Any

from llvmlite import binding as llvm


def linking_only() -> dict[str, Any]:
    """The option for numba that does this, or none if numba is not what we know."""
    try:
        from numba.core.codegen import JITCodeLibrary
        from numba.core.compiler import Compiler
    except ImportError:
        return {}
    if not all(
        hasattr(JITCodeLibrary, name)
        for name in ("_optimize_final_module", "_optimize_functions", "_get_module_for_linking")
    ):
        return {}

    class Library(JITCodeLibrary):
        def _optimize_functions(self: Any, module: Any) -> None:
            module.data_layout = self._final_module.data_layout

        def _optimize_final_module(self: Any) -> None:
            with suppress(AttributeError, TypeError):  # an older llvmlite leaves it to the caller
                _tidy(self._final_module, self.codegen._pass_builder())
            self._finalized = True
            self._get_module_for_linking()  # it keeps a copy
            for function in self._final_module.functions:
                if not function.is_declaration:
                    function.linkage = "available_externally"

    class Pipeline(Compiler):
        def define_pipelines(self: Any) -> Any:
            state = self.state
            state.library = Library(state.targetctx.codegen(), state.func_id.func_qualname)
            return super().define_pipelines()  # type: ignore[no-untyped-call]

    return {"pipeline_class": Pipeline}


def _tidy(module: Any, builder: Any) -> None:
    passes = llvm.create_new_module_pass_manager()
    passes.add_always_inliner_pass()
    passes.add_global_dead_code_eliminate_pass()
    passes.add_sroa_pass()
    passes.add_instruction_combine_pass()
    passes.add_simplify_cfg_pass()
    passes.run(module, builder)
