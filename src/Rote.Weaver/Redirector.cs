using Rote.Weaver.Plain;

namespace Rote.Weaver;

/// <summary>Moves a member's body aside, and has the member call its stub.</summary>
internal sealed class Redirector(ModuleDefinition module)
{
    private readonly MethodReference _stackTraceHidden = Constructor(module, "System.Diagnostics", "StackTraceHiddenAttribute");
    private readonly MethodReference _dynamicDependency = Constructor(module, "System.Diagnostics.CodeAnalysis", "DynamicDependencyAttribute", module.TypeSystem.String);
    private readonly Dictionary<TypeDefinition, ILookup<string, MethodDefinition>> _lambdas = [];

    private RuntimeApi Runtime => field ??= new RuntimeApi(module);

    internal void Redirect(Link link)
    {
        (MethodDefinition member, MethodDefinition? stub, MethodDefinition? body, CustomAttribute attribute, MethodDefinition? getter) = link;
        (stub ?? body)!.CustomAttributes.Remove(attribute);
        if (body is null)
        {
            Forward(stub!, member);
            NameAfterLocalFunction(member, stub!);
            return;
        }

        Bodies.Move(member, body);
        if (stub is null)
        {
            HideFromStackTraces(new PlainStubWriter(link, Runtime).Write());
        }
        else
        {
            Forward(member, stub);
            foreach (MethodDefinition plumbing in LambdasIn(stub).Append(stub))
            {
                HideFromStackTraces(plumbing);
            }
        }

        // Memo.CacheOf reads the attribute, and then the handle by reflection.
        member.CustomAttributes.Add(attribute);
        member.CustomAttributes.Add(new CustomAttribute(_dynamicDependency)
        {
            ConstructorArguments = { new CustomAttributeArgument(module.TypeSystem.String, getter!.Name) },
        });

        if (member.IsUnspeakable())
        {
            NameAfterLocalFunction(member, stub!);
            NameAfterLocalFunction(member, body);
        }
    }

    private void HideFromStackTraces(MethodDefinition method) => method.CustomAttributes.Add(new CustomAttribute(_stackTraceHidden));

    private static void Forward(MethodDefinition from, MethodDefinition to)
    {
        var code = new List<Instruction>();
        if (from.HasThis)
        {
            code.Add(Instruction.Create(OpCodes.Ldarg_0));
        }

        foreach (ParameterDefinition parameter in from.Parameters)
        {
            code.Add(Bodies.Load(parameter));

            // A stub takes an "in" argument by value.
            TypeReference wanted = to.Parameters[parameter.Index].ParameterType;
            if (!wanted.IsByReference && parameter.ParameterType is ByReferenceType or RequiredModifierType { ElementType: ByReferenceType })
            {
                code.Add(Instruction.Create(OpCodes.Ldobj, wanted));
            }
        }

        code.Add(Instruction.Create(OpCodes.Call, AsSeenFrom(from, to)));
        code.Add(Instruction.Create(OpCodes.Ret));
        Bodies.Replace(from, code);
    }

    /// <summary>Refers to a method of the caller's type, with the caller's own type arguments.</summary>
    private static MethodReference AsSeenFrom(MethodDefinition caller, MethodDefinition callee)
    {
        MethodReference reference = callee;
        if (callee.DeclaringType.HasGenericParameters)
        {
            var self = new GenericInstanceType(callee.DeclaringType);
            Bodies.Copy(callee.DeclaringType.GenericParameters, self.GenericArguments);
            reference = new MethodReference(callee.Name, callee.ReturnType, self) { HasThis = callee.HasThis };
            Bodies.Copy(callee.Parameters.Select(parameter => new ParameterDefinition(parameter.ParameterType)), reference.Parameters);
            Bodies.Copy(callee.GenericParameters.Select(parameter => new GenericParameter(parameter.Name, reference)), reference.GenericParameters);
        }

        if (!callee.HasGenericParameters)
        {
            return reference;
        }

        var instance = new GenericInstanceMethod(reference);
        Bodies.Copy(caller.GenericParameters, instance.GenericArguments);
        return instance;
    }

    /// <summary>
    /// The trimmer wants each local function to be reached from one ordinary method (IL2117), so what stands
    /// between two local functions must be named like one.
    /// </summary>
    private static void NameAfterLocalFunction(MethodDefinition local, MethodDefinition generated)
    {
        string name = $"{local.Name}_{generated.Name}";
        TypeDefinition type = generated.DeclaringType;
        if (type.HasGenericParameters)
        {
            // Within a generic type, a call holds the callee's name rather than its definition.
            IEnumerable<MethodReference> calls = type.NestedTypes.Append(type).SelectMany(part => part.Methods).Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand).OfType<MethodReference>();
            foreach (MethodReference callee in calls.Select(call => call.GetElementMethod()))
            {
                if (callee.Name == generated.Name && callee != generated && callee.DeclaringType.GetElementType() == type)
                {
                    callee.Name = name;
                }
            }
        }

        generated.Name = name;
    }

    private IEnumerable<MethodDefinition> LambdasIn(MethodDefinition stub)
    {
        if (!_lambdas.TryGetValue(stub.DeclaringType, out ILookup<string, MethodDefinition>? byOuterMethod))
        {
            _lambdas[stub.DeclaringType] = byOuterMethod = stub.DeclaringType.NestedTypes.Where(Metadata.IsUnspeakable).SelectMany(closure => closure.Methods)
                .Where(Metadata.IsUnspeakable).ToLookup(lambda => lambda.Name[1..lambda.Name.LastIndexOf('>')]);
        }

        return byOuterMethod[stub.Name];
    }

    /// <summary>Refers to a constructor in the core library, which the assembly references already.</summary>
    private static MethodReference Constructor(ModuleDefinition module, string space, string name, params TypeReference[] parameters)
    {
        var constructor = new MethodReference(".ctor", module.TypeSystem.Void, new TypeReference(space, name, module, module.TypeSystem.CoreLibrary)) { HasThis = true };
        Bodies.Copy(parameters.Select(type => new ParameterDefinition(type)), constructor.Parameters);
        return constructor;
    }
}
