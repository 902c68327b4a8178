namespace Rote.Hosting.Tests;

/// <summary>Tests that change or read the state of the whole process.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class ProcessWide;
