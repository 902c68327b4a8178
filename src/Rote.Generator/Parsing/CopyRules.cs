namespace Rote.Generator.Parsing;

/// <summary>Refuses <c>CopyResult</c> where the result's type shows that copying would fail.</summary>
internal static class CopyRules
{
    private static readonly string[] Resources =
    [
        "Task", "Stream", "SafeHandle", "WaitHandle", "Thread", "CancellationTokenSource", "Timer", "ITimer", "TextReader", "TextWriter", "HttpMessageInvoker",
    ];

    internal static void Check(MemoizedMember member)
    {
        if (member.Settings.CopyResult == true
            && TypeWalk.From(member.Result, TypeWalk.StateTypes).FirstOrDefault(HoldsResource) is { } resource)
        {
            string fault = resource.Same(member.Result) ? $"'{resource.Display()}' stands" : $"it holds a '{resource.Display()}', which stands";
            member.Report(Errors.CannotCopy, member.LocationOf("CopyResult"), $"{fault} for a resource or for running work.");
        }
    }

    private static bool HoldsResource(ITypeSymbol type) => type.IsPointer() || type.AndBases().Any(part => part.SpecialType != SpecialType.System_Object
        && (!part.GetMembers(WellKnownMemberNames.DestructorName).IsEmpty || (Resources.Contains(part.Name) && part.IsSystem())));
}
