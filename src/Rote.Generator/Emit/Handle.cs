using Rote.Generator.Models;

namespace Rote.Generator.Emit;

/// <summary>The names and shape of one generated handle.</summary>
internal sealed class Handle
{
    private readonly HandleModel _model;

    internal Handle(HandleModel model)
    {
        _model = model;
        Visibility = model.Members.Max(member => member.Visibility);
        Overloads = [.. model.Members.Select((member, index) => new Overload(this, member, index))];
    }

    internal IReadOnlyList<Overload> Overloads { get; }

    /// <summary>That of the most visible overload.</summary>
    internal Visibility Visibility { get; }

    internal TypeModel Owner => _model.Members[0].Owner;

    internal bool IsPerInstance => _model.Members[0].IsPerInstance;

    internal string CacheName => _model.Members.Select(member => member.Function.StatedName).FirstOrDefault(name => name is not null)
        ?? _model.Members[0].Function.DefaultName;

    internal string Property => _model.Stem + "Cache";

    internal string Class => PrivateName("Handle");

    /// <summary>The instance's <c>InstanceSlot</c>: a field, or where the type cannot gain one, an entry in a weak table.</summary>
    internal string Slot => Owner.CanGainFields ? PrivateName("Slot") : $"{Class}.Slots.GetOrCreateValue(this).Value";

    /// <summary>Whether <c>For</c> reads members of the instance that the handle belongs to.</summary>
    internal bool KnowsInstance => IsPerInstance && _model.Members.Any(member =>
        member.KeyUses(Formula.Instance) || member.Tags.Any(tag => tag.Inputs.Contains(Formula.Instance)));

    /// <summary>
    /// Whether the handle has one member, whose arguments are all scalars and are its key. The signature then says
    /// all there is to say, so the weaver writes the stub, the table and <c>For</c>: as C#, their nested generic types
    /// would take the compiler many times longer than the member itself.
    /// </summary>
    internal bool IsPlain => _model.Members is [{ IsPlain: true }];

    internal string PrivateName(string role) => _model.Stem + Owner.Separator + role;
}
