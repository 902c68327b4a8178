namespace Rote.Generator.Models;

/// <summary>One named part of a key.</summary>
/// <param name="Name">The name that it prints with.</param>
/// <param name="Value">How to get it from the call.</param>
/// <param name="ScalarType">The key type that holds it inline, if one can.</param>
/// <param name="Writer">The <c>KeyWriter</c> method that writes it otherwise.</param>
/// <param name="Comparison">The <c>StringComparison</c> that judges it.</param>
/// <param name="Comparer">The comparer that judges it.</param>
internal sealed record KeyPartModel(string Name, Formula Value, string? ScalarType, string Writer, string? Comparison, ComparerModel? Comparer);

/// <param name="Creation">An expression that gives the comparer.</param>
/// <param name="ComparedType">The type argument of its <c>IEqualityComparer</c>.</param>
internal sealed record ComparerModel(string Creation, string ComparedType);
