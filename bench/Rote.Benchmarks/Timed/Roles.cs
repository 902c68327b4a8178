namespace Rote.Benchmarks.Timed;

/// <summary>Gives a benchmark its row in the report. One benchmark may take part in several comparisons.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal abstract class RoleAttribute(string work, string name) : Attribute
{
    public string Work => work;

    public string Name => name;
}

/// <summary>The benchmark that a comparison is about.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class SubjectAttribute(string work, string name = Figure.Rote) : RoleAttribute(work, name)
{
    public bool MayAllocate { get; set; }
}

/// <summary>A benchmark that the subject is compared with.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class RivalAttribute(string work, string name) : RoleAttribute(work, name)
{
    /// <summary>The most that the subject may take, as a multiple of this one's time. Zero sets no target.</summary>
    public double AtMost { get; set; }
}
