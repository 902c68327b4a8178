namespace Rote.Tests.Support;

/// <summary>Tests that change process-wide settings or measure memory run while no other test does.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
