using System.Collections;

namespace Rote.Tests.Keys;

internal record Order(double Total, List<int> Lines);

internal sealed record RushOrder(double Total, List<int> Lines, int Days) : Order(Total, Lines);

/// <summary>A record whose state is in a private field.</summary>
internal sealed record Secret
{
    private readonly int _value;

    public Secret(int value) => _value = value;

    public bool IsZero => _value == 0;
}

/// <summary>A plain struct with seven bytes of padding.</summary>
internal readonly struct Reading(byte sensor, double value)
{
    public byte Sensor { get; } = sensor;

    public double Value { get; } = value;
}

/// <summary>A record struct whose equality is written by hand.</summary>
internal readonly record struct Sku(string Code)
{
    public bool Equals(Sku other) => StringComparer.OrdinalIgnoreCase.Equals(Code, other.Code);

    public override int GetHashCode() => StringComparer.OrdinalIgnoreCase.GetHashCode(Code);
}

/// <summary>A mutable class with its own equality, and a hash that tells nothing apart.</summary>
internal sealed class Account
{
    public int Id { get; set; }

    public List<string> Roles { get; } = [];

    public string Comment { get; set; }

    public override bool Equals(object obj) => obj is Account other && Id == other.Id && Roles.SequenceEqual(other.Roles);

    public override int GetHashCode() => 0;
}

/// <summary>A class with no equality, whose instances all print alike.</summary>
internal sealed class Widget
{
    public int Size { get; set; }

    public override string ToString() => "a widget";
}

/// <summary>A list with state beside its items.</summary>
internal sealed class Page(int number) : List<int>
{
    public int Number { get; } = number;
}

/// <summary>A collection written from scratch.</summary>
internal sealed class Series(string unit, int[] points) : IReadOnlyCollection<int>
{
    public string Unit { get; } = unit;

    public int Count => points.Length;

    public IEnumerator<int> GetEnumerator() => points.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>A comparer with state.</summary>
internal sealed record ByPrefix(int Length) : IEqualityComparer<string>
{
    public bool Equals(string x, string y) => string.CompareOrdinal(x, 0, y, 0, Length) == 0;

    public int GetHashCode(string obj) => obj[0];
}
