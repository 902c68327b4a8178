using Rote.Shared;

namespace Rote.Weaver.Plain;

/// <summary>Refers to types and methods of Rote's runtime and of the core library, which the assembly references already.</summary>
internal sealed class RuntimeApi(ModuleDefinition module)
{
    private readonly ModuleDefinition _rote = module.AssemblyResolver.Resolve(module.AssemblyReferences.First(reference => reference.Name == "Rote")).MainModule;
    private readonly ModuleDefinition _core = module.AssemblyResolver.Resolve((AssemblyNameReference)module.TypeSystem.CoreLibrary).MainModule;
    private readonly Dictionary<string, TypeReference> _types = [];
    private readonly Dictionary<string, MethodReference> _methods = [];

    internal TypeReference Rote(string name, params TypeReference[] arguments) => Type(_rote, WeavingContract.RuntimeNamespace, name, arguments);

    internal TypeReference Core(string space, string name, params TypeReference[] arguments) => Type(_core, space, name, arguments);

    /// <summary>Refers to the public method of this name, which must have no overloads.</summary>
    internal MethodReference Method(TypeReference type, string name, params TypeReference[] typeArguments)
    {
        MethodReference method = Find(type, name, _ => true);
        if (typeArguments.Length == 0)
        {
            return method;
        }

        var instance = new GenericInstanceMethod(method);
        Bodies.Copy(typeArguments, instance.GenericArguments);
        return instance;
    }

    /// <summary>Refers to the constructor that takes a <c>Task&lt;T&gt;</c>, or to the one that takes the result.</summary>
    internal MethodReference ValueTaskConstructor(TypeReference type, bool ofTask) =>
        Find(type, ".ctor", method => method.Parameters is [var only] && only.ParameterType.IsGenericParameter != ofTask, ofTask ? "task" : "");

    private MethodReference Find(TypeReference type, string name, Func<MethodDefinition, bool> fits, string variant = "")
    {
        string id = $"{type.Name} {name} {variant}";
        if (!_methods.TryGetValue(id, out MethodReference? open))
        {
            _methods[id] = open = module.ImportReference(type.Resolve().Methods.Single(method => method.Name == name && method.IsPublic && fits(method)));
        }

        if (!type.IsGenericInstance)
        {
            return open;
        }

        var closed = new MethodReference(open.Name, open.ReturnType, type) { HasThis = open.HasThis };
        Bodies.Copy(open.Parameters.Select(parameter => new ParameterDefinition(parameter.ParameterType)), closed.Parameters);
        Bodies.Copy(open.GenericParameters.Select(parameter => new GenericParameter(parameter.Name, closed)), closed.GenericParameters);
        return closed;
    }

    private TypeReference Type(ModuleDefinition home, string space, string name, TypeReference[] arguments)
    {
        name = arguments.Length == 0 ? name : $"{name}`{arguments.Length}";
        if (!_types.TryGetValue(name, out TypeReference? open))
        {
            _types[name] = open = module.ImportReference(home.GetType(space, name));
        }

        if (arguments.Length == 0)
        {
            return open;
        }

        var closed = new GenericInstanceType(open);
        Bodies.Copy(arguments, closed.GenericArguments);
        return closed;
    }
}
