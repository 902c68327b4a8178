using System.Collections.Immutable;

namespace Rote.Generator.Models;

/// <summary>Gathers members into handles, and handles into files.</summary>
internal static class FileLayout
{
    private const int LongestHint = 100;

    internal static Dictionary<Declaration, FileModel> ByFirstMember(ImmutableArray<Declaration> declarations)
    {
        var files = new Dictionary<Declaration, FileModel>();
        var hints = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "Startup" };
        foreach (IGrouping<string, Declaration> type in declarations.GroupBy(declaration => declaration.Model.Owner.Id))
        {
            var declared = new HashSet<string>();
            foreach (IGrouping<string, HandleModel> handles in ToHandles(type.Select(declaration => declaration.Model)).GroupBy(handle => handle.Members[0].SourceFile))
            {
                MemberModel first = handles.First().Members[0];
                string hint = Names.Unique(ToHint($"{type.Key}.{handles.Key}"), name => !hints.Add(name));
                IEnumerable<string> helpers = handles.SelectMany(handle => handle.Members).SelectMany(member => member.Helpers).Where(declared.Add);
                files[type.First(declaration => ReferenceEquals(declaration.Model, first))] =
                    new FileModel(hint + GeneratedCode.FileSuffix, first.Owner, handles.ToEquatable(), helpers.ToEquatable());
            }
        }

        return files;
    }

    private static IEnumerable<HandleModel> ToHandles(IEnumerable<MemberModel> members) =>
        members.GroupBy(member => (member.Stem, IsLocal: member.Local is not null)).SelectMany(group => group.Key.IsLocal
            ? group.Select((local, index) => new HandleModel($"{local.Stem}{local.Owner.Separator}{index + 1}", new([local])))
            : [new HandleModel(group.Key.Stem, group.ToEquatable())]);

    private static string ToHint(string name) =>
        new([.. name.Skip(name.Length - LongestHint).Select(c => char.IsLetterOrDigit(c) || c == '.' ? c : '_')]);
}
