"""The public surface as plain data. To pin a new release, add a file beside the others:

python -m tests.released.surface > tests/released/surface-VERSION.json
"""

import inspect
import json

import advrp
import advrp_fast
import advrp_ref
from advrp.cli import program


def surface():
    library = {
        f"{package.__name__}.{name}": _described(getattr(package, name))
        for package in (advrp, advrp_ref, advrp_fast)
        for name in package.__all__
    }
    library["advrp.Problem"]["members"] += _public(vars(advrp.Problem([[0, 1], [1, 0]])))
    commands = {name: _command(command) for name, command in program.commands.items()}
    return {"library": library, "commands": commands}


def _public(names):
    return sorted(name for name in names if not name.startswith("_"))


def _described(thing):
    is_class = inspect.isclass(thing)
    is_error = is_class and issubclass(thing, Exception)
    parameters = [] if is_error else inspect.signature(thing).parameters.values()
    return {
        "positional": [each.name for each in parameters if each.kind != each.KEYWORD_ONLY],
        "defaults": {
            each.name: "required" if each.default is each.empty else repr(each.default)
            for each in parameters
        },
        "members": _public(vars(thing)) if is_class else [],
    }


def _command(command):
    return {
        "arguments": [each.name for each in command.params if each.param_type_name == "argument"],
        "flags": {
            flag: {
                "takes a value": not option.is_flag,
                "required": option.required,
                "choices": list(getattr(option.type, "choices", [])),
            }
            for option in command.params
            if option.param_type_name == "option"
            for flag in (*option.opts, *option.secondary_opts)
        },
    }


if __name__ == "__main__":
    parts = (
        f' "{part}": {{\n'
        + ",\n".join(f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in names.items())
        + "}"
        for part, names in surface().items()
    )
    print("{\n" + ",\n".join(parts) + "}")
