using System.Diagnostics;
using Rote.Package.Tests;
using Rote.Testing;

[assembly: AssemblyFixture(typeof(Workspace))]
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Rote.Package.Tests;

/// <summary>A temporary folder with freshly made packages, in which projects are built as a user's would be.</summary>
/// <remarks>
/// Packing has output folders of its own, so the checkout's build is left alone. Packages are restored into the folder too:
/// the user's NuGet cache is only read.
/// </remarks>
public sealed class Workspace : IAsyncLifetime
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(14);

    private readonly string _root = Directory.CreateTempSubdirectory("rote packages ").FullName;

    public string Version { get; } = $"0.0.0-test.{DateTime.UtcNow.Ticks}";

    public string Feed => PathOf("feed");

    public string PathOf(string relative) => Path.GetFullPath(relative, _root);

    public async ValueTask InitializeAsync()
    {
        Write("global.json", File.ReadAllText(Checkout.PathOf("global.json")));
        await DotnetAsync(Checkout.Root, "pack", "-c", "Release", "-o", Feed, "--artifacts-path", PathOf("packing"), $"-p:Version={Version}", "-p:RunAnalyzers=false");

        string cache = (await DotnetAsync(".", "nuget", "locals", "global-packages", "--list")).Split(": ", 2)[1].Trim();
        Write("Directory.Build.props", $"""
            <Project>
              <PropertyGroup>
                <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>{PathOf("restored")}</RestorePackagesPath>
                <RestoreAdditionalProjectFallbackFolders>{cache}</RestoreAdditionalProjectFallbackFolders>
                <NuGetAudit>false</NuGetAudit>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              </PropertyGroup>
            </Project>
            """);
    }

    public ValueTask DisposeAsync()
    {
        Directory.Delete(_root, recursive: true);
        return ValueTask.CompletedTask;
    }

    public void Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(relative)));
        File.WriteAllText(PathOf(relative), text);
    }

    /// <summary>Writes the project file that <c>dotnet new console</c> would, with more items and properties.</summary>
    public void WriteProject(string name, string items, string properties = "") => Write($"{name}/{name}.csproj", $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <Nullable>enable</Nullable>
            {properties}
          </PropertyGroup>
          <ItemGroup>{items}</ItemGroup>
        </Project>
        """);

    public string Reference(string package) => $"""<PackageReference Include="{package}" Version="[{Version}]" />""";

    public Task<string> DotnetAsync(string folder, params string[] arguments) => RunAsync("dotnet", folder, arguments);

    /// <summary>Returns what a program printed, and fails the test if its exit code is not zero.</summary>
    public async Task<string> RunAsync(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = PathOf(folder), RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string inherited in start.Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)).ToArray())
        {
            start.Environment.Remove(inherited);
        }

        // A build node that lived on would hold the output open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_NOLOGO"] = "1";
        start.Environment["ROTE_CACHE_DIR"] = PathOf("results");

        using var process = Process.Start(start);
        using var deadline = new CancellationTokenSource(Patience);
        using var killer = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
        string output = string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', arguments)} exited with {process.ExitCode}:\n{output}");
        return output;
    }
}
